"""How far from the root the nodes of a tree are drawn."""

from intronview.core.base.errors import InputError
from intronview.core.data.tree import Tree

_ROUNDING = 0.01
"""The tips of a dated tree may differ in their distance from the root by this share of it."""


def distances(tree: Tree) -> list[float]:
    """From the root. A negative length, which distance methods can give, counts as none."""
    found = [0.0]
    for node in range(1, len(tree)):
        found.append(found[tree.parents[node]] + max(tree.lengths[node] or 0, 0))
    return found


def cladogram(tree: Tree) -> list[float]:
    """As shares of the width, with the tips in line."""
    heights = [0] * len(tree)
    for node in range(len(tree) - 1, 0, -1):
        heights[tree.parents[node]] = max(heights[tree.parents[node]], heights[node] + 1)
    return [1 - height / max(heights[0], 1) for height in heights]


def is_dated(tree: Tree) -> bool:
    """Whether every branch has a length, and all tips are equally far from the root."""
    depths = distances(tree)
    tips = [depths[tip] for tip in tree.tips]
    return None not in tree.lengths[1:] and min(tips) > (1 - _ROUNDING) * max(tips)


def node_ages(tree: Tree, time_unit: float) -> list[float]:
    """In million years, where a branch of length 1 stands for `time_unit` of them."""
    if not is_dated(tree):
        lacking = None in tree.lengths[1:]
        why = "branches lack lengths" if lacking else "tips are not equally far from the root"
        raise InputError(
            f"the species tree is not dated: its {why}",
            "Give a tree whose branch lengths are times, or draw it without a time axis.",
        )
    depths = distances(tree)
    oldest = max(depths)
    return [(oldest - depth) * time_unit for depth in depths]
