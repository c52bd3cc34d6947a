"""One coding transcript, and the introns that follow from its parts."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_SHORTEST_REAL_GAP = 3
"""Annotators step over a frameshift with parts that overlap, touch, or lie a base or two apart."""


class Structure(NamedTuple):
    introns: tuple[int, ...]
    lengths: tuple[int, ...]
    frameshifts: int


class GeneModel(NamedTuple):
    proteins: tuple[str, ...]
    """This and the next two hold all of its names of that kind."""
    transcripts: tuple[str, ...]
    genes: tuple[str, ...]
    sequence_name: str
    strand: int
    parts: Sequence[tuple[int, int]]
    """(start, stop) of the coding parts, from 0, in the order in which they are read."""
    phase: int = 0
    """Nucleotides before the first whole codon."""
    has_stop: bool | None = None
    """Whether the parts end in the stop codon, if the file says."""
    problem: str = ""
    """Why its introns cannot be told."""
    is_fragment: bool = False
    """Other parts of the same name lie on another sequence or strand."""
    translation: bytes | None = None
    coding: str = ""
    """The spliced DNA, where the translation was made from a genome."""
    genetic_code: int | None = None
    organism: str | None = None
    product: str = ""

    @property
    def name(self) -> str:
        return (*self.transcripts, *self.proteins, *self.genes)[0]

    @property
    def coding_length(self) -> int:
        return sum(stop - start for start, stop in self.parts) - self.phase

    @property
    def residue_counts(self) -> tuple[int, ...]:
        """The lengths that its protein may have, the likeliest first."""
        codons, spare = divmod(self.coding_length, 3)
        if spare:
            return codons, codons + 1
        return (codons - 1,) if self.has_stop else (codons - 1, codons)

    def leading_residues(self, protein: bytes) -> int:
        """Ensembl writes an X for a first codon that is cut short."""
        return int(self.phase > 0 and protein[:1] in (b"X", b"x"))

    def structure(self, protein: bytes) -> Structure:
        """An intron within the stop codon, or before the first whole codon, has no offset."""
        offset = 3 * self.leading_residues(protein) - self.phase
        introns, frameshifts = {}, 0
        for (start, stop), (next_start, next_stop) in pairwise(self.parts):
            offset += stop - start
            length = next_start - stop if self.strand > 0 else start - next_stop
            if length < _SHORTEST_REAL_GAP:
                frameshifts += 1
            elif 0 < offset <= 3 * len(protein):
                introns[offset] = length
        return Structure(tuple(introns), tuple(introns.values()), frameshifts)


def joined(
    parts: Sequence[tuple[int, int]], strand: int, more: Sequence[tuple[int, int]]
) -> list[tuple[int, int]]:
    """Parts with others after them. The first of those is merged if it only continues the last."""
    (start, stop), (next_start, next_stop) = parts[-1], more[0]
    if (next_start - stop if strand > 0 else start - next_stop) == 0:
        return [*parts[:-1], (min(start, next_start), max(stop, next_stop)), *more[1:]]
    return [*parts, *more]
