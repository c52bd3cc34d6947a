"""A first alignment by MAFFT or MUSCLE, with the introns kept attached."""

import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from intronview.core.base.errors import InputError, ignore_warning
from intronview.core.base.programs import find_program, run_program
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.alphabet import GAP_BYTE, PLAIN_TEXT
from intronview.core.data.intron_placement import place_introns
from intronview.core.data.row import Row
from intronview.core.formats import fasta

PROGRAMS = {"mafft": "MAFFT", "muscle": "MUSCLE", "muscle3": "MUSCLE 3"}
"""By the name of the command."""

_MOST_ROWS_FOR_LINSI = 200


def installed_programs() -> list[str]:
    return [program for program in PROGRAMS if find_program(program)]


def align_with(program: str, rows: Sequence[Row], progress: Progress = no_progress) -> list[Row]:
    """The program sees numbered rows of plain letters. Only its gaps are taken over."""
    if (path := find_program(program)) is None:
        raise InputError(
            f"{program} is not on PATH", "Install it, or use intronview's own aligner."
        )
    proteins = [row.residues for row in rows]
    given = {f"row{index}": protein for index, protein in enumerate(proteins) if protein}
    texts = dict(given)
    if len(given) > 1:
        with tempfile.TemporaryDirectory(prefix="intronview-") as folder:
            lines = [
                b">%s\n%s\n" % (name.encode(), text.translate(PLAIN_TEXT))
                for name, text in given.items()
            ]
            Path(folder, "in.fasta").write_bytes(b"".join(lines))
            output = _run(_command(program, path, len(given)), Path(folder), progress)
        texts = {
            r.title.strip(): b"".join(r.sequence.split())
            for r in fasta.split_records(output, ignore_warning)
        }
    aligned = []
    for index, (row, protein) in enumerate(zip(rows, proteins, strict=True)):
        text = np.frombuffer(texts.get(f"row{index}", b""), np.uint8).copy()
        if np.count_nonzero(text != GAP_BYTE) != len(protein):
            raise InputError(f"{program} did not return all of {row.name}", "Use another aligner.")
        text[text != GAP_BYTE] = np.frombuffer(protein, np.uint8)
        aligned.append(row.moved(text.tobytes(), ()))
    return list(place_introns(aligned))


def _command(program: str, path: str, rows: int) -> list[str]:
    if program == "mafft":
        strategy = (
            ["--localpair", "--maxiterate", "1000"] if rows <= _MOST_ROWS_FOR_LINSI else ["--auto"]
        )
        return [path, "--amino", *strategy, "in.fasta"]
    version = subprocess.run(
        [path, "-version"], capture_output=True, text=True, check=False, stdin=subprocess.DEVNULL
    )
    if re.search(r"\bv?3\.\d", version.stdout + version.stderr):
        return [path, "-in", "in.fasta", "-seqtype", "protein", "-quiet"]
    mode = "-align" if rows <= 1000 else "-super5"
    return [path, mode, "in.fasta", "-output", "out.fasta", "-threads", "1"]


def _run(command: list[str], folder: Path, progress: Progress) -> bytes:
    printed = run_program(command, folder, progress, "Use another aligner.")
    written = folder / "out.fasta"
    return written.read_bytes() if written.exists() else printed
