"""How one intron looks: its phase, whether it counts, and what else there is to say of it."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from intronview.core.data.coordinates import CODON
from intronview.core.data.intron import ANNOTATED, REPAIRED
from intronview.core.figures.palette import Palette


class Look(NamedTuple):
    phase: int
    counts: bool = True
    unsupported: bool = False
    unknown: bool = False
    origin: str = ANNOTATED


def paint_intron(
    painter: QPainter, area: QRectF, look: Look, palette: Palette, scale: float
) -> None:
    """Solid if it counts and hollow if not, with a tick a third or two thirds across."""
    phase, counts, edge = look.phase, look.counts, max(round(scale), 1)
    hue = palette.muted if look.unknown else palette.phases[phase]
    painter.fillRect(area, hue)
    if not counts or phase:
        inner = palette.tint(hue, (0.62 if palette.dark else 0.8) if counts else 0.08)
        painter.fillRect(area.adjusted(edge, edge, -edge, -edge), inner)
    if phase:
        left = area.left() + round(area.width() * phase / CODON) - edge
        length = area.height() // 7
        for top in (area.top(), area.bottom() - length):
            painter.fillRect(QRectF(left, top, 2 * edge, length), palette.ink if counts else hue)
    if look.unsupported and not look.unknown:
        _strike_through(painter, area, palette, scale)
    if look.origin != ANNOTATED:
        _frame(painter, area, look.origin, palette, scale)


def paint_unknown(painter: QPainter, area: QRectF, palette: Palette) -> None:
    """Hatching, for whatever is marked as unknown."""
    painter.fillRect(
        area, QBrush(QColor(palette.tint(palette.muted, 0.7)), Qt.BrushStyle.FDiagPattern)
    )


def _strike_through(painter: QPainter, area: QRectF, palette: Palette, scale: float) -> None:
    """It reaches beyond the narrow bar of phase 0, and a pale rim sets it off from any fill."""
    middle, reach = area.center().x(), max(area.width() / 2, area.height() / 3)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    line = QLineF(middle - reach, area.bottom() - 1, middle + reach, area.top() + 1)
    for colour, width in ((palette.paper, 4.5), (palette.loss, 2)):
        painter.setPen(QPen(QColor(colour), width * scale, c=Qt.PenCapStyle.FlatCap))
        painter.drawLine(line)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _frame(painter: QPainter, area: QRectF, origin: str, palette: Palette, scale: float) -> None:
    """Dotted if the user put the intron there; solid if a repair of the gene model did."""
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if origin == REPAIRED:
        painter.setPen(QPen(QColor(palette.gain), 2 * scale))
    else:
        painter.setPen(QPen(QColor(palette.ink), 1.5 * scale, Qt.PenStyle.DotLine))
    painter.drawRect(area.adjusted(-1.5 * scale, 0, 1.5 * scale, 0))
