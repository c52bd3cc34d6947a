"""A figure is a list of plain shapes, which the screen, SVG, PDF and PNG all draw alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from intronview.core.figures.fonts import ems

PICTURE_ENDINGS = (".svg", ".pdf", ".png")
TEXT_SIZE = 11.0
MM_PER_INCH = 25.4
PIXEL = MM_PER_INCH / 96
"""In mm."""
_MONO_EMS = 0.61
SMALLEST_READABLE = 0.75
"""A figure that would have to shrink further than this is scrolled instead."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def contains(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str | None
    stroke: str | None = None

    @property
    def box(self) -> Box:
        return Box(self.x, self.y, self.x + self.width, self.y + self.height)


class Disc(NamedTuple):
    x: float
    y: float
    radius: float
    fill: str | None
    stroke: str | None = None
    dashed: bool = False

    @property
    def box(self) -> Box:
        x, y, radius = self[:3]
        return Box(x - radius, y - radius, x + radius, y + radius)


class Line(NamedTuple):
    points: tuple[tuple[float, float], ...]
    stroke: str
    width: float = 1.0
    dashed: bool = False

    @property
    def box(self) -> Box:
        xs, ys = zip(*self.points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))


class Polygon(NamedTuple):
    points: tuple[tuple[float, float], ...]
    fill: str | None
    stroke: str | None = None

    @property
    def box(self) -> Box:
        return Line(self.points, "").box


class Text(NamedTuple):
    x: float
    y: float
    """The middle of the line."""
    text: str
    fill: str
    anchor: float = 0.0
    """The share of the text that lies left of `x`: 0, 0.5 or 1."""
    size: float = TEXT_SIZE
    bold: bool = False
    mono: bool = False
    font: str = ""
    """Empty for that of the interface."""
    italic: range = range(0)
    """Which of its characters are."""

    @property
    def width(self) -> float:
        if self.mono:
            return _MONO_EMS * self.size * len(self.text)
        return text_width(self.text, self.size, self.bold, self.font)

    def runs(self) -> list[tuple[str, bool]]:
        """Its pieces, and whether each is italic."""
        text, start, stop = self.text, self.italic.start, self.italic.stop
        pieces = (text[:start], False), (text[start:stop], True), (text[stop:], False)
        return [piece for piece in pieces if piece[0]]

    @property
    def baseline(self) -> float:
        return self.y + 0.35 * self.size

    @property
    def box(self) -> Box:
        width = self.width
        left, half = self.x - self.anchor * width, 0.55 * self.size
        return Box(left, self.y - half, left + width, self.y + half)


Shape = Rect | Disc | Line | Polygon | Text


class Spot(NamedTuple):
    """A part of a figure that stands for a node of the tree, or for the branch above it."""

    box: Box
    node: int


@dataclass
class Figure:
    width: float
    height: float
    paper: str
    shapes: list[Shape] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    unit: float | None = None
    """In mm, for a figure that is meant for print. Otherwise a unit is a pixel."""

    @property
    def millimetres(self) -> tuple[float, float]:
        return self.width * (self.unit or PIXEL), self.height * (self.unit or PIXEL)

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def node_at(self, x: float, y: float) -> int | None:
        return next((spot.node for spot in reversed(self.spots) if spot.box.contains(x, y)), None)


def lowered(shape: Shape, by: float) -> Shape:
    if isinstance(shape, Line | Polygon):
        return shape._replace(points=tuple((x, y + by) for x, y in shape.points))
    return shape._replace(y=shape.y + by)


def stacked(pages: Sequence[Figure]) -> Figure:
    pages = list(pages)
    whole = replace(pages[0], shapes=list(pages[0].shapes), spots=[])
    for page in pages[1:]:
        whole.shapes += [lowered(shape, whole.height) for shape in page.shapes]
        whole.width, whole.height = max(whole.width, page.width), whole.height + page.height
    return whole


def text_width(text: str, size: float = TEXT_SIZE, bold: bool = False, font: str = "") -> float:
    """No less than the true width."""
    return ems(text, font) * size * (1.13 if bold else 1)


def shortened(text: str, most: int = 32) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def round_steps(largest: float, count: int = 5) -> list[float]:
    """Round numbers from 0 up to the first that is at least `largest`."""
    rough = max(largest, 1e-9) / count
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [round(step * index, 12) for index in range(math.ceil(max(largest, 1e-9) / step) + 1)]
