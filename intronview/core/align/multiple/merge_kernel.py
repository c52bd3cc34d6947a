"""Merging two lists of columns so that the pairs which come together gain the most."""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled


@compiled
def best_merge(gains: Array) -> tuple[Array, Array]:
    """The new place of each column of the first list, and of the second. Gaps cost nothing.

    `gains` is [1 + column of the first, 1 + that of the second], and is overwritten.
    """
    height, width = gains.shape[0] - 1, gains.shape[1] - 1
    best = gains  # Each gain is needed once, just before its place takes the best total.
    for column in range(width + 1):
        best[0, column] = 0
    for line in range(height):
        above, here = best[line], best[line + 1]
        here[0] = 0
        for column in range(width):
            here[column + 1] = max(above[column] + here[column + 1], above[column + 1])
        highest = here[0]
        for column in range(width + 1):
            here[column] = highest = max(highest, here[column])

    first, second = np.empty(height, np.int64), np.empty(width, np.int64)
    line, column, place = height, width, height + width
    while line or column:
        place -= 1
        skips = column > 0 and best[line, column] == best[line, column - 1]
        inserts = not skips and best[line, column] == best[line - 1, column]
        if not inserts:
            column -= 1
            second[column] = place
        if not skips:
            line -= 1
            first[line] = place
    for line in range(height):
        first[line] -= place
    for column in range(width):
        second[column] -= place
    return first, second
