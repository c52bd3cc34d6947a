"""The tree with a line for every node, and its numbers in columns: for narrow or dated figures.

An inner node's line lies between those of its children, where no branch runs to its right.
"""

import math
from collections.abc import Collection, Sequence

from intronview.core.data.tree import Tree
from intronview.core.figures.branches import cladogram
from intronview.core.figures.lettering import LINE, Key
from intronview.core.figures.shapes import Box, Disc, Figure, Line, Spot
from intronview.core.figures.tables import PITCH, Column, Name, Table, value_columns
from intronview.core.figures.tree_marks import NodeMark, TreeMarks, disc_fill

_RADIUS = 5.5


def tree_table(
    tree: Tree,
    marks: TreeMarks,
    table: Table,
    collapsed: Collection[int] = (),
    ages: Sequence[float] = (),
    note: str = "",
) -> Figure:
    """With the age of each node in million years, the tree is to scale."""
    palette, figure, nodes = table.palette, table.figure, _in_order(tree, collapsed)
    shares = [1 - age / ages[0] for age in ages] or cladogram(tree)

    def draw(left: float, right: float, middles: Sequence[float]) -> None:
        start, stop = left + _RADIUS, right - _RADIUS + 2
        xs = [start + (stop - start) * share for share in shares]
        ys = dict(zip(nodes, middles, strict=True))
        if ages:
            _time_axis(table, ages[0], start, stop, middles[0] - PITCH / 2)
        for node, y in ys.items():
            figure.add(Line(((xs[node], y), (right + 6, y)), palette.line, 0.5, dashed=True))
            figure.spots.append(Spot(Box(left, y - PITCH / 2, figure.width, y + PITCH / 2), node))
        for node in filter(None, nodes):
            mark, parent = marks.nodes[node], tree.parents[node]
            corner = (xs[parent], ys[parent]), (xs[parent], ys[node]), (xs[node], ys[node])
            colour, width = mark.branch_colour or palette.muted, 2.6 if mark.branch_colour else 1
            figure.add(Line(corner, colour, width, mark.undetermined_branch))
        for node, y in ys.items():
            figure.add(*_discs(marks.nodes[node], xs[node], y, table))

    def name(node: int) -> Name:
        if not tree.children[node]:
            return Name(tree.labels[node], palette.ink, is_species=True)
        if node in collapsed:
            return Name(f"{tree.labels[node]} [{len(tree.leaves(node))} tips]", palette.ink)
        return Name(tree.labels[node], palette.muted)

    shown, per = [marks.nodes[node] for node in nodes], " /Myr" if marks.per_million_years else ""
    columns = [
        *value_columns(shown, palette),
        Column(f"Gained{per}", [mark.gains for mark in shown]),
        Column(f"Lost{per}", [mark.losses for mark in shown]),
    ]
    table.add_lines(list(map(name, nodes)), columns, draw, graphic_first=True)
    sample = NodeMark(0.7, "")
    keys = [Key(marks.caption, palette.ink, lambda x, y: _discs(sample, x + 5, y, table), 10)]
    keys += [Key(*entry) for entry in marks.legend] + [Key(note, palette.warning)]
    return table.finish(keys)


def _in_order(tree: Tree, collapsed: Collection[int]) -> list[int]:
    order, waiting = [], [(0, False)]
    while waiting:
        node, is_due = waiting.pop()
        below = [(child, False) for child in tree.children[node]]
        if is_due or not below or node in collapsed:
            order.append(node)
        else:
            half = len(below) // 2
            waiting += reversed([*below[:half], (node, True), *below[half:]])
    return order


def _time_axis(table: Table, oldest: float, start: float, stop: float, top: float) -> None:
    ages = table.letters.ticks(oldest, stop - start)
    ticks = [(stop - (stop - start) * age / oldest, f"{age:,g}") for age in ages]
    table.add_axis(ticks, start, stop, top)
    figure, title = table.figure, "Million years ago"
    left = max((start + stop - table.letters.width(title)) / 2, 1)
    figure.add(table.letters.text(left, figure.height + LINE / 2, title, table.palette.ink))
    figure.height += LINE


def _discs(mark: NodeMark, x: float, y: float, table: Table) -> list[Disc]:
    def radius(size: float) -> float:
        return max(_RADIUS * math.sqrt(max(size, 0)), 1)

    palette, discs = table.palette, []
    if mark.size_span:
        outer = radius(mark.size_span[1])
        discs.append(Disc(x, y, outer, palette.paper, palette.muted, mark.is_range))
    return [*discs, Disc(x, y, radius(mark.size), disc_fill(mark.size, palette), palette.accent)]
