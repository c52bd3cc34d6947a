"""How many introns each pair of species has in common, and the scores that this implies."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.family import Family
from intronview.core.data.intron_table import PRESENT, UNKNOWN, IntronTable
from intronview.core.history.estimates import History
from intronview.core.sites.intron_sites import carriers, species_rows


class Sharing(NamedTuple):
    """Matrices are [species, other species], over the sites at which both are known."""

    species: tuple[str, ...]
    shared: Array
    introns: Array
    """Of the first of the two."""
    sites: Array
    """With the unobserved ones, where those are known."""

    def share(self, first: int, second: int) -> float | None:
        """The part of the first species' introns that the second has too."""
        introns = self.introns.item(first, second)
        return self.shared.item(first, second) / introns if introns else None

    def log_odds(
        self, first: int, second: int, in_first: bool = True, in_second: bool = True
    ) -> float | None:
        """In 1/60 bit, for an intron or none in each. None if that was never seen."""
        sites = self.sites.item(first, second)
        both = self.shared.item(first, second)
        own = self.introns.item(first, second)
        other = self.introns.item(second, first)
        with_first = both if in_second else own - both
        joint = with_first if in_first else (other if in_second else sites - other) - with_first
        alone = (own if in_first else sites - own) * (other if in_second else sites - other)
        return 60 * math.log2(joint * sites / alone) if joint > 0 else None


def table_sharing(table: IntronTable, unobserved_sites: float = 0) -> Sharing:
    states = table.states()
    shared, introns, sites = _count(states == PRESENT, states != UNKNOWN)
    return Sharing(
        table.species, shared, introns, sites * (1 + unobserved_sites / max(table.site_count, 1))
    )


def history_sharing(history: History) -> Sharing:
    """Sites that the fit expects but no species shows count as absent in both."""
    return table_sharing(history.table, history.unobserved_sites or 0)


def family_sharing(families: Sequence[Family], species: Sequence[str]) -> Sharing:
    """Over all sites, in blocks or not, so that no block rule can hide what alignment did."""
    present, known = [], []
    for family in families:
        rows = [
            found[0] if len(found := species_rows(family).get(name, [])) == 1 else -1
            for name in species
        ]
        has_data = [row >= 0 and family.rows[row].introns is not None for row in rows]
        for owners in carriers(family).values():
            present.append([row in owners for row in rows])
            known.append(has_data)
    introns, data = np.array([present, known], bool).reshape(2, -1, len(species))
    return Sharing(tuple(species), *_count(introns.T, data.T))


def _count(present: Array, known: Array) -> tuple[Array, Array, Array]:
    present = present.astype(np.float32)
    known = known.astype(np.float32)
    shared, introns, sites = (
        (first @ second.T).round().astype(int)
        for first, second in ((present, present), (present, known), (known, known))
    )
    return shared, introns, sites
