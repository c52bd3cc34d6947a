"""What the flanks say about sites and rows, alone or within the blocks."""

from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import (
    CODON,
    column_of,
    nucleotides,
    phase_of,
    site_at,
)
from intronview.core.data.family import Family
from intronview.core.sites.blocks import Blocks
from intronview.core.sites.carriers import carriers
from intronview.core.sites.flanks import (
    BOUNDARY,
    CODON_SITES,
    FlankSettings,
    flank_fault,
    flank_support,
)
from intronview.core.sites.rule import FORCED_OUT, Evidence


class FlankEvidence(Evidence):
    """Forced columns overrule the majority, but never decide what a row supports."""

    def __init__(self, family: Family, settings: FlankSettings, blocks: Blocks | None) -> None:
        super().__init__(family)
        self.support_settings = self._settings = settings
        self.support = flank_support(family, settings)
        self._blocks = blocks
        self.kept = self._kept()
        """[kind, main column]"""

    def _kept(self) -> Array:
        main = self.support.main
        kept: Array = self.support.supporters > self.support.rows // 2
        if self.family.masks:
            forced = np.zeros(self.family.width, np.int8)
            for start, stop, include in self.family.masks:
                forced[start:stop] = 1 if include else -1
            # As at the edge of a block, a boundary is forced in from both sides or out from either.
            own = forced[main]
            verdict = np.array([np.minimum(own, np.concatenate([[0], own])[:-1]), own])
            kept = np.where(verdict == 0, kept, (verdict > 0) & (self.support.supporters > 0))
        if self._blocks is not None:
            kept &= self._blocks.site_mask(self.family.width).reshape(-1, CODON)[main, :2].T
        return kept

    @cached_property
    def positions(self) -> int:
        return int(np.count_nonzero(self.kept) + np.count_nonzero(self.kept[CODON_SITES]))

    @cached_property
    def stretches(self) -> Blocks:
        kept = np.zeros(len(self.support.main) + 2, bool)
        kept[1:-1] = self.kept[CODON_SITES]
        edges = (kept[1:] != kept[:-1]).nonzero()[0]
        starts, stops = self.support.main[edges[::2]], self.support.main[edges[1::2] - 1] + 1
        ranges = tuple(zip(starts.tolist(), stops.tolist(), strict=True))
        return Blocks(ranges, int(np.count_nonzero(kept)))

    @cached_property
    def kept_introns(self) -> Mapping[int, list[int]]:
        found: dict[int, list[int]] = {}
        for site, rows in carriers(self.family).items():
            place = self._place(site)
            if place is not None and self.kept.item(place):
                supporters = self.support.at(*place).data
                if supported := [row for row in rows if supporters[row]]:
                    position = site_at(self.support.main.item(place[1]), phase_of(site))
                    found[position] = sorted(found.get(position, []) + supported)
        return found

    @cached_property
    def kept_mask(self) -> Array:
        exists, kinds, indices = self._places(np.arange(nucleotides(self.family.width)))
        exists[exists] = self.kept[kinds, indices]
        return exists

    def supported_introns(self, rows: Array, sites: Array) -> Array:
        exists, kinds, indices = self._places(sites)
        exists[exists] = self.support.hold(rows[exists], kinds, indices)
        return exists

    def supported_cells(self, rows: range, columns: slice) -> Array:
        exists, _, indices = self._places(site_at(np.arange(self.family.width)[columns], 1))
        # No row supports the last main column, which can so stand in for those that are not main.
        sources = np.full(len(exists), len(self.support.main) - 1)
        sources[exists] = indices
        if not exists.any():
            return np.zeros((len(rows), len(exists)), bool)
        return self.support.in_codons(rows).take(sources, axis=1)

    def position(self, site: int) -> int:
        place = self._place(site)
        return site if place is None else site_at(self.support.main.item(place[1]), phase_of(site))

    def keeps(self, site: int) -> bool:
        place = self._place(site)
        return place is not None and bool(self.kept.item(place))

    def supports(self, row: int, site: int) -> bool:
        place = self._place(site)
        return place is not None and self.support.holds(row, *place)

    def why_not_kept(self, site: int) -> str:
        if self.keeps(site):
            return ""
        if self._is_forced_out(site):
            return FORCED_OUT
        if self._blocks is not None and not self._blocks.keeps(self.position(site)):
            return "outside the blocks"
        place = self._place(site)
        if supporters := 0 if place is None else self.support.supporters.item(place):
            return f"the site is supported by only {supporters:,} of {self.support.rows:,} rows"
        return "no row supports the site"

    def _fault(self, row: int, site: int) -> str:
        return flank_fault(
            self.family, self._settings, self.support.main, self.family.rows[row], site
        )

    def _supporters(self, position: int) -> list[bool]:
        place = self._place(position)
        assert place is not None
        supporters: list[bool] = self.support.at(*place).tolist()
        return supporters

    def _place(self, site: int) -> tuple[int, int] | None:
        """The kind and the main column. A boundary belongs to the next main column."""
        main, column = self.support.main.data, column_of(site)
        index = bisect_left(main, column)
        if site < 0 or index == len(main) or (phase_of(site) and main[index] != column):
            return None
        return CODON_SITES if phase_of(site) else BOUNDARY, index

    def _places(self, sites: Array) -> tuple[Array, Array, Array]:
        """`_place` for many: whether each has one, and the kinds and columns of those that do."""
        main, columns, in_codon = self.support.main, column_of(sites), phase_of(sites) > 0
        indices = main.searchsorted(columns)
        exists = (indices < len(main)) & (~in_codon | (np.append(main, -1)[indices] == columns))
        return exists, np.where(in_codon[exists], CODON_SITES, BOUNDARY), indices[exists]
