"""A structure figure on screen. Its legend and axes stay in view while the rows scroll."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea

from intronview.core.base.arrays import Array
from intronview.core.figures.shapes import TEXT_SIZE, Box, Figure
from intronview.core.figures.structure.layout import StructureLayout
from intronview.core.figures.structure.panels import Target
from intronview.gui.state.cursor import Selection
from intronview.gui.toolkit.render import paint_shapes
from intronview.gui.toolkit.theme import translucent

_MOST_PINNED = 0.4
"""Of the height. A taller head scrolls away with the rows."""


class Drawn(NamedTuple):
    layout: StructureLayout
    figure: Figure
    targets: Sequence[Target]
    shape_boxes: Array
    target_boxes: Array

    @classmethod
    def of(cls, layout: StructureLayout) -> "Drawn":
        figure, targets = layout.draw()
        boxes = (np.array([each.box for each in part]) for part in (figure.shapes, targets))
        return cls(layout, figure, targets, *boxes)


class StructureCanvas(QAbstractScrollArea):
    clicked = Signal(object, object)
    """The target or None, and the modifier keys."""
    double_clicked = Signal()
    hovered = Signal(object)
    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.drawn: Drawn | None = None
        self._selection = Selection()
        self.setFrameShape(self.Shape.NoFrame)
        # Were it to come and go, each layout would call for another.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setMouseTracking(True)
        self.setAccessibleName("Gene structures")

    @property
    def room(self) -> float:
        """The width to lay a figure out for, so that its text is as large as the interface's."""
        return self.viewport().width() * TEXT_SIZE / max(self.fontInfo().pixelSize(), TEXT_SIZE)

    @property
    def scale(self) -> float:
        return self.viewport().width() / self.drawn.figure.width if self.drawn else 1

    def show_drawn(self, drawn: Drawn | None) -> None:
        self.drawn = drawn
        self._set_range()
        self.viewport().update()

    def show_selection(self, selection: Selection) -> None:
        self._selection = selection
        self.viewport().update()

    def reveal(self, row: int) -> None:
        if self.drawn and (box := self._row_boxes().get(row)):
            bar, scale = self.verticalScrollBar(), self.scale
            least = box.bottom * scale - self.viewport().height()
            bar.setValue(round(min(max(bar.value(), least), (box.top - self._pinned()) * scale)))

    def point_of(self, x: float, y: float) -> QPoint:
        """Where a point of the rows is in the viewport."""
        return QPointF(x * self.scale, y * self.scale - self.verticalScrollBar().value()).toPoint()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.drawn is None:
            return
        pinned, bottom = self._pinned(), self.viewport().height() / self.scale
        scrolled = self.verticalScrollBar().value() / self.scale
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(self.drawn.figure.paper))
            painter.scale(self.scale, self.scale)
            self._paint_band(painter, self.drawn, 0, pinned)
            painter.translate(0, -scrolled)
            self._paint_band(painter, self.drawn, scrolled + pinned, scrolled + bottom)
            self._paint_selection(painter, self.drawn)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_range()
        if event.size().width() != event.oldSize().width():
            self.resized.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        target = self._target_at(event.position())
        is_selected = target is not None and set(target.rows) <= set(self._selection.rows)
        # A menu is about the selection, if it is called up within it.
        if event.button() == Qt.MouseButton.LeftButton or not is_selected:
            self.clicked.emit(target, event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._target_at(event.position()):
            self.double_clicked.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.hovered.emit(self._target_at(event.position()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.customContextMenuRequested.emit(event.pos())

    def _pinned(self) -> float:
        head = self.drawn.layout.top if self.drawn else 0
        return head if head * self.scale < _MOST_PINNED * self.viewport().height() else 0

    def _set_range(self) -> None:
        bar, room = self.verticalScrollBar(), self.viewport().height()
        height = self.drawn.figure.height * self.scale if self.drawn else 0
        bar.setRange(0, max(round(height - room), 0))
        bar.setPageStep(round(room - self._pinned() * self.scale))
        bar.setSingleStep(20)

    def _row_boxes(self) -> dict[int, Box]:
        """The targets of whole rows come first."""
        assert self.drawn is not None
        rows = self.drawn.targets[: len(self.drawn.layout.content.order)]
        return {target.rows[0]: target.box for target in rows}

    def _paint_band(self, painter: QPainter, drawn: Drawn, top: float, bottom: float) -> None:
        painter.setClipRect(QRectF(0, top, drawn.figure.width, bottom - top))
        seen = (drawn.shape_boxes[:, 3] >= top - 1) & (drawn.shape_boxes[:, 1] <= bottom + 1)
        paint_shapes(painter, (drawn.figure.shapes[i] for i in np.flatnonzero(seen).tolist()))

    def _paint_selection(self, painter: QPainter, drawn: Drawn) -> None:
        palette, (rows, _, offset), boxes = drawn.layout.palette, self._selection, self._row_boxes()
        for box in filter(None, map(boxes.get, rows)):
            painter.fillRect(_rectangle(box), translucent(palette.accent, 0.14))
        painter.setPen(QColor(palette.ink))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for target in drawn.targets if offset is not None else ():
            if (target.rows, target.offset) == (rows[:1], offset):
                painter.drawEllipse(_rectangle(target.box).adjusted(-2, -2, 2, 2))

    def _target_at(self, point: QPointF) -> Target | None:
        if self.drawn is None or point.y() < self._pinned() * self.scale:
            return None
        place = np.array([point.x(), point.y() + self.verticalScrollBar().value()]) / self.scale
        boxes = self.drawn.target_boxes
        hits = np.flatnonzero(((boxes[:, :2] <= place) & (place <= boxes[:, 2:])).all(axis=1))
        if not len(hits):
            return None
        # The smallest thing there, and of introns that crowd, the nearest.
        sizes = boxes[hits, 2] - boxes[hits, 0]
        distances = np.abs((boxes[hits, :2] + boxes[hits, 2:]) / 2 - place).sum(axis=1)
        return self.drawn.targets[int(hits[np.lexsort((distances, sizes.round(3)))[0]])]


def _rectangle(box: Box) -> QRectF:
    return QRectF(QPointF(box.left, box.top), QPointF(box.right, box.bottom))
