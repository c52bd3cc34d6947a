"""What the marks in the alignment mean. The rarer ones are listed where a family has them."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.intron import CORRECTED, REPAIRED
from intronview.gui.state.scene import SceneModel
from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import tooltip
from intronview.gui.views.alignment.intron_marks import Look, paint_intron, paint_unknown
from intronview.gui.views.alignment.strip import LEFT, SMALL_TEXT, resize_font

_USUAL = {
    "phase 0": Look(0),
    "1": Look(1),
    "2": Look(2),
    "not counted": Look(1, counts=False),
    "unsupported": Look(1, counts=False, unsupported=True),
}
_RARE = {
    "unknown": Look(1, counts=False, unknown=True),
    CORRECTED: Look(1, origin=CORRECTED),
    REPAIRED: Look(1, origin=REPAIRED),
}
_MOST_ROWS_TO_SEARCH = 500
_SAMPLE, _GAP = 17, 9


class Legend(QWidget):
    def __init__(self, scene_model: SceneModel, theme: Theme):
        super().__init__()
        self._scene_model = scene_model
        self._theme = theme
        self.entries = _USUAL
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        resize_font(self, SMALL_TEXT)
        self.setToolTip(
            tooltip(
                "Phase 0 lies between two codons; phases 1 and 2 lie after a codon's first or "
                "second nucleotide.\nSolid introns count on the tree; hollow ones do not.\n"
                "Struck through: unsupported, as its row aligns badly beside it. Point at it for "
                "the reason.\nHatched: marked as unknown.\nDotted frame: corrected by hand.\n"
                "Green frame: repaired from the genome."
            )
        )
        scene_model.changed.connect(self._choose_entries)

    def sizeHint(self) -> QSize:
        text = sum(map(self.fontMetrics().horizontalAdvance, self.entries))
        return QSize(text + len(self.entries) * (_SAMPLE + _GAP), 20)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, left = self._theme.palette, 0
        with QPainter(self) as painter:
            for text, look in self.entries.items():
                sample = QRectF(left + 2, 2, 11, 16) if look.phase else QRectF(left + 7, 2, 4, 16)
                paint_intron(painter, sample, look, palette, 1)
                if look.unknown:
                    paint_unknown(painter, sample, palette)
                left += _SAMPLE
                painter.setPen(QColor(palette.ink))
                painter.drawText(QRectF(left, 0, 200, 20), LEFT, text)
                left += self.fontMetrics().horizontalAdvance(text) + _GAP

    def _choose_entries(self) -> None:
        scene = self._scene_model.scene
        entries = _USUAL | (_rare_entries(scene.family) if scene else {})
        if entries != self.entries:
            self.entries = entries
            self.updateGeometry()
            self.update()


@cached_per_family
def _rare_entries(family: Family) -> dict[str, Look]:
    if len(family.rows) > _MOST_ROWS_TO_SEARCH:
        return _RARE
    found = {intron.origin for row in family.rows for intron in row.intron_records}
    found |= {"unknown" for row in family.rows if row.unknown_offsets}
    return {text: look for text, look in _RARE.items() if text in found}
