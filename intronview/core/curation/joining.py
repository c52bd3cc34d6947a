"""Trying whether a local realignment would bring an intron to the site of others."""

import math
from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from intronview.core.align.realign import Aligner, realign_stretch
from intronview.core.align.scoring import known_rows
from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import PHASE_0
from intronview.core.data.cells import drop_empty_columns, pack
from intronview.core.data.coordinates import column_of, phase_of
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring
from intronview.core.sites.carriers import carriers

JOINING_COLUMNS = 25
"""How far apart two sites may be for realignment to be tried, and its margin beyond them."""
JOINING_COST = 300
"""The most protein score, for each other row, that joining may cost: that of one gap."""

_CELLS_TO_REALIGN = 50_000_000
"""In one family. Each trial reads all of its rows, and there are suspects in proportion to them."""
_HIGHEST_REWARD = 100_000


class Joining(NamedTuple):
    columns: range
    intron_match: int
    cost: float
    """The protein score that it takes, for each other row."""


class Joiner:
    """Its trials work on the family's cells, which are packed once. No family is built."""

    def __init__(self, family: Family, scoring: Scoring):
        self._family, self._scoring = family, scoring
        self._rows = family.included_rows
        self._trials_left = _CELLS_TO_REALIGN // (len(self._rows) * family.width + 1)

    def join(self, index: int, offset: int, site: int, rival: int) -> Joining | None:
        """How to bring a row's intron from its site to a rival site of the same phase."""
        if self._trials_left <= 0:
            return None
        self._trials_left -= 1
        first, last = sorted((column_of(site), column_of(rival)))
        columns = range(
            max(first - JOINING_COLUMNS, 0), min(last + JOINING_COLUMNS, self._family.width)
        )
        partners, others = carriers(self._family)[rival], len(self._rows) - 1
        line, partner = self._lines[index], self._lines[partners[0]]
        usual = self._scoring.intron_match
        # The reward that just pays for the largest cost that is still allowed.
        enough = math.ceil(JOINING_COST * others / len(partners))
        for reward in dict.fromkeys([usual, max(enough, usual)]):
            scoring = replace(self._scoring, intron_match=min(reward, _HIGHEST_REWARD))
            stretch = realign_stretch(self._cells, line, Aligner(self._known, scoring), columns)
            if stretch is None:
                continue
            cells, _ = drop_empty_columns(stretch[0])
            if self._is_shared(cells, line, offset, partner):
                cost = (self._scores_before[line] - self._protein_scores(cells)[line]) / others
                return Joining(columns, scoring.intron_match, float(cost))
        return None

    def _is_shared(self, cells: Array, line: int, offset: int, partner: int) -> bool:
        phase = phase_of(offset)
        alike = [own for own, _ in self._rows[line].placed_introns() if phase_of(own) == phase]
        column = np.flatnonzero(cells[line] & PHASE_0 << phase)[alike.index(offset)]
        return bool(cells[partner, column] & PHASE_0 << phase)

    def _protein_scores(self, cells: Array) -> Array:
        from intronview.core.align.counts_kernel import score_cells

        protein = self._scoring.without_introns()
        halves: Array = score_cells(cells, self._known, protein.matrix.table, protein.terms)[-1]
        return halves / 2

    @cached_property
    def _scores_before(self) -> Array:
        return self._protein_scores(drop_empty_columns(self._cells)[0])

    @cached_property
    def _cells(self) -> Array:
        return pack(self._rows, self._family.width)

    @cached_property
    def _known(self) -> Array:
        return known_rows(self._rows)

    @cached_property
    def _lines(self) -> list[int]:
        """For each row of the family, its line among the cells."""
        return list(accumulate((not row.excluded for row in self._family.rows), initial=0))
