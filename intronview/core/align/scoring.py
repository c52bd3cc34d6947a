"""The scores of an alignment and of its rows, in 1/60 bit."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from intronview.core.align.matrix import Matrix, load_matrix
from intronview.core.arrays import Array
from intronview.core.cells import drop_empty_columns, pack
from intronview.core.errors import InputError
from intronview.core.family import Family
from intronview.core.row import Row
from intronview.core.words import applying

Score = int | float
"""A whole number, unless an odd gap opening penalty leaves a half."""

MAX_PARAMETER = 1_000_000


@dataclass(frozen=True)
class Scoring:
    """Rewards and penalties, in 1/60 bit. Penalties are positive, and are subtracted."""

    intron_match: int = 300
    intron_mismatch: int = 20
    gap_open: int = 300
    gap_extend: int = 11
    matrix: Matrix = field(default_factory=lambda: load_matrix("VTML240"), repr=False)

    def __post_init__(self) -> None:
        for name in ("intron_match", "intron_mismatch", "gap_open", "gap_extend"):
            value = getattr(self, name)
            if not 0 <= value <= MAX_PARAMETER or value != int(value):
                raise InputError(
                    f"{name.replace('_', ' ')} cannot be {value}",
                    f"Give a whole number from 0 to {MAX_PARAMETER:,}; penalties are subtracted.",
                )

    @cached_property
    def terms(self) -> tuple[int, int, int, int]:
        """The four numbers as the kernels take them."""
        terms = self.intron_match, self.intron_mismatch, self.gap_open, self.gap_extend
        return int(terms[0]), int(terms[1]), int(terms[2]), int(terms[3])

    def describe(self) -> str:
        """The intron scores, and those of the others that are not the usual ones."""
        usual = Scoring()
        unusual = {
            f"gap open {self.gap_open}": self.gap_open != usual.gap_open,
            f"gap extend {self.gap_extend}": self.gap_extend != usual.gap_extend,
            self.matrix.name: self.matrix != usual.matrix,
        }
        introns = f"intron match {self.intron_match}, mismatch {self.intron_mismatch}"
        return ", ".join([introns, *applying(unusual)])

    def without_introns(self) -> "Scoring":
        return replace(self, intron_match=0, intron_mismatch=0)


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
    """Score a family, in time proportional to rows × columns."""
    chosen = scoring or Scoring()
    return family.derived("scores", chosen, lambda: _score(family, chosen))


def known_rows(rows: Sequence[Row]) -> Array:
    return np.array([row.introns is not None for row in rows], bool)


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
