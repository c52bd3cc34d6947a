"""Domains in the alignment: a line under the residues of each, in the colour of its kind."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from intronview.core.data.family import Family
from intronview.core.figures.domain_colours import domain_columns
from intronview.gui.state.viewport import Viewport

_SHARE_OF_ROW = 1 / 6


def paint_domains(painter: QPainter, family: Family, view: Viewport) -> None:
    screen = QRectF(0, 0, view.width, view.height)
    thickness = max(round(_SHARE_OF_ROW * view.row_height), 1)
    for index in view.visible_rows() if family.domains else ():
        for _, columns, colour in domain_columns(family, index):
            area = view.area(range(index, index + 1), columns)
            area.setTop(area.bottom() - thickness)
            painter.fillRect(area.intersected(screen), QColor(colour))


def describe_domains(family: Family, index: int, column: int) -> list[str]:
    """Those that a cell lies in."""
    return [
        domain.name for domain, columns, _ in domain_columns(family, index) if column in columns
    ]
