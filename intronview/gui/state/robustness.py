"""What the history on show depends on: the other rule's fit, and ranges over other settings."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from intronview.core.base.progress import Progress
from intronview.core.history.estimates import History
from intronview.core.history.robustness import RuleComparison, Sensitivity
from intronview.core.project.project import Project
from intronview.core.project.robustness import add_sensitivity, compare_rules
from intronview.gui.state.document import Document
from intronview.gui.toolkit.jobs import Jobs

COMPARISON_JOB, SENSITIVITY_JOB = "compare rules", "sensitivity"


class Robustness(QObject):
    """Its work starts once a fit has arrived and stops at the next edit, so it delays no tree."""

    changed = Signal()

    def __init__(self, document: Document, jobs: Jobs):
        super().__init__(document)
        self._jobs = jobs
        self.subject = document.project
        """What is being fitted."""
        self.history: History | None = None
        """The fit on show, with all that has been found out about it."""
        self.comparison: RuleComparison | None = None
        """The last. It stays through an edit, so that its warning does not blink."""
        self.comparison_stale = False
        self.wants_ranges = False
        self._ranges: tuple[Project, Sensitivity | None] | None = None
        self._is_current = False
        document.opened.connect(self._forget)
        jobs.stopped.connect(self._follow_cancel)

    def follow(self, history: History | None) -> None:
        """The project as it is now has this fit, or none."""
        self.history, self._is_current = history, history is not None
        if history is None:
            self.comparison = None
        elif self.comparison_stale:
            work = partial(compare_rules, self.subject, history)
            self._jobs.start(COMPARISON_JOB, work, self._compared)
        self._annotate()

    def show_ranges(self, wanted: bool) -> None:
        project = self.subject
        self.wants_ranges = wanted and self._is_current
        self._jobs.cancel(SENSITIVITY_JOB)
        if self.wants_ranges and self.history and self._known_ranges() is None:
            work = partial(add_sensitivity, project, self.history)
            done = partial(self._ranges_found, project)
            self._jobs.start(SENSITIVITY_JOB, work, done, title="Refitting with other settings")
        self._annotate()

    def completed(self, fit: Callable[[Progress], History]) -> Callable[[Progress], History]:
        """For an export: the fit, with its comparison, and with ranges if they are wanted."""
        project, shown = self.subject, self.history if self._is_current else None
        wants_ranges = self.wants_ranges

        def work(progress: Progress) -> History:
            history = compare_rules(project, shown or fit(progress), progress)
            lacks_ranges = wants_ranges and history.sensitivity is None
            return add_sensitivity(project, history, progress) if lacks_ranges else history

        return work

    def _known_ranges(self) -> Sensitivity | None:
        project, ranges = self._ranges or (None, None)
        return ranges if project is self.subject else None

    def _annotate(self) -> None:
        if self.history is not None and self._is_current:
            comparison = None if self.comparison_stale else self.comparison
            ranges = self._known_ranges() if self.wants_ranges else None
            if (comparison, ranges) != (self.history.comparison, self.history.sensitivity):
                self.history = replace(self.history, comparison=comparison, sensitivity=ranges)
        self.changed.emit()

    def _compared(self, history: History) -> None:
        self.comparison, self.comparison_stale = history.comparison, False
        self._annotate()

    def _ranges_found(self, project: Project, history: History) -> None:
        self._ranges = project, history.sensitivity
        self._annotate()

    def _follow_cancel(self) -> None:
        is_waiting = self.wants_ranges and self._known_ranges() is None
        if is_waiting and SENSITIVITY_JOB not in self._jobs.live():
            self.show_ranges(False)

    def stop(self) -> None:
        """After an edit. Ranges take many fits, so they are not renewed unasked."""
        self._jobs.cancel(COMPARISON_JOB, SENSITIVITY_JOB)
        self.comparison_stale, self.wants_ranges, self._is_current = True, False, False
        self.changed.emit()

    def _forget(self) -> None:
        self.history = self.comparison = self._ranges = None
