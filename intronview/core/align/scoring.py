"""The scores of an alignment and of its rows, in 1/60 bit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from intronview.core.base import checks
from intronview.core.base.arrays import Array
from intronview.core.data.cells import drop_empty_columns, pack
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring

Score = int | float
"""A whole number, unless an odd gap opening penalty leaves a half."""


@dataclass(frozen=True)
class Scores:
    score: Score
    """The sum over all pairs of included rows."""
    protein_score: Score
    """The same without the intron terms."""
    sites: int
    rows: tuple[Score | None, ...]
    """Each row's sum over its own pairs; None for an excluded row."""


def score_family(family: Family, scoring: Scoring | None = None) -> Scores:
    """Score an alignment, as the sum over all pairs of its included rows.

    Args:
        family: An aligned family.
        scoring: The scores, in 1/60 bit.

    Returns `score`, `protein_score` (without the intron terms) and each row's own sum as `rows`,
    all in 1/60 bit; and the number of distinct intron `sites`.

    >>> scores = score_family(Family.from_rows("f", [Row("a", "MKW", [4]), Row("b", "MKW", [4])]))
    >>> scores.score - scores.protein_score, scores.sites
    (300, 1)
    """
    checks.instance(family, Family, "the family")
    return _score(family, checks.optional(scoring, Scoring, "the scoring") or Scoring())


def known_rows(rows: Sequence[Row]) -> Array:
    return np.array([row.introns is not None for row in rows], bool)


@cached_per_family
def _score(family: Family, scoring: Scoring) -> Scores:
    from intronview.core.align import counts_kernel

    rows = family.included_rows
    cells, _ = drop_empty_columns(pack(rows, family.width))
    total, protein, sites, row_halves = counts_kernel.score_cells(
        cells, known_rows(rows), scoring.matrix.table, scoring.terms
    )
    included = iter(row_halves.tolist())
    row_scores = tuple(None if row.excluded else _whole(next(included)) for row in family.rows)
    return Scores(_whole(total), _whole(protein), sites, row_scores)


def _whole(halves: int) -> Score:
    return halves / 2 if halves % 2 else halves // 2
