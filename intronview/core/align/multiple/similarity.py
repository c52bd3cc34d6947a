"""How alike the rows of a family are, and the orders in which they should join."""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, tracked
from intronview.core.data.alphabet import OTHER, encode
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
    wanted = np.ones((len(rows), len(rows)), bool)
    if len(rows) > 2 * (_NEIGHBOURS + _LANDMARKS):
        words = _shared_words(rows)
        wanted = words >= np.partition(words, -_NEIGHBOURS - 1)[:, -_NEIGHBOURS - 1, None]
        # Identical rows all tie.
        wanted &= wanted.cumsum(axis=1, dtype=np.int16) <= 2 * _NEIGHBOURS
        wanted[spread_out(words, _LANDMARKS)] = True
    codes = [encode(row.text) for row in rows]
    alone = np.array([max(scoring.matrix.table.diagonal()[own].sum(), 1) for own in codes])
    result = np.full(wanted.shape, np.nan, np.float32)
    waiting = wanted | wanted.T
    np.fill_diagonal(waiting, False)
    # The rows with the most partners go first, so that few lanes of the kernel stay idle.
    for first in tracked(np.argsort(-waiting.sum(axis=1), kind="stable").tolist(), progress):
        others = waiting[first].nonzero()[0]
        waiting[others, first] = False
        scores = pair_scores(codes[first], [codes[other] for other in others], scoring)
        result[first, others] = result[others, first] = scores / np.minimum(
            alone[first], alone[others]
        )
    return np.nan_to_num(result, nan=float(np.nanmin(result)))


def pair_scores(own: Array, partners: list[Array], scoring: Scoring) -> Array:
    """The protein score of the best alignment with each partner. All are letter codes."""
    from intronview.core.align.multiple.similarity_kernel import pair_halves
    from intronview.core.align.vector_kernel import LANES

    _, _, gap_open, gap_extend = scoring.terms
    table = scoring.matrix.table
    if 2 * len(own) * (scoring.matrix.largest + 2 * gap_extend) + 8 * gap_open < 1 << 31:
        table = scoring.matrix.narrow_table
    scores = np.empty(len(partners))
    order = sorted(range(len(partners)), key=lambda index: -len(partners[index]))
    for start in range(0, len(order), LANES):
        batch = order[start : start + LANES]
        letters = np.zeros((len(partners[batch[0]]), LANES), np.uint8)
        lengths = np.zeros(LANES, np.int64)
        for lane, index in enumerate(batch):
            lengths[lane] = len(partners[index])
            letters[: lengths[lane], lane] = partners[index]
        scores[batch] = pair_halves(own, letters, lengths, table, gap_open, gap_extend)[
            : len(batch)
        ]
    return scores / 2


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
    from intronview.core.align.multiple.similarity_kernel import rarities

    weights = rarities(cells, min(cells.size // _CELLS_FOR_WEIGHTS, cells.shape[1] // 100) + 1)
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
