"""The line above the alignment. Notices take turns in it until they are closed or outdated."""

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

_FOLDERS = re.compile(r"(?<!\S)/(?:[^\s/]+/)+")
"""They would push the message off its line. The details still have them."""


class NoticeBar(QWidget):
    def __init__(self, document: Document, messages: Messages, prompts: Prompts, theme: Theme):
        super().__init__()
        self._document = document
        self._prompts = prompts
        self._theme = theme
        self._lines = column(spacing=0)
        self.turn = tool_button("", "Show the next notice")
        self.turn.setAutoRaise(False)
        self.turn.clicked.connect(self._show_next)
        self.setLayout(row(self.turn, self._lines, spacing=0))
        self.turn.hide()
        self.current = ""
        """The text of the notice in the line. The others wait behind it."""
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
        self._remove(notice.text)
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
        self._bring_forward(notice.text)

    def _bring_forward(self, text: str) -> None:
        if self.current in self.shown:
            self.shown[self.current].hide()
        self.current = text
        self.turn.setVisible(len(self.shown) > 1)
        if text in self.shown:
            self.shown[text].show()
            place = len(self.shown) - list(self.shown).index(text)
            self.turn.setText(f"{place} of {len(self.shown)} ▸")

    def _show_next(self) -> None:
        """From the newest to the oldest, and round again."""
        texts = list(self.shown)
        self._bring_forward(texts[texts.index(self.current) - 1])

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
            del self._conditions[text]
            newest = next(reversed(self.shown), "")
            self._bring_forward(newest if text == self.current else self.current)
