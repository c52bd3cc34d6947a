from functools import cache
from itertools import product

import numpy as np

from intronview.core.align.multiple.consensus_kernel import merge_row


def best_total(gains):
    @cache
    def best(r, c):
        return (
            r
            and c
            and max(best(r - 1, c), best(r, c - 1), best(r - 1, c - 1) + gains[r - 1][c - 1])
        )

    return best(len(gains), len(gains[0]))


def test_the_consensus_step_equals_a_plain_recursion():
    rng = np.random.default_rng(0)
    for _ in range(100):
        own = np.array([np.sort(rng.choice(8, 5, replace=False)) for _ in range(3)], np.int32)
        others, columns = rng.integers(8, size=(3, 12), dtype=np.int32), np.arange(12) % 6
        weights = rng.integers(1, 4, 12)
        gains = [
            [((others == own[:, [r]]) * weights * (columns == c)).sum() for c in range(6)]
            for r in range(5)
        ]

        places, moved = merge_row(own, others, weights, columns, 6)
        assert sum(
            gains[r][c] for r, c in product(range(5), range(6)) if places[r] == moved[c]
        ) == best_total(gains)
        assert min(np.diff(places)) > 0 < min(np.diff(moved))
