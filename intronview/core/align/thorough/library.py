"""The probabilities that residues of different rows belong in one column; see `library_kernel`."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse

from intronview.core.align.thorough import library_kernel
from intronview.core.align.thorough.float_kernel import LANES
from intronview.core.align.thorough.library_kernel import Sparse
from intronview.core.align.thorough.model import PAST_THE_END, TERMS, Model
from intronview.core.align.thorough.pair_kernel import likely_pairs
from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, tracked

LEAST_CHANCE = 0.015
MOST_PAIRS = 25_000_000
"""Of residues, in a library. Beyond that the least likely are dropped."""

_LEAST_FIRST_LEG = 0.05
_MOST_RELAYS = 32
_DIRECT_SHARE = 0.25


def pair_library(model: Model, progress: Progress) -> Sparse:
    """From each pair of rows alone. It is quickest with the rows in order of length."""
    lengths = np.array([len(kinds) - 1 for kinds in model.kinds])
    starts = np.append(0, lengths.cumsum())
    total = int(lengths @ np.arange(len(lengths)))
    room = np.empty(LANES * (lengths.max() + 1) ** 2)
    blocks, done = [], 0
    for first in range(0, len(lengths), LANES):
        partners = range(first, min(first + LANES, len(lengths)))
        odds, boundaries = _side_by_side(model, partners)
        found = [(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0, np.float32))]
        for row in range(first + 1, len(lengths)):
            progress(done, total)
            kinds, own = model.kinds[row], model.boundaries[row]
            places, chances = likely_pairs(
                odds, kinds, own, boundaries, model.short_gap, LEAST_CHANCE, room
            )
            lanes = min(len(partners), row - first)
            kept = (places[:, 1] < lanes).nonzero()[0]
            if len(kept) > (quota := MOST_PAIRS * lanes * int(lengths[row]) // total):
                kept = kept[np.argsort(-chances[kept], kind="stable")[:quota]]
            residue, lane, partner = places[kept[::-1]].T
            lines = partner + (starts[first + lane] - starts[first]).astype(np.int32)
            found.append((lines, residue + np.int32(starts[row]), chances[kept[::-1]]))
            done += lanes * int(lengths[row])
        lines, columns, values = map(np.concatenate, zip(*found, strict=True))
        shape = starts[partners.stop] - starts[first], starts[-1]
        blocks.append(sparse.csr_matrix((values, (lines, columns)), shape))
    upper = sparse.vstack(blocks, "csr")
    blocks.clear()
    whole = upper + upper.T
    whole.sort_indices()
    return whole.indptr, whole.indices, whole.data


def _side_by_side(model: Model, partners: Sequence[int]) -> tuple[Array, Array]:
    """Their odds and boundaries, one to a lane. Spare lanes repeat the last."""
    width = max(len(model.kinds[partner]) for partner in partners)
    kinds, boundaries = np.full((width, LANES), PAST_THE_END), np.zeros((width, TERMS, LANES))
    for lane in range(LANES):
        partner = partners[min(lane, len(partners) - 1)]
        kinds[: len(model.kinds[partner]), lane] = model.kinds[partner]
        boundaries[: len(model.kinds[partner]), :, lane] = model.boundaries[partner]
    return np.ascontiguousarray(model.odds[:, kinds]), boundaries


def identities(library: Sparse, letters: Array, starts: Array) -> Array:
    """[row, row]: the expected identical pairs, as a share of the shorter row."""
    entry_starts, partners, chances = library
    lengths = np.diff(starts)
    owners = np.arange(len(lengths)).repeat(lengths)
    same = np.empty((len(lengths), len(lengths)))
    for row, (start, stop) in enumerate(pairwise(starts)):
        entries = slice(entry_starts[start], entry_starts[stop])
        own = letters[start:stop].repeat(np.diff(entry_starts[start : stop + 1]))
        agreeing = chances[entries] * (own == letters[partners[entries]])
        same[row] = np.bincount(owners[partners[entries]], agreeing, len(lengths))
    return np.asarray(same / np.minimum.outer(lengths, lengths))


def made_consistent(library: Sparse, starts: Array, order: Array, progress: Progress) -> Sparse:
    """With each pair's chance raised where third rows tie its residues together.

    In a large family only some rows do that, evenly spread along `order`.
    """
    relays = order[np.linspace(0, len(order) - 1, min(len(order), _MOST_RELAYS)).astype(int)]
    weights = np.zeros(len(order), np.float32)
    weights[relays] = (1 - _DIRECT_SHARE) / len(relays)
    weights = weights.repeat(np.diff(starts))
    relaxed = np.empty_like(library[2])
    for residues in tracked(list(pairwise(starts.tolist())), progress):
        library_kernel.relax(library, residues, _DIRECT_SHARE, weights, _LEAST_FIRST_LEG, relaxed)
    consistent = library[0], library[1], relaxed
    library_kernel.symmetrise(consistent)
    return consistent
