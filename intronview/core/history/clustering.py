"""Whether neighbouring introns are lost together more often than chance gives."""

from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, no_progress, tracked

_CELLS_AT_ONCE = 1 << 20


class Clustering(NamedTuple):
    pairs: int
    """Of neighbours that were both lost."""
    expected: float
    """If each gene had lost as many introns, but any of them alike."""
    p_value: float
    """Of at least so many pairs."""
    permutations: int
    seed: int


def loss_clustering(
    genes: Array, lost: Array, permutations: int, seed: int, progress: Progress = no_progress
) -> Clustering:
    """`genes` numbers the gene of each intron from 0, rising; a gene's introns are in its order.

    Losses are shuffled within each gene, so genes that lose more than others are no signal.
    """
    sizes, losses = np.bincount(genes), np.bincount(genes, lost)
    expected = float((losses * (losses - 1) / np.maximum(sizes, 1)).sum())
    pairs = int(_lost_pairs(genes, lost))
    # Shuffling changes nothing in the other genes.
    open_to_chance = ((losses >= 2) & (losses < sizes))[genes]
    genes, lost = genes[open_to_chance], lost[open_to_chance]
    rng, as_many = np.random.default_rng(seed), 0
    step = max(_CELLS_AT_ONCE // max(len(genes), 1), 1)
    for start in tracked(range(0, permutations, step), progress):
        keys = genes + rng.random((min(step, permutations - start), len(genes)))
        shuffled = lost[keys.argsort(axis=1)]
        as_many += int((_lost_pairs(genes, shuffled) >= _lost_pairs(genes, lost)).sum())
    return Clustering(pairs, expected, (1 + as_many) / (1 + permutations), permutations, seed)


def _lost_pairs(genes: Array, lost: Array) -> Array:
    return np.asarray((lost[..., 1:] & lost[..., :-1] & (genes[1:] == genes[:-1])).sum(axis=-1))
