"""Zoom and scrolling. Lengths are in device pixels, so cells stay sharp at any screen scale.

A line is a place on the screen. It differs from its row's index where rows above it are hidden.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence, Set

from PySide6.QtCore import QObject, QPointF, QRectF, Signal

_COLUMN_WIDTHS = (*(2.0**power for power in range(-8, 1)), 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20)
_DEFAULT_LEVEL = _COLUMN_WIDTHS.index(8)
_CELL_SHAPE = 1.75


class Viewport(QObject):
    changed = Signal()

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self.level = _DEFAULT_LEVEL
        self.scale = 1.0
        """Device pixels for each of Qt's logical ones."""
        self.left = self.top = self.width = self.height = 0
        self.rows = self.columns = 0
        self.lines: Sequence[int] = range(0)
        """The row in each line."""

    @property
    def column_width(self) -> float:
        """A whole number, or one over a power of two."""
        width = _COLUMN_WIDTHS[self.level] * self.scale
        return round(width) if width >= 1 else 2.0 ** round(math.log2(width))

    @property
    def row_height(self) -> int:
        """Zooming out shrinks rows only as far as it takes to see them all."""
        usual = _COLUMN_WIDTHS[_DEFAULT_LEVEL] * _CELL_SHAPE * self.scale
        filling = min(usual, self.height // max(len(self.lines), 1))
        return max(round(self.column_width * _CELL_SHAPE), round(filling), 1)

    @property
    def shows_letters(self) -> bool:
        return self.column_width >= 6 * self.scale

    @property
    def max_left(self) -> int:
        return max(math.ceil(self.columns * self.column_width) - self.width, 0)

    @property
    def max_top(self) -> int:
        return max(len(self.lines) * self.row_height - self.height, 0)

    def visible_lines(self) -> range:
        stop = -(-(self.top + self.height) // self.row_height)
        return range(self.top // self.row_height, min(stop, len(self.lines)))

    def visible_rows(self) -> Sequence[int]:
        lines = self.visible_lines()
        return self.lines[lines.start : lines.stop]

    def line_of(self, row: int) -> int:
        """For a hidden row, that of the next one in view."""
        return row if len(self.lines) == self.rows else bisect_left(self.lines, row)

    def row_near(self, row: int, lines: int = 0) -> int:
        """The row so many lines further down, or the last in view that way."""
        return self.lines[min(max(self.line_of(row) + lines, 0), len(self.lines) - 1)]

    def visible_columns(self) -> range:
        """With a step, where several columns share a pixel."""
        width = self.column_width
        stop = min(math.ceil((self.left + self.width) / width), self.columns)
        return range(int(self.left / width), stop, max(int(1 / width), 1))

    def x(self, column: float) -> int:
        return math.floor(column * self.column_width) - self.left

    def y(self, row: int) -> int:
        return self.line_of(row) * self.row_height - self.top

    def area(self, rows: range, columns: range) -> QRectF:
        left, top = self.x(columns.start), self.y(rows.start)
        return QRectF(left, top, max(self.x(columns.stop) - left, 1), self.y(rows.stop) - top)

    def locate(self, point: QPointF) -> tuple[int, float]:
        """The row and the fractional column at a widget's point. They may lie outside."""
        line = int((point.y() * self.scale + self.top) // self.row_height)
        row = -1 if line < 0 else self.lines[line] if line < len(self.lines) else self.rows
        return row, (point.x() * self.scale + self.left) / self.column_width

    def set_size(self, width: int, height: int, scale: float) -> None:
        self.width = math.ceil(width * scale)
        self.height = math.ceil(height * scale)
        self.scale = scale
        self.scroll_to(self.left, self.top, always=True)

    def set_extent(self, rows: int, columns: int, hidden: Set[int] = frozenset()) -> None:
        self.rows, self.columns = rows, columns
        self.lines = [row for row in range(rows) if row not in hidden] if hidden else range(rows)
        self.scroll_to(self.left, self.top, always=True)

    def scroll_to(self, left: float, top: float, always: bool = False) -> None:
        place = min(max(round(left), 0), self.max_left), min(max(round(top), 0), self.max_top)
        if always or place != (self.left, self.top):
            self.left, self.top = place
            self.changed.emit()

    def centre_on(self, line: float | None, column: float | None) -> None:
        self.scroll_to(
            self.left if column is None else (column + 0.5) * self.column_width - self.width / 2,
            self.top if line is None else (line + 0.5) * self.row_height - self.height / 2,
        )

    def bring_into_view(self, row: int | None, column: int | None) -> None:
        """Scroll as little as it takes."""
        left: float = self.left
        top = self.top
        if row is not None:
            above = self.line_of(row) * self.row_height
            top = min(max(top, above + self.row_height - self.height), above)
        if column is not None:
            left = min(
                max(left, (column + 1) * self.column_width - self.width), column * self.column_width
            )
        self.scroll_to(left, top)

    def zoom(self, steps: int, anchor: QPointF | None = None) -> None:
        """The cell under the anchor, by default the middle, stays where it is."""
        all_in_view = self.max_left == 0 and (self.max_top == 0 or self.row_height == 1)
        if steps > 0 or not all_in_view:
            self._set_level(self.level + steps, anchor)

    def reset_zoom(self) -> None:
        self._set_level(_DEFAULT_LEVEL, None)

    def _set_level(self, level: int, anchor: QPointF | None) -> None:
        point = QPointF(self.width / 2, self.height / 2) if anchor is None else anchor * self.scale
        column = (point.x() + self.left) / self.column_width
        row = (point.y() + self.top) / self.row_height
        self.level = min(max(level, 0), len(_COLUMN_WIDTHS) - 1)
        self.scroll_to(
            column * self.column_width - point.x(), row * self.row_height - point.y(), True
        )

    def zoom_to_fit(self) -> None:
        self.level = _DEFAULT_LEVEL
        while self.level and self.max_left:
            self.level -= 1
        self.scroll_to(0, 0, always=True)
