"""One gene on its chromosome: how far its DNA reaches, and what lies there."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import CODON
from intronview.core.data.gene_model import GeneModel, Span
from intronview.core.formats.indexed_genome import IndexedGenome
from intronview.core.formats.junctions import Junctions
from intronview.core.genes.repair.dna import Stretch
from intronview.core.genes.repair.locus import Locus
from intronview.core.genes.repair.signals import Signals
from intronview.core.genes.repair.structure import Structure

FARTHEST = 150_000
"""From a gene's ends, in nucleotides."""
USUAL_REACH = 3_000
"""And twice the gene's own longest intron."""


class Neighbour(NamedTuple):
    """What is kept of each model of an annotation."""

    name: str
    strand: int
    phase: int
    parts: Array
    """[part]: start and stop."""

    @classmethod
    def of(cls, model: GeneModel) -> "Neighbour":
        return cls(model.name, model.strand, model.phase, np.array(model.parts, np.int64))

    def as_model(self, sequence_name: str) -> GeneModel:
        parts = [(start, stop) for start, stop in self.parts.tolist()]
        return GeneModel((), (self.name,), (), sequence_name, self.strand, parts, self.phase)


def extent(model: GeneModel) -> Span:
    return min(start for start, _ in model.parts), max(stop for _, stop in model.parts)


def obstacle_in(model: GeneModel, sequence_length: int) -> str:
    """Why the model cannot be read as exons and introns along one strand, if it cannot."""
    start, stop = extent(model)
    if model.problem:
        return model.problem
    if model.is_fragment:
        return "some of its exons lie on another sequence or strand"
    if start < 0 or stop > sequence_length:
        return "it runs past the end of its sequence"
    if model.unspliced or any(start > stop for start, stop in model.gaps()):
        return "it is annotated with a frameshift"
    return "it is shorter than two codons" if model.coding_length < 2 * CODON else ""


@dataclass(frozen=True, eq=False)
class Surroundings:
    """Spans are on the genome."""

    model: GeneModel
    """With the row's protein for its translation."""
    code: int
    genome: IndexedGenome
    sequence: str
    """The genome's name for the model's sequence."""
    signals: Signals
    junctions: Junctions | None
    nearby: Sequence[Neighbour]
    """The models within `FARTHEST`, those of this gene among them."""

    @property
    def obstacle(self) -> str:
        return obstacle_in(self.model, self.genome.length(self.sequence))

    @property
    def reach(self) -> int:
        longest = max((stop - start for start, stop in self.model.gaps()), default=0)
        return min(USUAL_REACH + 2 * longest, FARTHEST)

    def dna(self, start: int, stop: int) -> Stretch:
        """On the gene's strand, and cut short at the ends of the sequence."""
        forward = self.genome.fetch(self.sequence, start, stop)
        return Stretch.of(forward, max(start, 0), self.model.strand)

    def reads(self, start: int, stop: int) -> dict[Span, int] | None:
        """Those of each RNA junction in this stretch. None without data for the sequence."""
        for name in (self.model.sequence_name, self.sequence):
            if self.junctions is not None and self.junctions.covers(name):
                return self.junctions.within(name, start, stop, self.model.strand)
        return None

    def span(self, upstream: int, downstream: int) -> Span:
        """The gene and so much on either side, but nothing past an exon of another gene."""
        left, right = (upstream, downstream)[:: self.model.strand]
        start, stop = extent(self.model)
        starts, stops = self._foreign_exons.T
        first = stops[starts < start].max(initial=max(start - left, 0))
        last = starts[stops > stop].min(
            initial=min(stop + right, self.genome.length(self.sequence))
        )
        # The stop codon may lie just outside the model.
        return max(int(min(first, start - CODON)), 0), min(
            int(max(last, stop + CODON)), self.genome.length(self.sequence)
        )

    def locus(self, upstream: int | None = None, downstream: int | None = None) -> Locus:
        start, stop = self.span(upstream or self.reach, downstream or self.reach)
        dna = self.dna(start, stop)
        reads = {dna.local(intron): n for intron, n in (self.reads(start, stop) or {}).items()}
        taken = [dna.local((first, last)) for first, last in self._foreign_exons.tolist()]
        edges = start == 0, stop == self.genome.length(self.sequence)
        open_ends = edges if self.model.strand > 0 else (edges[1], edges[0])
        given = Structure.of(self.model, dna, self.code)
        return Locus(dna, given, self.code, self.signals, reads, taken, open_ends)

    def next_protein(self, end: int) -> tuple[str, Array] | None:
        """The name and letters of the nearest gene on this strand, upstream (0) or downstream."""
        start, stop = extent(self.model)
        on_right = (end == 1) == (self.model.strand > 0)
        distances = {
            number: other.parts.min() - stop if on_right else start - other.parts.max()
            for number, other in enumerate(self._other_genes)
            if other.strand == self.model.strand
        }
        beyond = [number for number, distance in distances.items() if distance >= 0]
        if not beyond:
            return None
        model = self._other_genes[min(beyond, key=distances.__getitem__)].as_model(self.sequence)
        if obstacle_in(model, self.genome.length(self.sequence)):
            return None
        dna = self.dna(*extent(model))
        return model.name, Structure.of(model, dna, self.code).letters(dna, self.code)

    @cached_property
    def _other_genes(self) -> list[Neighbour]:
        """A model that shares coding bases with this one, on its strand, is an isoform."""
        starts, stops = np.array(self.model.parts).T
        return [
            other
            for other in self.nearby
            if other.strand != self.model.strand
            or not ((other.parts[:, :1] < stops) & (other.parts[:, 1:] > starts)).any()
        ]

    @cached_property
    def _foreign_exons(self) -> Array:
        return np.concatenate([np.zeros((0, 2), np.int64), *(o.parts for o in self._other_genes)])
