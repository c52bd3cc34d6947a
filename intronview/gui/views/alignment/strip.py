"""What the parts of the alignment view have in common."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import (
    QColor,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from intronview.core.figures.palette import Palette
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.messages import Messages
from intronview.gui.state.scene import Scene, SceneModel
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.theme import Theme

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
SMALL_TEXT = 11

_NOTCH = 120
_PIXELS_PER_NOTCH = 54


class StripState(NamedTuple):
    """What the strips share, so that they show the same thing and move together."""

    cursor: Cursor
    scene_model: SceneModel
    viewport: Viewport
    messages: Messages
    theme: Theme


class Strip(QWidget):
    """Repaints with the scene and the viewport, and scrolls and zooms with the wheel."""

    def __init__(self, state: StripState):
        super().__init__(mouseTracking=True)
        self._cursor, self._scene_model, self.view, self._messages, self._theme = state
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._unspent_zoom = 0
        for signal in (
            state.scene_model.changed,
            state.viewport.changed,
            state.cursor.selection_changed,
            state.theme.changed,
        ):
            signal.connect(self.update)

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, scene = self._theme.palette, self._scene_model.scene
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.paper))
            if scene is not None:
                self.draw(painter, scene, palette)

    def wheelEvent(self, event: QWheelEvent) -> None:
        view, keys = self.view, event.modifiers()
        if keys & Qt.KeyboardModifier.ControlModifier:
            self._unspent_zoom += event.angleDelta().y()
            steps = int(self._unspent_zoom / _NOTCH)
            self._unspent_zoom -= steps * _NOTCH
            view.zoom(steps, event.position())
            return
        turn = event.angleDelta() * (_PIXELS_PER_NOTCH * view.scale / _NOTCH)
        across, down = turn.x(), turn.y()
        if not across and (keys & Qt.KeyboardModifier.ShiftModifier or not view.max_top):
            across, down = 2 * down, 0
        view.scroll_to(view.left - across, view.top - down)


def resize_font(owner: QPainter | QWidget, pixels: int) -> None:
    font = owner.font()
    font.setPixelSize(pixels)
    owner.setFont(font)
