"""Small tables as people and spreadsheets save them: with any separator, titles and margins."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from intronview.core.base.read_text import typed_count

_SEPARATORS = "\t;,|"
_SAMPLE = 200
_RULE = re.compile(r"[-=:|+\s]*")


class Line(NamedTuple):
    number: int
    cells: list[str]
    text: str

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith("#")

    @property
    def place(self) -> str:
        return f"line {self.number}"


def table_lines(text: str, least_cells: int) -> list[Line]:
    """The lines that hold anything. Spaces separate only if no other mark gives enough cells."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not _RULE.fullmatch(line)]
    sample = [line for _, line in lines[:_SAMPLE] if not line.lstrip().startswith("#")]
    counts = {m: sum(line.count(m) >= least_cells - 1 for line in sample) for m in _SEPARATORS}
    # Names hold bars, and numbers commas, so the earlier marks win unless they are rare.
    best = next((m for m in _SEPARATORS if 2 * counts[m] >= max(len(sample), 1)), None)
    if best == "|" and not any(re.search(r"\s\||\|\s", line) for line in sample):
        best = None if all(len(line.split()) >= least_cells for line in sample) else best
    split = [Line(n, cells, line) for n, line in lines if any(cells := _cells(line, best))]
    margin = min(
        (next(i for i, cell in enumerate(line.cells) if cell) for line in split), default=0
    )
    return [line._replace(cells=line.cells[margin:]) for line in split]


def _cells(line: str, separator: str | None) -> list[str]:
    if separator is None or separator not in line:
        line, separator = " ".join(line.split()), " "
    cells = next(
        csv.reader([line[: csv.field_size_limit()]], delimiter=separator, skipinitialspace=True)
    )
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def position(cell: str) -> int | None:
    """A whole number, though a spreadsheet may have given it decimals."""
    return typed_count(re.sub(r"[.,]00?$", "", cell.lstrip("'+")))


def real(cell: str) -> float | None:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return None


def titled_columns(cells: Sequence[str], patterns: Sequence[str]) -> list[int | None]:
    """For each pattern, the first column not yet taken whose title it matches, spaces aside."""
    titles = [re.sub(r"[\W_]+", "", cell).casefold() for cell in cells]
    found: list[int | None] = []
    for pattern in patterns:
        fitting = (i for i, title in enumerate(titles) if re.fullmatch(pattern, title))
        found.append(next((i for i in fitting if i not in found), None))
    return found
