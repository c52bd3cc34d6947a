"""Which families are too large for the thorough aligner."""

from collections.abc import Sequence

from intronview.core.data.row import Row

LONGEST_PROTEIN = 4000
"""The pair HMM keeps a table of residues × residues."""
MOST_ROWS_TIMES_RESIDUES = 20_000_000
"""The library pairs each residue with some in every other row."""


def excess(rows: Sequence[Row]) -> str:
    """Why these rows cannot be aligned thoroughly, if they cannot."""
    lengths = [row.residue_count for row in rows]
    if max(lengths, default=0) > LONGEST_PROTEIN:
        name = rows[lengths.index(max(lengths))].name
        return f"{name} has {max(lengths):,} residues, and the limit is {LONGEST_PROTEIN:,}"
    if len(rows) * sum(lengths) > MOST_ROWS_TIMES_RESIDUES:
        most = int((MOST_ROWS_TIMES_RESIDUES * len(rows) / sum(lengths)) ** 0.5)
        return f"it has {len(rows):,} rows, and the limit at their length is {most:,}"
    return ""
