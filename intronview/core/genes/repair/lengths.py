"""How long a species' introns are, as a mixture of a few geometric distributions."""

import math
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.genes.repair.layout import PER_BIT

SHORTEST_INTRON = 20
"""Unless the species commonly has shorter ones, as some ciliates do."""
_SHORTEST_ANYWHERE = 12
_LONGEST_MINIMUM = 60
_USUAL_EXCESS = np.array([40.0, 600.0, 10_000.0])
"""By how much short, middling and long introns exceed their minimum, until data say otherwise."""
_LEAST_EXCESS = np.array([3.0, 3.0, _USUAL_EXCESS[-1]])
_USUAL_SHARES = np.array([0.5, 0.35, 0.15])
_PRIOR_INTRONS = 4.0
_ENOUGH_FOR_A_MINIMUM = 10
_ROUNDS = 8


class IntronLengths(NamedTuple):
    """For each kind of intron. One of a given length is taken to be of its likeliest kind."""

    shortest: tuple[int, ...]
    excess: tuple[float, ...]
    """The mean length beyond the shortest."""
    shares: tuple[float, ...]

    def decay(self, positions: int) -> Array:
        """[kind, donor or acceptor, position]: an intron scores the first less the second."""
        places = np.arange(positions)
        return np.array([self._line(kind, places, places) for kind in range(len(self.shortest))])

    def scores(self, donors: Array, acceptors: Array) -> Array:
        """Of these introns, rounded just as in `decay`. One that is too short counts as rare."""
        lines = []
        for kind, shortest in enumerate(self.shortest):
            entering, leaving = self._line(kind, donors, acceptors)
            fits = (acceptors - donors >= shortest) | (kind == len(self.shortest) - 1)
            lines.append(np.where(fits, entering - leaving, -np.inf))
        return np.array(np.max(lines, axis=0), np.int64)

    def _line(self, kind: int, donors: Array, acceptors: Array) -> tuple[Array, Array]:
        slope = PER_BIT * math.log2(1 + 1 / self.excess[kind])
        opening = PER_BIT * math.log2(self.shares[kind] / (1 + self.excess[kind]))
        opening += slope * self.shortest[kind]
        entering = (slope * donors).astype(np.int32) + round(opening)
        return entering, (slope * acceptors).astype(np.int32)


def fit_lengths(lengths: Array) -> IntronLengths:
    """By expectation maximisation. The long kind stays long, so that no length is ruled out."""
    lengths = lengths[lengths >= _SHORTEST_ANYWHERE]
    least = SHORTEST_INTRON
    if len(lengths) >= _ENOUGH_FOR_A_MINIMUM:
        usual = int(np.quantile(lengths, 0.05))
        least = min(max(int(0.85 * usual), min(usual, SHORTEST_INTRON)), _LONGEST_MINIMUM)
    shortest = np.array([least, least, min(least, SHORTEST_INTRON)])
    excess, shares = _USUAL_EXCESS, _USUAL_SHARES
    beyond = np.maximum(lengths[:, None] - shortest, 0)
    for _ in range(_ROUNDS):
        logs = np.log(shares / excess) - beyond / excess
        weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        counts = weights.sum(axis=0)
        shares = (counts + _PRIOR_INTRONS * _USUAL_SHARES) / (len(lengths) + _PRIOR_INTRONS)
        excess = ((weights * beyond).sum(axis=0) + 2 * _USUAL_EXCESS) / (counts + 2)
        excess = np.maximum(excess, _LEAST_EXCESS)
    return IntronLengths(tuple(shortest.tolist()), tuple(excess.tolist()), tuple(shares.tolist()))
