"""Where the parts of one row lie on a scale. Along the protein, places are given as offsets."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import median
from typing import NamedTuple

from intronview.core.data.coordinates import CODON, nucleotides, residue_of
from intronview.core.data.row import Row
from intronview.core.figures.structure.style import ALIGNMENT, GENOME, PROTEIN

Span = tuple[float, float]

_LEAST_SHORT_INTRON = 30
_INTRON_SHARE = 1.0
"""Shortened, the introns of the richest gene take at most this much of a usual coding length."""


class Track(NamedTuple):
    breaks: Sequence[int]
    """The offsets at which the row is interrupted, by an intron or by gaps."""
    shifts: Sequence[float]
    """How far that has pushed the row, before the first break and after each."""
    length: int
    per_nucleotide: float
    utrs: Sequence[Span] = ()
    unmeasured: Sequence[Span] = ()
    """Introns of unknown length."""
    sites: bool = False
    """Whether introns are placed by their sites."""

    @property
    def extent(self) -> Span:
        ends = [self.place(0, True), self.place(self.length, False)]
        ends += [end for utr in self.utrs for end in utr]
        return min(ends), max(ends)

    def place(self, offset: int, after: bool) -> float:
        """`after` a break at this offset, or before it."""
        passed = (bisect_right if after else bisect_left)(self.breaks, offset)
        return (offset + self.shifts[passed]) * self.per_nucleotide

    def middle(self, offset: int, site: int | None) -> float:
        """Of an intron that is here, or would be."""
        if self.sites and site is not None and site >= 0:
            return site / CODON
        return (self.place(offset, False) + self.place(offset, True)) / 2

    def pieces(self, start: int, stop: int) -> list[Span]:
        """Of the coding sequence between two offsets."""
        start, stop = max(start, 0), min(stop, self.length)
        inner = self.breaks[bisect_right(self.breaks, start) : bisect_left(self.breaks, stop)]
        pairs = pairwise([start, *inner, stop])
        return [(self.place(a, True), self.place(b, False)) for a, b in pairs if a < b]


def short_intron(rows: Sequence[Row]) -> int:
    """The length at which to draw an intron whose own is unknown, or not wanted."""
    usual = median(nucleotides(row.residue_count) for row in rows)
    most = max(len(row.intron_records) for row in rows)
    return max(round(_INTRON_SHARE * usual / max(most, 4)), _LEAST_SHORT_INTRON)


def track_of(row: Row, scale: str, short: int) -> Track:
    length = nucleotides(row.residue_count)
    if scale == PROTEIN:
        return Track((), (0,), length, 1 / CODON)
    if scale == ALIGNMENT:
        gaps = [nucleotides(len(run[0])) for run in re.finditer(rb"-+", row.text)]
        shifts = [0, *accumulate(gaps)]
        starts = (nucleotides(run.start()) for run in re.finditer(rb"-+", row.text))
        breaks = [start - shift for start, shift in zip(starts, shifts, strict=False)]
        return Track(breaks, shifts, length, 1 / CODON, sites=True)
    return _on_the_genome(row, scale == GENOME, short)


def _on_the_genome(row: Row, true_lengths: bool, short: int) -> Track:
    """From the first codon. The introns are the row's, which the user may have corrected."""
    introns, length = row.intron_records, nucleotides(row.residue_count)
    if row.gene and residue_of(row.gene.model.coding_length) == row.residue_count + 1:
        length += CODON  # The stop codon.
    sizes = [(true_lengths and intron.length) or short for intron in introns]
    track = Track([intron.offset for intron in introns], [0, *accumulate(sizes)], length, 1)
    unmeasured = [
        (track.place(intron.offset, False), track.place(intron.offset, True))
        for intron in introns
        if true_lengths and not intron.length
    ]
    before, after = _untranslated(row)
    utrs = []
    for parts, edge, direction in ((before, 0.0, -1), (after, track.place(length, True), 1)):
        for gap, size in parts:
            start = edge + direction * (gap if true_lengths or not gap else short)
            edge = start + direction * size
            utrs.append((min(start, edge), max(start, edge)))
    return track._replace(utrs=utrs, unmeasured=unmeasured)


def _untranslated(row: Row) -> tuple[list[tuple[int, int]], ...]:
    """Both UTRs, outwards from the coding parts: (intron before it, length) of each exon."""
    if row.gene is None:
        return [], []
    model = row.gene.model
    low, high = min(start for start, _ in model.parts), max(stop for _, stop in model.parts)
    left = [(low - min(stop, low), low - start) for start, stop in model.exons if start < low]
    right = [(max(start, high) - high, stop - high) for start, stop in model.exons if stop > high]
    sides = [
        [(near - last, far - near) for (_, last), (near, far) in pairwise([(0, 0), *sorted(side)])]
        for side in (left, right)
    ]
    return tuple(sides[:: model.strand])
