"""Zoom and scrolling. Lengths are in device pixels, so cells stay sharp at any screen scale."""

import math

from PySide6.QtCore import QObject, QPointF, QRectF, Signal

_COLUMN_WIDTHS = (*(2.0**power for power in range(-8, 1)), 2, 3, 4, 5, 7, 8, 10, 12, 14, 17, 20, 24)
_DEFAULT_LEVEL = _COLUMN_WIDTHS.index(12)
_CELL_SHAPE = 1.5


class Viewport(QObject):
    changed = Signal()

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self.level = _DEFAULT_LEVEL
        self.scale = 1.0
        """Device pixels for each of Qt's logical ones."""
        self.left = self.top = self.width = self.height = 0
        self.rows = self.columns = 0

    @property
    def column_width(self) -> float:
        """A whole number, or one over a power of two."""
        width = _COLUMN_WIDTHS[self.level] * self.scale
        return round(width) if width >= 1 else 2.0 ** round(math.log2(width))

    @property
    def row_height(self) -> int:
        """Zooming out shrinks rows only as far as it takes to see them all."""
        usual = _COLUMN_WIDTHS[_DEFAULT_LEVEL] * _CELL_SHAPE * self.scale
        filling = min(usual, self.height // max(self.rows, 1))
        return max(round(self.column_width * _CELL_SHAPE), round(filling), 1)

    @property
    def shows_letters(self) -> bool:
        return self.column_width >= 6 * self.scale

    @property
    def max_left(self) -> int:
        return max(math.ceil(self.columns * self.column_width) - self.width, 0)

    @property
    def max_top(self) -> int:
        return max(self.rows * self.row_height - self.height, 0)

    def visible_rows(self) -> range:
        stop = -(-(self.top + self.height) // self.row_height)
        return range(self.top // self.row_height, min(stop, self.rows))

    def visible_columns(self) -> range:
        """With a step, where several columns share a pixel."""
        width = self.column_width
        stop = min(math.ceil((self.left + self.width) / width), self.columns)
        return range(int(self.left / width), stop, max(int(1 / width), 1))

    def x(self, column: float) -> int:
        return math.floor(column * self.column_width) - self.left

    def y(self, row: int) -> int:
        return row * self.row_height - self.top

    def area(self, rows: range, columns: range) -> QRectF:
        left, top = self.x(columns.start), self.y(rows.start)
        return QRectF(left, top, max(self.x(columns.stop) - left, 1), self.y(rows.stop) - top)

    def locate(self, point: QPointF) -> tuple[int, float]:
        """The row and the fractional column at a widget's point. They may lie outside."""
        row = (point.y() * self.scale + self.top) // self.row_height
        return int(row), (point.x() * self.scale + self.left) / self.column_width

    def set_size(self, width: int, height: int, scale: float) -> None:
        self.width = math.ceil(width * scale)
        self.height = math.ceil(height * scale)
        self.scale = scale
        self.scroll_to(self.left, self.top, always=True)

    def set_extent(self, rows: int, columns: int) -> None:
        self.rows, self.columns = rows, columns
        self.scroll_to(self.left, self.top, always=True)

    def scroll_to(self, left: float, top: float, always: bool = False) -> None:
        place = min(max(round(left), 0), self.max_left), min(max(round(top), 0), self.max_top)
        if always or place != (self.left, self.top):
            self.left, self.top = place
            self.changed.emit()

    def centre_on(self, row: float | None, column: float | None) -> None:
        self.scroll_to(
            self.left if column is None else (column + 0.5) * self.column_width - self.width / 2,
            self.top if row is None else (row + 0.5) * self.row_height - self.height / 2,
        )

    def bring_into_view(self, row: int | None, column: int | None) -> None:
        """Scroll as little as it takes."""
        left: float = self.left
        top = self.top
        if row is not None:
            top = min(max(top, (row + 1) * self.row_height - self.height), row * self.row_height)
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
