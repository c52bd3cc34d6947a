"""What the conserved blocks say about sites and rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import (
    column_of,
    nucleotides,
    phase_of,
    site_at,
)
from intronview.core.data.family import Family
from intronview.core.sites.blocks import Blocks
from intronview.core.sites.carriers import carriers, is_empty, shared_site
from intronview.core.sites.rule import FORCED_OUT, Evidence


class BlockEvidence(Evidence):
    def __init__(self, family: Family, blocks: Blocks) -> None:
        super().__init__(family)
        self._blocks = blocks

    @property
    def positions(self) -> int:
        return nucleotides(self._blocks.columns)

    @property
    def stretches(self) -> Blocks:
        return self._blocks

    @cached_property
    def kept_introns(self) -> Mapping[int, list[int]]:
        rows = carriers(self.family)
        sites, kept = list(rows), []
        for start, stop in self._blocks.ranges:
            kept += sites[bisect_right(sites, site_at(start)) : bisect_left(sites, site_at(stop))]
        return {site: rows[site] for site in kept}

    @cached_property
    def kept_mask(self) -> Array:
        return self._blocks.site_mask(self.family.width)

    def supported_introns(self, rows: Array, sites: Array) -> Array:
        return np.ones(len(sites), bool)

    def supported_cells(self, rows: range, columns: slice) -> None:
        return None

    def position(self, site: int) -> int:
        return shared_site(self.family, site)

    def keeps(self, site: int) -> bool:
        return self._blocks.keeps(site)

    def supports(self, row: int, site: int) -> bool:
        own, position = self.family.rows[row], self.position(site)
        if own.excluded or not self.family.aligned:
            return False
        in_residues = all(map(own.has_residue, self._neighbours(position)))
        return in_residues or row in carriers(self.family).get(position, ())

    def why_not_kept(self, site: int) -> str:
        if self.keeps(site):
            return ""
        return FORCED_OUT if self._is_forced_out(site) else "outside the blocks"

    def _fault(self, row: int, site: int) -> str:
        return "gap at the site" if phase_of(site) else "gap beside the site"

    def _supporters(self, position: int) -> list[bool]:
        left, right = self._neighbours(position)
        return [
            not row.excluded and row.has_residue(left) and row.has_residue(right)
            for row in self.family.rows
        ]

    def _neighbours(self, position: int) -> tuple[int, int]:
        """The columns in which a row needs residues to show that it has no intron."""
        right = column_of(position)
        if phase_of(position):
            return right, right
        left = right - 1
        while left >= 0 and is_empty(self.family, left):
            left -= 1
        return left, right
