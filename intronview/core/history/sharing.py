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
        score = self.log_odds_of(first, slice(second, second + 1), in_first, in_second).item()
        return None if math.isnan(score) else score

    def log_odds_of(self, first: int, others: slice, in_first: bool, in_second: bool) -> Array:
        """The same against several species at once, with NaN for None."""
        sites, both = self.sites[first, others], self.shared[first, others]
        own, other = self.introns[first, others], self.introns[others, first]
        with_first = both if in_second else own - both
        joint = with_first if in_first else (other if in_second else sites - other) - with_first
        alone = (own if in_first else sites - own) * (other if in_second else sites - other)
        odds = np.divide(joint * sites, alone, out=np.full(len(own), np.nan), where=joint > 0)
        return np.asarray(60 * np.log2(odds))


def table_sharing(table: IntronTable, unobserved_sites: float = 0) -> Sharing:
    states = table.states()
    shared, introns, sites = _count(states == PRESENT, states != UNKNOWN)
    return Sharing(
        table.species, shared, introns, sites * (1 + unobserved_sites / max(table.site_count, 1))
    )


def history_sharing(history: History) -> Sharing:
    """Sites that the fit expects but no species shows count as absent in both."""
    unobserved = history.possible_unobserved_sites
    if unobserved is None and history.model is not None:
        unobserved = (history.table.coding_length or history.sites) - history.sites
    return table_sharing(history.table, unobserved or 0)


def family_sharing(families: Sequence[Family], species: Sequence[str]) -> Sharing:
    """Over all sites, in blocks or not, so that no block rule can hide what alignment did."""
    present, known = [], []
    for family in families:
        rows = [
            found[0] if len(found := species_rows(family).get(name, [])) == 1 else -1
            for name in species
        ]
        has_data = [row >= 0 and family.rows[row].introns is not None for row in rows]
        marked = [
            (position, family.rows[row])
            for position, row in enumerate(rows)
            if row >= 0 and family.rows[row].unknown_offsets
        ]
        for site, owners in carriers(family).items():
            present.append([row in owners for row in rows])
            known.append(list(has_data) if marked else has_data)
            for position, own in marked:
                known[-1][position] = not own.is_unknown_at(own.offset_at(site))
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
