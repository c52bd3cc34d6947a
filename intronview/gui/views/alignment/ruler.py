"""The ruler above the cells, with the bands of the kept columns."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QMouseEvent, QPainter

from intronview.core.data.settings import BLOCKS
from intronview.core.figures.palette import Palette
from intronview.core.figures.shapes import round_steps
from intronview.gui.state.cursor import Selection
from intronview.gui.state.scene import Scene
from intronview.gui.views.alignment.strip import SMALL_TEXT, Strip, StripState, resize_font


class Ruler(Strip):
    """Column numbers over the kept columns' bands. Dragging along it selects whole columns."""

    def __init__(self, state: StripState):
        super().__init__(state)
        self.setFixedHeight(27)
        self._anchor = 0

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        view, columns = self.view, self.view.visible_columns()
        resize_font(painter, SMALL_TEXT)
        painter.setPen(QColor(palette.muted))
        step = max(int(round_steps(64 * view.scale / view.column_width, 1)[1]), 1)
        for number in range(max(columns.start // step, 1) * step, columns.stop + 1, step):
            x = view.x(number - 0.5) / view.scale
            if 18 <= x <= self.width() - 18:
                painter.drawText(
                    QRectF(x - 40, 0, 80, 14), Qt.AlignmentFlag.AlignCenter, f"{number:,}"
                )
            painter.fillRect(QRectF(int(x), 14, 1, 3), QColor(palette.muted))

        def band(start: int, stop: int) -> QRectF:
            area = view.area(range(0), range(max(start, columns.start), min(stop, columns.stop)))
            return QRectF(area.left() / view.scale, 18, area.width() / view.scale, 7)

        for start, stop in scene.blocks.ranges if scene.blocks else ():
            if start < columns.stop and stop > columns.start:
                painter.fillRect(band(start, stop), QColor(palette.block))
        for start, stop, include in scene.family.masks:
            if start < columns.stop and stop > columns.start:
                hatch = QBrush(
                    QColor(palette.ink if include else palette.loss), Qt.BrushStyle.DiagCrossPattern
                )
                painter.fillRect(band(start, stop), hatch)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._anchor = self._column_at(event.position())
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        scene = self._scene_model.scene
        column = self._column_at(event.position())
        if scene is None:
            return
        if event.buttons() & Qt.MouseButton.LeftButton and scene.proposal is None:
            first, last = sorted((min(self._anchor, self.view.columns - 1), column))
            self._cursor.select(Selection(tuple(range(self.view.rows)), range(first, last + 1)))
        parts = [f"column {column + 1:,}"]
        if scene.blocks and (index := scene.blocks.index_at(column)) is not None:
            start, stop = scene.blocks.ranges[index]
            is_block = scene.verdict is not None and scene.verdict.rule == BLOCKS
            what = f"block {index + 1}" if is_block else "kept"
            parts.append(f"{what}, columns {start + 1:,}–{stop:,}")
        for start, stop, include in scene.family.masks:
            if start <= column < stop:
                parts.append(f"forced {'in' if include else 'out'} by hand")
        self._messages.show_hover(" · ".join(parts))

    def _column_at(self, point: QPointF) -> int:
        return max(min(int(self.view.locate(point)[1]), self.view.columns - 1), 0)
