"""A figure as a table: a line for each item, with its name, a graphic and columns of numbers.

No labels can meet in it. Columns that find no room beside the graphic go on below it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from intronview.core.figures.lettering import LINE, Key, Lettering
from intronview.core.figures.palette import Palette
from intronview.core.figures.shapes import Figure, Line, Rect
from intronview.core.figures.tree_marks import NodeMark, Words

MARGIN, PITCH = 4.0, 13.0

_GUTTER, _SPACE = 9.0, 4.0
_LEAST_GRAPHIC, _NAMES_SHARE = 85.0, 0.36


class Name(NamedTuple):
    text: str
    colour: str
    is_species: bool = False


class Column(NamedTuple):
    title: str
    cells: Sequence[Words]


def value_columns(marks: Sequence[NodeMark], palette: Palette) -> list[Column]:
    words = [mark.value_words(palette) for mark in marks]
    return [Column("Introns", [own[:1] for own in words]), Column("", [own[1:] for own in words])]


Graphic = Callable[[float, float, Sequence[float]], None]
"""Draws between a left and a right edge, given the middle of each line. It may add an axis."""


class Table:
    def __init__(self, width: float, letters: Lettering, palette: Palette):
        self.letters, self.palette = letters, palette
        self.figure = Figure(width, MARGIN, palette.paper)

    def add_text(self, text: str, colour: str, bold: bool = False) -> None:
        self.letters.add_paragraph(self.figure, MARGIN, text, colour, bold)

    def finish(self, keys: Sequence[Key] = ()) -> Figure:
        self.letters.add_keys(self.figure, MARGIN, keys)
        self.figure.height += MARGIN
        return self.figure

    def add_lines(
        self,
        names: Sequence[Name],
        columns: Sequence[Column],
        graphic: Graphic,
        graphic_first: bool = False,
    ) -> None:
        inner = self.figure.width - 2 * MARGIN
        longest = max(self.letters.width(name.text) for name in names)
        names_width = min(longest, max(_NAMES_SHARE * inner, 60))
        bands: list[list[Column]] = [[]]
        room = inner - names_width - _GUTTER - _LEAST_GRAPHIC
        for column in (column for column in columns if any(column.cells)):
            if self._width(column) > room and bands[-1]:
                bands.append([])
                room = inner - names_width
            bands[-1].append(column)
            room -= self._width(column)
        needs = [names_width + sum(map(self._width, band)) for band in bands]
        needs[0] += _GUTTER + _LEAST_GRAPHIC
        self.figure.width = max(inner, *needs) + 2 * MARGIN
        spare = self.figure.width - 2 * MARGIN - needs[0] + _LEAST_GRAPHIC
        left = MARGIN if graphic_first else MARGIN + names_width + _GUTTER
        names_left = MARGIN + (spare + _GUTTER) * graphic_first
        graphic(left, left + spare, self._add_band(names, names_left, names_width, bands[0]))
        for band in bands[1:]:
            self.figure.height += 6
            self._add_band(names, MARGIN, names_width, band)
        self.figure.height += 6

    def add_axis(
        self, ticks: Sequence[tuple[float, str]], left: float, right: float, top: float
    ) -> None:
        """Under the lines, with a grid from `top` down."""
        figure, palette, y = self.figure, self.palette, self.figure.height + 1
        figure.add(*(Line(((x, top), (x, y)), palette.line, 0.5) for x, _ in ticks))
        figure.add(*(Line(((x, y), (x, y + 3)), palette.ink, 0.7) for x, _ in ticks))
        figure.add(Line(((left, y), (right, y)), palette.ink, 0.7))
        figure.add(*self.letters.labels(ticks, y + 3 + LINE / 2, palette.ink, 1, figure.width - 1))
        figure.height += LINE + 4

    def _width(self, column: Column) -> float:
        cells = (sum(self.letters.width(t) + _SPACE for t, _ in c) - _SPACE for c in column.cells)
        return max([*cells, *map(self.letters.width, column.title.split())]) + _GUTTER

    def _add_band(
        self, names: Sequence[Name], left: float, names_width: float, columns: Sequence[Column]
    ) -> list[float]:
        figure, letters, palette = self.figure, self.letters, self.palette
        titles = [
            letters.wrapped(each.title, self._width(each) - _GUTTER + 0.01) for each in columns
        ]
        top = figure.height + PITCH * max(map(len, titles), default=0) + 2
        ys = [top + PITCH * (line + 0.5) for line in range(len(names))]
        figure.height, right = top + PITCH * len(names), figure.width - MARGIN
        for y in ys[::2]:
            figure.add(Rect(left - 2, y - PITCH / 2, right - left + 4, PITCH, palette.panel))
        for name, y in zip(names, ys, strict=True):
            text = letters.text(left, y, letters.fitted(name.text, names_width), name.colour)
            figure.add(letters.species(text) if name.is_species else text)
        for column, title in zip(reversed(columns), reversed(titles), strict=True):
            for above, line in enumerate(reversed(title)):
                figure.add(
                    letters.text(right, top - 2 - PITCH * (above + 0.5), line, palette.ink, 1)
                )
            for cell, y in zip(column.cells, ys, strict=True):
                x = right
                for word, colour in reversed(cell):
                    figure.add(letters.text(x, y, word, colour, 1))
                    x -= letters.width(word) + _SPACE
            right -= self._width(column)
        return ys
