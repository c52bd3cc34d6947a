"""One protein of an alignment, with its introns.

Coordinates, all from 0:

    offset    coding nucleotides before an intron; no alignment edit changes it
    residue   index in the ungapped protein
    column    index in the alignment
    boundary  the line just before the column of the same number
    site      3 × column + phase, or 3 × boundary for phase 0
"""

from dataclasses import dataclass

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import GAP_BYTE

NO_SITE = -1
"""The site of an intron before the first codon or after the last."""


@dataclass(frozen=True, slots=True)
class Row:
    name: str
    text: bytes
    """Residues and `-`, without trailing gaps: widening a family then touches no row."""
    introns: tuple[int, ...] | None = None
    """Rising offsets, or None where they are unknown."""
    sites: tuple[int, ...] = ()
    """One for each intron."""
    species: str | None = None
    description: str = ""
    """The FASTA header after the name, as it was read."""
    intron_lengths: tuple[int, ...] | None = None
    """In nucleotides, one for each intron; 0 where one is not known."""
    annotated_introns: tuple[int, ...] | None = None
    """The offsets before the user corrected them; None while they are uncorrected."""
    excluded: bool = False

    @property
    def residues(self) -> bytes:
        return self.text.replace(b"-", b"")

    @property
    def residue_count(self) -> int:
        return len(self.text) - (self.text.count(b"-") if GAP_BYTE in self.text else 0)

    @property
    def taxon(self) -> str:
        """A row without a species stands for one of its own name."""
        return self.species or self.name

    def residue_columns(self) -> Array:
        """The column of each residue."""
        filled: Array = np.frombuffer(self.text, np.uint8) != GAP_BYTE
        return np.ascontiguousarray(filled.nonzero()[0])

    def has_residue(self, column: int) -> bool:
        return 0 <= column < len(self.text) and self.text[column] != GAP_BYTE

    def residues_before(self, column: int) -> int:
        """How many residues lie left of the column: the index of its own, if it has one."""
        return min(column, len(self.text)) - self.text.count(b"-", 0, column)

    def placed_introns(self) -> list[tuple[int, int]]:
        """(offset, site) of each intron that has a site."""
        pairs = zip(self.introns or (), self.sites, strict=True)
        return [(offset, site) for offset, site in pairs if site != NO_SITE]

    def site_of(self, offset: int | None) -> int | None:
        """None unless the row has an intron at this offset, and that has a site."""
        return next((site for own, site in self.placed_introns() if own == offset), None)

    def offset_at(self, site: int) -> int:
        """The offset that an intron at this site has, or would have."""
        return 3 * self.residues_before(site // 3) + site % 3

    def intron_length(self, offset: int) -> int | None:
        if self.introns is None or self.intron_lengths is None:
            return None
        return self.intron_lengths[self.introns.index(offset)] or None

    def is_corrected(self, offset: int) -> bool:
        """Whether the user put this intron here."""
        return self.annotated_introns is not None and offset not in self.annotated_introns

    def moved(self, text: bytes, sites: tuple[int, ...]) -> "Row":
        """The same protein with other gaps. Quicker than `replace`, which refining would feel."""
        text = text.rstrip(b"-")
        if text == self.text and sites == self.sites:
            return self
        return Row(
            self.name,
            text,
            self.introns,
            sites,
            self.species,
            self.description,
            self.intron_lengths,
            self.annotated_introns,
            self.excluded,
        )
