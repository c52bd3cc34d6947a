"""What follows from the project: totals and the fitted history, renewed in the background."""

from collections import deque
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, tracked
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import tree_of_rows
from intronview.core.history.estimates import History
from intronview.core.history.reuse import reused
from intronview.core.project.events import LEAST_PROBABILITY
from intronview.core.project.fitting import reuse_or_fit
from intronview.core.project.gene_history import PARSIMONY, is_best_on_gene_tree, on_gene_tree
from intronview.core.project.project import Project
from intronview.core.project.robustness import compare_rules
from intronview.core.sites.intron_sites import Totals, family_totals, sum_totals
from intronview.gui.state.document import Document
from intronview.gui.state.robustness import Robustness
from intronview.gui.toolkit.jobs import Jobs

_DEBOUNCE_MILLISECONDS = 120
"""While a slider or a drag keeps changing the project, a fit would only slow it down. An edit that
comes later than this after the last is fitted as soon as it is painted."""

_FRAME_MILLISECONDS = 25
"""The open family is painted before the others are counted."""

_MOST_KEPT = 8

_TOTALS_JOB = "totals"
FIT_JOB, INTERVALS_JOB = "fit", "intervals"


class Analysis(QObject):
    totals_changed = Signal()
    history_changed = Signal()
    intervals_dropped = Signal()

    def __init__(self, document: Document, jobs: Jobs):
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self.family_totals: dict[str, Totals] = {}
        self.totals = Totals()
        self.totals_stale = False
        self.subject = document.project
        """What is fitted: the study, or the open family as a study on its gene tree."""
        self.gene_method = ""
        """Empty while the subject is the study."""
        self._chosen_method: str | None = None
        self._open_family = ""
        self._settings = document.project.settings
        self.shown: History | None = None
        """Of the subject."""
        self.history_stale = False
        self.problem: InputError | None = None
        """Why there is no history."""
        self.least_probability = LEAST_PROBABILITY
        """Of the events that are listed and exported."""
        self.robustness = Robustness(document, jobs)
        self._kept: deque[History] = deque(maxlen=_MOST_KEPT)
        """Those with intervals, and that of a project file: an undo may make them hold again."""
        self._recent_change = QTimer(self, interval=_DEBOUNCE_MILLISECONDS, singleShot=True)
        self._debounce = QTimer(self, singleShot=True)
        self._debounce.timeout.connect(self.refit)
        self._painted = QTimer(self, interval=_FRAME_MILLISECONDS, singleShot=True)
        self._painted.timeout.connect(self._start_counting)
        document.opened.connect(self._forget)
        document.changed.connect(self._recompute)

    @property
    def history(self) -> History | None:
        """Of the study. There is none while a gene tree is on show."""
        return None if self.gene_method else self.shown

    @property
    def current_history(self) -> History | None:
        return None if self.history_stale else self.history

    @property
    def current_shown(self) -> History | None:
        return None if self.history_stale else self.shown

    @property
    def family_with_tree(self) -> Family | None:
        """The open family, if it has a gene tree."""
        project, name = self._document.project, self._open_family
        family = project.family(name) if name in project.family_indices else None
        return family if family and tree_of_rows(family) else None

    @property
    def can_fit(self) -> bool:
        has_tree = self._document.project.tree is not None
        return has_tree and (self.problem is None or bool(self.gene_method))

    @property
    def can_show(self) -> bool:
        return self.subject.tree is not None and self.problem is None

    @property
    def is_fitting(self) -> bool:
        return self._debounce.isActive() or FIT_JOB in self._jobs.live()

    @property
    def known(self) -> list[History]:
        """The histories that could spare a fit; first those that have intervals."""
        return [*self._kept, *filter(None, [self.shown])]

    def fit_for_export(self) -> Callable[[Progress], History]:
        """Work that gives the history of the project as it is now, with all that is shown of it."""
        if not self.gene_method:
            return self.fit_on_show()
        project, known = self._document.project, self.known
        return lambda beat: compare_rules(project, reuse_or_fit(project, known, beat), beat)

    def fit_on_show(self) -> Callable[[Progress], History]:
        """The same for the subject."""
        return self.robustness.completed(partial(reuse_or_fit, self.subject, self.known))

    def choose_gene_method(self, method: str) -> None:
        """Show the open family on its gene tree; or, with "", the study."""
        self._chosen_method = method
        self._follow_subject()

    def follow_family(self, name: str) -> None:
        if name != self._open_family:
            self._open_family = name
            if self.gene_method or self._wanted_method():
                self.shown = None
                self._follow_subject()

    def _wanted_method(self) -> str:
        project, family = self._document.project, self.family_with_tree
        if family is None or self._chosen_method is not None:
            return (family and self._chosen_method) or ""
        return PARSIMONY if is_best_on_gene_tree(project, family) else ""

    def keep(self, history: History) -> None:
        self._kept.appendleft(history)

    def add_intervals(self, history: History) -> None:
        """Show a history with intervals, if it is of the data on show."""
        self.keep(history)
        self._document.mark_intervals_made(history)
        if self.shown is not None and (carried_over := reused(history, self.shown)):
            self.shown = carried_over
            if not self.history_stale:
                self.robustness.follow(carried_over)
            self.history_changed.emit()

    def refit(self) -> None:
        work = partial(reuse_or_fit, self.subject, self.known)
        self._jobs.start(
            FIT_JOB, work, self._receive, self._fail, "Fitting the tree", automatic=True
        )

    def _receive(self, history: History) -> None:
        if self.shown is None or not history.has_the_inputs_of(self.shown):
            same_fit = self.shown and reused(self.shown, history)
            if not same_fit:
                self._stop_intervals()
            # Intervals may have arrived while it was found that nothing had changed.
            self.shown = same_fit if same_fit and same_fit.resampling else history
        self.history_stale, self.problem = False, None
        self.robustness.follow(self.shown)
        self.history_changed.emit()

    def _stop_intervals(self) -> None:
        if INTERVALS_JOB in self._jobs.live():
            self._jobs.cancel(INTERVALS_JOB)
            self.intervals_dropped.emit()

    def _forget(self) -> None:
        self.family_totals, self.totals = {}, Totals()
        self.shown = self.problem = None
        self._kept.clear()
        self._settings = self._document.project.settings
        self._chosen_method = None
        self.history_stale = False

    def _recompute(self) -> None:
        self.totals_stale = True
        self._jobs.cancel(_TOTALS_JOB)
        self._painted.start()
        self.totals_changed.emit()
        self._follow_subject()

    def _follow_subject(self) -> None:
        self._jobs.cancel(FIT_JOB)
        project, family, problem = self._document.project, self.family_with_tree, None
        may_be_sliding = project.settings != self._settings or self._recent_change.isActive()
        self._settings = project.settings
        is_other = (method := self._wanted_method()) != self.gene_method
        self.gene_method = method
        try:
            project = on_gene_tree(project, family, method) if family and method else project
        except InputError as error:
            problem = error
        self.subject = self.robustness.subject = project
        if problem or project.tree is None or not (project.families or project.table):
            self._debounce.stop()
            self._fail(problem)
        else:
            self._debounce.start(_DEBOUNCE_MILLISECONDS if may_be_sliding else 0)
            self._recent_change.start()
            if is_other or (method and self.shown is None):
                self.shown = self.problem = None
                self.robustness.follow(None)
            if is_other or not self.history_stale:
                self.history_stale = True
                self.history_changed.emit()
        self.robustness.stop()

    def _start_counting(self) -> None:
        self._jobs.start(_TOTALS_JOB, partial(_count, self._document.project), self._counted)

    def _counted(self, counts: tuple[dict[str, Totals], Totals]) -> None:
        (self.family_totals, self.totals), self.totals_stale = counts, False
        self.totals_changed.emit()

    def _fail(self, problem: InputError | None) -> None:
        self._stop_intervals()
        self.shown, self.history_stale, self.problem = None, False, problem
        self.robustness.follow(None)
        self.history_changed.emit()


def _count(project: Project, progress: Progress) -> tuple[dict[str, Totals], Totals]:
    each = {f.name: family_totals(f, project.settings) for f in tracked(project.families, progress)}
    return each, sum_totals(
        [each[family.name] for family in project.families if family.in_analysis]
    )
