"""The status line: what the pointer is on, passing messages, and progress."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QStatusBar

from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.progress_bar import JobProgress
from intronview.gui.toolkit.widgets import ElidedLabel, container, row

_MESSAGE_MILLISECONDS = 7000


class StatusLine(QStatusBar):
    def __init__(self, document: Document, jobs: Jobs, messages: Messages):
        super().__init__(sizeGripEnabled=False)
        self.hover, self.message = ElidedLabel(), ElidedLabel()
        self.message.setForegroundRole(QPalette.ColorRole.Link)
        self.message.hide()
        self.progress = JobProgress(jobs)
        self.setFixedHeight(self.progress.cancel.height() + 6)
        self.addWidget(container(row(self.message, self.hover, self.progress, spacing=12)), 1)
        self.setContentsMargins(4, 0, 4, 0)
        self._fading = QTimer(self, interval=_MESSAGE_MILLISECONDS, singleShot=True)
        self._fading.timeout.connect(self.message.hide)
        self._fading.timeout.connect(self.hover.show)
        jobs.stopped.connect(lambda title: self._show_status(f"Cancelled: {title}."))
        messages.hover_changed.connect(self._show_hover)
        messages.status_shown.connect(self._show_status)
        document.opened.connect(self.message.hide)
        document.opened.connect(lambda: self._show_hover(""))

    def _show_hover(self, text: str) -> None:
        self.hover.setText(text)
        self.hover.setVisible(bool(text) or self.message.isHidden())

    def _show_status(self, text: str) -> None:
        self.message.show_text(text)
        self.message.show()
        self._show_hover("")
        self._fading.start()
