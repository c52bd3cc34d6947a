"""Where the nodes of a gene tree go, when its tips are tied to rows."""

from collections.abc import Sequence
from typing import NamedTuple

from intronview.core.data.tree import Tree


class Place(NamedTuple):
    """Across in shares of the tree's depth, and down in rows."""

    start: float
    """Of the branch above the node."""
    x: float
    y: float
    top: float
    bottom: float
    """The first and the last child."""


class Layout(NamedTuple):
    places: dict[int, Place]
    """By node. A clade without a row on show has none."""
    is_tangled: bool
    """Whether the rows are in an order that makes branches cross."""


def lay_out(tree: Tree, names: Sequence[str]) -> Layout:
    """`names` are those of the rows on show. Any order that only turns clades over is drawn."""
    rows = {name: index for index, name in enumerate(names)}
    lines = sorted((rows[tree.names[tip]], tip) for tip in tree.tips if tree.names[tip] in rows)
    ranks = {tip: [rank] for rank, (_, tip) in enumerate(lines)}
    xs, ys = _depths(tree), {tip: float(row) for row, tip in lines}
    depth = max((xs[tip] for tip in ys), default=0) or 1
    counts, places, is_tangled = dict.fromkeys(ys, 1), {}, False
    for node in reversed(range(len(tree))):
        if shown := [child for child in tree.children[node] if child in ys]:
            ends = [rank for child in shown for rank in ranks[child]]
            ranks[node], counts[node] = [min(ends), max(ends)], sum(map(counts.__getitem__, shown))
            is_tangled |= max(ends) - min(ends) >= counts[node]
        if below := [ys[child] for child in shown or [node] if child in ys]:
            ys[node] = (min(below) + max(below)) / 2
            start = xs[max(tree.parents[node], 0)] / depth
            places[node] = Place(start, xs[node] / depth, ys[node], min(below), max(below))
    return Layout(places, is_tangled)


def _depths(tree: Tree) -> list[float]:
    """By the branch lengths; or, without them, with all tips in line."""
    values = [0.0] * len(tree)
    if any(tree.lengths[1:]):
        for node in range(1, len(tree)):
            values[node] = values[tree.parents[node]] + max(tree.lengths[node] or 0, 0)
        return values
    for node in range(len(tree) - 1, 0, -1):
        values[tree.parents[node]] = max(values[tree.parents[node]], values[node] + 1)
    return [values[0] - height for height in values]
