"""A table of results, for a file or for a data frame."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

Cell = str | int | float | None

_FORMULA_STARTS = ("=", "+", "-", "@")


class Sheet(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]

    def tsv(self) -> bytes:
        lines = ["\t".join(map(_tsv_cell, row)) for row in (self.header, *self.rows)]
        return ("\n".join(lines) + "\n").encode()

    def records(self) -> list[dict[str, Cell]]:
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]


def _tsv_cell(cell: Cell) -> str:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return f"{cell:.7g}" if isinstance(cell, float) else str(cell)
    text = " ".join(cell.split())
    return f"'{text}" if text.startswith((*_FORMULA_STARTS, '"')) else text
