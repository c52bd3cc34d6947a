"""What the formats of ortholog groups share: the result, and tables that spreadsheets resaved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from intronview.core.base.errors import InputError

_DELIMITERS = "\t,;"
_MOST_TITLE_LINES = 30
_LONGEST_CELL = 1 << 30
_BETWEEN_GENES = re.compile(r"\s*,\s*")
_NO_GENE = ("", "*", "-", "na", "n/a", "nan", "null", "none")


class Locus(NamedTuple):
    """On the forward strand, from 0, with `stop` left out."""

    sequence_name: str
    start: int
    stop: int
    strand: int
    """0 if it is not stated."""


class Member(NamedTuple):
    """A gene of a group: by its name, or by its place where a genome was searched."""

    group: str
    name: str
    locus: Locus | None = None
    target: str = ""
    """The protein whose alignment to the genome found it there."""


class Groups(NamedTuple):
    program: str
    names: Sequence[str]
    columns: Mapping[str, Sequence[Member]]
    """The genes of each species, under the title that the program gave it."""
    gene_models: Mapping[str, Sequence[Path]] = {}
    """For a column, the files of the gene models that the program itself made."""

    def species_counts(self) -> Counter[str]:
        return Counter(g for own in self.columns.values() for g in {member.group for member in own})


class Table(NamedTuple):
    header: list[str]
    lines: Iterator[tuple[int, list[str]]]
    """The number and the cells of each line that has any."""


def title_key(title: str) -> str:
    return re.sub(r"[\W_]+", "", title).casefold()


def find_table(text: str, is_header: Callable[[list[str]], bool]) -> Table | None:
    """`is_header` gets the `title_key` of each cell. Titles and comments may come before it."""
    stream = io.StringIO(text)
    for number in range(1, _MOST_TITLE_LINES + 1):
        line = stream.readline()
        for delimiter in _DELIMITERS:
            cells = [cell.strip().strip('"') for cell in line.split(delimiter)]
            margin = next((place for place, cell in enumerate(cells) if cell), 0)
            if is_header([title_key(cell) for cell in cells[margin:]]):
                header = _cells(next(csv.reader([line], delimiter=delimiter)))[margin:]
                return Table(header, _lines(stream, delimiter, number, margin, header))
    return None


def _cells(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _lines(
    stream: io.StringIO, delimiter: str, before: int, margin: int, header: list[str]
) -> Iterator[tuple[int, list[str]]]:
    csv.field_size_limit(_LONGEST_CELL)
    for number, line in enumerate(stream, before + 1):
        cells = _cells(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))
        if (cells := cells[margin:]) and cells != header and not cells[0].startswith("#"):
            yield number, cells


def by_species(program: str, table: Table, facts: Collection[str], name_key: str = "") -> Groups:
    """From a table with a line for each group, and a column for each species.

    `facts` are the keys of its other columns. Groups without a name column are numbered.
    """
    keys = list(map(title_key, table.header))
    places = [place for place, key in enumerate(keys) if key not in facts]
    titles = [table.header[place] for place in places]
    if "" in titles or len(set(titles)) < len(titles):
        raise InputError("two columns have the same title, or one has none", "Name each species.")
    names: dict[str, None] = {}
    columns: dict[str, list[Member]] = {title: [] for title in titles}
    for number, cells in table.lines:
        if len(cells) > len(table.header):
            raise InputError(
                f"it has {len(cells)} cells, but there are {len(table.header)} columns",
                f"Give the table as {program} wrote it.",
                place=f"line {number}",
            )
        cells += [""] * (len(keys) - len(cells))
        # A line of units or a stray remark is no group, and must not shift their numbers.
        if len(list(filter(None, cells))) < 2 or not (name_key or _counts_genes(cells, keys)):
            continue
        group = cells[keys.index(name_key)] if name_key else f"group{len(names) + 1:05}"
        if group in names or not group:
            problem = f"a second group is called {group}" if group else "this group has no name"
            raise InputError(problem, "Give the groups of one run.", place=f"line {number}")
        names[group] = None
        for title, place in zip(titles, places, strict=True):
            genes = dict.fromkeys(_BETWEEN_GENES.split(cells[place]))
            columns[title] += [Member(group, g) for g in genes if g.casefold() not in _NO_GENE]
    if not any(columns.values()):
        raise InputError("there are no groups in it", f"Check that {program} finished.")
    return Groups(program, list(names), columns)


def _counts_genes(cells: list[str], keys: list[str]) -> bool:
    return cells[keys.index("genes")][:1].isdecimal()
