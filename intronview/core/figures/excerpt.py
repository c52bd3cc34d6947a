"""The part of a family that a figure shows."""

from collections.abc import Sequence
from typing import NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.data.family import Family


class Excerpt(NamedTuple):
    """By default its included rows, in all columns."""

    rows: Sequence[int] = ()
    columns: range | None = None
    scheme: str = "clustal"


def chosen_cells(family: Family, excerpt: Excerpt) -> tuple[list[int], range]:
    rows = sorted(excerpt.rows) or [i for i, row in enumerate(family.rows) if not row.excluded]
    if not rows:
        raise InputError(f"every row of {family.name} is excluded", "Include one, or select some.")
    wanted = excerpt.columns or range(family.width)
    if wanted.start >= family.width:
        raise InputError(f"{family.name} has only {family.width:,} columns", "Choose earlier ones.")
    return rows, range(wanted.start, min(wanted.stop, family.width))
