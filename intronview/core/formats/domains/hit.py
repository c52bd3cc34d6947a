"""One line of a search for domains."""

from typing import NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.formats.loose_table import Line, position


class Hit(NamedTuple):
    protein: str
    first: int
    last: int
    """Residues from 1. Both belong to the domain."""
    name: str
    source: str = ""
    rank: tuple[int, float] | None = None
    """Of overlapping hits, the lowest wins. One without a rank is the user's choice, and stays."""
    protein_length: int | None = None


def ends(line: Line, first: str, last: str) -> tuple[int, int]:
    start, stop = position(first), position(last)
    if start is None or stop is None or not 1 <= start <= stop:
        raise InputError(
            f"'{first[:20]}' to '{last[:20]}' is no stretch of a protein",
            "Give the first and the last residue, counted from 1.",
            place=line.place,
        )
    return start, stop


def cut_short(line: Line, program: str) -> InputError:
    remedy = f"Give the file as {program} wrote it."
    return InputError(f"'{line.text.strip()[:50]}' lacks columns", remedy, place=line.place)
