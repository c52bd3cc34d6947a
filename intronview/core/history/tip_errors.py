"""What a tip shows, given what its species really has."""

from collections.abc import Sequence

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.error_rates import ErrorRate
from intronview.core.data.tree import Tree


def without_errors(tree: Tree) -> Array:
    """[node, true state, state shown], where every tip shows the truth."""
    return np.tile(np.eye(2), (len(tree), 1, 1))


def tip_errors(tree: Tree, species: Sequence[str], rates: Sequence[ErrorRate]) -> Array:
    """[node, true state, state shown]: its probability. `species` are those of the tips."""
    shown, tips = without_errors(tree), dict(zip(species, tree.tips, strict=True))
    for name, false, missed in rates:
        if name in tips:
            shown[tips[name]] = [[1 - false, false], [missed, 1 - missed]]
    return shown
