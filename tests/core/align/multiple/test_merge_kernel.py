from itertools import combinations

import numpy as np

from intronview.core.align.multiple.merge_kernel import best_merge


def test_no_other_merge_gains_more():
    rng = np.random.default_rng(0)
    for _ in range(40):
        height, width = rng.integers(1, 6, 2)
        gains = rng.integers(0, 4, (height + 1, width + 1)).astype(np.float32)
        best = max(
            gains[list(lines), list(columns)].sum()
            for count in range(1, 6)
            for lines in combinations(range(1, height + 1), count)
            for columns in combinations(range(1, width + 1), count)
        )
        first, second = best_merge(gains.copy())
        assert gains[1:, 1:][np.equal.outer(first, second)].sum() == best
        assert (np.diff(first) > 0).all() and (np.diff(second) > 0).all()
        assert {*first, *second} == set(range(max(first[-1], second[-1]) + 1))
