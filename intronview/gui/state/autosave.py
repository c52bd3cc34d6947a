"""Writes every change to the recovery copy before the user can see it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, do_nothing
from intronview.core.data.family import Family
from intronview.core.project.recovery import RecoveryCopy
from intronview.gui.state.document import Document
from intronview.gui.toolkit.jobs import Jobs

_QUIET_MILLISECONDS = 700
"""After opening, the first paint goes first."""


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, jobs: Jobs):
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self._copy = RecoveryCopy()
        self.is_safe = True
        self._holds_unsaved = False
        self._later = QTimer(self, interval=_QUIET_MILLISECONDS, singleShot=True)
        self._later.timeout.connect(self._prepare_project)
        document.opened.connect(self._restart)
        document.status_changed.connect(self._record)

    def preparer(self) -> Callable[[Sequence[Family], Progress], None]:
        """For a job to call on its many results, so that applying them takes no time."""
        return self._copy.prepare

    def close(self) -> None:
        self._later.stop()
        self._copy.close()

    def _restart(self) -> None:
        self._copy.close()
        self._copy = RecoveryCopy()
        self._holds_unsaved = False
        self.is_safe = True
        self._later.start()

    def _prepare_project(self) -> None:
        work = partial(self._copy.prepare, self._document.project.families)
        self._jobs.start("autosave", work, do_nothing)

    def _record(self) -> None:
        document = self._document
        if not (document.modified or self._holds_unsaved):
            return
        project = replace(document.project, name=document.title)
        path = document.path and str(document.path)
        try:
            self._copy.record(
                project,
                document.modified,
                history=document.intervals,
                path=path,
                revision=document.revision,
            )
        except InputError as error:
            if self.is_safe:
                self.failed.emit(f"Edits would not survive a crash, so save often. {error}")
            self.is_safe = False
        else:
            self._holds_unsaved, self.is_safe = document.modified, True
