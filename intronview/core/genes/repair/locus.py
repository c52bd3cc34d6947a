"""One gene's DNA with a score for every choice in it, and the score of any whole structure.

A structure's score is the log-odds, in bits, of its being the gene against the DNA's being
noncoding: the sum of the fit of its protein and introns to the family, of its splice signals and
intron lengths, of its codon usage, and of its agreement with the given model and with RNA.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.coordinates import CODON, phase_of, residue_of
from intronview.core.data.gene_model import Span
from intronview.core.genes.repair import layout as at
from intronview.core.genes.repair.dna import (
    ATG,
    CODONS,
    STOP,
    A,
    C,
    G,
    N,
    Stretch,
    T,
    codon_letters,
    codons_from,
    stop_codons,
)
from intronview.core.genes.repair.layout import NEVER, PER_BIT, in_units
from intronview.core.genes.repair.profile import Profile
from intronview.core.genes.repair.search import best_gene
from intronview.core.genes.repair.signals import ACCEPTOR, DONOR, START, Motif, Signals
from intronview.core.genes.repair.structure import Structure

NEW_INTRON_BITS = -12.0
"""The chance of an intron after any one coding base, where no relative has one."""
WEAKEST_SITE_BITS = -4.0
"""Weaker splice sites are not tried, unless the given model or RNA has them."""
STRONG_SITE_BITS, STRONG_SITE_DISCOUNT = 6.0, 0.5
"""Signal beyond this counts for less. Gene finders pick strong sites for their false exons too."""
GIVEN_SITE_BITS = 2.5
GIVEN_END_BITS = 3.0
"""For the given start, and for the given stop."""
OPEN_END_BITS = -5.0
"""For a gene without a start or a stop codon."""
CODING_WEIGHT = 0.6
"""Codons are not independent, so the evidence of their usage is taken at a discount."""
UNKNOWN_CODON_BITS = -2.0
"""A run of N has no stop codon, but is no exon for that."""
READ_BITS = 3.0
"""For each end of an intron that one read spans. Twice the reads add one bit.

A given site that no read uses loses a bit each time that the reads which skip it double.
"""


class Fit(NamedTuple):
    """A structure's score in bits, and its parts."""

    total: float
    protein: float
    sharing: float
    """For introns at the sites of relatives."""
    columns: Array
    """[residue]: the profile's column, or -1."""
    matches: Array
    """[residue]: its score in that column, or 0."""


class Locus:
    """Positions are those of `dna`. `taken` are the exons of other genes, which it may not use.

    `open_ends` says at which ends the DNA stops because its contig does.
    """

    def __init__(
        self,
        dna: Stretch,
        given: Structure,
        code: int,
        signals: Signals,
        reads: Mapping[Span, int],
        taken: Sequence[Span] = (),
        open_ends: tuple[bool, bool] = (False, False),
    ):
        self.dna, self.given, self.code, self.signals, self.reads = dna, given, code, signals, reads
        codons = codons_from(dna.bases)
        triplets = self._noncoding_triplets(codons)
        pairs = triplets.reshape(4, 4, 4).sum(axis=2)
        self._background = np.log2(pairs / pairs.sum(axis=1, keepdims=True))
        self.track = np.full((at.TRACK_LINES, len(dna) + 1), NEVER, np.int32)
        self._heads: dict[int, tuple[int, ...]] = {}
        self._tails: dict[int, tuple[int, ...]] = {}
        self._score_codons(codons, triplets)
        self._score_splice_sites()
        self._score_ends(codons, open_ends)
        self._forbid(taken)

    def signal_bits(self, motif: Motif, sites: Sequence[int] | Array) -> Array:
        places = np.asarray(sites, np.int64)
        return self.signals.site_bits(motif, self.dna.bases, places, self._background)

    def canonical_sites(self, motif: Motif) -> Array:
        """Before each GT or GC, or after each AG."""
        first, second = self.dna.bases[:-1], self.dna.bases[1:]
        if motif is DONOR:
            return np.flatnonzero((first == G) & ((second == T) | (second == C)))
        return np.flatnonzero((first == A) & (second == G)) + 2

    def search(
        self, profile: Profile, within: Span | None = None, progress: Progress = no_progress
    ) -> Structure | None:
        """The structure with the best score."""
        first, last = within or (0, len(self.dna))
        track = self.track[:, first : last + 1].copy()
        track[at.LETTER, :CODON] = STOP
        letters = codon_letters(self.code)
        found = best_gene(profile.columns, track, letters, self.signals.lengths, progress)
        if found is None or not len(found.codons):
            return None
        return self.with_ends(found.codons + first)

    def with_ends(self, codons: Array) -> Structure:
        start, end = int(codons[0, 0]), int(codons[-1, -1]) + 1
        stop_codon = tuple(range(end, end + CODON))
        return Structure(codons, self._heads.get(start, ()), self._tails.get(end, stop_codon))

    def fit(self, structure: Structure, profile: Profile) -> Fit:
        introns = np.array(list(structure.introns), np.int64).reshape(-1, 2)
        offsets = np.array(list(structure.introns.values()), np.int64)
        letters = structure.letters(self.dna, self.code)
        score, placed = place_protein(profile, letters, offsets)
        sites = placed[residue_of(offsets)]
        sharing = profile.columns[at.SITE + phase_of(offsets), sites + 1][sites >= 0].sum()
        matches = np.where(placed >= 0, profile.columns[letters, placed + 1], 0) / PER_BIT

        plain = np.delete(structure.codons[:, -1] + 1, residue_of(offsets))
        donors, acceptors = introns.T
        total = score + sum(
            int(scores.sum())
            for scores in (
                self.track[at.CODING, plain],
                self.track[at.DONOR, donors],
                self.track[at.ACCEPTOR, acceptors],
                self.signals.lengths.scores(donors, acceptors),
                self.track[[at.START, at.END], [structure.start, structure.end]],
            )
        )
        return Fit(total / PER_BIT, (score - sharing) / PER_BIT, sharing / PER_BIT, placed, matches)

    def _noncoding_triplets(self, codons: Array) -> Array:
        noncoding = np.ones(len(codons), bool)
        noncoding[self.given.positions] = False
        counts = np.bincount(codons[noncoding], minlength=CODONS + 1)[:CODONS]
        bases = np.bincount(self.dna.bases, minlength=N + 1)[:N] + 1.0
        expected = np.einsum("a,b,c->abc", bases, bases, bases).ravel()
        smoothed: Array = counts + 500 * expected / expected.sum()
        return smoothed / float(smoothed.sum())

    def _score_codons(self, codons: Array, triplets: Array) -> None:
        shares = self.signals.codon_shares(self.code)
        bits = CODING_WEIGHT * np.log2(np.where(shares > 0, shares / triplets, 1))
        ending = np.concatenate([np.full(CODON, CODONS), codons])[: len(codons)]
        self.track[at.CODING] = in_units(np.append(bits, UNKNOWN_CODON_BITS))[ending]
        self.track[at.LETTER] = codon_letters(self.code)[ending]
        self.track[at.LETTER, :CODON] = STOP
        self.track[at.KNOWN_BASE] = np.append(np.where(self.dna.bases == N, C, self.dna.bases), C)
        # What the given model reads through stays readable: selenocysteine, or a few N.
        whole = self.given.codons[:, -1] - self.given.codons[:, 0] == CODON - 1
        rows = self.given.codons[whole, -1] + 1
        self.track[at.LETTER, rows] = self.given.letters(self.dna, self.code)[whole]
        self.track[at.CODING, rows[ending[rows] == CODONS]] = 0

    def _score_splice_sites(self) -> None:
        for end, (line, motif) in enumerate(((at.DONOR, DONOR), (at.ACCEPTOR, ACCEPTOR))):
            toll = NEW_INTRON_BITS / 2
            sites = self.canonical_sites(motif)
            bits = self.signal_bits(motif, sites)
            strong = bits >= WEAKEST_SITE_BITS
            self.track[line, sites[strong]] = in_units(_tempered(bits[strong]) + toll)
            rewards: dict[int, float] = {}
            for intron, reads in self.reads.items():
                reward = READ_BITS + math.log2(max(reads, 1))
                rewards[intron[end]] = max(rewards.get(intron[end], 0), reward)
            for intron in self.given.introns:
                site = intron[end]
                skipping = [n for (start, stop), n in self.reads.items() if start <= site <= stop]
                if site not in rewards and skipping:
                    rewards[site] = -math.log2(1 + max(skipping))
                rewards[site] = rewards.get(site, 0) + GIVEN_SITE_BITS
            bits = np.maximum(self.signal_bits(motif, list(rewards)), WEAKEST_SITE_BITS)
            self.track[line, list(rewards)] = in_units(
                _tempered(bits) + toll + list(rewards.values())
            )

    def _score_ends(self, codons: Array, open_ends: tuple[bool, bool]) -> None:
        given, starts, ends = self.given, self.track[at.START], self.track[at.END]
        places = np.flatnonzero(codons == ATG)
        starts[places] = in_units(self.signal_bits(START, places))
        ends[stop_codons(self.code)[codons]] = 0
        open_end = int(in_units(OPEN_END_BITS))
        if len(given.tail) == CODON:
            ends[given.end] = 0
        # A gene that lacks an end may run off its contig, in an exon or in an intron.
        for spare in range(CODON):
            if open_ends[0] and codons[given.start] != ATG:
                for edge in (0, *np.flatnonzero(self.track[at.ACCEPTOR, :-CODON] > 0).tolist()):
                    if starts[edge + spare] == self.track[at.DONOR, edge + spare] == NEVER:
                        starts[edge + spare] = open_end
                        self._heads[edge + spare] = tuple(range(edge, edge + spare))
            if (
                open_ends[1]
                and len(given.tail) < CODON
                and not stop_codons(self.code)[codons[given.end]]
            ):
                for edge in (len(self.dna), *np.flatnonzero(self.track[at.DONOR] > 0).tolist()):
                    if edge >= spare and ends[edge - spare] == NEVER:
                        ends[edge - spare] = open_end
                        self._tails[edge - spare] = tuple(range(edge - spare, edge))
        for scores, place in ((starts, given.start), (ends, given.end)):
            scores[place] = max(scores[place], open_end) + in_units(GIVEN_END_BITS)
        self.track[at.DONOR, starts > NEVER] = NEVER
        self._heads[given.start], self._tails[given.end] = given.head, given.tail

    def _forbid(self, taken: Sequence[Span]) -> None:
        forbidden = np.zeros(len(self.dna) + 1, bool)
        for start, stop in taken:
            forbidden[max(start + 1, 0) : max(stop + CODON, 0)] = True
        forbidden[self.given.positions + 1] = False
        self.track[at.LETTER, forbidden] = STOP


def _tempered(bits: Array) -> Array:
    tempered: Array = bits - STRONG_SITE_DISCOUNT * np.maximum(bits - STRONG_SITE_BITS, 0)
    return tempered


def place_protein(profile: Profile, letters: Array, offsets: Array) -> tuple[int, Array]:
    """The score of a protein with introns at these offsets, and each residue's column or -1."""
    from intronview.core.genes.repair.protein_kernel import fit_protein

    phases = np.full(len(letters), -1, np.int8)
    phases[residue_of(offsets)] = phase_of(offsets)
    placed = np.empty(len(letters), np.int64)
    moves = np.empty((len(letters), profile.columns.shape[1]), np.uint8)
    return fit_protein(profile.columns, np.array(letters, np.uint8), phases, moves, placed), placed
