"""Dollo parsimony: each intron is gained once, and lost as seldom as can be."""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.intron_table import PRESENT, UNKNOWN
from intronview.core.data.tree import Tree


def dollo_states(tree: Tree, states: Array) -> tuple[Array, Array, Array]:
    """[node, site]: whether the intron is present, gained above the node, and lost above it.

    A clade without data keeps the state of its parent.
    """
    carriers = np.zeros((len(tree), states.shape[1]), np.int16)
    observed = np.zeros(carriers.shape, bool)
    carriers[list(tree.tips)] = states == PRESENT
    observed[list(tree.tips)] = states != UNKNOWN
    for node in range(len(tree) - 1, 0, -1):
        carriers[tree.parents[node]] += carriers[node]
        observed[tree.parents[node]] |= observed[node]

    present, gained, lost = np.zeros((3, *carriers.shape), bool)
    for node, parent in enumerate(tree.parents):
        origin = (carriers[node] == carriers[0]) & (carriers[0] > 0)
        for child in tree.children[node]:
            origin &= carriers[child] < carriers[0]
        present[node] = origin
        if node:
            gained[node] = origin
            lost[node] = present[parent] & (carriers[node] == 0) & observed[node]
            present[node] |= present[parent] & ~lost[node]
    return present, gained, lost
