"""Thin bars around the alignment: notices, finding, and the status line with its progress."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLineEdit, QStatusBar, QWidget

from intronview.core.finding import Match, find_next
from intronview.core.project import Project
from intronview.gui.dialogs.texts import show_lines
from intronview.gui.progress import JobProgress
from intronview.gui.widgets import ElidedLabel, column, holding, label, row, tool_button
from intronview.gui.workspace import Notice, Workspace

_MOST_NOTICES = 3
_MESSAGE_MILLISECONDS = 7000


class Notices(QWidget):
    def __init__(self, workspace: Workspace):
        super().__init__()
        self._workspace = workspace
        self._lines = column(spacing=0)
        self.setLayout(self._lines)
        self.shown: dict[str, QWidget] = {}
        self._conditions: dict[str, Callable[[Project], object]] = {}
        workspace.document.changed.connect(self._drop_outdated)
        workspace.noticed.connect(self._add)
        workspace.document.opened.connect(self._clear)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self._workspace.theme.palette
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.tint(palette.phases[1], 0.16)))

    def _add(self, notice: Notice) -> None:
        for text in {notice.text, *list(self.shown)[: 1 - _MOST_NOTICES]}:
            self._remove(text)
        message, prompts = ElidedLabel(), self._workspace.prompts
        message.show_text(notice.text)
        message.setContentsMargins(5, 0, 0, 0)
        self._conditions[notice.text] = notice.holds
        buttons = []
        if notice.details:
            buttons.append(tool_button("Details…"))
            buttons[-1].clicked.connect(lambda: show_lines(prompts, "Details", notice.details))
        for title, offer in notice.offers.items():
            buttons.append(tool_button(title))
            buttons[-1].clicked.connect(partial(self._take_offer, notice.text, offer))
        buttons.append(tool_button("✕", "Close this notice"))
        buttons[-1].clicked.connect(lambda: self._remove(notice.text))
        self.shown[notice.text] = holding(row(message, *buttons, margin=1, spacing=4))
        self._lines.addWidget(self.shown[notice.text])

    def _take_offer(self, text: str, offer: Callable[[], object]) -> None:
        self._remove(text)
        self._workspace.prompts.attempt(offer)

    def _drop_outdated(self) -> None:
        for text in [
            text for text in self.shown if not self._conditions[text](self._workspace.project)
        ]:
            self._remove(text)

    def _clear(self) -> None:
        for text in list(self.shown):
            self._remove(text)

    def _remove(self, text: str) -> None:
        if line := self.shown.pop(text, None):
            line.hide()
            line.deleteLater()


class FindBar(QWidget):
    def __init__(self, workspace: Workspace):
        super().__init__()
        self._workspace = workspace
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

    def open(self) -> None:
        self.show()
        self.query.setFocus()
        self.query.selectAll()

    def find_match(self, backwards: bool = False, from_start: bool = False) -> None:
        cursor, query = self._workspace.cursor, self.query.text()
        if cursor.family is None or not query.strip():
            self.open()
            return
        self._workspace.previews.discard()
        here = (
            None
            if from_start or cursor.row is None
            else Match(cursor.row, cursor.selection.columns)
        )
        match = find_next(cursor.family, query, here, backwards)
        self.answer.setText("" if match else "Not in this family")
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
        self._workspace.asked_for.emit("Alignment")


class StatusLine(QStatusBar):
    def __init__(self, workspace: Workspace):
        super().__init__(sizeGripEnabled=False)
        self.pointed, self.message = ElidedLabel(), ElidedLabel()
        self.message.setForegroundRole(QPalette.ColorRole.Link)
        self.message.hide()
        self.progress = JobProgress(workspace.jobs)
        self.setFixedHeight(self.progress.cancel.height() + 6)
        self.addWidget(holding(row(self.message, self.pointed, self.progress, spacing=12)), 1)
        self.setContentsMargins(4, 0, 4, 0)
        self._fading = QTimer(self, interval=_MESSAGE_MILLISECONDS, singleShot=True)
        self._fading.timeout.connect(self.message.hide)
        self._fading.timeout.connect(self.pointed.show)
        workspace.pointed.connect(self._point)
        workspace.said.connect(self._say)
        workspace.document.opened.connect(self.message.hide)

    def _point(self, text: str) -> None:
        self.pointed.setText(text)
        self.pointed.setVisible(bool(text) or self.message.isHidden())

    def _say(self, text: str) -> None:
        self.message.show_text(text)
        self.message.show()
        self._point("")
        self._fading.start()
