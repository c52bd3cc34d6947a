"""The most likely distance of each pair of rows."""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled, inlined
from intronview.core.data.alphabet import OTHER


@inlined
def _log_likelihood(log_chances: Array, pairs: Array, counts: Array, kinds: int) -> float:
    total = 0.0
    for kind in range(kinds):
        total += counts[pairs[kind]] * log_chances[pairs[kind]]
    return total


@compiled
def pair_distances(
    letters: Array, weights: Array, log_chances: Array, times: Array, least_overlap: int
) -> Array:
    """[row, row], from the columns where both have an amino acid; NaN if those are too few.

    `letters` is [row, column], and a column counts as often as its weight, at least once, says.
    `times` rise by a constant factor.
    """
    rows, width = letters.shape
    distances = np.zeros((rows, rows))
    counts = np.zeros(OTHER * OTHER, np.int64)
    pairs = np.zeros(OTHER * OTHER, np.int64)
    for first in range(rows):
        for second in range(first):
            kinds = overlap = differences = 0
            for column in range(width):
                a, b = letters[first, column], letters[second, column]
                if a < OTHER and b < OTHER:
                    pair = np.int64(min(a, b)) * OTHER + max(a, b)
                    if counts[pair] == 0:
                        pairs[kinds] = pair
                        kinds += 1
                    counts[pair] += weights[column]
                    overlap += weights[column]
                    differences += a != b
            distance = 0.0 if overlap >= least_overlap else np.nan
            if differences and overlap >= least_overlap:
                low, high = 1, len(times) - 2
                while low < high:
                    middle = (low + high) // 2
                    here = _log_likelihood(log_chances[middle], pairs, counts, kinds)
                    if _log_likelihood(log_chances[middle + 1], pairs, counts, kinds) > here:
                        low = middle + 1
                    else:
                        high = middle
                # The top of the parabola through the best time and its neighbours
                before = _log_likelihood(log_chances[low - 1], pairs, counts, kinds)
                best = _log_likelihood(log_chances[low], pairs, counts, kinds)
                after = _log_likelihood(log_chances[low + 1], pairs, counts, kinds)
                shift = (after - before) / (2 * max(2 * best - before - after, 1e-12))
                distance = times[low] * (times[1] / times[0]) ** min(max(shift, -1.0), 1.0)
            distances[first, second] = distances[second, first] = distance
            for kind in range(kinds):
                counts[pairs[kind]] = 0
    return distances
