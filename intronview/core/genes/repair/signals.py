"""What splice sites, starts and codons look like in a species."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import OTHER
from intronview.core.data.substitution_matrix import BACKGROUND
from intronview.core.genes.repair.dna import BASES, CODONS, N, codon_letters
from intronview.core.genes.repair.lengths import IntronLengths, fit_lengths


class Motif(NamedTuple):
    before: int
    """Bases before the site."""
    consensus: str
    """What is expected before any data are seen. Capitals hardly ever vary."""

    def around(self, bases: Array, sites: Array) -> Array:
        """[site, base]: with one more base in front, and N beyond the ends."""
        places = sites[:, None] + np.arange(-self.before - 1, len(self.consensus) - self.before)
        inside = (places >= 0) & (places < len(bases))
        return np.where(inside, bases.take(places, mode="clip"), N).astype(np.intp)


DONOR = Motif(3, "nagGTragtn")
ACCEPTOR = Motif(20, "nnnnnyyyyyyyyyyynyAGn")
START = Motif(6, "nnnrnn")
MOTIFS = (DONOR, ACCEPTOR, START)

POOLED_SITES = 20.0
"""The pool of all species counts as much as this many of a species' own sites."""
POOLED_PAIRS = 100.0
POOLED_CODONS = 1500.0
ENOUGH_INTRONS = 30
"""A species with fewer takes its intron lengths from the pool too."""
_CONSENSUS_SITES = 20.0
_MOST_IN_POOL = 500
"""Sites of one species."""


@dataclass
class Examples:
    """Counts from annotated genes."""

    pairs: list[Array]
    """For each of `MOTIFS`: [place, base before, base]."""
    codons: Array
    lengths: list[int]

    @classmethod
    def none(cls) -> "Examples":
        return cls([np.zeros((len(m.consensus), 4, 4)) for m in MOTIFS], np.zeros(CODONS), [])

    def add_sites(self, motif: Motif, bases: Array, sites: Array) -> None:
        around = motif.around(bases, sites)
        around = around[(around < N).all(axis=1)]
        places = np.arange(len(motif.consensus))
        np.add.at(self.pairs[MOTIFS.index(motif)], (places, around[:, :-1], around[:, 1:]), 1)


def pooled(species: Iterable[Examples]) -> Examples:
    pool = Examples.none()
    for examples in species:
        share = min(1.0, _MOST_IN_POOL / max(len(examples.lengths), 1))
        for total, pairs in zip(pool.pairs, examples.pairs, strict=True):
            total += share * pairs
        pool.codons += share * examples.codons
        pool.lengths += examples.lengths[:_MOST_IN_POOL]
    return pool


@dataclass(frozen=True, eq=False)
class Signals:
    motifs: Sequence[Array]
    """For each of `MOTIFS`: [place, base before, base], the log2 of the base's chance."""
    codons: Array
    """Counts, with some from the pool."""
    lengths: IntronLengths
    introns: int
    """How many of the species' own they were learned from."""

    def site_bits(self, motif: Motif, bases: Array, sites: Array, background: Array) -> Array:
        """The log-odds of a site against DNA with these log2 chances of [base before, base]."""
        odds = np.zeros((len(motif.consensus), N + 1, N + 1))
        odds[:, :N, :N] = self.motifs[MOTIFS.index(motif)] - background
        around = motif.around(bases, sites)
        bits: Array = odds[np.arange(len(odds)), around[:, :-1], around[:, 1:]].sum(axis=1)
        return bits

    def codon_shares(self, code: int) -> Array:
        """[codon], with none for the stops."""
        letters = codon_letters(code)[:CODONS]
        usual = np.append(BACKGROUND, [0, 0])[letters] / np.bincount(letters)[letters]
        counts = np.where(letters < OTHER, self.codons, 0) + POOLED_CODONS / 5 * usual
        shares: Array = counts / counts.sum()
        return shares

    def residue_shares(self, code: int) -> Array:
        return np.bincount(codon_letters(code)[:CODONS], self.codon_shares(code))[:OTHER]


def learn(own: Examples, pool: Examples) -> Signals:
    """The more a species has of its own, the less the pool counts."""
    motifs = [
        np.log2(_chances(motif, *counts))
        for motif, *counts in zip(MOTIFS, own.pairs, pool.pairs, strict=True)
    ]
    borrowed = pool.codons * min(1.0, POOLED_CODONS / max(pool.codons.sum(), 1))
    lengths = list(own.lengths)
    if (lacking := ENOUGH_INTRONS - len(lengths)) > 0 and pool.lengths:
        wanted = min(lacking, len(pool.lengths))
        lengths += np.quantile(pool.lengths, (np.arange(wanted) + 0.5) / wanted).tolist()
    return Signals(motifs, own.codons + borrowed, fit_lengths(np.array(lengths)), len(own.lengths))


def _chances(motif: Motif, own: Array, pool: Array) -> Array:
    def blend(counts: Array, prior: Array, weight: float) -> Array:
        total = counts + weight * prior / prior.sum(axis=-1, keepdims=True)
        shares: Array = total / total.sum(axis=-1, keepdims=True)
        return shares

    pool_bases = blend(pool.sum(axis=1), _consensus(motif), _CONSENSUS_SITES)
    own_bases = blend(own.sum(axis=1), pool_bases, POOLED_SITES)
    pool_pairs = blend(pool, pool_bases[:, None], _CONSENSUS_SITES)
    return blend(own, pool_pairs * (own_bases / pool_bases)[:, None], POOLED_PAIRS)


def _consensus(motif: Motif) -> Array:
    weights = np.ones((len(motif.consensus), 4))
    for place, letter in enumerate(motif.consensus):
        for base in {"n": "", "r": "AG", "y": "CT"}.get(letter, letter.upper()):
            weights[place, BASES.index(base.encode())] = 200 if letter.isupper() else 4
    return weights
