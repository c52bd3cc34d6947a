"""A figure on screen: laid out for the room it has, and free to pan and zoom."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QPainter, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGraphicsSceneWheelEvent, QGridLayout, QScrollBar, QWidget

from intronview.core.figures.shapes import SMALLEST_READABLE, Figure, Text
from intronview.gui.toolkit.render import paint_shapes

_SMALLEST_WITH_TEXT = 0.35


class _FigureItem(pg.GraphicsObject):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.figure = Figure(0, 0, "#ffffff")
        self._boxes = np.zeros((0, 4))

    def set_figure(self, figure: Figure) -> None:
        self.prepareGeometryChange()
        self.figure = figure
        self._boxes = np.array([shape.box for shape in figure.shapes]).reshape(-1, 4)
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, self.figure.width, self.figure.height)

    def paint(self, painter: QPainter, *_: object) -> None:
        (left, right), (top, bottom) = self.getViewBox().viewRange()
        seen = (self._boxes[:, 2:] >= (left, top)) & (self._boxes[:, :2] <= (right, bottom))
        shapes = [self.figure.shapes[index] for index in np.flatnonzero(seen.all(axis=1)).tolist()]
        if painter.transform().m11() < _SMALLEST_WITH_TEXT:
            shapes = [shape for shape in shapes if not isinstance(shape, Text)]
        paint_shapes(painter, shapes)


class _Box(pg.ViewBox):  # type: ignore[misc]
    wheeled = Signal(object)

    def wheelEvent(self, event: QGraphicsSceneWheelEvent, axis: object = None) -> None:
        self.wheeled.emit(event)
        event.accept()


class FigureView(QWidget):
    clicked = Signal(object)
    """The node under the pointer, or None."""
    double_clicked = Signal()
    hovered = Signal(object)

    def __init__(self, draw: Callable[[tuple[float, float]], Figure | None], to_the_right: bool):
        """`draw` makes the figure for a width and a height."""
        super().__init__()
        self._draw, self._outdated = draw, True
        self._to_the_right = to_the_right
        self._zoom: float | None = None
        """None while the figure is fitted to the room."""
        self.canvas, self._item = pg.GraphicsView(), _FigureItem()
        self._box = _Box(enableMenu=False, invertY=True, defaultPadding=0)
        self._box.disableAutoRange()
        self._box.addItem(self._item, ignoreBounds=True)
        self.canvas.setCentralItem(self._box)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._bars = QScrollBar(Qt.Orientation.Horizontal), QScrollBar()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.canvas, 0, 0)
        grid.addWidget(self._bars[0], 1, 0)
        grid.addWidget(self._bars[1], 0, 1)
        for bar in self._bars:
            bar.valueChanged.connect(
                lambda: self._scroll_to(*(b.value() / self.scale for b in self._bars))
            )
        self._box.sigResized.connect(self._keep_position)
        self._box.sigRangeChangedManually.connect(lambda: self._scroll_to(*self._corner()))
        self._box.wheeled.connect(self._wheel)
        self.canvas.scene().sigMouseClicked.connect(self._click)
        self.canvas.scene().sigMouseMoved.connect(
            lambda point: self.hovered.emit(self._node_at(point))
        )

    @property
    def figure(self) -> Figure:
        return self._item.figure

    @property
    def scale(self) -> float:
        if self._zoom is not None:
            return self._zoom
        whole = self._whole_scale()
        across = (self.width() - self._bars[1].sizeHint().width()) / max(self.figure.width, 1)
        return whole if whole >= SMALLEST_READABLE else min(max(across, SMALLEST_READABLE), 1)

    def refresh(self) -> None:
        self._outdated = not self.isVisible()
        if self.isVisible() and (figure := self._draw((self.width() - 16, self.height()))):
            if figure.width > self.width():  # It will be shrunk, and so has more room downwards.
                shrunk = max(self.width() / figure.width, SMALLEST_READABLE)
                figure = self._draw((self.width() - 16, (self.height() - 16) / shrunk)) or figure
            self._item.set_figure(figure)
            self.canvas.setBackground(figure.paper)
            self._keep_position()

    def set_faded(self, faded: bool) -> None:
        self._item.setOpacity(0.35 if faded else 1)

    def zoom(self, factor: float | None, anchor: QPointF | None = None) -> None:
        """With None, go back to fitting the room."""
        anchor = self._box.viewRect().center() if anchor is None else anchor
        before, (left, top) = self.scale, self._corner()
        self._zoom = factor and min(max(before * factor, self._whole_scale()), 4)
        ratio = before / self.scale
        self._scroll_to(
            anchor.x() - (anchor.x() - left) * ratio, anchor.y() - (anchor.y() - top) * ratio
        )

    def reveal(self, node: int) -> None:
        view = self._box.viewRect()
        for box in [spot.box for spot in self.figure.spots if spot.node == node][:1]:
            left = view.left() if view.left() <= box.left < view.right() - 40 else box.left - 40
            self._scroll_to(left, min(max(view.top(), box.bottom - view.height()), box.top))

    def point_of(self, x: float, y: float) -> QPointF:
        """Where a point of the figure is on the canvas."""
        return QPointF(self.canvas.mapFromScene(self._box.mapViewToScene(QPointF(x, y))))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The menu is about the node under the pointer."""
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.clicked.emit(self._node_at(self.canvas.mapToScene(event.pos())))
        self.customContextMenuRequested.emit(event.pos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self.refresh()

    def _whole_scale(self) -> float:
        return (
            min(
                self.width() / max(self.figure.width, 1),
                self.height() / max(self.figure.height, 1),
                1,
            )
            or 1
        )

    def _corner(self) -> tuple[float, float]:
        (left, _), (top, _) = self._box.viewRange()
        return left, top

    def _keep_position(self) -> None:
        """A figure that no longer fits across keeps its right end, with the tips, in view."""
        left, top = self._corner()
        across = self._bars[0]
        at_the_end = across.value() == across.maximum()
        self._scroll_to(self.figure.width if self._to_the_right and at_the_end else left, top)

    def _scroll_to(self, left: float, top: float) -> None:
        scale, ranges = self.scale, []
        rooms = (self._box.width(), self._box.height())
        sizes = (self.figure.width, self.figure.height)
        for bar, start, room, size, whole in zip(
            self._bars, (left, top), rooms, sizes, (self.width(), self.height()), strict=True
        ):
            overflows = size * scale > whole + 1
            bar.blockSignals(True)
            bar.setVisible(overflows)
            bar.setRange(0, round(size * scale - room) if overflows else 0)
            bar.setPageStep(round(room))
            bar.setSingleStep(20)
            bar.setValue(round(start * scale))
            bar.blockSignals(False)
            ranges.append((bar.value() / scale, (bar.value() + max(room, 1)) / scale))
        self._box.setRange(xRange=ranges[0], yRange=ranges[1], padding=0)

    def _wheel(self, event: QGraphicsSceneWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.2 ** (event.delta() / 120), self._box.mapSceneToView(event.scenePos()))
            return
        across = (
            event.orientation() == Qt.Orientation.Horizontal
            or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        )
        bar = self._bars[0 if across else 1]
        bar.setValue(bar.value() - event.delta() // 2)

    def _node_at(self, scene_point: QPointF) -> int | None:
        if not self.isVisible():  # It is not redrawn then, and may be of an earlier tree.
            return None
        point = self._box.mapSceneToView(scene_point)
        return self.figure.node_at(point.x(), point.y())

    def _click(self, event: Any) -> None:
        self.setFocus()
        if event.double():
            self.double_clicked.emit()
        elif event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(self._node_at(event.scenePos()))
