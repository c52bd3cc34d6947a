"""Around the cells: the names, the ruler with its block bands, and the legend."""

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from intronview.core.figures.palette import Palette
from intronview.core.figures.shapes import round_steps
from intronview.core.row import Row
from intronview.core.words import counted
from intronview.gui.alignment.canvas import rows_between
from intronview.gui.alignment.painting import paint_correction, paint_intron
from intronview.gui.alignment.pointing import describe_row
from intronview.gui.alignment.scene import Scene
from intronview.gui.alignment.strip import Strip
from intronview.gui.cursor import Selection
from intronview.gui.theme import translucent
from intronview.gui.widgets import tooltip
from intronview.gui.workspace import Workspace

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_SMALL_TEXT = 11
_NAME_WIDTHS = (104, 230)


def _resize_font(painter: QPainter, pixels: int) -> None:
    font = painter.font()
    font.setPixelSize(pixels)
    painter.setFont(font)


def _label(row: Row) -> str:
    """A bare accession says little without its species."""
    return row.name if row.taxon in row.name else f"{row.taxon} · {row.name}"


class Names(Strip):
    def __init__(self, workspace: Workspace):
        super().__init__(workspace)
        self.setFixedWidth(_NAME_WIDTHS[0])
        workspace.cursor.family_changed.connect(self._fit_names)

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        view, height = self.view, self.view.row_height / self.view.scale
        selected = set(self.workspace.cursor.selection.rows)
        _resize_font(painter, max(min(round(height * 0.68), 15), 7))
        font, proposal = painter.font(), scene.proposal
        for index in view.visible_rows():
            area = QRectF(0, view.y(index) / view.scale, self.width(), height)
            if scene.real_row(index) in selected:
                painter.fillRect(area, translucent(palette.accent, 0.2))
            if height < 8:
                continue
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
            painter.drawText(area.adjusted(6, 0, 0, 0), _LEFT, name)
        painter.fillRect(self.width() - 1, 0, 1, self.height(), QColor(palette.line))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            lines = self._describe(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cursor = self.workspace.cursor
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
        cursor, row = self.workspace.cursor, self._row_at(event.position())
        dragging = event.buttons() & Qt.MouseButton.LeftButton and not event.modifiers()
        if dragging and row is not None and cursor.row is not None:
            cursor.select(Selection(rows_between(cursor.row, row)))
        self.workspace.pointed.emit(" · ".join(self._describe(event.position())))

    def _row_at(self, point: QPointF) -> int | None:
        scene, row = self.workspace.stage.scene, self.view.locate(point)[0]
        return scene.real_row(row) if scene and 0 <= row < self.view.rows else None

    def _describe(self, point: QPointF) -> list[str]:
        family, index = self.workspace.cursor.family, self._row_at(point)
        if family is None or index is None:
            return []
        row = family.rows[index]
        introns = [] if row.introns is None else [counted(len(row.introns), "intron")]
        return [*describe_row(row), counted(row.residue_count, "residue"), *introns]

    def _fit_names(self) -> None:
        if family := self.workspace.cursor.family:
            widest = max(
                self.fontMetrics().horizontalAdvance(_label(row)) for row in family.rows[:200]
            )
            self.setFixedWidth(min(max(widest + 16, _NAME_WIDTHS[0]), _NAME_WIDTHS[1]))


class Ruler(Strip):
    """Column numbers over the bands of the blocks. Dragging along it selects whole columns."""

    def __init__(self, workspace: Workspace):
        super().__init__(workspace)
        self.setFixedHeight(27)
        self._anchor = 0

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        view, columns = self.view, self.view.visible_columns()
        _resize_font(painter, _SMALL_TEXT)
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
        scene = self.workspace.stage.scene
        column = self._column_at(event.position())
        if scene is None:
            return
        if event.buttons() & Qt.MouseButton.LeftButton and scene.proposal is None:
            first, last = sorted((min(self._anchor, self.view.columns - 1), column))
            self.workspace.cursor.select(
                Selection(tuple(range(self.view.rows)), range(first, last + 1))
            )
        parts = [f"column {column + 1:,}"]
        if scene.blocks and (index := scene.blocks.index_at(column)) is not None:
            start, stop = scene.blocks.ranges[index]
            parts.append(f"block {index + 1}, columns {start + 1:,}–{stop:,}")
        for start, stop, include in scene.family.masks:
            if start <= column < stop:
                parts.append(f"forced {'in' if include else 'out'} by hand")
        self.workspace.pointed.emit(" · ".join(parts))

    def _column_at(self, point: QPointF) -> int:
        return max(min(int(self.view.locate(point)[1]), self.view.columns - 1), 0)


class Legend(QWidget):
    _ENTRIES = ("phase 0", "phase 1", "phase 2", "dropped", "corrected", "block")
    _SAMPLE = 17
    _GAP = 9

    def __init__(self, workspace: Workspace):
        super().__init__()
        self._theme = workspace.theme
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        font = self.font()
        font.setPixelSize(_SMALL_TEXT)
        self.setFont(font)
        self.setToolTip(
            tooltip(
                "Phase 0 lies between two codons; phases 1 and 2 lie after a codon's first or "
                "second nucleotide. Solid introns are inside a conserved block and count on the "
                "tree; hollow ones are dropped. A dotted frame marks one that you corrected."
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
                        painter, sample, index if index < 3 else 1, text != "dropped", palette, 1
                    )
                if text == "corrected":
                    paint_correction(painter, sample, palette, 1)
                left += self._SAMPLE
                painter.setPen(QColor(palette.ink))
                painter.drawText(QRectF(left, 0, 200, 20), _LEFT, text)
                left += self.fontMetrics().horizontalAdvance(text) + self._GAP
