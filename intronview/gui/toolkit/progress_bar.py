"""A progress bar with Cancel, shown while a job runs."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QPushButton, QSizePolicy, QWidget

from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.widgets import label, row


class JobProgress(QWidget):
    def __init__(self, jobs: Jobs, only: str = ""):
        """Follows the job with one key, or else all that have a title."""
        super().__init__()
        self._jobs, self._only, self._key = jobs, only, ""
        self.title = label(muted=True)
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.bar.setFixedSize(130, 10)
        self.cancel = QPushButton("Cancel", autoDefault=False)
        self.cancel.setFixedHeight(self.fontMetrics().height() + 6)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
        self.setLayout(row(self.title, self.bar, self.cancel))
        self.hide()
        # A job that ends before the first tick never shows a bar.
        self._ticking = QTimer(self, interval=150)
        self._ticking.timeout.connect(self._show_progress)
        self.cancel.clicked.connect(lambda: jobs.stop(self._key))
        jobs.changed.connect(self._follow_jobs)

    def _follow_jobs(self) -> None:
        if not self.isHidden():
            self._show_progress()
        elif not self._ticking.isActive():
            self._ticking.start()

    def _show_progress(self) -> None:
        jobs = {key: job for key, job in self._jobs.titled().items() if self._only in ("", key)}
        self.setVisible(bool(jobs))
        if not jobs:
            self._ticking.stop()
            return
        self._key, job = next(iter(jobs.items()))
        self.title.setText(job.title)
        self.bar.setValue(round(1000 * job.fraction))
        self.cancel.setEnabled(job.cancellable)
