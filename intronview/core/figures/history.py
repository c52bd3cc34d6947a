"""The views of a history, by name."""

import textwrap
from collections.abc import Collection
from dataclasses import dataclass

from intronview.core.data.tree import Tree
from intronview.core.figures.charts import ancestors_figure, contrasting_tips, lineages_figure
from intronview.core.figures.palette import LIGHT, Palette
from intronview.core.figures.shapes import Figure, Text, stacked, text_width
from intronview.core.figures.tree import TreeStyle, tree_figure
from intronview.core.figures.tree_marks import history_marks, site_marks
from intronview.core.figures.units import choose_unit
from intronview.core.history.estimates import History
from intronview.core.history.verdicts import rules_headline

HISTORY_VIEWS = ("tree", "lineages", "ancestors")

_MARGIN, _LINE = 10, 15


@dataclass(frozen=True)
class HistoryView:
    kind: str = "tree"
    unit: str = "density"
    reference: str = ""
    """The species that is 100%."""
    lineages: tuple[str, ...] = ()
    """By default, those of the richest species and the poorest."""
    site: int | None = None
    """A column of the table, for the tree to show instead of the totals."""
    collapsed: Collection[str] = ()
    selected: str | None = None
    simulated: bool = False
    warns: bool = True
    """Whether to say that the rules disagree. The window and the report say it beside it."""


def history_figure(
    history: History,
    view: HistoryView | None = None,
    palette: Palette = LIGHT,
    size: tuple[float, float] | None = None,
) -> Figure:
    """Without a size to fill, it takes one that suits a page."""
    view = view or HistoryView()
    figure = _figure(history, view, palette, size)
    if view.warns and (warning := rules_headline(history.comparison)):
        return stacked([figure, _footnote(warning, figure.width, palette)])
    return figure


def _footnote(text: str, width: float, palette: Palette) -> Figure:
    room = 0.9 * (width - 2 * _MARGIN) / text_width(text, bold=True)
    lines = textwrap.wrap(text, max(int(room * len(text)), 1))
    figure = Figure(width, _LINE * len(lines) + _MARGIN, palette.paper)
    for index, line in enumerate(lines):
        figure.add(Text(_MARGIN, _LINE * (index + 0.5), line, palette.warning, bold=True))
    return figure


def _figure(
    history: History, view: HistoryView, palette: Palette, size: tuple[float, float] | None
) -> Figure:
    tree = history.tree
    unit = choose_unit(history, view.unit, view.reference)
    if view.kind == "lineages":
        tips = view.lineages or contrasting_tips(history)
        room = size or (900, 300 + 34 * len(tips))
        return lineages_figure(history, tips, unit, palette, *room)
    if view.kind == "ancestors":
        room = size or (700, 60 + 22 * (len(tree) - len(tree.tips)))
        return ancestors_figure(history, unit, palette, *room)
    if view.site is None:
        marks = history_marks(history, unit, palette)
    else:
        marks = site_marks(history, view.site, palette)
    nodes = {name: node for node, name in enumerate(tree.names)}
    width, height = size or (max(900, 130 * _depth(tree) + 300), 26 * len(tree.tips) + 50)
    collapsed = {nodes[name] for name in view.collapsed if name in nodes} - {0}
    selected = nodes.get(view.selected or "")
    note = "simulated data" if view.simulated else ""
    return tree_figure(tree, marks, TreeStyle(palette, width, height, collapsed, selected, note))


def _depth(tree: Tree) -> int:
    depths = [0]
    for parent in tree.parents[1:]:
        depths.append(depths[parent] + 1)
    return max(depths)
