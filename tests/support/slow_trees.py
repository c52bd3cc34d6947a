"""Obvious twins of the kernels behind the quick tree."""

from itertools import combinations

import numpy as np
from scipy.optimize import minimize_scalar

from intronview.core.phylogeny.substitution import rate_matrix


def slow_distance(first, second):
    """For gamma rates of shape 1, the mean of exp(Qrt) is the inverse of 1 - Qt."""
    both = (first < 20) & (second < 20)

    def cost(time):
        chances = np.linalg.inv(np.eye(20) - rate_matrix()[0] * time)
        return -np.log(chances[first[both], second[both]]).sum()

    return minimize_scalar(cost, bounds=(1e-4, 8), method="bounded").x


def slow_joining(matrix, weighted=True):
    """The clades that BIONJ forms; or, if not `weighted`, plain neighbour joining."""
    nodes = [frozenset([tip]) for tip in range(len(matrix))]
    d = {(a, b): matrix[min(a), min(b)] for a in nodes for b in nodes}
    v, clades = dict(d), []
    while len(nodes) > 3:
        n = len(nodes)
        sums = {a: sum(d[a, b] for b in nodes) for a in nodes}
        a, b = min(combinations(nodes, 2), key=lambda p: (n - 2) * d[p] - sums[p[0]] - sums[p[1]])
        nodes = [other for other in nodes if other not in (a, b)]
        to_a = d[a, b] / 2 + (sums[a] - sums[b]) / (2 * (n - 2))
        share = 0.5
        if weighted and v[a, b] > 0:
            share += sum(v[b, k] - v[a, k] for k in nodes) / (2 * (n - 2) * v[a, b])
            share = min(max(share, 0), 1)
        u = a | b
        for k in nodes:
            far = share * (d[a, k] - to_a) + (1 - share) * (d[b, k] - d[a, b] + to_a)
            spread = share * v[a, k] + (1 - share) * v[b, k] - share * (1 - share) * v[a, b]
            d[u, k], d[k, u], v[u, k], v[k, u] = far, far, spread, spread
        d[u, u] = v[u, u] = 0
        nodes.append(u)
        clades.append(u)
    sides = [sum(1 << tip for tip in clade) for clade in clades]
    return {side ^ ((1 << len(matrix)) - 1) if side & 1 else side for side in sides}


def pauplin_length(splits, matrix):
    """The balanced length of a tree, from its splits as bits: each branch between halves a pair."""
    return sum(
        matrix[a, b] / 2 ** (1 + sum((side >> a ^ side >> b) & 1 for side in splits))
        for a, b in combinations(range(len(matrix)), 2)
    )


def path_lengths(tree):
    """[tip, tip], in the order of the sorted names."""
    lines = [set(tree.lineage(tree.names.index(name))) for name in sorted(tree.tip_names)]
    return np.array([[sum(tree.lengths[n] for n in a ^ b) for b in lines] for a in lines], float)
