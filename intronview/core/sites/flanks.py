"""The flank rule: a row supports a site if it aligns well, and without a gap, on both sides.

Main columns are those in which most rows have a residue. Each cell gets a worth: a residue in a
main column its score beyond the threshold, a gap there or a residue elsewhere a prohibitive loss.
A flank is clean if its worth is not negative, so one running sum per row answers for all sites.
"""

import threading
from contextlib import nullcontext
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.phrases import counted
from intronview.core.data.alphabet import GAP, LETTERS, encode
from intronview.core.data.column_counts import padded_text
from intronview.core.data.coordinates import column_of, phase_of
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.row import Row
from intronview.core.data.substitution_matrix import Matrix

BOUNDARY, CODON_SITES = 0, 1
"""The two kinds of position in a main column: phase 0, and phases 1 and 2, which fare alike."""

_PROHIBITIVE = -(1 << 40)
"""No flank can make up for it, and millions of them add up without overflow."""
_CELLS_AT_ONCE = 1 << 16
_QUICK_CELLS = 1_000_000
"""Up to this size a family takes too little time to notice."""
_JUDGING = threading.Lock()
"""Several threads want a large family's support at once, and one pass serves them all."""


class FlankSettings(NamedTuple):
    matrix: Matrix
    length: int
    score: int


@dataclass(frozen=True, eq=False)
class Support:
    main: Array
    """The main columns, rising. The other arrays count along these."""
    bits: Array
    """[kind, row, main column], packed by eight along the last."""
    supporters: Array
    """[kind, main column]: how many rows support the position."""
    rows: int
    """The included ones. The others support nothing."""

    def in_codons(self, rows: range) -> Array:
        """[row, main column]: whether the row supports phases 1 and 2 there."""
        bits = self.bits[CODON_SITES, rows.start : rows.stop]
        return np.unpackbits(bits, axis=1, count=len(self.main)).view(bool)

    def at(self, kind: int, index: int) -> Array:
        """[row]: not 0 for those that support one position."""
        return self.bits[kind, :, index >> 3] & (128 >> (index & 7))

    def holds(self, row: int, kind: int, index: int) -> bool:
        return bool(self.bits.item(kind, row, index >> 3) & (128 >> (index & 7)))

    def hold(self, rows: Array, kinds: Array, indices: Array) -> Array:
        """`holds`, for many at once."""
        return np.asarray(self.bits[kinds, rows, indices >> 3] & (128 >> (indices & 7)) > 0)


def is_quick_to_judge(family: Family) -> bool:
    return len(family.rows) * family.width <= _QUICK_CELLS


def flank_support(family: Family, settings: FlankSettings) -> Support:
    with nullcontext() if is_quick_to_judge(family) else _JUDGING:
        return _support(family, settings)


@cached_per_family
def _support(family: Family, settings: FlankSettings) -> Support:
    tally, width, length = family.tally(), family.width, settings.length
    residues = tally.residues.sum(axis=0)
    is_main = (residues > tally.rows // 2) & family.aligned
    main = is_main.nonzero()[0]
    bits = np.zeros((2, len(family.rows), (len(main) + 7) // 8), np.uint8)
    supporters = np.zeros((2, len(main)), np.int64)
    if len(main) < 2 * length:
        return Support(main, bits, supporters, tally.rows)

    worth = np.empty((LETTERS, width), np.int64)
    worth[:GAP] = _scores(settings.matrix, tally.residues) - settings.score * (residues - 1)
    worth[GAP] = _PROHIBITIVE
    if len(main) < width:
        worth[:, ~is_main] = np.array([_PROHIBITIVE] * GAP + [0])[:, None]

    columns, step = np.arange(width), max(_CELLS_AT_ONCE // width, 1)
    for start in range(0, len(family.rows), step):
        rows = family.rows[start : start + step]
        letters = encode(padded_text(rows, width)).reshape(len(rows), width)
        cells = letters.astype(np.intp)
        cells *= width
        cells += columns
        supported = _supported(worth.take(cells), main, length)
        if tally.rows < len(family.rows):
            supported[:, [row.excluded for row in rows]] = False
        supporters += supported.sum(axis=1, dtype=np.int32)
        bits[:, start : start + step] = np.packbits(supported, axis=2)
    return Support(main, bits, supporters, tally.rows)


def _scores(matrix: Matrix, counts: Array) -> Array:
    """[letter, column]: one of the column's residues against all the others."""
    # Floats get the quick matrix product, and are exact up to 2^53.
    table = matrix.table.astype(float)
    return np.asarray(table @ counts.astype(float) - table.diagonal()[:, None])


def _supported(worth: Array, main: Array, length: int) -> Array:
    """[kind, row, main column], from the worth of each [row, column]."""
    own = worth.take(main, axis=1)
    through = worth.cumsum(axis=1).take(main, axis=1)
    before = through - own
    # A flank reaches up to its main column, so that an insertion between the two spoils it.
    clean_left = before[:, length:] >= before[:, :-length]
    clean_right = through[:, length:] >= through[:, :-length]
    supported = np.zeros((2, *own.shape), bool)
    last = len(main) - length
    supported[BOUNDARY, :, length : last + 1] = (
        clean_left[:, : last - length + 1] & clean_right[:, length - 1 :]
    )
    supported[CODON_SITES, :, length:last] = (
        clean_left[:, : last - length]
        & clean_right[:, length:]
        & (own[:, length:last] != _PROHIBITIVE)
    )
    return supported


def flank_fault(family: Family, settings: FlankSettings, main: Array, row: Row, site: int) -> str:
    """Why an included row does not support a site, or "" if it does. The nearest fault is named."""
    column = column_of(site)
    is_main = np.zeros(max(family.width, column + 1), bool)
    is_main[main] = True
    if phase_of(site) and not row.has_residue(column):
        return "gap at the site"
    if phase_of(site) and not is_main[column]:
        return "in an insertion that most rows lack"
    in_view = is_main.copy()
    in_view[row.residue_columns()] = True
    view, beyond = in_view.nonzero()[0], column + bool(phase_of(site))
    flanks = {
        "left": view[view < column][::-1][: settings.length],
        "right": view[view >= beyond][: settings.length],
    }
    faults = []
    for side, flank in flanks.items():
        for other in flank.tolist():
            if not (is_main[other] and row.has_residue(other)):
                distance = column - other if side == "left" else other - beyond + 1
                what = "gap" if is_main[other] else "insertion"
                faults.append((distance, f"{what} {counted(distance, 'column')} to the {side}"))
    if faults:
        return min(faults)[1]
    for side, flank in flanks.items():
        if len(flank) < settings.length:
            end = "start" if side == "left" else "end"
            return f"only {counted(len(flank), 'column')} from the {end} of the alignment"
    for side, flank in flanks.items():
        counts, letters = family.tally().residues[:, flank], encode(row.text)[flank]
        total = int(_scores(settings.matrix, counts)[letters, np.arange(len(flank))].sum())
        pairs = int(counts.sum()) - len(flank)
        if total < settings.score * pairs:
            return f"the {side} flank scores {total // pairs}, below {settings.score}"
    return ""
