"""Telling a gene from what lies beside it: its other half, a copy of it, or a gene fused to it.

An end is 0 for the gene's start and 1 for its stop.
"""

from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress
from intronview.core.data.coordinates import residue_of
from intronview.core.data.gene_model import Span
from intronview.core.genes.repair.layout import PER_BIT
from intronview.core.genes.repair.locus import Fit, Locus, place_protein
from intronview.core.genes.repair.profile import Profile
from intronview.core.genes.repair.proposal import Note, Topic
from intronview.core.genes.repair.structure import Structure

HOMOLOGY_BITS = 30.0
"""A run of matches that scores this is no accident."""
LOOSE_END_BITS = 15.0
"""Residues at an end that sum to less are not counted as matching the family."""
CHANCE_BITS = 0.5
"""What aligning can squeeze out of each residue of an unrelated protein."""
FUSED_RESIDUES = 150
_SIDES = ("upstream", "downstream")
_TERMINI = ("N-terminal", "C-terminal")


class Core(NamedTuple):
    """The part of a protein that matches the family."""

    residues: range
    columns: range

    @classmethod
    def of(cls, columns: Array, matches: Array) -> "Core | None":
        if _climbs(matches).max() < LOOSE_END_BITS + 1:
            return None
        first = _loose_residues(matches)
        last = len(matches) - 1 - _loose_residues(matches[::-1])
        return cls(range(first, last + 1), range(columns[first], columns[last] + 1))

    def beyond(self, profile: Profile, end: int) -> float:
        """How many residues a typical relative has past this end."""
        outside = slice(self.columns.stop, None) if end else slice(self.columns.start)
        return float(profile.filled[outside].sum())


def _climbs(matches: Array) -> Array:
    """[residues]: the score of the best run that ends after so many."""
    sums = np.concatenate([[0], (matches - CHANCE_BITS).cumsum()])
    climbs: Array = sums - np.minimum.accumulate(sums)
    return climbs


def _loose_residues(matches: Array) -> int:
    """Those before the first run that climbs to `LOOSE_END_BITS`."""
    climbs = _climbs(matches)
    return int(np.flatnonzero(climbs[: (climbs >= LOOSE_END_BITS).argmax()] == 0)[-1])


def _matches(profile: Profile, letters: Array) -> tuple[Array, Array]:
    _, columns = place_protein(profile, letters, np.zeros(0, np.int64))
    return columns, np.where(columns >= 0, profile.columns[letters, columns + 1], 0) / PER_BIT


def _homology(wanted: range, columns: Array, matches: Array) -> float:
    """The score of the best run of residues in these columns."""
    inside = (columns >= wanted.start) & (columns < wanted.stop)
    return float(_climbs(np.where(inside, matches, 0)).max())


def split_note(profile: Profile, core: Core, end: int, name: str, letters: Array) -> Note | None:
    """If the protein of the next gene is the part of the family that this one lacks."""
    columns, matches = _matches(profile, letters)
    lacking = range(core.columns.stop, len(profile.filled)) if end else range(core.columns.start)
    bits = _homology(lacking, columns, matches)
    if bits < HOMOLOGY_BITS or _homology(core.columns, columns, matches) > bits / 2:
        return None
    return Note(
        Topic.SPLIT,
        f"The next gene {_SIDES[end]}, {name}, matches the {_TERMINI[end]} part of the family that "
        f"this one lacks ({bits:,.0f} bits). The two are likely one gene.",
    )


def overhang(locus: Locus, core: Core, end: int) -> range:
    return range(core.residues.stop, len(locus.given)) if end else range(core.residues.start)


def holds_a_copy(locus: Locus, profile: Profile, core: Core, fit: Fit) -> Note | None:
    """If the longest run of residues without a column matches much of the family again."""
    placed = np.concatenate([[-1], np.flatnonzero(fit.columns >= 0), [len(fit.columns)]])
    widest = int(np.diff(placed).argmax())
    residues = range(placed[widest] + 1, placed[widest + 1])
    if 2 * len(residues) < len(core.columns):
        return None
    letters = locus.given.letters(locus.dna, locus.code)[residues.start : residues.stop]
    bits = _homology(core.columns, *_matches(profile, letters))
    if bits < max(HOMOLOGY_BITS, _climbs(fit.matches).max() / 4):
        return None
    return Note(
        Topic.FUSED,
        f"Residues {residues.start + 1:,}–{residues.stop:,} match the family a second time "
        f"({bits:,.0f} bits). The model likely joins two copies of the gene.",
    )


def fused_note(locus: Locus, profile: Profile, core: Core, end: int) -> Note | None:
    """If the protein runs on far past the family's end, across an intron."""
    residues = overhang(locus, core, end)
    spliced = any(residue_of(offset) in residues for offset in locus.given.introns.values())
    usual = core.beyond(profile, end)
    if not spliced or len(residues) < FUSED_RESIDUES + 2 * usual or profile.relatives < 2:
        return None
    return Note(
        Topic.FUSED,
        f"Residues {residues.start + 1:,}–{residues.stop:,} lie past the family's "
        f"{_TERMINI[end]} end, across an intron. The model may join two genes.",
    )


def clear_of_copies(
    locus: Locus, profile: Profile, core: Core, best: Structure, progress: Progress
) -> tuple[Span, list[Note]]:
    """The DNA up to any unannotated copy of the gene that the best structure reaches towards."""
    given, limits, notes = locus.given, [0, len(locus.dna)], []
    reaches = best.exons[0][1] <= given.start, best.exons[-1][0] >= given.end
    for end, flank in enumerate(((0, given.start), (given.end, len(locus.dna)))):
        other = locus.search(profile, flank, progress) if reaches[end] else None
        if other is None:
            continue
        fit = locus.fit(other, profile)
        bits, own = (
            _homology(core.columns, fit.columns, fit.matches),
            Core.of(fit.columns, fit.matches),
        )
        if bits >= HOMOLOGY_BITS and own is not None:
            nearest = other.codons[own.residues[end - 1]]
            limits[end] = int(nearest[0] if end else nearest[-1] + 1)
            distance = limits[end] - given.end if end else given.start - limits[end]
            text = (
                f"A copy of the gene lies {distance:,} nt {_SIDES[end]} ({bits:,.0f} bits). "
                "Its exons were left alone."
            )
            notes.append(Note(Topic.TANDEM, text))
    return (limits[0], limits[1]), notes
