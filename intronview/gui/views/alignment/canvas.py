"""The cells of the alignment, and selecting and sliding them."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QToolTip

from intronview.core.base.phrases import span
from intronview.core.data import edits
from intronview.core.data.family import Family
from intronview.core.figures.palette import Palette
from intronview.gui.state.cursor import Selection, rows_between
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.state.scene import Scene
from intronview.gui.toolkit.widgets import tooltip
from intronview.gui.views.alignment.domain_marks import paint_domains
from intronview.gui.views.alignment.hit_test import Target, describe, target_at
from intronview.gui.views.alignment.painting import paint_cells, paint_proposal, paint_selection
from intronview.gui.views.alignment.strip import Strip, StripState

Key = Qt.Key
Cell = tuple[int, int]


@dataclass
class _Slide:
    """A drag of the selection. The project changes only when the button is released."""

    column: int
    """Where it began."""
    family: Family
    moved: int = 0
    has_moved: bool = False


class Canvas(Strip):
    def __init__(self, state: StripState, document: Document, previews: Previews):
        super().__init__(state)
        self._document = document
        self._previews = previews
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Alignment")
        self.setMinimumSize(160, 54)
        self._corner: Cell | None = None
        """Of the selection, opposite its anchor."""
        self._anchor: Cell | None = None
        self._slide: _Slide | None = None
        self._pointer = QPointF()
        # While the pointer rests beyond an edge, the drag goes on scrolling.
        self._dragging = QTimer(self, interval=30)
        self._dragging.timeout.connect(self._drag)
        previews.changed.connect(self.update)
        state.cursor.selection_changed.connect(self._forget_corners)
        state.cursor.selection_changed.connect(self._describe_selection)
        state.cursor.family_changed.connect(self._abandon_drag)

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        view, cursor = self.view, self._cursor
        painter.scale(1 / view.scale, 1 / view.scale)
        paint_cells(painter, scene, view, palette)
        paint_domains(painter, scene.family, view)
        paint_proposal(painter, scene, view, palette, self._previews.pending)
        if scene.proposal is None:
            paint_selection(painter, self._slid_selection(), cursor.site, view, palette)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self.view.set_size(self.width(), self.height(), self.devicePixelRatioF())
        elif event.type() == QEvent.Type.Leave:
            self._messages.show_hover("")
        elif isinstance(event, QHelpEvent):
            scene = self._scene_model.scene
            target = self._target(QPointF(event.pos()))
            text = describe(scene, target) if scene and target and target.site is not None else ""
            QToolTip.showText(event.globalPos(), tooltip(text.replace(" · ", "\n")), self)
            return True
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.view.set_size(self.width(), self.height(), self.devicePixelRatioF())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._abandon_drag()
        cursor, scene = self._cursor, self._scene_model.scene
        target, selection = self._target(event.position()), cursor.selection
        self._pointer = event.position()
        if scene is None or target is None:
            cursor.select(Selection())
            return
        if scene.proposal is not None:
            cursor.select(Selection((scene.real_row(target.row),)))
            return
        within = target.row in selection.rows and target.column in (selection.columns or ())
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier and selection.columns:
            self._span(self._corners()[0], target[:2])
        elif within and selection.offset is None and scene.family.aligned:
            self._slide = _Slide(target.column, scene.family)
        else:
            self._pick(scene, target)
        if event.button() == Qt.MouseButton.LeftButton:
            self._dragging.start()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        if self._dragging.isActive():
            self._drag(scroll=False)
        scene = self._scene_model.scene
        target = self._target(event.position())
        self._messages.show_hover(describe(scene, target) if scene and target else "")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        slide = self._slide
        was_dragging = self._dragging.isActive()
        slid = self._slid_selection()
        self._abandon_drag()
        scene = self._scene_model.scene
        target = self._target(event.position())
        if slide and slide.moved:
            self._document.apply_to_family(slide.family)
            self._cursor.select(slid)
        elif slide and was_dragging and not slide.has_moved and scene and target:
            self._pick(scene, target)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        scene, view = self._scene_model.scene, self.view
        page = max(len(view.visible_rows()) - 1, 1)
        move = {
            Key.Key_Left: (0, -1),
            Key.Key_Right: (0, 1),
            Key.Key_Up: (-1, 0),
            Key.Key_Down: (1, 0),
            Key.Key_PageUp: (-page, 0),
            Key.Key_PageDown: (page, 0),
            Key.Key_Home: (0, -view.columns),
            Key.Key_End: (0, view.columns),
        }.get(Key(event.key()))
        if scene is None or move is None:
            super().keyPressEvent(event)
            return
        cursor, (anchor, corner) = self._cursor, self._corners()
        if scene.proposal is not None:
            view.scroll_to(view.left + 10 * move[1] * view.column_width, view.top)
        if scene.proposal is not None or (
            cursor.selection.rows and not cursor.selection.columns and not move[1]
        ):
            row = self._step_rows(scene, anchor[0], move[0])
            cursor.select(Selection((row,)))
            view.bring_into_view(row, None)
            return
        cell = (
            self._clamped(view.row_near(corner[0], move[0]), corner[1] + move[1])
            if cursor.selection.rows
            else corner
        )
        self._span(anchor if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else cell, cell)
        view.bring_into_view(*cell)

    def _step_rows(self, scene: Scene, row: int, by: int) -> int:
        """A proposal's two lines are one row."""
        upper = scene.shown_row(row) - (scene.proposal is not None and row == scene.proposal.row)
        return scene.real_row(self.view.row_near(scene.shown_row(row) if by > 0 else upper, by))

    def _target(self, point: QPointF) -> Target | None:
        scene = self._scene_model.scene
        slack = 2 * self.view.scale / self.view.column_width
        return target_at(scene, *self.view.locate(point), slack) if scene else None

    def _clamped(self, row: int, column: int) -> Cell:
        return self.view.row_near(row), min(max(column, 0), self.view.columns - 1)

    def _describe_selection(self) -> None:
        scene, cursor = self._scene_model.scene, self._cursor
        rows, columns, _ = cursor.selection
        text = ""
        if scene is not None and scene.proposal is None and rows and columns:
            text = f"{cursor.row_names} · {span(columns)}"
            if len(rows) == len(columns) == 1:
                text = describe(scene, Target(rows[0], columns.start, cursor.site))
        self._messages.show_hover(text)

    def _forget_corners(self) -> None:
        self._anchor = self._corner = None
        if self._slide is not None:
            self._abandon_drag()

    def _abandon_drag(self) -> None:
        self._dragging.stop()
        if self._slide is not None:
            self._slide = None
            self._scene_model.show_draft(None)

    def _slid_selection(self) -> Selection:
        selection, slide = self._cursor.selection, self._slide
        if slide is None or selection.columns is None:
            return selection
        return Selection(
            selection.rows, edits.shifted(selection.columns, slide.moved, slide.family.width)
        )

    def _corners(self) -> tuple[Cell, Cell]:
        if self._anchor and self._corner:
            return self._anchor, self._corner
        rows, columns, _ = self._cursor.selection
        rows = rows or (self.view.lines[self.view.visible_lines().start],)
        columns = columns or self.view.visible_columns()[:1]
        last = columns[-1] if columns else columns.start
        return (rows[0], columns.start), (rows[-1], last)

    def _pick(self, scene: Scene, target: Target) -> None:
        row, column, site = target
        offset = None if site is None else scene.family.rows[row].offset_at(site)
        self._cursor.select(Selection((row,), range(column, column + 1), offset))
        self._anchor = self._corner = row, column

    def _span(self, anchor: Cell, corner: Cell) -> None:
        first, last = sorted((anchor[1], corner[1]))
        rows, lines = rows_between(anchor[0], corner[0]), self.view.lines
        if len(rows) > 1 and {anchor[0], corner[0]} == {lines[0], lines[-1]}:
            rows = tuple(dict.fromkeys([*rows, *self._cursor.hidden]))  # Whole columns
        self._cursor.select(Selection(rows, range(first, last + 1)))
        self._anchor, self._corner = anchor, corner

    def _drag(self, scroll: bool = True) -> None:
        scene = self._scene_model.scene
        if scene is None or scene.proposal is not None:
            self._abandon_drag()
            return
        row, position = self.view.locate(self._pointer)
        cell = self._clamped(row, int(position))
        if scroll and not self.rect().contains(self._pointer.toPoint()):
            self.view.bring_into_view(*cell)
        if self._slide is not None:
            self._slide_to(self._slide, max(int(position), 0))
        elif cell != self._corners()[1]:
            self._span(self._corners()[0], cell)

    def _slide_to(self, slide: _Slide, column: int) -> None:
        rows, columns, _ = self._cursor.selection
        if columns is not None and column - slide.column != slide.moved:
            family, moved = edits.slide(
                self._cursor.open_family, rows, columns, column - slide.column
            )
            slide.has_moved = True
            if moved != slide.moved:
                slide.family, slide.moved = family, moved
                self._scene_model.show_draft(family)
