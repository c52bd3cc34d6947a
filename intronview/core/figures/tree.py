"""The tree, with a disc at each node and the changes on each branch.

Tips line up on the right, and every inner node stands one slot left of its deepest child. Its
labels fill that slot, above and below its branch. Nodes that share a slot have disjoint clades of
two tips or more, so labels cannot meet.
"""

import math
from collections.abc import Collection
from typing import NamedTuple

from intronview.core.data.tree import Tree
from intronview.core.figures.lettering import Lettering
from intronview.core.figures.palette import Palette
from intronview.core.figures.shapes import (
    SMALLEST_READABLE,
    Box,
    Disc,
    Figure,
    Line,
    Rect,
    Spot,
    Text,
    shortened,
)
from intronview.core.figures.tree_marks import NodeMark, TreeMarks, Words, disc_fill

_MARGIN = 10
_LEGEND_LINE = 20
_SPACE = 5
_ROW_HEIGHTS = (16.0, 34.0)
_ROW_FOR_THREE_LINES = 22
_BAR_WIDTHS = (50.0, 150.0)


class TreeStyle(NamedTuple):
    palette: Palette
    width: float
    height: float
    """The room to fill. The figure is larger if it needs to be."""
    collapsed: Collection[int] = ()
    selected: int | None = None
    note: str = ""
    lettering: Lettering = Lettering()


def tree_figure(tree: Tree, marks: TreeMarks, style: TreeStyle) -> Figure:
    return _TreeDrawing(tree, marks, style).figure


class _TreeDrawing:
    def __init__(self, tree: Tree, marks: TreeMarks, style: TreeStyle):
        self.tree = tree
        self.marks = marks.nodes
        self.style = style
        self.palette, self.letters = style.palette, style.lettering
        self.shown: list[int] = []
        node = 0
        while node < len(tree):
            self.shown.append(node)
            node += tree.clade_sizes[node] if node in style.collapsed else 1
        self.ends = [n for n in self.shown if n in style.collapsed or not tree.children[n]]

        legend = [(marks.caption, self.palette.ink), *marks.legend]
        legend += [(style.note, self.palette.warning)] if style.note else []
        room = (style.height - 2 * _MARGIN - _LEGEND_LINE) / len(self.ends)
        self.row = min(max(room, _ROW_HEIGHTS[0]), _ROW_HEIGHTS[1])
        self.radius = min(self.row / 2 - 0.5, 12)
        self.names_on_top = False
        width = self._place_across()
        if width * SMALLEST_READABLE > style.width:  # Scrolling down hides less than sideways.
            self.row = max(self.row, _ROW_FOR_THREE_LINES)
        if width > style.width + 1 and self.row >= _ROW_FOR_THREE_LINES:
            self.names_on_top = True
            width = self._place_across()
        self.figure = Figure(width, 0, self.palette.paper)
        top = self._draw_legend(legend)
        self.figure.height = top + self.row * len(self.ends) + _MARGIN
        self.y = {end: top + self.row * (index + 0.5) for index, end in enumerate(self.ends)}
        for node in reversed(self.shown):
            if node not in self.y:
                below = tree.children[node]
                self.y[node] = (self.y[below[0]] + self.y[below[-1]]) / 2
        ends = set(self.ends)
        for node in self.shown:
            self._draw_branch(node, node in ends)
        for node in self.shown:
            self._draw_disc(node)
            (self._draw_end if node in ends else self._draw_inner)(node)

    def _words_width(self, words: Words) -> float:
        return sum(self.letters.width(text) + _SPACE for text, _ in words)

    def _name(self, node: int) -> str:
        name = shortened(self.tree.labels[node])
        hides_tips = node in self.style.collapsed and self.tree.children[node]
        return f"{name} [{len(self.tree.leaves(node))} tips]" if hides_tips else name

    def _headline(self, node: int) -> Words:
        return ((self._name(node), self.palette.muted), *self.marks[node].value_words(self.palette))

    def _lines_above(self, node: int) -> list[Words]:
        """From the branch upwards."""
        words = self._headline(node)
        return [words[1:], words[:1]] if self.names_on_top else [words]

    def _place_across(self) -> float:
        """Set each node's x, and the columns right of the tips. Returns the width."""
        slots = dict.fromkeys(self.ends, 0)
        for node in reversed(self.shown):
            if node not in slots:
                slots[node] = 1 + max(slots[child] for child in self.tree.children[node])
        widths = [0.0] * (slots[0] + 1)
        for node, slot in slots.items():
            lines = [self.marks[node].changes, *(self._lines_above(node) if slot else ())]
            needed = (
                max(map(self._words_width, lines)) + self.radius + (4 if slot else self.radius + 10)
            )
            widths[slot] = max(widths[slot], needed)
        names = max(self.letters.width(self._name(end)) for end in self.ends) + self.radius + 14
        values = max(self._words_width(self._headline(end)[1:]) for end in self.ends)
        spare = max(self.style.width - 2 * _MARGIN - sum(widths) - names - values, 0)
        least, most = _BAR_WIDTHS
        self.bar_width = min(least + (spare - least) / 3, most) if spare >= least else 0
        extra = min((spare - self.bar_width) / max(slots[0], 1), 110)
        edges = [_MARGIN + widths[-1]]
        for width in reversed(widths[:-1]):
            edges.append(edges[-1] + width + extra)
        self.x = {node: edges[slots[0] - slot] for node, slot in slots.items()}
        self.bar_left = edges[-1] + names
        return max(self.bar_left + self.bar_width + values + _MARGIN, min(self.style.width, 420))

    def _draw_legend(self, entries: list[tuple[str, str]]) -> float:
        """Returns where the legend ends."""
        x, y = _MARGIN + 18.0, _MARGIN + 5.0
        self.figure.add(Disc(_MARGIN + 6, y, 6, disc_fill(0.7, self.palette), self.palette.accent))
        for index, (text, colour) in enumerate(entries):
            width = self.letters.width(text)
            if index and x + width > self.figure.width - _MARGIN:
                x, y = _MARGIN, y + 16
            self.figure.add(Text(x, y, text, colour))
            self.figure.width = max(self.figure.width, x + width + _MARGIN)
            x += width + 14
        return y + _LEGEND_LINE - 5

    def _draw_words(self, words: Words, right: float, y: float) -> None:
        for text, colour in reversed(words):
            self.figure.add(Text(right, y, text, colour, anchor=1))
            right -= self.letters.width(text) + _SPACE

    def _draw_branch(self, node: int, is_end: bool) -> None:
        mark, x, y = self.marks[node], self.x[node], self.y[node]
        parent = self.tree.parents[node]
        start = self.x[parent] if node else _MARGIN
        reach = self.row / 2 if is_end else 14
        right = self.figure.width if is_end else x + self.radius
        self.figure.spots.append(Spot(Box(start + 3, y - reach, right, y + reach), node))
        if not node:
            return
        # A tip has one line of room, so its numbers interrupt its branch.
        end = (
            x - self.radius - 6 - self._words_width(mark.changes) if is_end and mark.changes else x
        )
        colour = mark.branch_colour or self.palette.muted
        width = 3 if mark.branch_colour else 1.2
        if node == self.style.selected:
            colour, width = self.palette.accent, 3
        corner = ((start, self.y[parent]), (start, y), (end, y))
        self.figure.add(Line(corner, colour, width, mark.undetermined_branch))
        if end < x:
            self.figure.add(Line(((x - self.radius - 2, y), (x, y)), colour, width))

    def _draw_disc(self, node: int) -> None:
        mark, x, y = self.marks[node], self.x[node], self.y[node]

        def radius(size: float) -> float:
            return max(self.radius * math.sqrt(max(size, 0)), 1.5)

        if mark.size_span:
            outer = radius(mark.size_span[1])
            self.figure.add(
                Disc(x, y, outer, self.palette.paper, self.palette.muted, mark.is_range)
            )
        fill = disc_fill(mark.size, self.palette)
        self.figure.add(Disc(x, y, radius(mark.size), fill, self.palette.accent))

    def _draw_inner(self, node: int) -> None:
        right, y = self.x[node] - self.radius - (2 if node else 5), self.y[node]
        for index, words in enumerate(self._lines_above(node)):
            self._draw_words(words, right, y - 13 * index - (8 if node else 0))
        self._draw_words(self.marks[node].changes, right, y + 8)

    def _draw_end(self, node: int) -> None:
        mark, x, y = self.marks[node], self.x[node], self.y[node]
        self._draw_words(mark.changes, x - self.radius - 4, y)
        colour = self.palette.accent if node == self.style.selected else self.palette.ink
        name = Text(x + self.radius + 5, y, self._name(node), colour)
        self.figure.add(name if self.tree.children[node] else self.letters.species(name))
        if self.bar_width:
            self._draw_bar(mark, y)
        left = self.bar_left + self.bar_width + _SPACE
        for text, colour in self._headline(node)[1:]:
            self.figure.add(Text(left, y, text, colour))
            left += self.letters.width(text) + _SPACE

    def _draw_bar(self, mark: NodeMark, y: float) -> None:
        left, width = self.bar_left, self.bar_width
        self.figure.add(
            Rect(left, y - 4, width, 8, self.palette.panel),
            Rect(left, y - 4, width * mark.size, 8, disc_fill(0.65, self.palette)),
        )
        if mark.size_span:
            low, high = (left + width * size for size in mark.size_span)
            self.figure.add(Line(((low, y), (high, y)), self.palette.ink, 1.5))
