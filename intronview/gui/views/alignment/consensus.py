"""The consensus, as a line that stays under the rows."""

import numpy as np
from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from intronview.core.data.consensus import consensus
from intronview.core.figures.palette import Palette
from intronview.gui.state.scene import Scene
from intronview.gui.views.alignment.pixels import draw_letters
from intronview.gui.views.alignment.strip import Strip, StripState


class Consensus(Strip):
    def __init__(self, state: StripState):
        super().__init__(state)
        self.setFixedHeight(15)
        self.setAccessibleName("Consensus")

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        view, columns = self.view, self.view.visible_columns()
        painter.fillRect(self.rect(), QColor(palette.panel))
        painter.fillRect(0, 0, self.width(), 1, QColor(palette.line))
        if scene.scores is None or not columns or not view.shows_letters:
            return
        text = consensus(scene.family)[columns.start : columns.stop].encode()
        if not text:
            return
        letters = np.frombuffer(text, np.uint8)[None]
        size = len(text) * int(view.column_width), round((self.height() - 1) * view.scale)
        painter.scale(1 / view.scale, 1 / view.scale)
        area = QRect(view.x(columns.start), round(view.scale), *size)
        draw_letters(painter, area, letters, letters >= ord("a"), (palette.ink, palette.muted))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        scene, column = self._scene_model.scene, int(self.view.locate(event.position())[1])
        text = ""
        if scene is not None and scene.scores is not None and 0 <= column < scene.family.width:
            tally, letter = scene.family.tally(), consensus(scene.family)[column]
            counts = tally.residues[:, column]
            what, rows = (
                ("a gap", tally.rows - counts.sum())
                if letter == "-"
                else (letter.upper(), counts.max())
            )
            text = f"column {column + 1:,} · {what} in {rows:,} of {tally.rows:,} rows"
        self._messages.show_hover(text)
