"""The status line: what the pointer is on, passing messages, and progress."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QStatusBar

from intronview.gui.state.workspace import Workspace
from intronview.gui.toolkit.progress_bar import JobProgress
from intronview.gui.toolkit.widgets import ElidedLabel, holding, row

_MESSAGE_MILLISECONDS = 7000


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
        workspace.jobs.stopped.connect(lambda title: self._say(f"Cancelled: {title}."))
        workspace.pointed.connect(self._point)
        workspace.said.connect(self._say)
        workspace.document.opened.connect(self.message.hide)
        workspace.document.opened.connect(lambda: self._point(""))

    def _point(self, text: str) -> None:
        self.pointed.setText(text)
        self.pointed.setVisible(bool(text) or self.message.isHidden())

    def _say(self, text: str) -> None:
        self.message.show_text(text)
        self.message.show()
        self._point("")
        self._fading.start()
