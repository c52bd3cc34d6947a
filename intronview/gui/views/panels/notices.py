"""The lines above the alignment that stay until they are closed or outdated."""

import re
from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from intronview.core.project.project import Project
from intronview.gui.dialogs.texts import show_lines
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages, Notice
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import ElidedLabel, column, container, row, tool_button

_MOST_NOTICES = 3
_FOLDERS = re.compile(r"(?<!\S)/(?:[^\s/]+/)+")
"""They would push the message off its line. The details still have them."""


class NoticeBar(QWidget):
    def __init__(self, document: Document, messages: Messages, prompts: Prompts, theme: Theme):
        super().__init__()
        self._document = document
        self._prompts = prompts
        self._theme = theme
        self._lines = column(spacing=0)
        self.setLayout(self._lines)
        self.shown: dict[str, QWidget] = {}
        self._conditions: dict[str, Callable[[Project], object]] = {}
        document.changed.connect(self._drop_outdated)
        messages.notice_posted.connect(self._add)
        document.opened.connect(self._clear)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self._theme.palette
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.tint(palette.phases[1], 0.16)))

    def _add(self, notice: Notice) -> None:
        for text in {notice.text, *list(self.shown)[: 1 - _MOST_NOTICES]}:
            self._remove(text)
        message, prompts = ElidedLabel(), self._prompts
        message.show_text(notice.text)
        message.setText(_FOLDERS.sub("", notice.text) if notice.details else notice.text)
        message.setContentsMargins(5, 0, 0, 0)
        self._conditions[notice.text] = notice.is_current
        buttons = []
        if notice.details:
            buttons.append(tool_button("Details…"))
            buttons[-1].clicked.connect(lambda: show_lines(prompts, "Details", notice.details))
        for title, callback in notice.buttons.items():
            buttons.append(tool_button(title))
            buttons[-1].clicked.connect(partial(self._run, callback))
        buttons.append(tool_button("✕", "Close this notice"))
        buttons[-1].clicked.connect(lambda: self._remove(notice.text))
        self.shown[notice.text] = container(row(message, *buttons, margin=1, spacing=4))
        self._lines.addWidget(self.shown[notice.text])

    def _run(self, callback: Callable[[], object]) -> None:
        """The notice stays, in case the user backs out."""
        self._prompts.attempt(callback)

    def _drop_outdated(self) -> None:
        for text in [
            text for text in self.shown if not self._conditions[text](self._document.project)
        ]:
            self._remove(text)

    def _clear(self) -> None:
        for text in list(self.shown):
            self._remove(text)

    def _remove(self, text: str) -> None:
        if line := self.shown.pop(text, None):
            line.hide()
            line.deleteLater()
