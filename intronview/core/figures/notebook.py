"""What a family and a history look like as the value of a notebook's cell."""

from intronview.core.data.family import Family
from intronview.core.data.settings import Settings
from intronview.core.figures.alignment import Excerpt, alignment_pages
from intronview.core.figures.history import history_figure
from intronview.core.figures.structure.pages import structure_pages
from intronview.core.figures.svg import to_svg
from intronview.core.history.estimates import History
from intronview.core.project.project import Project

_MOST_CELLS = 15_000
"""A larger family shows as bars, without its residues."""
_MOST_ROWS = 60


def family_svg(family: Family) -> str:
    """With its blocks at the default settings. Of a large family, the first rows."""
    rows = [index for index, row in enumerate(family.rows) if not row.excluded][:_MOST_ROWS]
    if len(rows) < len(family.included_rows):
        title = f"{family.name}: {len(rows)} of {len(family.included_rows):,} rows"
        family = family.with_marks(name=title)
    if len(rows) * family.width > _MOST_CELLS:
        return structure_pages(Project(), family, Excerpt(rows)).svg()
    return alignment_pages(family, Settings(), Excerpt(rows)).svg()


def history_svg(history: History) -> str:
    return to_svg(history_figure(history))
