"""A figure is a list of plain shapes, which the screen, SVG, PDF and PNG all draw alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

PICTURE_ENDINGS = (".svg", ".pdf", ".png")
TEXT_SIZE = 11.0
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

    @property
    def baseline(self) -> float:
        return self.y + 0.35 * self.size

    @property
    def box(self) -> Box:
        width = text_width(self.text, self.size, self.bold)
        left, half = self.x - self.anchor * width, 0.55 * self.size
        return Box(left, self.y - half, left + width, self.y + half)


Shape = Rect | Disc | Line | Text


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

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def node_at(self, x: float, y: float) -> int | None:
        return next((spot.node for spot in reversed(self.spots) if spot.box.contains(x, y)), None)


def stacked(pages: Sequence[Figure]) -> Figure:
    whole = Figure(max(page.width for page in pages), 0, pages[0].paper)
    for page in pages:
        top = whole.height
        whole.shapes += [
            shape._replace(points=tuple((x, y + top) for x, y in shape.points))
            if isinstance(shape, Line)
            else shape._replace(y=shape.y + top)
            for shape in page.shapes
        ]
        whole.height += page.height
    return whole


def _em_width(character: str) -> float:
    if character in " .,:;'|!()[]ijlI":
        return 0.36
    if character in "frt-/":
        return 0.42
    if character in "mwMW%@" or ord(character) >= 0x2E80:
        return 1.0
    return 0.84 if character in "+−×=<>≈" else 0.76 if character.isupper() else 0.64


def text_width(text: str, size: float = TEXT_SIZE, bold: bool = False) -> float:
    """As wide as in DejaVu Sans or a little more. Other interface fonts are narrower."""
    return sum(map(_em_width, text)) * size * (1.13 if bold else 1)


def shortened(text: str, most: int = 32) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def round_steps(largest: float, count: int = 5) -> list[float]:
    """Round numbers from 0 up to the first that is at least `largest`."""
    rough = max(largest, 1e-9) / count
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [round(step * index, 12) for index in range(math.ceil(max(largest, 1e-9) / step) + 1)]
