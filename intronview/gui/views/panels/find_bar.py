"""The bar for finding residues and rows, in the open family or in all."""

from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from intronview.core.base.phrases import counted
from intronview.core.data.text_search import (
    Match,
    count_matching_rows,
    find_in_families,
    find_next,
    goes_round,
)
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.state.requests import Pane, ViewRequests
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.widgets import label, row, tool_button

_JOB = "find"


class FindBar(QWidget):
    def __init__(
        self,
        document: Document,
        cursor: Cursor,
        previews: Previews,
        requests: ViewRequests,
        jobs: Jobs,
    ):
        super().__init__()
        self._document, self._jobs = document, jobs
        self._found: dict[str, list[str]] = {}
        self._searched: tuple[str, object] | None = None
        """The query and the families that `_found` is for."""
        self._cursor = cursor
        self._previews = previews
        self._requests = requests
        self.query = QLineEdit(placeholderText="Residues, across gaps; or a row's name")
        self.answer = label(muted=True)
        self.everywhere = QCheckBox("In all families")
        self.families = QComboBox(maxVisibleItems=20)
        self.families.setAccessibleName("Families with a match")
        self.families.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.families.setMinimumContentsLength(16)
        self.families.hide()
        before = tool_button("Previous")
        after = tool_button("Next")
        close = tool_button("✕", "Close")
        parts = self.query, self.everywhere, self.answer, self.families, before, after, close
        self.setLayout(row(label("Find"), *parts, margin=3))
        self.hide()
        self.query.textEdited.connect(lambda: self.find_match(from_start=True))
        self.query.returnPressed.connect(self.find_match)
        self.everywhere.toggled.connect(lambda: self.find_match(from_start=True))
        self.families.activated.connect(lambda: self._enter(self.families.currentData()))
        before.clicked.connect(lambda: self.find_match(backwards=True))
        after.clicked.connect(lambda: self.find_match())
        close.clicked.connect(self._leave)
        requests.open_search.connect(self.open)
        requests.next_match.connect(lambda direction: self.find_match(direction < 0))
        document.opened.connect(self.hide)
        document.opened.connect(self._forget)

    def open(self) -> None:
        self.show()
        self.query.setFocus()
        self.query.selectAll()

    def find_match(self, backwards: bool = False, from_start: bool = False) -> None:
        cursor, query = self._cursor, self.query.text()
        if not self.everywhere.isChecked() or not query.strip():
            self._forget()
        if cursor.family is None or not query.strip():
            self.open()
            return
        self._previews.discard()
        if self.everywhere.isChecked():
            self._find_everywhere(query, backwards, from_start)
            return
        match = find_next(cursor.family, query, None if from_start else self._here(), backwards)
        rows = count_matching_rows(cursor.family, query)
        self.answer.setText(f"In {counted(rows, 'row')}" if rows else "Not in this family")
        if match:
            cursor.go_to(*match)

    def _here(self) -> Match | None:
        cursor = self._cursor
        return None if cursor.row is None else Match(cursor.row, cursor.selection.columns)

    def _forget(self) -> None:
        if _JOB in self._jobs.live():
            self._jobs.cancel(_JOB)
        self._searched, self._found = None, {}
        self.families.hide()
        self.answer.clear()

    def _is_known(self, query: str) -> bool:
        known = self._searched
        return bool(known and known[0] == query and known[1] is self._document.project.families)

    def _find_everywhere(self, query: str, backwards: bool, from_start: bool) -> None:
        if self._is_known(query):
            self._step(query, backwards, from_start)
            return
        families = self._document.project.families

        def receive(found: dict[str, list[str]]) -> None:
            self._searched, self._found = (query, families), found
            self._list_found()
            self._find_everywhere(query, backwards, from_start)

        self._searched = None
        self.answer.setText("Searching…")
        self._jobs.start(_JOB, partial(find_in_families, families, query), receive)

    def _list_found(self) -> None:
        rows = counted(sum(map(len, self._found.values())), "row")
        families = counted(len(self._found), "family", "families")
        self.answer.setText(f"In {rows} of {families}" if self._found else "In no family")
        self.families.clear()
        for name, matching in self._found.items():
            self.families.addItem(f"{name} ({len(matching):,})", name)
        self.families.setVisible(bool(self._found))

    def _step(self, query: str, backwards: bool, from_start: bool) -> None:
        """To the next match in this family, or else into the next family that has one."""
        family, here = self._cursor.open_family, None if from_start else self._here()
        match = find_next(family, query, here, backwards) if self._found.get(family.name) else None
        if match and not (here and goes_round(match, here, backwards)):
            self.families.setCurrentIndex(self.families.findData(family.name))
            self._cursor.go_to(*match)
        elif self._found:
            places, sign = self._document.project.family_indices, -1 if backwards else 1
            start = places[family.name] + (0 if from_start else sign)
            name = min(self._found, key=lambda name: sign * (places[name] - start) % len(places))
            self._enter(name, backwards)

    def _enter(self, name: str, backwards: bool = False) -> None:
        if name in self._document.project.family_indices:
            self.families.setCurrentIndex(self.families.findData(name))
            self._cursor.show_family(name)
            if match := find_next(self._cursor.open_family, self.query.text(), None, backwards):
                self._cursor.go_to(*match)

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
        self._forget()
        self.hide()
        self._requests.focus.emit(Pane.ALIGNMENT)
