"""The intron table: which species has an intron at which site."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from intronview.core.base.arrays import Array

ABSENT, PRESENT, UNKNOWN = 0, 1, 2
"""The states of a cell, whatever its phase."""

SYMBOLS = b"0123?"
"""Absent; present in phase 1, 2 and 0; unknown."""

_STATES = np.zeros(256, np.uint8)
_STATES[list(SYMBOLS)] = ABSENT, PRESENT, PRESENT, PRESENT, UNKNOWN


@dataclass(frozen=True, eq=False)
class IntronTable:
    species: tuple[str, ...]
    symbols: Array
    """[species, site]: one of the bytes in `SYMBOLS`."""
    origins: tuple[tuple[str, int], ...] = ()
    """The family and the alignment site behind each column, where they are known."""
    coding_length: int | None = None
    """The kept positions that the sites were taken from: under blocks, their nucleotides."""

    @property
    def site_count(self) -> int:
        return int(self.symbols.shape[1])

    def states(self) -> Array:
        """[species, site]: `ABSENT`, `PRESENT` or `UNKNOWN`."""
        return _STATES[self.symbols]

    def of_species(self, species: Sequence[str]) -> "IntronTable":
        """These species in this order, without the sites at which none of them has an intron."""
        rows = {name: index for index, name in enumerate(self.species)}
        table = replace(
            self, species=tuple(species), symbols=self.symbols[[rows[name] for name in species]]
        )
        return table.of_sites((table.states() == PRESENT).any(axis=0).nonzero()[0])

    def of_sites(self, sites: Array) -> "IntronTable":
        origins = tuple([self.origins[site] for site in sites.tolist()]) if self.origins else ()
        return replace(self, symbols=self.symbols.take(sites, axis=1), origins=origins)

    @cached_property
    def digest(self) -> str:
        """Equal for equal tables."""
        digest = hashlib.sha256(repr((self.species, self.origins, self.coding_length)).encode())
        digest.update(np.ascontiguousarray(self.symbols).data)
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntronTable) and (self is other or self.digest == other.digest)

    def __hash__(self) -> int:
        return hash(self.digest)
