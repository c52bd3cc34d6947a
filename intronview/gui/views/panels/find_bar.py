"""The bar for finding residues and rows."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from intronview.core.base.phrases import counted
from intronview.core.data.text_search import Match, count_matching_rows, find_next
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.state.requests import Pane, ViewRequests
from intronview.gui.toolkit.widgets import label, row, tool_button


class FindBar(QWidget):
    def __init__(
        self, document: Document, cursor: Cursor, previews: Previews, requests: ViewRequests
    ):
        super().__init__()
        self._cursor = cursor
        self._previews = previews
        self._requests = requests
        self.query = QLineEdit(placeholderText="Residues, across gaps; or a row's name")
        self.answer = label(muted=True)
        before = tool_button("Previous")
        after = tool_button("Next")
        close = tool_button("✕", "Close")
        self.setLayout(row(label("Find"), self.query, self.answer, before, after, close, margin=3))
        self.hide()
        self.query.textEdited.connect(lambda: self.find_match(from_start=True))
        self.query.returnPressed.connect(self.find_match)
        before.clicked.connect(lambda: self.find_match(backwards=True))
        after.clicked.connect(lambda: self.find_match())
        close.clicked.connect(self._leave)
        requests.open_search.connect(self.open)
        requests.next_match.connect(lambda direction: self.find_match(direction < 0))
        document.opened.connect(self.hide)

    def open(self) -> None:
        self.show()
        self.query.setFocus()
        self.query.selectAll()

    def find_match(self, backwards: bool = False, from_start: bool = False) -> None:
        cursor, query = self._cursor, self.query.text()
        if cursor.family is None or not query.strip():
            self.open()
            return
        self._previews.discard()
        here = (
            None
            if from_start or cursor.row is None
            else Match(cursor.row, cursor.selection.columns)
        )
        match = find_next(cursor.family, query, here, backwards)
        rows = count_matching_rows(cursor.family, query)
        self.answer.setText(f"In {counted(rows, 'row')}" if rows else "Not in this family")
        if match:
            cursor.go_to(*match)

    def event(self, event: QEvent) -> bool:
        """Enter and Esc belong to the search while it has the focus."""
        if isinstance(event, QKeyEvent) and event.key() in (
            Qt.Key.Key_Return,
            Qt.Key.Key_Enter,
            Qt.Key.Key_Escape,
        ):
            if event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
                self._leave()
            event.accept()
            return True
        return super().event(event)

    def _leave(self) -> None:
        self.hide()
        self._requests.focus.emit(Pane.ALIGNMENT)
