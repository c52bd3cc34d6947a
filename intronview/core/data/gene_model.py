"""One coding transcript, and the introns that follow from its parts."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from intronview.core.data.coordinates import CODON, nucleotides

Span = tuple[int, int]
"""(start, stop) on the forward strand of a sequence, from 0, with `stop` left out."""

_SHORTEST_REAL_GAP = 3
"""Annotators step over a frameshift with parts that overlap, touch, or lie a base or two apart."""
SHORTEST_SPLICED = 20
"""Only a few ciliates splice anything shorter."""


class Structure(NamedTuple):
    introns: tuple[int, ...]
    lengths: tuple[int, ...]
    frameshifts: int
    """Gaps between its parts that are no introns."""


class GeneModel(NamedTuple):
    proteins: tuple[str, ...]
    """This and the next two hold all of its names of that kind."""
    transcripts: tuple[str, ...]
    genes: tuple[str, ...]
    sequence_name: str
    strand: int
    parts: Sequence[Span]
    """The coding parts, in the order in which they are read."""
    phase: int = 0
    """Nucleotides before the first whole codon."""
    has_stop: bool | None = None
    """Whether the parts end in the stop codon, if the file, the DNA or the protein tells."""
    problem: str = ""
    """Why its introns cannot be told."""
    is_fragment: bool = False
    """Other parts of the same name lie elsewhere: they are its copies, or the rest of it."""
    translation: bytes | None = None
    coding: str = ""
    """The spliced DNA of the parts, where that was read."""
    genetic_code: int | None = None
    organism: str | None = None
    product: str = ""
    exons: Sequence[Span] = ()
    """Whole exons, UTRs included, in the order in which they are read; if the file has them."""
    unspliced: Sequence[Span] = ()
    """Gaps between parts that the annotation shows to be no introns."""
    declared: str = ""
    """What the annotation calls those, such as "ribosomal slippage"."""
    is_partial: bool = False
    has_phase: bool = True
    """False where the file leaves the frame open."""
    recoded: Sequence[tuple[int, str]] = ()
    """Codons with a meaning of their own: the position of their first base, and the residue."""
    is_translation_given: bool = False
    """The file states the protein; otherwise it is made from the DNA."""
    targets: tuple[str, ...] = ()
    """The proteins that were aligned to the genome to make the model."""
    is_circular: bool = False
    """Its parts may run past either end of the sequence, and go on at the other."""
    dna_in_file: bool = False
    """Its DNA is, or may be, in the annotation itself."""
    name_in_genome: str = ""
    """What the genome calls its sequence, if that is not `sequence_name`."""

    @property
    def name(self) -> str:
        return (*self.transcripts, *self.proteins, *self.genes)[0]

    @property
    def coding_length(self) -> int:
        return sum(stop - start for start, stop in self.parts) - self.phase

    @property
    def residue_counts(self) -> tuple[int, ...]:
        """The lengths that its protein may have, the likeliest first."""
        codons, spare = divmod(self.coding_length, CODON)
        if spare:
            return codons, codons + 1
        # Some files call the last codon of a partial gene its stop, whatever it is.
        return (codons - 1,) if self.has_stop and not self.is_partial else (codons - 1, codons)

    @property
    def frame_is_doubtful(self) -> bool:
        """Some files write phase 0 for every partial gene."""
        return not self.has_phase or (self.is_partial and self.phase == 0)

    def leading_residues(self, protein: bytes) -> int:
        """Ensembl writes an X for a first codon that is cut short."""
        return int(self.phase > 0 and protein[:1] in (b"X", b"x"))

    def gaps(self) -> list[Span]:
        """What lies between each part and the next. If they overlap, it ends before it starts."""
        return [
            (stop, next_start) if self.strand > 0 else (next_stop, start)
            for (start, stop), (next_start, next_stop) in pairwise(self.parts)
        ]

    def is_intron(self, gap: Span) -> bool:
        return gap[1] - gap[0] >= _SHORTEST_REAL_GAP and gap not in self.unspliced

    def junctions(self) -> Iterator[tuple[int, Span]]:
        """Each gap, with the nucleotides from the first whole codon up to it."""
        offset = -self.phase
        for (start, stop), gap in zip(self.parts, self.gaps(), strict=False):
            offset += stop - start
            yield offset, gap

    def offset_of(self, position: int) -> int | None:
        """The nucleotides from the first whole codon up to this one, if it is in a part."""
        offset = -self.phase
        for start, stop in self.parts:
            if start <= position < stop:
                return offset + (position - start if self.strand > 0 else stop - 1 - position)
            offset += stop - start
        return None

    def introns(self, protein: bytes) -> dict[int, Span]:
        """By offset. One within the stop codon, or before the first whole codon, has none."""
        lead = nucleotides(self.leading_residues(protein))
        return {
            lead + offset: gap
            for offset, gap in self.junctions()
            if self.is_intron(gap) and 0 < lead + offset <= nucleotides(len(protein))
        }

    def structure(self, protein: bytes) -> Structure:
        introns = self.introns(protein)
        lengths = tuple(stop - start for start, stop in introns.values())
        return Structure(tuple(introns), lengths, sum(not self.is_intron(g) for g in self.gaps()))


def joined(parts: Sequence[Span], strand: int, more: Sequence[Span]) -> list[Span]:
    """Parts with others after them. The first of those is merged if it only continues the last."""
    (start, stop), (next_start, next_stop) = parts[-1], more[0]
    if (next_start - stop if strand > 0 else start - next_stop) == 0:
        return [*parts[:-1], (min(start, next_start), max(stop, next_stop)), *more[1:]]
    return [*parts, *more]


def merged(spans: Sequence[Span]) -> list[Span]:
    """From left to right, with those that touch or overlap made one."""
    result: list[Span] = []
    for start, stop in sorted(spans):
        if result and start <= result[-1][1]:
            result[-1] = result[-1][0], max(stop, result[-1][1])
        else:
            result.append((start, stop))
    return result
