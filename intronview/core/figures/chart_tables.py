"""The lineages, the ancestors and the quality of gene models as tables, which fit any width."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from intronview.core.curation.quality import Quality, SpeciesQuality
from intronview.core.figures.charts import error_bar, middle_of
from intronview.core.figures.lettering import Key
from intronview.core.figures.palette import SERIES
from intronview.core.figures.shapes import Disc, Figure, Line, Rect
from intronview.core.figures.tables import PITCH, Column, Name, Table, value_columns
from intronview.core.figures.tree_marks import history_marks
from intronview.core.figures.units import Unit, highest
from intronview.core.history.estimates import History

_BAR = 8


def lineages_table(history: History, tips: Sequence[str], unit: Unit, table: Table) -> Figure:
    """Each lineage runs downwards, from the root to its species."""
    tree, palette, figure = history.tree, table.palette, table.figure
    paths = [tree.lineage(tree.node(tip)) for tip in tips]
    nodes = [node for path in paths for node in path]

    def draw(left: float, right: float, ys: Sequence[float]) -> None:
        place, lines = _scale(history, nodes, unit, table, left, right, ys), iter(ys)
        for series, path in enumerate(paths):
            colour, estimates = SERIES[series % len(SERIES)], [history.nodes[n] for n in path]
            points = [(place(middle_of(estimate)), next(lines)) for estimate in estimates]
            for (upper, lower), ends in zip(pairwise(estimates), pairwise(points), strict=True):
                if upper.has_introns and lower.has_introns:
                    figure.add(Line(ends, colour, 1.6, not lower.changes_determined))
            for estimate, (x, y) in zip(estimates, points, strict=True):
                if span := estimate.introns_range or estimate.introns_ci:
                    error_bar(figure, (place(span[0]), y), (place(span[1]), y), palette)
                if estimate.introns is not None:
                    figure.add(Disc(x, y, 3.2, colour, palette.paper))

    marks = history_marks(history, unit, palette)
    table.add_text(f"From the root to each species: {unit.caption}", palette.ink)
    columns = [
        *value_columns([marks.nodes[node] for node in nodes], palette),
        Column("Gained", [marks.nodes[node].gains for node in nodes]),
        Column("Lost", [marks.nodes[node].losses for node in nodes]),
    ]
    names = [
        Name(
            tree.labels[n], palette.muted if tree.children[n] else palette.ink, not tree.children[n]
        )
        for n in nodes
    ]
    table.add_lines(names, columns, draw)
    return table.finish([Key(*entry) for entry in marks.legend if "thick" not in entry[0]])


def ancestors_table(history: History, unit: Unit, table: Table) -> Figure:
    tree, palette, figure = history.tree, table.palette, table.figure
    nodes = [node for node, children in enumerate(tree.children) if children]

    def draw(left: float, right: float, ys: Sequence[float]) -> None:
        place = _scale(history, nodes, unit, table, left, right, ys)
        for node, y in zip(nodes, ys, strict=True):
            estimate = history.nodes[node]
            span = estimate.introns_range or estimate.introns_ci
            end = place(span[0] if span and estimate.introns is None else estimate.introns or 0)
            fill = palette.tint(palette.accent, 0.6 if estimate.introns_determined else 0.25)
            figure.add(Rect(left, y - _BAR / 2, end - left, _BAR, fill))
            if span:
                error_bar(figure, (place(span[0]), y), (place(span[1]), y), palette)

    marks = history_marks(history, unit, palette)
    table.add_text(f"Ancestors: {unit.caption}", palette.ink)
    names = [Name(tree.labels[node], palette.ink) for node in nodes]
    table.add_lines(names, value_columns([marks.nodes[n] for n in nodes], palette), draw)
    return table.finish([Key(*entry) for entry in marks.legend if entry[0][0] in "(["])


def _scale(
    history: History,
    nodes: Sequence[int],
    unit: Unit,
    table: Table,
    left: float,
    right: float,
    ys: Sequence[float],
) -> Callable[[float], float]:
    """Draws the axis. Returns where a number of introns lies on it."""
    most, right = max(highest(history.nodes[node]) for node in nodes) or 1, right - 4

    def place(introns: float) -> float:
        return left + (right - left) * introns / most

    values = table.letters.ticks(most * unit.per_intron, 0.8 * (right - left))
    ticks = [(place(value / unit.per_intron), f"{value:,g}{unit.suffix}") for value in values]
    table.add_axis(ticks, left, right, ys[0] - PITCH / 2)
    return place


def quality_table(quality: Quality, table: Table) -> Figure:
    species, palette = quality.species, table.palette
    colours = palette.loss, palette.tint(palette.accent, 0.55)

    def draw(left: float, right: float, ys: Sequence[float]) -> None:
        per_intron = (right - left) / max(1, *(each.lone for each in species))
        for each, y in zip(species, ys, strict=True):
            for count, colour in ((each.lone, colours[1]), (each.lone_unsupported, colours[0])):
                table.figure.add(Rect(left, y - _BAR / 2, count * per_intron, _BAR, colour))

    def column(title: str, text: Callable[[SpeciesQuality], str]) -> Column:
        return Column(title, [((text(each), palette.ink),) for each in species])

    def swatch(colour: str, x: float, y: float) -> list[Rect]:
        return [Rect(x, y - _BAR / 2, 14, _BAR, colour)]

    columns = [
        column("Lone, unsupported", lambda each: f"{each.lone_unsupported:,} of {each.lone:,}"),
        column("Introns", lambda each: f"{each.introns:,}"),
        column("Un- supported", lambda each: f"{each.unsupported:,}"),
        column("Too short", lambda each: f"{each.short:,}" if each.measured else "–"),
        column("3n: lone", lambda each: _first_share(each.lone_lengths)),
        column("3n: shared", lambda each: _first_share(each.shared_lengths)),
        column("Phases 0/1/2, %", lambda each: _percentages(each.phases)),
        column(
            "Share of ?", lambda s: "–" if s.unknown_share is None else f"{s.unknown_share:.0%}"
        ),
    ]
    caption = quality.describe() + " Simulated data." * quality.simulated
    table.add_text(caption, palette.warning if quality.doubtful else palette.ink, bold=True)
    names = [Name(s.name, palette.warning if s.doubtful else palette.ink, True) for s in species]
    table.add_lines(names, columns, draw)
    return table.finish(
        [
            Key("lone introns, unsupported", palette.ink, partial(swatch, colours[0])),
            Key("other lone introns", palette.ink, partial(swatch, colours[1])),
            Key("3n: introns whose length is a multiple of three", palette.muted),
        ]
    )


def _first_share(counts: Sequence[int]) -> str:
    return f"{counts[0] / sum(counts):.0%}" if any(counts) else "–"


def _percentages(counts: Sequence[int]) -> str:
    return "/".join(f"{100 * n / sum(counts):.0f}" for n in counts) if any(counts) else "–"
