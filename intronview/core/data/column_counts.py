"""Letters and introns per column. Counts add up, so an edit recounts only its own rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import GAP, LETTERS, encode
from intronview.core.data.coordinates import (
    nucleotides,
)
from intronview.core.data.row import Row

_CELLS_AT_ONCE = 1 << 17


@dataclass(frozen=True, eq=False)
class ColumnCounts:
    residues: Array
    """[letter, column]: rows with that residue."""
    introns: Array
    """[site]: rows with an intron there."""
    rows: int
    known_rows: int
    """Rows whose introns are known."""

    def updated(self, removed: Sequence[Row], added: Sequence[Row], width: int) -> "ColumnCounts":
        """The counts after some rows are replaced, and the width changed at its right end."""
        growth = max(width - self.residues.shape[1], 0)
        span = self.residues.shape[1] + growth
        less, more = count_rows(removed, span), count_rows(added, span)
        residues = np.pad(self.residues, ((0, 0), (0, growth))) - less.residues + more.residues
        introns = np.pad(self.introns, (0, nucleotides(growth))) - less.introns + more.introns
        return ColumnCounts(
            residues[:, :width],
            introns[: nucleotides(width)],
            self.rows - less.rows + more.rows,
            self.known_rows - less.known_rows + more.known_rows,
        )


def padded_text(rows: Sequence[Row], width: int) -> bytes:
    """The rows one after another, each filled up with gaps."""
    return b"".join([row.text.ljust(width, b"-") for row in rows])


def all_sites(rows: Sequence[Row]) -> tuple[Array, Array]:
    """The row index and the site of every intron that has one."""
    sites = np.fromiter(chain.from_iterable([row.sites for row in rows]), np.int64)
    owners = np.arange(len(rows)).repeat([len(row.sites) for row in rows])
    placed = sites >= 0
    return owners[placed], sites[placed]


def count_rows(rows: Sequence[Row], width: int) -> ColumnCounts:
    """Count the rows that are not excluded."""
    rows = [row for row in rows if not row.excluded]
    counts = np.zeros(LETTERS * width, np.int32)
    column_starts = np.arange(width) * LETTERS
    step = max(_CELLS_AT_ONCE // max(width, 1), LETTERS)
    for start in range(0, len(rows), step):
        part = rows[start : start + step]
        letters = encode(padded_text(part, width)).reshape(len(part), width)
        counts += np.bincount((letters + column_starts).ravel(), minlength=len(counts))
    return ColumnCounts(
        counts.reshape(width, LETTERS).T[:GAP],
        np.bincount(all_sites(rows)[1], minlength=nucleotides(width)).astype(np.int32),
        len(rows),
        sum(row.introns is not None for row in rows),
    )
