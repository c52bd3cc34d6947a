"""What the marks in the alignment mean."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import tooltip
from intronview.gui.views.alignment.painting import paint_correction, paint_intron
from intronview.gui.views.alignment.strip import LEFT, SMALL_TEXT, resize_font


class Legend(QWidget):
    _ENTRIES = ("phase 0", "phase 1", "phase 2", "outside blocks", "corrected", "block")
    _SAMPLE = 17
    _GAP = 9

    def __init__(self, theme: Theme):
        super().__init__()
        self._theme = theme
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        resize_font(self, SMALL_TEXT)
        self.setToolTip(
            tooltip(
                "Phase 0 lies between two codons; phases 1 and 2 lie after a codon's first or "
                "second nucleotide. Solid introns are inside a conserved block and count on the "
                "tree; hollow ones do not. A dotted frame marks one that you corrected."
            )
        )

    def sizeHint(self) -> QSize:
        text = sum(map(self.fontMetrics().horizontalAdvance, self._ENTRIES))
        return QSize(text + len(self._ENTRIES) * (self._SAMPLE + self._GAP), 20)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, left = self._theme.palette, 0
        with QPainter(self) as painter:
            for index, text in enumerate(self._ENTRIES):
                sample = QRectF(left + 7, 2, 4, 16) if index == 0 else QRectF(left + 2, 2, 11, 16)
                if text == "block":
                    painter.fillRect(QRectF(left, 7, 14, 7), QColor(palette.block))
                else:
                    paint_intron(
                        painter,
                        sample,
                        index if index < 3 else 1,
                        text != "outside blocks",
                        palette,
                        1,
                    )
                if text == "corrected":
                    paint_correction(painter, sample, palette, 1)
                left += self._SAMPLE
                painter.setPen(QColor(palette.ink))
                painter.drawText(QRectF(left, 0, 200, 20), LEFT, text)
                left += self.fontMetrics().horizontalAdvance(text) + self._GAP
