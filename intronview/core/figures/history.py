"""The views of a history, by name."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from intronview.core.data.tree import Tree
from intronview.core.figures.branches import node_ages
from intronview.core.figures.chart_tables import ancestors_table, lineages_table
from intronview.core.figures.charts import ancestors_figure, contrasting_tips, lineages_figure
from intronview.core.figures.lettering import Lettering
from intronview.core.figures.palette import LIGHT, Palette
from intronview.core.figures.shapes import Figure
from intronview.core.figures.tables import MARGIN, Table
from intronview.core.figures.tree import TreeStyle, tree_figure
from intronview.core.figures.tree_marks import TreeMarks, history_marks, site_marks
from intronview.core.figures.tree_table import tree_table
from intronview.core.figures.units import choose_unit
from intronview.core.history.estimates import History
from intronview.core.history.verdicts import rules_headline

HISTORY_VIEWS = ("tree", "lineages", "ancestors")

_MARGIN = 10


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
    time_unit: float | None = None
    """To draw a dated tree to scale: the million years that a branch of length 1 stands for."""


def history_figure(
    history: History,
    view: HistoryView | None = None,
    palette: Palette = LIGHT,
    size: tuple[float, float] | None = None,
) -> Figure:
    """Without a size to fill, it takes one that suits a page."""
    view = view or HistoryView()
    figure = _figure(history, view, palette, size, Lettering())
    return _with_footnote(figure, history, view, palette, Lettering(), _MARGIN)


def history_in_width(
    history: History, view: HistoryView, width: float, lettering: Lettering
) -> Figure:
    """For print. Where the labels would not fit on the tree, they make a table beside it."""
    unit, table = choose_unit(history, view.unit, view.reference), Table(width, lettering, LIGHT)
    margin = MARGIN
    if view.kind == "lineages":
        figure = lineages_table(history, view.lineages or contrasting_tips(history), unit, table)
    elif view.kind == "ancestors":
        figure = ancestors_table(history, unit, table)
    else:
        figure = _figure(history, view, LIGHT, (width, 26 * len(history.tree.tips) + 50), lettering)
        if figure.width > width + 1e-6:
            figure = _tree_table(history, view, table)
        elif view.time_unit is None:
            figure.width, margin = width, _MARGIN
    if view.simulated and view.kind != "tree":
        lettering.add_paragraph(figure, margin, "simulated data", LIGHT.warning)
    return _with_footnote(figure, history, view, LIGHT, lettering, margin)


def _with_footnote(
    figure: Figure,
    history: History,
    view: HistoryView,
    palette: Palette,
    lettering: Lettering,
    margin: float,
) -> Figure:
    if view.warns and (warning := rules_headline(history.comparison)):
        lettering.add_paragraph(figure, margin, warning, palette.warning, bold=True)
        figure.height += margin
    return figure


def _figure(
    history: History,
    view: HistoryView,
    palette: Palette,
    size: tuple[float, float] | None,
    lettering: Lettering,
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
    width, height = size or (max(900, 130 * _depth(tree) + 300), 26 * len(tree.tips) + 50)
    if view.time_unit is not None:
        return _tree_table(history, view, Table(width, lettering, palette))
    selected = tree.names.index(view.selected) if view.selected in tree.names else None
    collapsed, note = _collapsed(tree, view), _note(view)
    style = TreeStyle(palette, width, height, collapsed, selected, note, lettering)
    return tree_figure(tree, _marks(history, view, palette), style)


def _tree_table(history: History, view: HistoryView, table: Table) -> Figure:
    tree = history.tree
    ages = [] if view.time_unit is None else node_ages(tree, view.time_unit)
    marks = _marks(history, view, table.palette, ages)
    return tree_table(tree, marks, table, _collapsed(tree, view), ages, _note(view))


def _marks(
    history: History, view: HistoryView, palette: Palette, ages: Sequence[float] = ()
) -> TreeMarks:
    if view.site is not None:
        return site_marks(history, view.site, palette)
    return history_marks(history, choose_unit(history, view.unit, view.reference), palette, ages)


def _collapsed(tree: Tree, view: HistoryView) -> set[int]:
    return {node for node, name in enumerate(tree.names) if node and name in view.collapsed}


def _note(view: HistoryView) -> str:
    return "simulated data" if view.simulated else ""


def _depth(tree: Tree) -> int:
    depths = [0]
    for parent in tree.parents[1:]:
        depths.append(depths[parent] + 1)
    return max(depths)
