"""From a column of a history's table back to the rows and introns behind it."""

from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

import numpy as np

from intronview.core.data.coordinates import nucleotides, phase_of, residue_of
from intronview.core.data.intron import Locus
from intronview.core.data.intron_table import ABSENT, PRESENT, SYMBOLS
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import species_rows

_PHASE_BY_SYMBOL = dict(zip(SYMBOLS[1:4], (1, 2, 0), strict=True))


class Witness(NamedTuple):
    """One species at one site. For a bare table, only the species is known."""

    species: str
    row: str | None = None
    offset: int | None = None
    """Of its intron, or of the place where it lacks one."""
    coding_length: int | None = None
    length: int | None = None
    locus: Locus | None = None

    @property
    def residue(self) -> int | None:
        """From 1: the one that the intron splits, or for phase 0 the one after it."""
        return None if self.offset is None else residue_of(self.offset) + 1


def median_length(witnesses: Iterable[Witness]) -> float | None:
    lengths = [witness.length for witness in witnesses if witness.length]
    return median(lengths) if lengths else None


class SiteIntrons:
    """`site` is a column of the table throughout, and `node` a node of the history's tree."""

    def __init__(self, project: Project, history: History):
        self._project = project
        self._tree, self._table = history.tree, history.table
        self._states = history.table.states()
        self._tips_before = np.searchsorted(history.tree.tips, range(len(history.tree) + 1))
        # A table of plain 1s has no phases.
        self._has_phases = bool(np.isin(history.table.symbols, list(SYMBOLS[2:4])).any())

    def tips_of(self, node: int) -> slice:
        """The table's lines for a clade."""
        return slice(self._tips_before[node], self._tips_before[self._tree.clade(node).stop])

    def origin(self, site: int) -> tuple[str, int] | tuple[None, None]:
        """The family, and the site in its alignment."""
        return self._table.origins[site] if self._table.origins else (None, None)

    def phase(self, site: int) -> int | None:
        if self._table.origins:
            return phase_of(self._table.origins[site][1])
        symbol = self._table.symbols[self._states[:, site] == PRESENT, site][0]
        return _PHASE_BY_SYMBOL[symbol] if self._has_phases else None

    def having(self, site: int, node: int) -> tuple[Witness, ...]:
        return self._witnesses(site, node, PRESENT)

    def lacking(self, site: int, node: int) -> tuple[Witness, ...]:
        return self._witnesses(site, node, ABSENT)

    def relatives(self, site: int, node: int) -> tuple[Witness, ...]:
        """The nearest species outside the node's clade that have the intron."""
        present = self._states[:, site] == PRESENT
        present[self.tips_of(node)] = False
        while node:
            node = self._tree.parents[node]
            tips = self.tips_of(node)
            if found := np.flatnonzero(present[tips]).tolist():
                return tuple(self._witness(site, tips.start + tip) for tip in found)
        return ()

    def _witnesses(self, site: int, node: int, state: int) -> tuple[Witness, ...]:
        tips = self.tips_of(node)
        found = np.flatnonzero(self._states[tips, site] == state).tolist()
        return tuple(self._witness(site, tips.start + tip) for tip in found)

    def _witness(self, site: int, tip: int) -> Witness:
        species = self._table.species[tip]
        if not self._project.families:
            return Witness(species)
        name, position = self._table.origins[site]
        family = self._project.family(name)
        row = family.rows[species_rows(family)[species][0]]
        offset = row.offset_at(position)
        intron = next((own for own in row.intron_records if own.offset == offset), None)
        known = (intron.length, intron.locus) if intron else (None, None)
        return Witness(species, row.name, offset, nucleotides(row.residue_count), *known)
