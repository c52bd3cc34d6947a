"""The names beside the cells, and selecting rows by them."""

import re
from itertools import pairwise

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QToolTip

from intronview.core.base.phrases import counted
from intronview.core.data.row import Row
from intronview.core.figures.palette import Palette
from intronview.core.formats.tags import free_text
from intronview.gui.state.cursor import Selection, rows_between
from intronview.gui.state.scene import Scene
from intronview.gui.toolkit.theme import translucent
from intronview.gui.toolkit.widgets import tooltip
from intronview.gui.views.alignment.hit_test import describe_row
from intronview.gui.views.alignment.strip import LEFT, SMALL_TEXT, Strip, StripState, resize_font

_GENUS = re.compile(r"^([A-Z])[a-z]{2,} (?=[a-z]{3})")
_NAME_WIDTHS = (92, 220)
_LEAST_HEIGHT_OF_TEXT = 8


def _label(row: Row) -> str:
    """A bare accession says little without its species, whose genus can do with its initial."""
    if row.taxon in row.name:
        return row.name
    species = _GENUS.sub(r"\1. ", row.taxon)
    return f"{species} · {row.name}"


class Names(Strip):
    def __init__(self, state: StripState):
        super().__init__(state)
        resize_font(self, SMALL_TEXT)
        self.setFixedWidth(_NAME_WIDTHS[0])
        state.cursor.family_changed.connect(self._fit_names)

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        view, height = self.view, self.view.row_height / self.view.scale
        selected = set(self._cursor.selection.rows)
        resize_font(painter, max(min(round(height * 0.82), 15), 7))
        font, proposal = painter.font(), scene.proposal

        def line(index: int) -> QRectF:
            return QRectF(0, view.y(index) / view.scale, self.width(), height)

        for index in view.visible_rows() if selected else ():
            if scene.real_row(index) in selected:
                painter.fillRect(line(index), translucent(palette.accent, 0.2))
        for index in view.visible_rows() if height >= _LEAST_HEIGHT_OF_TEXT else ():
            row = scene.family.rows[index]
            is_old, is_new = (proposal is not None and index == proposal.row + n for n in (0, 1))
            font.setStrikeOut(row.excluded and not is_old)
            font.setItalic(row.introns is None)
            painter.setFont(font)
            painter.setPen(
                QColor(palette.accent if is_new else palette.muted if row.excluded else palette.ink)
            )
            name = "↳ proposed" if is_new else _label(row)
            name = painter.fontMetrics().elidedText(
                name, Qt.TextElideMode.ElideMiddle, self.width() - 12
            )
            painter.drawText(line(index).adjusted(6, 0, 0, 0), LEFT, name)
        self._mark_hidden(painter, palette)
        painter.fillRect(self.width() - 1, 0, 1, self.height(), QColor(palette.line))

    def _mark_hidden(self, painter: QPainter, palette: Palette) -> None:
        """A line across the names, wherever rows are left out."""
        view, lines = self.view, self.view.visible_lines()
        if len(view.lines) < view.rows:
            rows = [-1, *view.lines, view.rows][lines.start : lines.stop + 2]
            for above, below in pairwise(rows):
                if below > above + 1:
                    area = QRectF(0, view.y(below) / view.scale - 1, self.width(), 2)
                    painter.fillRect(area, QColor(palette.accent))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            lines = self._describe(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cursor = self._cursor
        row = self._row_at(event.position())
        keys = event.modifiers()
        rows = cursor.selection.rows
        if row is None:
            rows = ()
        elif keys & Qt.KeyboardModifier.ShiftModifier and rows:
            rows = rows_between(rows[0], row)
        elif keys & Qt.KeyboardModifier.ControlModifier:
            rows = tuple(other for other in rows if other != row) if row in rows else (*rows, row)
        elif event.button() == Qt.MouseButton.LeftButton or row not in rows:
            rows = (row,)
        cursor.select(Selection(rows))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        cursor, row = self._cursor, self._row_at(event.position())
        dragging = event.buttons() & Qt.MouseButton.LeftButton and not event.modifiers()
        if dragging and row is not None and cursor.row is not None:
            cursor.select(Selection(rows_between(cursor.row, row)))
        self._messages.show_hover(" · ".join(self._describe(event.position())))

    def _row_at(self, point: QPointF) -> int | None:
        scene, row = self._scene_model.scene, self.view.locate(point)[0]
        return scene.real_row(row) if scene and 0 <= row < self.view.rows else None

    def _describe(self, point: QPointF) -> list[str]:
        family, index = self._cursor.family, self._row_at(point)
        if family is None or index is None:
            return []
        row = family.rows[index]
        introns = [] if row.introns is None else [counted(len(row.introns), "intron")]
        facts = [*describe_row(row), counted(row.residue_count, "residue"), *introns]
        if row.unknown_offsets:
            marked = sum(map(row.is_unknown_at, row.introns or ()))
            stretches = counted(len(row.unknown_offsets), "place")
            facts.append(f"marked as unknown in {stretches}, with {counted(marked, 'intron')}")
        return [*facts, *filter(None, [free_text(row.description)])]

    def _fit_names(self) -> None:
        if family := self._cursor.family:
            metrics = self.fontMetrics()
            widest = max(metrics.horizontalAdvance(_label(row)) for row in family.rows[:200])
            self.setFixedWidth(min(max(widest + 16, _NAME_WIDTHS[0]), _NAME_WIDTHS[1]))
