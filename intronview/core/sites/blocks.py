"""Conserved blocks: the stretches of columns whose scores outweigh a penalty α for each."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from intronview.core.base import checks
from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import nucleotides, site_at
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.settings import Scoring, Settings
from intronview.core.data.substitution_matrix import Matrix


@dataclass(frozen=True, slots=True)
class Blocks:
    ranges: tuple[tuple[int, int], ...]
    """(start, stop) of each block: from 0, and without the stop."""
    columns: int
    """In all of them, not counting empty ones."""

    def keeps(self, site: int) -> bool:
        """Whether a site lies inside a block. On the edge is not inside."""
        return any(site_at(start) < site < site_at(stop) for start, stop in self.ranges)

    def index_at(self, column: int) -> int | None:
        for index, (start, stop) in enumerate(self.ranges):
            if start <= column < stop:
                return index
        return None

    def column_mask(self, width: int) -> Array:
        inside = np.zeros(width, bool)
        for start, stop in self.ranges:
            inside[start:stop] = True
        return inside

    def site_mask(self, width: int) -> Array:
        """[site]: `keeps`."""
        inside = np.zeros(nucleotides(width), bool)
        for start, stop in self.ranges:
            inside[site_at(start) + 1 : site_at(stop)] = True
        return inside


class ColumnScores(NamedTuple):
    sums: Array
    """[column]: over all pairs of included rows, without gap openings and introns."""
    residues: Array
    """[column]: included rows that have a residue."""
    rows: int

    @property
    def pairs(self) -> int:
        return self.rows * (self.rows - 1) // 2

    @property
    def means(self) -> Array:
        return self.sums / max(self.pairs, 1)

    def too_gappy(self, share: float) -> Array:
        """[column]: whether more than this share of the rows has a gap."""
        # The nudge keeps 0.29 × 100 rows from rounding down to 28.
        return self.rows - self.residues > int(share * self.rows + 1e-9)


class _Runs(NamedTuple):
    """The runs of columns that add to a block. No block starts or ends anywhere else.

    A column is worth `scale` × its score − 1, so that of equal scores the fewest columns win.
    """

    gains: list[int]
    links: list[int | None]
    """The worth of the columns since the run before; None if a block cannot cross them."""
    forced: list[bool]
    edges: Array
    """[run]: start and stop, and the same counted without empty columns."""
    scale: int
    pairs: int


def column_scores(family: Family, scoring: Scoring) -> ColumnScores:
    return _column_scores(family, scoring.matrix, scoring.gap_extend)


@cached_per_family
def _column_scores(family: Family, matrix: Matrix, gap_extend: int) -> ColumnScores:
    tally = family.tally()
    # Floats get the quick matrix product, and are exact up to 2^53.
    counts, table = tally.residues.astype(float), matrix.table.astype(float)
    doubled = ((table @ counts) * counts).sum(axis=0) - table.diagonal() @ counts
    residues = tally.residues.sum(axis=0)
    extensions = gap_extend * residues * (tally.rows - residues)
    return ColumnScores(doubled.astype(np.int64) // 2 - extensions, residues, tally.rows)


def find_blocks(family: Family, settings: Settings | None = None) -> Blocks:
    """Find the conserved blocks: the stretches of columns whose scores outweigh α each.

    Args:
        family: An aligned family. Its own α and gap share, if it has them, come first.
        settings: The scores, α (in 1/60 bit) and the share of gaps that a block allows.

    Returns `ranges`, the (start, stop) of each block from 0 and without the stop; `columns`, how
    many they hold; and `keeps(site)`.

    >>> rows = [Row("a", "MKWVHCFYDEWAAG"), Row("b", "MKWVHCFYDEW-PG")]
    >>> find_blocks(Family.from_rows("f", rows)).ranges
    ((0, 11),)
    """
    checks.instance(family, Family, "the family")
    settings = checks.optional(settings, Settings, "the settings") or Settings()
    alpha = settings.alpha if family.alpha is None else family.alpha
    share = settings.max_gap_share if family.max_gap_share is None else family.max_gap_share
    return _blocks(family, settings.scoring.matrix, settings.scoring.gap_extend, share, alpha)


@cached_per_family
def _blocks(family: Family, matrix: Matrix, gap_extend: int, share: float, alpha: int) -> Blocks:
    return _join(_runs(family, matrix, gap_extend, share), alpha)


@cached_per_family
def _runs(family: Family, matrix: Matrix, gap_extend: int, share: float) -> _Runs:
    scores = _column_scores(family, matrix, gap_extend)
    barred = scores.too_gappy(share)
    forced = np.zeros(family.width, bool)
    for start, stop, include in family.masks:
        forced[start:stop], barred[start:stop] = include, not include
    columns = scores.residues.nonzero()[0] if family.aligned else np.arange(0)
    sums, barred, forced = scores.sums[columns], barred[columns], forced[columns]
    scale = len(columns) + 1

    # Forced columns make runs of their own, for their neighbours may not be worth having.
    kinds = np.zeros(len(columns) + 2, np.int8)
    kinds[1:-1] = np.where(forced, 2, (sums > 0) & ~barred)
    changes = (kinds[1:] != kinds[:-1]).nonzero()[0]
    starts, stops = changes[kinds[changes + 1] > 0], changes[kinds[changes] > 0]
    previous = np.concatenate([[0], stops])[: len(starts)]
    totals, bars = np.zeros(scale, np.int64), np.zeros(scale, np.int64)
    sums.cumsum(out=totals[1:])
    barred.cumsum(out=bars[1:])

    def worth(first: Array, last: Array) -> list[int]:
        spans = zip((totals[last] - totals[first]).tolist(), (last - first).tolist(), strict=True)
        return [scale * score - length for score, length in spans]

    crossable = (bars[starts] == bars[previous]).tolist()
    return _Runs(
        worth(starts, stops),
        [link if ok else None for link, ok in zip(worth(previous, starts), crossable, strict=True)],
        forced[starts].tolist(),
        np.column_stack([columns[starts], columns[stops - 1] + 1, starts, stops]),
        scale,
        scores.pairs,
    )


def _join(runs: _Runs, alpha: int) -> Blocks:
    """One pass, comparing the best choice that ends in this run with the best of all so far."""
    penalty = alpha * runs.pairs * runs.scale
    best = inside = first = 0
    # Chosen blocks are linked lists of (first run, last run, earlier blocks).
    chosen: tuple[int, int, object] | None = None
    before = chosen
    for run, (gain, link, forced) in enumerate(
        zip(runs.gains, runs.links, runs.forced, strict=True)
    ):
        if run and link is not None and inside + link >= best - penalty:
            inside += link + gain
        else:
            inside, first, before = best - penalty + gain, run, chosen
        if inside > best or forced:
            best, chosen = inside, (first, run, before)
    ranges, columns = [], 0
    edge = runs.edges.item
    while chosen is not None:
        first, last, chosen = chosen  # type: ignore[assignment]
        ranges.append((edge(first, 0), edge(last, 1)))
        columns += edge(last, 3) - edge(first, 2)
    return Blocks(tuple(ranges[::-1]), columns)
