"""Finding residues across gaps, and rows by name."""

from typing import NamedTuple

from intronview.core.data.family import Family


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


def _place(match: Match) -> int:
    return match.columns.start if match.columns else -1


def count_matching_rows(family: Family, query: str) -> int:
    motif, name = _spellings(query)
    return sum(
        name in row.name.casefold() or (bool(motif) and motif in row.residues.upper())
        for row in family.rows
    )


def _spellings(query: str) -> tuple[bytes, str]:
    """As residues, and as a part of a name."""
    return query.upper().encode().translate(None, b" -."), query.strip().casefold()
