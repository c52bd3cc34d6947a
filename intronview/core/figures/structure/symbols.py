"""The signs of the structure figure, for its rows and for its legend alike."""

from intronview.core.figures.palette import Palette
from intronview.core.figures.shapes import Disc, Line, Polygon, Rect, Shape

EXON, UTR, DOMAIN = 7.0, 4.0, 7.0
"""Heights."""
STRONG_SUPPORT, FAIR_SUPPORT = 0.9, 0.7

_CORNERS = {
    1: ((-1.1, -0.9), (1.1, -0.9), (0, 1.2)),
    2: ((0, -1.3), (1.05, 0), (0, 1.3), (-1.05, 0)),
}


def intron_mark(
    x: float, y: float, phase: int, hue: str, palette: Palette, solid: bool = True, rim: bool = True
) -> list[Shape]:
    """A disc, a triangle or a diamond, so that the phase shows without colour too.

    A pale rim sets it off from a bar. On the line of an intron, it would hide too much.
    """

    def mark(radius: float, fill: str, stroke: str | None) -> Shape:
        if phase == 0:
            return Disc(x, y, 0.92 * radius, fill, stroke)
        corners = tuple((x + radius * dx, y + radius * dy) for dx, dy in _CORNERS[phase])
        return Polygon(corners, fill, stroke)

    if not solid:
        return [mark(3.2 if rim else 2.4, palette.paper, hue)]
    return [mark(4.1, hue, palette.paper) if rim else mark(2.8, hue, None)]


def bar(left: float, right: float, y: float, height: float, fill: str) -> Rect:
    """Never too thin to see."""
    return Rect(left, y - height / 2, max(right - left, 0.4), height, fill)


def exon_colour(palette: Palette) -> str:
    return palette.tint(palette.muted, 0.5)


def utr_bar(left: float, right: float, y: float, palette: Palette) -> Rect:
    return bar(left, right, y, UTR, palette.muted)


def unknown_bar(left: float, right: float, y: float, palette: Palette) -> Rect:
    return bar(left, right, y, EXON - 1, palette.paper)._replace(stroke=exon_colour(palette))


def thread(left: float, right: float, y: float, colour: str, dashed: bool = False) -> Line:
    return Line(((left, y), (right, y)), colour, 0.7, dashed)


def support_mark(x: float, y: float, strong: bool, palette: Palette) -> Disc:
    return Disc(x, y, 1.5, palette.ink if strong else palette.paper, palette.ink)


def duplication_mark(x: float, y: float, palette: Palette) -> Rect:
    """Pale, so that a support mark shows on it."""
    return Rect(x - 3, y - 3, 6, 6, palette.tint(palette.loss, 0.45), palette.loss)
