"""A sortable table over a plain list. Only the rows on screen are ever asked for."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import (
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QHeaderView, QTableView

from intronview.core.base.sheet import Sheet
from intronview.gui.toolkit.widgets import MUTED, tooltip

Item = TypeVar("Item")
Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()


class Column(NamedTuple, Generic[Item]):
    title: str
    value: Callable[[Item], str | float | None]
    """What it sorts by, and shows unless there is `text`."""
    text: Callable[[Item], str] | None = None
    numeric: bool = False
    tip: str = ""
    width: int = 0
    """In digits; 0 takes the spare room."""

    def shown(self, item: Item) -> str | float | None:
        return self.text(item) if self.text else self.value(item)

    def copied(self, item: Item) -> str | float | None:
        """Many spreadsheets would take the comma of 1,378 for a decimal point."""
        shown = self.shown(item)
        return shown.replace(",", "") if self.numeric and isinstance(shown, str) else shown


class _Model(QAbstractTableModel):
    def __init__(self, table: "ItemTable[Any]"):
        super().__init__(table)
        self._table = table

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._table.items)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._table.columns)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self._table.columns):
            return None
        column = self._table.columns[section]
        if role == _Role.TextAlignmentRole:
            return _alignment(column)
        return {_Role.DisplayRole: column.title, _Role.ToolTipRole: tooltip(column.tip)}.get(
            _Role(role)
        )

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in _ANSWERED:
            return None
        table = self._table
        item = table.items[index.row()]
        column = table.columns[index.column()]
        if role == _DISPLAY:
            value = column.shown(item)
            return f"{value:,}" if isinstance(value, int | float) else value
        if role == _ALIGNMENT:
            return _alignment(column)
        if role == _FOREGROUND:
            return table.palette().brush(MUTED) if table.faded(item, index.column()) else None
        if role == _TIP:
            return tooltip(table.tip(item) or self.data(index) or "")
        if table.checked and index.column() == 0:
            return Qt.CheckState.Checked if table.checked(item) else Qt.CheckState.Unchecked
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _CHECKABLE if self._table.checked and index.column() == 0 else _PLAIN

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        self._table.toggled.emit(self._table.items[index.row()])
        return True


# As plain numbers, for `data` is asked thousands of times in one paint.
_DISPLAY, _TIP = int(_Role.DisplayRole), int(_Role.ToolTipRole)
_ALIGNMENT = int(_Role.TextAlignmentRole)
_FOREGROUND = int(_Role.ForegroundRole)
_ANSWERED = {_DISPLAY, _TIP, _ALIGNMENT, _FOREGROUND, int(_Role.CheckStateRole)}
_PLAIN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_CHECKABLE = _PLAIN | Qt.ItemFlag.ItemIsUserCheckable
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _alignment(column: Column[Any]) -> Qt.AlignmentFlag:
    return _RIGHT if column.numeric else _LEFT


class ItemTable(QTableView, Generic[Item]):
    chosen = Signal(object)
    """The user went to this item."""
    toggled = Signal(object)
    reordered = Signal()

    def __init__(self, columns: Sequence[Column[Item]], sortable: bool = True):
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.items: list[Item] = []
        self.columns: Sequence[Column[Item]] = ()
        self.checked: Callable[[Item], bool] | None = None
        self.faded: Callable[[Item, int], bool] = lambda item, column: False
        self.tip: Callable[[Item], str] = lambda item: ""
        self._when_empty = ""
        self._unsorted: Sequence[Item] = ()
        self._following = False
        # Painting a table takes longer than a frame, so it waits until a drag pauses.
        self._repaint = QTimer(self, interval=90, singleShot=True)
        self._repaint.timeout.connect(self.viewport().update)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSectionsClickable(sortable)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.set_columns(columns)
        self.selectionModel().currentRowChanged.connect(self._emit_chosen)
        self.pressed.connect(self._emit_chosen)

    @property
    def when_empty(self) -> str:
        """What it says while it has no items."""
        return self._when_empty

    @when_empty.setter
    def when_empty(self, text: str) -> None:
        if text != self._when_empty:
            self._when_empty = text
            self._repaint.start()

    def set_columns(self, columns: Sequence[Column[Item]]) -> None:
        self._model.beginResetModel()
        self.columns = columns
        self._model.endResetModel()
        header, metrics = self.horizontalHeader(), self.fontMetrics()
        for index, column in enumerate(columns):
            modes = QHeaderView.ResizeMode
            header.setSectionResizeMode(index, modes.Interactive if column.width else modes.Stretch)
            if column.width:
                header.resizeSection(
                    index,
                    max(map(metrics.horizontalAdvance, (column.title, "0" * column.width))) + 10,
                )

    def set_items(self, items: Sequence[Item]) -> None:
        """The scroll position stays."""
        self._unsorted, header = items, self.horizontalHeader()
        ordered = list(items)
        if 0 <= (section := header.sortIndicatorSection()) < len(self.columns):
            column = self.columns[section]
            backwards = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            blank: Any = float("-inf") if column.numeric else ""
            ordered.sort(
                key=lambda item: blank if (v := column.value(item)) is None else v,
                reverse=backwards,
            )
        if len(ordered) == len(self.items):
            self.items = ordered
            self._repaint.start()
            return
        position = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self.items = ordered
        self._model.endResetModel()
        self.verticalScrollBar().setValue(position)

    def follow(self, row: int | None) -> None:
        """Show a row as the current one, without saying that the user chose it."""
        self._following = True
        if row is None:
            self.selectionModel().clear()
        elif row != self.currentIndex().row() or not self.selectionModel().hasSelection():
            self.setCurrentIndex(self._model.index(row, 0))
        self._following = False

    def follow_item(self, wanted: Callable[[Item], bool]) -> None:
        self.follow(next((row for row, item in enumerate(self.items) if wanted(item)), None))

    def choose(self, row: int) -> None:
        """As if the user had gone there."""
        if self.items:
            self.follow(row % len(self.items))
            self.chosen.emit(self.items[row])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, starting = event.key(), not self.selectionModel().hasSelection()
        if key == Qt.Key.Key_Home or (starting and key in (Qt.Key.Key_Down, Qt.Key.Key_Up)):
            self.choose(0)
        elif key == Qt.Key.Key_End:
            self.choose(-1)
        elif event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: Any) -> None:
        # Qt makes the first row current when a table gets the focus. That is no choice.
        self._following = True
        super().focusInEvent(event)
        self._following = False

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.scrollTo(self.currentIndex())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.items:
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().color(MUTED))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(
                    self.viewport().rect().adjusted(10, 0, -10, 0), flags, self.when_empty
                )

    def _copy(self) -> None:
        """All of it, as it is sorted, for a spreadsheet."""
        sheet = Sheet(
            [column.title for column in self.columns],
            ([column.copied(item) for column in self.columns] for item in self.items),
        )
        QGuiApplication.clipboard().setText(sheet.tsv().decode())

    def _sort(self) -> None:
        header = self.horizontalHeader()
        section = header.sortIndicatorSection()
        header.setSortIndicatorShown(section >= 0)
        if 0 <= section < len(self.columns) and self.columns[section].width:
            with_arrow = header.sectionSizeHint(section)
            header.resizeSection(section, max(header.sectionSize(section), with_arrow))
        self.set_items(self._unsorted)
        self.viewport().update()
        self.reordered.emit()

    def _emit_chosen(self, index: QModelIndex) -> None:
        if not self._following and index.isValid():
            self.chosen.emit(self.items[index.row()])
