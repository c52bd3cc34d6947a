"""A history as charts: introns along lineages, and the ancestors side by side."""

from collections.abc import Sequence
from itertools import pairwise

from intronview.core.figures.palette import SERIES, Palette, mix
from intronview.core.figures.shapes import (
    Box,
    Disc,
    Figure,
    Line,
    Rect,
    Spot,
    Text,
    round_steps,
    shortened,
    text_width,
)
from intronview.core.figures.units import Unit, highest
from intronview.core.history.estimates import History, NodeEstimate

_MARGIN = 10
_LINE = 14


def contrasting_tips(history: History) -> list[str]:
    """The species with the most introns and the one with the fewest."""
    ranked = sorted(history.tree.tip_names, key=lambda name: history.node(name).introns or 0)
    return [ranked[-1], ranked[0]]


def lineages_figure(
    history: History, tips: Sequence[str], unit: Unit, palette: Palette, width: float, height: float
) -> Figure:
    """A curve from the root to each tip. Under it, a line of text names its nodes and changes."""
    tree = history.tree
    paths = [tree.lineage(tree.node(tip)) for tip in tips]
    nodes = sorted({node for path in paths for node in path} | {0})
    steps = max(map(len, paths), default=1)
    cells = [0.0] * steps
    for path in paths:
        for depth, node in enumerate(path):
            cells[depth] = max(
                cells[depth],
                *(text_width(line) + 8 for line in _step_lines(history.nodes[node], unit)),
            )
    ticks = round_steps(max(highest(history.nodes[node]) for node in nodes) * unit.per_intron, 4)
    left = _MARGIN + 8 + text_width(f"{ticks[-1]:,g}{unit.suffix}0")
    cells = [cell + max(width - left - _MARGIN - sum(cells), 0) / steps for cell in cells]
    table_height = len(paths) * (2 * _LINE + 6)
    top, bottom = 34, max(height - table_height - _MARGIN - 6, 130)
    figure = Figure(left + sum(cells) + _MARGIN, bottom + table_height + _MARGIN + 6, palette.paper)
    _caption(figure, f"From the root to each species: {unit.caption}", palette)

    def level(introns: float) -> float:
        return bottom - (bottom - top) * introns * unit.per_intron / ticks[-1]

    for tick in ticks:
        y = level(tick / unit.per_intron)
        figure.add(
            Line(((left, y), (figure.width - _MARGIN, y)), palette.line, 0.6),
            Text(left - 5, y, f"{tick:,g}{unit.suffix}", palette.muted, anchor=1),
        )
    for series, path in enumerate(paths):
        colour = mix(SERIES[series % len(SERIES)], "#ffffff", 0.3 * palette.dark)
        y = bottom + 16 + series * (2 * _LINE + 6)
        points = [
            (left + sum(cells[:depth]) + cells[depth] / 2, level(middle_of(history.nodes[node])))
            for depth, node in enumerate(path)
        ]
        for node, segment in zip(path[1:], pairwise(points), strict=True):
            if all(history.nodes[end].has_introns for end in (node, tree.parents[node])):
                figure.add(Line(segment, colour, 2, not history.nodes[node].changes_determined))
        figure.add(Rect(left - 14, y - 5, 8, _LINE + 10, colour))
        for node, (x, middle), cell in zip(path, points, cells, strict=False):
            estimate = history.nodes[node]
            if span := estimate.introns_range or estimate.introns_ci:
                error_bar(figure, (x, level(span[0])), (x, level(span[1])), palette)
            if estimate.introns is not None:
                figure.add(Disc(x, middle, 3.5, colour, palette.paper))
            figure.add(Text(x, y, _step_lines(estimate, unit)[0], palette.ink, anchor=0.5))
            _changes(figure, estimate, x, y + _LINE, palette)
            figure.spots += [
                Spot(Box(x - 8, middle - 8, x + 8, middle + 8), node),
                Spot(Box(x - cell / 2, y - 7, x + cell / 2, y + _LINE + 7), node),
            ]
    return figure


def ancestors_figure(
    history: History, unit: Unit, palette: Palette, width: float, height: float
) -> Figure:
    """A bar for each inner node, with its interval or range."""
    inner = [node for node, children in enumerate(history.tree.children) if children]
    estimates = [history.nodes[node] for node in inner]
    labels = [
        unit.value(node) + (f" ({unit.span(node.introns_ci)})" if node.introns_ci else "")
        for node in estimates
    ]
    left = _MARGIN + 8 + max(text_width(shortened(node.name)) for node in estimates)
    right = max(width - _MARGIN - 10 - max(map(text_width, labels)), left + 200)
    row, top = min(max((height - 60) / len(inner), 15), 30), 30
    bottom = top + row * len(inner)
    figure = Figure(right + 10 + max(map(text_width, labels)) + _MARGIN, bottom + 30, palette.paper)
    whiskers = ", with 95% intervals" if history.resampling else ""
    _caption(figure, f"Ancestors: {unit.caption}{whiskers}", palette)
    ticks = round_steps(max(map(highest, estimates)) * unit.per_intron)

    def place(introns: float) -> float:
        return left + (right - left) * introns * unit.per_intron / ticks[-1]

    for tick in ticks:
        x = place(tick / unit.per_intron)
        figure.add(
            Line(((x, top), (x, bottom + 3)), palette.line, 0.6),
            Text(x, bottom + 13, f"{tick:,g}{unit.suffix}", palette.muted, anchor=0.5),
        )
    for index, (node, estimate, label) in enumerate(zip(inner, estimates, labels, strict=True)):
        y = top + row * (index + 0.5)
        span = estimate.introns_range or estimate.introns_ci
        end = place(span[0] if span and estimate.introns is None else estimate.introns or 0)
        fill = palette.tint(palette.accent, 0.6 if estimate.introns_determined else 0.25)
        figure.add(
            Text(left - 6, y, shortened(estimate.name), palette.ink, anchor=1),
            Rect(left, y - 0.34 * row, end - left, 0.68 * row, fill),
            Text(right + 10, y, label, palette.ink),
        )
        if span:
            error_bar(figure, (place(span[0]), y), (place(span[1]), y), palette)
        figure.spots.append(Spot(Box(0, y - row / 2, figure.width, y + row / 2), node))
    return figure


def middle_of(node: NodeEstimate) -> float:
    return sum(node.introns_range or ()) / 2 if node.introns is None else node.introns


def _step_lines(node: NodeEstimate, unit: Unit) -> tuple[str, str]:
    widest = max(node.gains or 0, node.losses or 0)
    return f"{shortened(node.name, 20)} {unit.value(node)}", f"+{widest:,.0f}  −{widest:,.0f}"


def _changes(figure: Figure, node: NodeEstimate, x: float, y: float, palette: Palette) -> None:
    if node.gains is not None and node.losses is not None:
        figure.add(
            Text(x - 3, y, f"+{node.gains:,.0f}", palette.gain, anchor=1),
            Text(x + 3, y, f"−{node.losses:,.0f}", palette.loss),
        )


def _caption(figure: Figure, text: str, palette: Palette) -> None:
    figure.add(Text(_MARGIN, _MARGIN + 5, text, palette.ink))
    figure.width = max(figure.width, text_width(text) + 2 * _MARGIN)


def error_bar(
    figure: Figure, start: tuple[float, float], end: tuple[float, float], palette: Palette
) -> None:
    across, along = (4, 0) if start[0] == end[0] and start[1] != end[1] else (0, 4)
    figure.add(Line((start, end), palette.ink))
    for x, y in (start, end):
        figure.add(Line(((x - across, y - along), (x + across, y + along)), palette.ink))
