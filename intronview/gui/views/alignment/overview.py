"""The whole family as exon bars, with the visible part framed."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPen

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import GAP_BYTE
from intronview.core.data.column_counts import all_sites, padded_text
from intronview.core.data.coordinates import (
    nucleotides,
    phase_of,
)
from intronview.core.data.row import Row
from intronview.core.figures.palette import Palette
from intronview.gui.state.scene import Scene
from intronview.gui.views.alignment.pixels import colour_table, indexed_image
from intronview.gui.views.alignment.strip import Strip, StripState

_EXON, _EXON_IN_BLOCK, _INTRON = 1, 2, 3


class Overview(Strip):
    def __init__(self, state: StripState):
        super().__init__(state)
        self.setFixedHeight(24)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("The whole family. Click or drag to go there.")
        self._drawn: tuple[object, ...] = ()
        self._image = QImage()
        self._lines: dict[int, tuple[tuple[Row, ...], Array]] = {}
        state.cursor.switched.connect(self._lines.clear)

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        view = self.view
        size = round(self.width() * view.scale), round((self.height() - 2) * view.scale)
        if self._drawn != (scene, palette, size, view.lines):
            self._drawn = (scene, palette, size, view.lines)
            exons = palette.tint(palette.muted, 0.2), palette.tint(palette.block, 0.4)
            table = colour_table([palette.paper, *exons, *palette.phases])
            self._image = indexed_image(self._picture(scene, *size), table)
        painter.drawImage(QRectF(0, 1, self.width(), self.height() - 2), self._image)
        across = self.width() / max(view.columns * view.column_width, 1)
        down = self.height() / max(len(view.lines) * view.row_height, 1)
        frame = QRectF(
            view.left * across,
            view.top * down,
            max(view.width * across, 3),
            max(view.height * down, 3),
        )
        painter.setPen(QPen(QColor(palette.ink), 1))
        painter.drawRect(frame.intersected(QRectF(self.rect())).adjusted(0.5, 0.5, -0.5, -0.5))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            point, view = event.position(), self.view
            view.centre_on(
                point.y() / self.height() * len(view.lines), point.x() / self.width() * view.columns
            )

    def _picture(self, scene: Scene, width: int, height: int) -> Array:
        """A line's exons are those of one row, but its introns are those of all the rows in it."""
        family = scene.family
        rows = family.rows
        if len(self.view.lines) < len(rows):
            rows = tuple(rows[row] for row in self.view.lines)
        lines = min(len(rows), height)
        firsts = (np.arange(lines + 1) * len(rows) // lines).tolist()
        columns = np.arange(width) * family.width // width
        text = padded_text([rows[first] for first in firsts[:-1]], family.width)
        filled = np.frombuffer(text, np.uint8).reshape(lines, -1)[:, columns] != GAP_BYTE
        picture = filled * np.where(scene.inside[columns], _EXON_IN_BLOCK, _EXON).astype(np.uint8)
        for line in range(lines):
            sites = self._sites(line, rows[firsts[line] : firsts[line + 1]])
            xs = (sites * width // nucleotides(family.width))[:, None] + np.arange(
                round(2 * self.view.scale)
            )
            picture[line, xs.clip(max=width - 1)] = (_INTRON + phase_of(sites))[:, None]
        thickness = height // lines
        picture = picture.repeat(thickness, axis=0)
        if thickness > 2:
            picture[thickness - 1 :: thickness] = 0
        return np.asarray(picture[np.arange(height) * len(picture) // height])

    def _sites(self, line: int, rows: tuple[Row, ...]) -> Array:
        """Remembered for each line, so that an edit to a large family recounts one."""
        known = self._lines.get(line)
        if known is None or known[0] != rows:
            known = self._lines[line] = rows, np.flatnonzero(np.bincount(all_sites(rows)[1]))
        return known[1]
