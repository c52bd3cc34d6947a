"""A gene tree by maximum likelihood, from IQ-TREE or FastTree."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.base.programs import find_program, run_program
from intronview.core.base.progress import Progress
from intronview.core.data.alphabet import PLAIN_TEXT
from intronview.core.data.row import Row
from intronview.core.data.tree import Tree
from intronview.core.formats import newick

IQTREE, FASTTREE = "iqtree", "fasttree"
LEAST_ULTRAFAST_REPLICATES = 1000
"""IQ-TREE refuses fewer."""

_LEAST_ROWS_FOR_SUPPORT = 4
_REMEDY = "Build the quick tree, which needs no other program."


class Program(NamedTuple):
    title: str
    commands: tuple[str, ...]


PROGRAMS = {
    IQTREE: Program("IQ-TREE", ("iqtree3", "iqtree2", "iqtree")),
    FASTTREE: Program("FastTree", ("FastTree", "fasttree", "FastTreeMP")),
}


class Built(NamedTuple):
    tree: Tree
    program: str
    """With its version."""
    model: str
    support: str


def installed_programs() -> list[str]:
    return [key for key, program in PROGRAMS.items() if find_program(*program.commands)]


def tree_by(key: str, rows: Sequence[Row], replicates: int, seed: int, progress: Progress) -> Built:
    """Of three rows or more. The program sees them numbered, and in plain letters."""
    program = PROGRAMS[key]
    if (path := find_program(*program.commands)) is None:
        raise InputError(f"{program.title} is not on PATH", f"Install it. Or: {_REMEDY}")
    width = max(len(row.text) for row in rows)
    names = {f"row{index}": row.name for index, row in enumerate(rows)}
    texts = [row.text.translate(PLAIN_TEXT).ljust(width, b"-") for row in rows]
    if len(set(texts)) < _LEAST_ROWS_FOR_SUPPORT:
        replicates = 0
    with tempfile.TemporaryDirectory(prefix="intronview-") as name:
        folder = Path(name)
        records = (b">row%d\n%s\n" % pair for pair in enumerate(texts))
        (folder / "in.fasta").write_bytes(b"".join(records))
        run = _iqtree if key == IQTREE else _fasttree
        support = run(path, folder, replicates, seed, progress)
        try:
            tree = newick.read((folder / "out.treefile").read_bytes())
            log = (folder / "out.log").read_text(errors="replace")
        except (OSError, InputError):
            raise InputError(f"{program.title} wrote no tree", _REMEDY) from None
    if set(tree.tip_names) != set(names):
        raise InputError(f"{program.title} did not return all the rows", _REMEDY)
    version = re.search(r"version (\d[\d.]*)", log, re.IGNORECASE)
    title = f"{program.title} {version[1]}" if version else program.title
    model = "LG+G4" if key == IQTREE else "LG+CAT"
    return Built(tree.with_tip_names(names), title, model, support if replicates else "")


def _iqtree(path: str, folder: Path, replicates: int, seed: int, progress: Progress) -> str:
    """These spellings of the flags serve its versions 1 to 3."""
    count = max(replicates, LEAST_ULTRAFAST_REPLICATES)
    flags = f"-s in.fasta -st AA -m LG+G4 -nt 1 -pre out -quiet -seed {seed}"
    flags += f" -bb {count}" if replicates else ""
    run_program([path, *flags.split()], folder, progress, _REMEDY)
    return f"{count:,} ultrafast bootstrap replicates"


def _fasttree(path: str, folder: Path, replicates: int, seed: int, progress: Progress) -> str:
    flags = f"-lg -quiet -seed {seed} -log out.log -out out.treefile"
    flags += "" if replicates else " -nosupport"
    run_program([path, *flags.split(), "in.fasta"], folder, progress, _REMEDY)
    return "local SH-like tests"
