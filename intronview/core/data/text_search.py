"""Finding residues across gaps, and rows by name."""

from collections.abc import Sequence
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.data.family import Family
from intronview.core.data.row import Row


class Match(NamedTuple):
    row: int
    columns: range | None
    """None where the row's name matched."""


def find_next(
    family: Family, query: str, after: Match | None = None, backwards: bool = False
) -> Match | None:
    """The next match, going round the end. Case, and gaps and spaces in the query, do not count."""
    motif, name = _spellings(query)
    count = len(family.rows)
    start = after.row if after else count - 1 if backwards else 0
    for step in range(count + 1 if name else 0):
        index = (start - step if backwards else start + step) % count
        row = family.rows[index]
        matches = [Match(index, None)] if name in row.name.casefold() else []
        residues = row.residues.upper()
        position = residues.find(motif) if motif else -1
        columns = row.residue_columns() if position >= 0 else None
        while columns is not None and position >= 0:
            matches.append(
                Match(
                    index,
                    range(columns.item(position), columns.item(position + len(motif) - 1) + 1),
                )
            )
            position = residues.find(motif, position + 1)
        if step == 0 and after is not None:
            sign = -1 if backwards else 1
            matches = [match for match in matches if sign * (_place(match) - _place(after)) > 0]
        if matches:
            return matches[-1 if backwards else 0]
    return None


def goes_round(match: Match, after: Match, backwards: bool) -> bool:
    """Whether `find_next` passed the family's end to come to this match."""
    new, old = ((each.row, _place(each)) for each in (match, after))
    return new >= old if backwards else new <= old


def _place(match: Match) -> int:
    return match.columns.start if match.columns else -1


def count_matching_rows(family: Family, query: str) -> int:
    motif, name = _spellings(query)
    return sum(_matches(row, motif, name) for row in family.rows)


def find_in_families(
    families: Sequence[Family], query: str, progress: Progress = no_progress
) -> dict[str, list[str]]:
    """Find residues, or a part of a name, in many families.

    Args:
        families: All their rows are searched, the excluded ones too.
        query: Case does not count, nor do gaps. If it is in a family's name, the family is listed
            even without a row.
        progress: Called with (done, total).

    Returns:
        The names of the rows that match, by family, for the families with a match.

    >>> find_in_families([Family.from_rows("f", [Row("a", "MK-V"), Row("b", "MKLV")])], "kv")
    {'f': ['a']}
    """
    families = checks.instances(families, Family, "the families")
    motif, name = _spellings(checks.instance(query, str, "the query"))
    found = {}
    for family in tracked(families if name else (), progress):
        rows = [row.name for row in family.rows if _matches(row, motif, name)]
        if rows or name in family.name.casefold():
            found[family.name] = rows
    return found


def _matches(row: Row, motif: bytes, name: str) -> bool:
    return name in row.name.casefold() or (bool(motif) and motif in row.residues.upper())


def _spellings(query: str) -> tuple[bytes, str]:
    """As residues, and as a part of a name."""
    return query.upper().encode().translate(None, b" -."), query.strip().casefold()
