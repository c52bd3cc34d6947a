"""The structure figure, for a file."""

from intronview.core.base.errors import Warn, ignore_warning
from intronview.core.data.family import Family
from intronview.core.figures.excerpt import Excerpt
from intronview.core.figures.page import A4, A4_MARGIN, PageSetup
from intronview.core.figures.pages import Pages
from intronview.core.figures.structure.content import structure_content
from intronview.core.figures.structure.layout import PITCH, Room, StructureLayout
from intronview.core.figures.structure.style import StructureStyle
from intronview.core.project.project import Project

_ROWS_ON_A4, _PITCH_ON_A4 = 58, 16
_LONGEST_PAGE = 4500
"""In mm, for the rows. PDF allows little more."""


def structure_pages(
    project: Project,
    family: Family,
    excerpt: Excerpt,
    style: StructureStyle | None = None,
    setup: PageSetup | None = None,
    warn: Warn = ignore_warning,
) -> Pages:
    """Without a setup, on A4; though a tree is not cut up for that."""
    content = structure_content(project, family, style or StructureStyle(), excerpt)
    if setup is None:
        room = Room(A4[0], A4_MARGIN, title=family.name, pitch=_PITCH_ON_A4)
        room = room if content.tree else room._replace(rows_per_page=_ROWS_ON_A4)
        return StructureLayout(content, room).pages()
    most = int(setup.units(_LONGEST_PAGE) / PITCH)
    room = Room(setup.units(setup.width), rows_per_page=most, lettering=setup.lettering)
    return setup.printed(StructureLayout(content, room).pages(), warn)
