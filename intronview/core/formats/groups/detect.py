"""Recognising ortholog groups by their content, and reading them."""

from collections.abc import Sequence
from pathlib import Path

from intronview.core.base.errors import InputError, located
from intronview.core.base.phrases import listed
from intronview.core.base.read_text import decode, read_bytes
from intronview.core.formats.groups import busco, orthofinder, proteinortho
from intronview.core.formats.groups.table import Groups

NO_GROUPS = "these are no ortholog groups in a format that intronview knows"
KNOWN_FORMATS = (
    "Give OrthoFinder's Orthogroups.tsv, N0.tsv or results folder, Proteinortho's table, or the "
    "folders of BUSCO or compleasm."
)


def groups_format(text: str) -> str | None:
    """The program that wrote it, from the start of a file."""
    return next((m.PROGRAM for m in (orthofinder, proteinortho, busco) if m.sniff(text)), None)


def results_in(folder: Path) -> list[Path]:
    """The few files that matter, if one of the programs wrote this folder."""
    return orthofinder.results_in(folder) or busco.results_in(folder)


def read_groups(paths: Sequence[Path]) -> Groups:
    """One table of all species, or a run of BUSCO or compleasm for each."""
    runs = []
    for path in paths:
        with located(path):
            text = decode(read_bytes(path))
            program = groups_format(text)
            if program is None:
                raise InputError(NO_GROUPS, KNOWN_FORMATS)
            if program == busco.PROGRAM:
                runs.append(busco.read(text, path))
            elif len(paths) == 1:
                read = orthofinder.read if program == orthofinder.PROGRAM else proteinortho.read
                return read(text)
    if len(runs) < len(paths):
        names = listed([path.name for path in paths], 4)
        raise InputError(f"there are several sets of groups ({names})", "Choose one.")
    return busco.joined(runs)
