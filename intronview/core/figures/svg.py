"""Figures as SVG."""

import re
from html import escape

from intronview.core.figures.fonts import stand_ins
from intronview.core.figures.shapes import Disc, Figure, Line, Polygon, Rect, Shape

_ANCHORS = {0.0: "", 0.5: ' text-anchor="middle"', 1.0: ' text-anchor="end"'}
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def to_svg(figure: Figure) -> str:
    width, height = _number(figure.width), _number(figure.height)
    size = [f"{_number(side)}mm" for side in figure.millimetres] if figure.unit else [width, height]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}" '
            f'viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif">',
            _element(Rect(0, 0, figure.width, figure.height, figure.paper)),
            *map(_element, figure.shapes),
            "</svg>\n",
        ]
    )


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _paint(fill: str | None, stroke: str | None, dashed: bool = False) -> str:
    paint = f'fill="{fill or "none"}"' + (f' stroke="{stroke}"' if stroke else "")
    return paint + (' stroke-dasharray="4 3"' if dashed else "")


def _element(shape: Shape) -> str:
    if isinstance(shape, Line | Polygon):
        points = " ".join(f"{_number(x)},{_number(y)}" for x, y in shape.points)
        if isinstance(shape, Polygon):
            return f'<polygon points="{points}" {_paint(shape.fill, shape.stroke)}/>'
        paint = _paint(None, shape.stroke, shape.dashed)
        return f'<polyline points="{points}" {paint} stroke-width="{_number(shape.width)}"/>'
    x, y = _number(shape.x), _number(shape.y)
    if isinstance(shape, Rect):
        size = f'width="{_number(shape.width)}" height="{_number(shape.height)}"'
        return f'<rect x="{x}" y="{y}" {size} {_paint(shape.fill, shape.stroke)}/>'
    if isinstance(shape, Disc):
        paint = _paint(shape.fill, shape.stroke, shape.dashed)
        return f'<circle cx="{x}" cy="{y}" r="{_number(shape.radius)}" {paint}/>'
    style = f'font-size="{_number(shape.size)}" fill="{shape.fill}"{_ANCHORS[shape.anchor]}'
    if shape.bold:
        style += ' font-weight="bold"'
    if shape.mono:
        style += ' font-family="monospace"'
    elif shape.font:
        *names, generic = stand_ins(shape.font)
        quoted = ", ".join(f"'{name}'" for name in names)
        style += f' font-family="{_escaped(quoted)}, {generic}"'
    text = "".join(
        f'<tspan font-style="italic">{_escaped(run)}</tspan>' if italic else _escaped(run)
        for run, italic in shape.runs()
    )
    return f'<text x="{x}" y="{_number(shape.baseline)}" {style}>{text}</text>'


def _escaped(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text))
