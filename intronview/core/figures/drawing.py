"""Any figure of a project, by its name."""

from collections.abc import Sequence
from numbers import Real

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, ignore_warning, python_warning
from intronview.core.base.progress import Progress, no_progress
from intronview.core.curation.quality import assess_quality
from intronview.core.data.family import Family
from intronview.core.figures.alignment import alignment_pages
from intronview.core.figures.chart_tables import quality_table
from intronview.core.figures.excerpt import Excerpt
from intronview.core.figures.history import (
    HISTORY_VIEWS,
    HistoryView,
    history_figure,
    history_in_width,
)
from intronview.core.figures.page import PageSetup
from intronview.core.figures.pages import Pages
from intronview.core.figures.palette import LIGHT
from intronview.core.figures.quality import quality_figure
from intronview.core.figures.residues import SCHEMES
from intronview.core.figures.structure.pages import structure_pages
from intronview.core.figures.structure.style import StructureStyle
from intronview.core.figures.tables import Table
from intronview.core.figures.units import UNITS
from intronview.core.history.estimates import History
from intronview.core.project.fitting import fit_project
from intronview.core.project.project import Project
from intronview.core.project.robustness import compare_rules

ALIGNMENT, STRUCTURES, QUALITY = "alignment", "structures", "quality"
VIEWS = (ALIGNMENT, STRUCTURES, *HISTORY_VIEWS, QUALITY)


def draw_figure(
    project: Project,
    view: str | None = None,
    *,
    setup: PageSetup | None = None,
    family: str | None = None,
    rows: Sequence[str] = (),
    columns: range | None = None,
    colours: str = "clustal",
    style: StructureStyle | None = None,
    history: History | None = None,
    unit: str = "density",
    species: Sequence[str] = (),
    time_unit: float | None = None,
    warn: Warn = python_warning,
) -> Pages:
    """Draw a figure. A notebook shows the result, and its `svg()` is the text of an SVG file.

    `intronview.pictures.save_figure` writes it as PDF or PNG too.

    Args:
        project: The data.
        view: "alignment" or "structures", of one family; "tree", "lineages" or "ancestors", of
            the history; or "quality". By default the structures of a family with a gene tree or
            domains, or else the tree if there is one, or else the alignment.
        setup: The width and the type in print. Without it, the figure takes the room it likes.
        family: The name of the one to draw; by default the first.
        rows: The names of its rows to draw; by default the included ones.
        columns: Its columns to draw, counted from 0.
        colours: Of residues: "clustal", "property", "conservation" or "none".
        style: What the structures show.
        history: Without it, the project is fitted. Give `fit_gene_tree`'s to draw a gene tree.
        unit: At the nodes: "density", "counts", or "percent" of the first of `species`.
        species: The lineages to follow.
        time_unit: Draws a dated tree to scale, with gains and losses per million years. It is
            the million years that a branch of length 1 stands for: usually 1.
        warn: Told if the text had to shrink.

    >>> figure = draw_figure(example_project(), "structures", setup=PageSetup(85, font_size=6))
    >>> 'width="85mm"' in figure.svg()
    True
    """
    checks.instance(project, Project, "the project")
    checks.optional(setup, PageSetup, "the setup")
    checks.optional(style, StructureStyle, "the style")
    checks.optional(history, History, "the history")
    checks.optional(columns, range, "the columns")
    if columns is not None and not (columns and columns.start >= 0 and columns.step == 1):
        raise InputError(f"the columns cannot be {columns}", "Give some, as range(100, 160).")
    if time_unit is not None and not (isinstance(time_unit, Real) and 0 < time_unit < 1e9):
        raise InputError(f"the time unit cannot be {time_unit!r}", "Give million years, as 1.")
    rows, tips = checks.instances(rows, str, "the rows"), checks.instances(species, str, "species")
    view = view or usual_view(project, family, bool(rows or columns), style is not None)
    for value, choices in ((view, VIEWS), (colours, SCHEMES), (unit, UNITS)):
        checks.one_of(value, choices)
    if view == QUALITY:
        return quality_pages(project, setup, warn)
    if view in HISTORY_VIEWS:
        history = history or compare_rules(project, fit_project(project))
        shown = HistoryView(
            view, unit, "".join(tips[:1]), tips, simulated=project.simulated, time_unit=time_unit
        )
        return history_pages(history, shown, setup, warn)
    chosen = family_to_draw(project, family)
    excerpt = Excerpt([chosen.row_index(name) for name in dict.fromkeys(rows)], columns, colours)
    return family_pages(project, chosen, view, excerpt, style, setup, warn)


def usual_view(project: Project, family: str | None, is_part: bool, is_styled: bool) -> str:
    """`is_part` says that rows or columns were chosen."""
    if family or len(project.families) == 1:
        chosen = family_to_draw(project, family)
        is_styled = is_styled or bool(chosen.tree or chosen.domains)
    if is_styled:
        return STRUCTURES
    return "tree" if (project.tree or project.table) and not (family or is_part) else ALIGNMENT


def family_to_draw(project: Project, name: str | None) -> Family:
    if name:
        return project.family(name)
    if not project.families:
        raise InputError("there are no alignments in it", "Give proteins.", source=project.name)
    return min(project.families, key=lambda family: (family.excluded, not family.aligned))


def family_pages(
    project: Project,
    family: Family,
    view: str,
    excerpt: Excerpt,
    style: StructureStyle | None,
    setup: PageSetup | None,
    warn: Warn = ignore_warning,
) -> Pages:
    if view == ALIGNMENT:
        return alignment_pages(family, project.settings, excerpt, setup, warn)
    return structure_pages(project, family, excerpt, style, setup, warn)


def history_pages(
    history: History, view: HistoryView, setup: PageSetup | None, warn: Warn = ignore_warning
) -> Pages:
    if setup is None:
        return Pages.of(history_figure(history, view))
    figure = history_in_width(history, view, setup.units(setup.width), setup.lettering)
    return setup.printed(Pages.of(figure), warn)


def quality_pages(
    project: Project,
    setup: PageSetup | None,
    warn: Warn = ignore_warning,
    progress: Progress = no_progress,
) -> Pages:
    quality = assess_quality(project, progress)
    if not quality.species:
        raise InputError("no row has known introns", "Give alignments with introns.")
    if setup is None:
        return Pages.of(quality_figure(quality))
    figure = quality_table(quality, Table(setup.units(setup.width), setup.lettering, LIGHT))
    return setup.printed(Pages.of(figure), warn)
