"""Which sites are kept, which rows count at each, and why not: the same questions for any rule."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Mapping
from functools import cached_property

import numpy as np

from intronview.core.base import checks
from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import (
    CODON,
    column_of,
    nucleotides,
    phase_of,
    site_at,
)
from intronview.core.data.family import Family
from intronview.core.data.intron_table import ABSENT, PRESENT, UNKNOWN
from intronview.core.data.settings import BLOCKS, BOTH, Settings
from intronview.core.sites.blocks import Blocks, find_blocks
from intronview.core.sites.carriers import carriers, is_empty, shared_site
from intronview.core.sites.flanks import (
    BOUNDARY,
    CODON_SITES,
    FlankSettings,
    flank_fault,
    flank_support,
)

FORCED_OUT = "in columns that were forced out"


class Evidence(ABC):
    """One family under one rule. Rows are indices, and a site need not have an intron.

    A row counts at a site, as present or absent, if the rule keeps the site, the row supports it,
    and the row's introns are known there. The costly parts are cached with the family.
    """

    support_settings: Hashable = None
    """Equal wherever `supports` gives the same answers."""

    def __init__(self, family: Family) -> None:
        self.family = family

    @property
    @abstractmethod
    def positions(self) -> int:
        """How many are kept, with an intron or not. Densities are per 1,000 of these."""

    @property
    @abstractmethod
    def stretches(self) -> Blocks:
        """The kept columns, for drawing and for totals."""

    @property
    @abstractmethod
    def kept_introns(self) -> Mapping[int, list[int]]:
        """For each kept site that has any, rising: the rows with an intron that counts."""

    @abstractmethod
    def position(self, site: int) -> int:
        """The name under which `kept_introns` and the table list a row's site."""

    @abstractmethod
    def keeps(self, site: int) -> bool: ...

    @abstractmethod
    def supports(self, row: int, site: int) -> bool:
        """Whether the row is aligned well enough there to tell, be the site kept or not."""

    @abstractmethod
    def why_not_kept(self, site: int) -> str:
        """In words; "" if it is kept."""

    @abstractmethod
    def _fault(self, row: int, site: int) -> str:
        """Why an included row does not support the site."""

    @abstractmethod
    def _supporters(self, position: int) -> list[bool]:
        """`supports`, for each row."""

    def counts(self, row: int, site: int) -> bool:
        return self.keeps(site) and self.supports(row, site) and not self._unknown(row, site)

    def state(self, row: int, site: int) -> int:
        """`PRESENT`, `ABSENT` or `UNKNOWN`. The table has `?` too for a species with two rows."""
        if not self.counts(row, site):
            return UNKNOWN
        return PRESENT if row in self.kept_introns.get(self.position(site), ()) else ABSENT

    def states(self, position: int) -> list[int]:
        """`state` for each row, at one of the sites in `kept_introns`."""
        states = [
            UNKNOWN
            if not supports
            or row.introns is None
            or (row.unknown_offsets and row.is_unknown_at(row.offset_at(position)))
            else ABSENT
            for row, supports in zip(self.family.rows, self._supporters(position), strict=True)
        ]
        for index in self.kept_introns[position]:
            states[index] = PRESENT
        return states

    def why_unsupported(self, row: int, site: int) -> str:
        """In words, such as "gap 3 columns to the right"; "" if the row supports the site."""
        if self.family.rows[row].excluded:
            return "the row is excluded"
        if not self.family.aligned:
            return "the family is not aligned"
        return "" if self.supports(row, site) else self._fault(row, site)

    def why_not(self, row: int, site: int) -> str:
        """Why the row does not count at the site, in words; "" if it does."""
        if self.family.rows[row].introns is None:
            return "the row's introns are unknown"
        if self._unknown(row, site):
            return "marked as unknown"
        return self.why_unsupported(row, site) or self.why_not_kept(site)

    def _unknown(self, row: int, site: int) -> bool:
        own = self.family.rows[row]
        return own.is_unknown_at(own.offset_at(site))

    def _is_forced_out(self, site: int) -> bool:
        masks = self.family.masks
        return any(site_at(m.start) <= site <= site_at(m.stop) for m in masks if not m.include)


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
            inside = np.zeros(nucleotides(self.family.width), bool)
            for start, stop in self._blocks.ranges:
                inside[site_at(start) + 1 : site_at(stop)] = True
            kept &= inside.reshape(-1, CODON)[main, :2].T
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
        return flank_fault(self.family, self._settings, self.family.rows[row], site)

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


def find_evidence(family: Family, settings: Settings | None = None) -> Evidence:
    """Judge a family's sites by the rule in the settings: blocks, flanks or both.

    Args:
        family: An aligned family.
        settings: `evidence` names the rule; α, the gap share and the flank settings tune it.

    The result answers `keeps(site)`, `supports(row, site)` and `why_not(row, site)`, for a site
    (3 × column + phase) and the index of a row. Its `kept_introns` has the rows with an intron
    that counts at each kept site, and `positions` the number of kept positions.

    >>> rows = [Row("a", "MKWVHCFY", [10]), Row("b", "MKWVHCFY", []), Row("c", "MKWVH-FY", [])]
    >>> evidence = find_evidence(Family.from_rows("f", rows), Settings(evidence="flanks", flank=3))
    >>> evidence.kept_introns, evidence.why_not(2, 10)
    ({10: [0]}, 'gap 2 columns to the right')
    """
    checks.instance(family, Family, "the family")
    settings = checks.optional(settings, Settings, "the settings") or Settings()
    if settings.evidence == BLOCKS:
        return BlockEvidence(family, find_blocks(family, settings))
    flanks = FlankSettings(settings.scoring.matrix, settings.flank, settings.flank_score)
    return FlankEvidence(
        family, flanks, find_blocks(family, settings) if settings.evidence == BOTH else None
    )
