"""Which sites are kept, which rows count at each, and why not: the same questions for any rule."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from functools import cached_property

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import (
    site_at,
)
from intronview.core.data.family import Family
from intronview.core.data.intron_table import ABSENT, PRESENT, UNKNOWN
from intronview.core.data.unknown_marks import marked_columns
from intronview.core.sites.blocks import Blocks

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

    @property
    @abstractmethod
    def kept_mask(self) -> Array:
        """[site]: `keeps`."""

    @abstractmethod
    def supported_introns(self, rows: Array, sites: Array) -> Array:
        """`supports`, for many introns of included rows at once."""

    @abstractmethod
    def supported_cells(self, rows: range, columns: slice) -> Array | None:
        """[row, column]: `supports`, inside each codon. None if a residue is all that it takes."""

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

    def counting_cells(self, rows: range, columns: slice, by_row: bool = True) -> Array:
        """[row, column], for drawing: kept, not marked as unknown and, if `by_row`, supported."""
        shown = self.family.rows[rows.start : rows.stop]
        cells: Array = self._kept_columns[columns] & ~np.array([[row.excluded] for row in shown])
        if by_row and (supported := self.supported_cells(rows, columns)) is not None:
            cells &= supported
        for index, row in enumerate(shown):
            if row.unknown_offsets:
                known = np.ones(self.family.width, bool)
                for span in marked_columns(row):
                    known[span.start : span.stop] = False
                cells[index] &= known[columns]
        return cells

    @cached_property
    def _kept_columns(self) -> Array:
        return self.stretches.column_mask(self.family.width)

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
