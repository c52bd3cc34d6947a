"""How alike the rows of a family are, and the orders in which they should join."""

import numpy as np

from intronview.core.align.realign import Aligner
from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, tracked
from intronview.core.data.alphabet import GAP, LETTER_BITS, LETTERS, OTHER, encode
from intronview.core.data.cells import pack
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring

_NEIGHBOURS = 20
_LANDMARKS = 10
_WEIGHT_STEPS = 8
_CELLS_FOR_WEIGHTS = 30_000


def similarities(rows: list[Row], scoring: Scoring, progress: Progress) -> Array:
    """[row, row]: a pair's protein score, as a share of what the lesser scores with itself.

    A large family aligns each row only with those that share the most words with it, and with a
    few landmarks that tie the clusters together. The other pairs count as the least alike.
    """
    from intronview.core.align.counts_kernel import score_cells

    wanted = np.ones((len(rows), len(rows)), bool)
    if len(rows) > 2 * (_NEIGHBOURS + _LANDMARKS):
        words = _shared_words(rows)
        wanted = words >= np.partition(words, -_NEIGHBOURS - 1)[:, -_NEIGHBOURS - 1, None]
        # Identical rows all tie.
        wanted &= wanted.cumsum(axis=1, dtype=np.int16) <= 2 * _NEIGHBOURS
        wanted[spread_out(words, _LANDMARKS)] = True
    protein, known = scoring.without_introns(), np.zeros(2, bool)
    aligner, table = Aligner(known, protein), scoring.matrix.table
    alone = [max(int(table.diagonal()[encode(row.text)].sum()), 1) for row in rows]
    result = np.full(wanted.shape, np.nan, np.float32)
    for first, second in tracked(np.argwhere(np.triu(wanted | wanted.T, 1)).tolist(), progress):
        pair = [rows[first], rows[second]]
        cells, _ = aligner.realign(pack(pair, max(len(row.text) for row in pair)), 1)
        halves = score_cells(cells, known, table, protein.terms)[1]
        result[first, second] = result[second, first] = (
            halves / 2 / min(alone[first], alone[second])
        )
    return np.nan_to_num(result, nan=float(np.nanmin(result)))


def spread_out(alike: Array, count: int) -> list[int]:
    """The most central row, and then always the one least like any before it."""
    chosen = [int(alike.sum(axis=1).argmax())]
    while len(chosen) < min(count, len(alike)):
        nearest = alike[chosen].max(axis=0)
        nearest[chosen] = np.inf
        chosen.append(int(nearest.argmin()))
    return chosen


def joining_order(alike: Array, first: int) -> list[int]:
    """Always on to the row nearest to any that has joined."""
    order, nearest = [first], alike[first].copy()
    while len(order) < len(alike):
        nearest[order] = -np.inf
        order.append(int(nearest.argmax()))
        nearest = np.maximum(nearest, alike[order[-1]])
    return order


def row_weights(cells: Array) -> Array:
    """After Henikoff: a row counts for less where many others have its residues. In whole steps."""
    letters = (
        cells[:, :: min(cells.size // _CELLS_FOR_WEIGHTS, cells.shape[1] // 100) + 1] & LETTER_BITS
    )
    places = letters + np.arange(letters.shape[1]) * LETTERS
    counts = np.bincount(places.ravel(), minlength=letters.shape[1] * LETTERS).reshape(-1, LETTERS)
    counts[:, GAP] = 0
    filled = counts.sum(axis=1, keepdims=True)
    kinds = np.count_nonzero(counts, axis=1, keepdims=True)
    telling = (counts > 0) & (2 * filled > len(cells))
    own = (telling * filled / np.maximum(counts * kinds, 1)).ravel()[places]
    weights = own.sum(axis=1) / np.maximum(np.count_nonzero(own, axis=1), 1)
    return whole_weights(_WEIGHT_STEPS * weights / max(weights.max(), 1e-9))


def whole_weights(weights: Array) -> Array:
    return np.asarray(np.maximum(np.rint(weights), 1), np.int64)


def _shared_words(rows: list[Row]) -> Array:
    """Words of three residues in common, beyond chance, as a share of the shorter row's."""
    words = np.zeros((len(rows), OTHER**3), np.float32)
    for index, row in enumerate(rows):
        codes = encode(row.text).astype(int) % OTHER
        words[index, (codes[:-2] * OTHER + codes[1:-1]) * OTHER + codes[2:]] = 1
    sizes = words.sum(axis=1)
    by_chance = np.outer(sizes, sizes) / words.any(axis=0).sum()
    return np.asarray((words @ words.T - by_chance) / np.maximum(np.minimum.outer(sizes, sizes), 1))
