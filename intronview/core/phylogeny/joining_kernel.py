"""From distances to a tree: BIONJ (Gascuel 1997), then interchanges of neighbours that shorten it
by the measure of balanced minimum evolution (Desper and Gascuel 2002).

A tree of n tips is [2n - 2, 2]: the two children of each node, and -1 for tips, which come first.
It hangs from tip 0, whose one neighbour is the last node.
"""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled, helper

_LEAST_GAIN = 1e-9


@compiled
def bionj(given: Array) -> Array:
    """For at least three tips."""
    tips = len(given)
    distances, variances = given.copy(), given.copy()
    children = np.full((2 * tips - 2, 2), -1, np.int64)
    nodes = np.arange(tips)
    sums = np.zeros(tips)
    for left in range(tips, 2, -1):
        for a in range(left):
            sums[a] = 0.0
            for b in range(left):
                sums[a] += distances[a, b]
        best, first, second = np.inf, 1, 2
        for b in range(1, left):
            for a in range(b):
                criterion = (left - 2) * distances[b, a] - sums[a] - sums[b]
                if criterion < best - _LEAST_GAIN:
                    best, first, second = criterion, a, b
        between, variance = distances[first, second], variances[first, second]
        limb = (between + (sums[first] - sums[second]) / (left - 2)) / 2
        lean = 0.0
        for other in range(left):
            lean += variances[second, other] - variances[first, other]
        share = 0.5
        if variance > 0:
            share = min(max(0.5 + lean / (2 * (left - 2) * variance), 0.0), 1.0)
        for other in range(left):
            if other != first and other != second:
                distance = share * (distances[first, other] - limb)
                distance += (1 - share) * (distances[second, other] - between + limb)
                distances[first, other] = distances[other, first] = distance
                spread = share * variances[first, other] + (1 - share) * variances[second, other]
                spread -= share * (1 - share) * variance
                variances[first, other] = variances[other, first] = spread
        joint = 2 * tips - left
        children[joint, 0], children[joint, 1] = nodes[first], nodes[second]
        nodes[first], last = joint, left - 1
        nodes[second] = nodes[last]
        for other in range(last):
            distances[second, other] = distances[other, second] = distances[last, other]
            variances[second, other] = variances[other, second] = variances[last, other]
        distances[second, second] = variances[second, second] = 0.0
    _hang_from_first_tip(children, nodes[0], nodes[1])
    return children


@helper
def _hang_from_first_tip(children: Array, one: int, other: int) -> None:
    """`one` and `other` are the ends of the last branch. Tip 0 is the first tip under `one`."""
    while one != 0:
        below = children[one, 0]
        children[one, 0], other, one = other, one, below
    last = len(children) - 1
    for side in range(2):
        children[other, side], children[last, side] = children[last, side], children[other, side]
    for node in range(len(children)):
        for side in range(2):
            if children[node, side] == last:
                children[node, side] = other


@helper
def _link(children: Array, order: Array, parents: Array, sisters: Array) -> None:
    """Fill in the nodes with parents before children, and the relatives of each."""
    order[0], filled = len(children) - 1, 1
    for node in order:
        if children[node, 0] >= 0:
            for side in range(2):
                child = order[filled] = children[node, side]
                parents[child], sisters[child] = node, children[node, 1 - side]
                filled += 1


@helper
def _average(children: Array, order: Array, tips: int, means: Array) -> None:
    """[node, node]: the balanced mean distance of two clades, where they do not overlap."""
    for place in range(len(order) - 1, -1, -1):
        node = order[place]
        if node >= tips:
            a, b = children[node, 0], children[node, 1]
            for tip in range(tips):
                means[tip, node] = means[node, tip] = (means[a, tip] + means[b, tip]) / 2
    for place in range(len(order) - 1, -1, -1):
        node = order[place]
        if node >= tips:
            a, b = children[node, 0], children[node, 1]
            for other in range(tips, len(children)):
                means[node, other] = (means[a, other] + means[b, other]) / 2


@helper
def _average_upwards(children: Array, parents: Array, node: int, means: Array) -> None:
    """After an interchange, only this node's clade and those above it are new."""
    while node != len(children) - 1:
        a, b = children[node, 0], children[node, 1]
        for other in range(len(children)):
            means[other, node] = means[node, other] = (means[a, other] + means[b, other]) / 2
        node = parents[node]


@helper
def _to_outside(means: Array, parents: Array, sisters: Array, clade: int, node: int) -> float:
    """The balanced mean distance from a clade to all that is not under this node above it."""
    total, weight = 0.0, 1.0
    while node != len(parents) - 1:
        weight /= 2
        total += weight * means[clade, sisters[node]]
        node = parents[node]
    return float(total + weight * means[clade, 0])


@compiled
def shorten(children: Array, distances: Array, most_changes: int) -> Array:
    """Change the tree in place, by the best interchange each time. Returns the branch lengths."""
    tips, size = len(distances), len(children)
    order = np.zeros(size - 1, np.int64)
    parents, sisters = np.zeros(size, np.int64), np.zeros(size, np.int64)
    means, lengths = np.zeros((size, size)), np.zeros(size)
    for a in range(tips):
        for b in range(tips):
            means[a, b] = distances[a, b]
    _link(children, order, parents, sisters)
    _average(children, order, tips, means)
    for changes in range(most_changes + 1):
        best, rising = _LEAST_GAIN, -1
        for node in order[1:]:
            parent, c = parents[node], sisters[node]
            cd = _to_outside(means, parents, sisters, c, parent)
            if node < tips:
                up = _to_outside(means, parents, sisters, node, parent)
                lengths[node] = (means[node, c] + up - cd) / 2
                continue
            # The clades a and b below the branch, its sister c, and the rest d
            a, b = children[node, 0], children[node, 1]
            now = means[a, b] + cd
            a_rises = means[b, c] + _to_outside(means, parents, sisters, a, parent)
            b_rises = means[a, c] + _to_outside(means, parents, sisters, b, parent)
            lengths[node] = (a_rises + b_rises) / 4 - now / 2
            if now - min(a_rises, b_rises) > best:
                best, rising = now - min(a_rises, b_rises), a if a_rises < b_rises else b
        if rising < 0 or changes == most_changes:
            break
        node = parents[rising]
        children[node, 0], children[node, 1] = sisters[rising], sisters[node]
        children[parents[node], 0], children[parents[node], 1] = node, rising
        _link(children, order, parents, sisters)
        _average_upwards(children, parents, node, means)
    a, b = children[size - 1, 0], children[size - 1, 1]
    lengths[0] = (means[a, 0] + means[b, 0] - means[a, b]) / 2
    return lengths
