"""The lines above the alignment that stay until they are closed or outdated."""

import re
from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from intronview.core.project.project import Project
from intronview.gui.dialogs.texts import show_lines
from intronview.gui.state.workspace import Notice, Workspace
from intronview.gui.toolkit.widgets import ElidedLabel, column, holding, row, tool_button

_MOST_NOTICES = 3
_FOLDERS = re.compile(r"(?<!\S)/(?:[^\s/]+/)+")
"""They would push the message off its line. The details still have them."""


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
        message.setText(_FOLDERS.sub("", notice.text) if notice.details else notice.text)
        message.setContentsMargins(5, 0, 0, 0)
        self._conditions[notice.text] = notice.holds
        buttons = []
        if notice.details:
            buttons.append(tool_button("Details…"))
            buttons[-1].clicked.connect(lambda: show_lines(prompts, "Details", notice.details))
        for title, offer in notice.offers.items():
            buttons.append(tool_button(title))
            buttons[-1].clicked.connect(partial(self._take_offer, offer))
        buttons.append(tool_button("✕", "Close this notice"))
        buttons[-1].clicked.connect(lambda: self._remove(notice.text))
        self.shown[notice.text] = holding(row(message, *buttons, margin=1, spacing=4))
        self._lines.addWidget(self.shown[notice.text])

    def _take_offer(self, offer: Callable[[], object]) -> None:
        """The notice stays, in case the user backs out."""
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
