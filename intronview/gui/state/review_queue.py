"""The queue of suspects, and the one that the user is looking at."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from intronview.core.base.progress import Progress
from intronview.core.curation.findings import Finding
from intronview.core.curation.queue import Entry, QueueFilter, build_queue
from intronview.core.curation.suspects import propose_fix
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs

Source = Callable[[Project], Sequence[Finding]]

_JOB = "review"
_DEBOUNCE_MILLISECONDS = 900
_USUAL_FILTER = QueueFilter(kept_only=True)
_DRIFT = 0.05
"""A newer fit ranks the queue once the number of sites has changed by this share."""


class ReviewQueue(QObject):
    changed = Signal()
    moved = Signal()
    ended = Signal()
    """There is no further suspect in that direction."""

    def __init__(
        self, document: Document, cursor: Cursor, previews: Previews, analysis: Analysis, jobs: Jobs
    ):
        super().__init__(document)
        self._document = document
        self._cursor = cursor
        self._previews = previews
        self._analysis = analysis
        self._jobs = jobs
        self.found: list[Entry] = []
        self.entries: list[Entry] = []
        """The queue: those of `found` that pass the filter."""
        self.filter = _USUAL_FILTER
        """If it names a family, it follows the open one."""
        self.ranked_by: History | None = None
        """Not every new fit, or the queue would be shuffled under the user after each edit."""
        self.stale = False
        self.current: Entry | None = None
        self._place: Entry | None = None
        """The last one visited. The queue goes on from its rank even when it is gone."""
        self._source: Source | None = None
        self._wanted_step = 0
        self._has_any: dict[QueueFilter, bool] = {}
        self._debounce = QTimer(self, interval=_DEBOUNCE_MILLISECONDS, singleShot=True)
        self._debounce.timeout.connect(self._search)
        document.opened.connect(self._forget)
        document.changed.connect(self._invalidate)
        analysis.history_changed.connect(self._follow_history)
        cursor.family_changed.connect(self._leave)
        cursor.switched.connect(self._follow_family)
        cursor.selection_changed.connect(self._leave_if_elsewhere)

    @property
    def is_searching(self) -> bool:
        return self._debounce.isActive() or _JOB in self._jobs.live()

    def has_any(self, only: QueueFilter) -> bool:
        """Among all that was found. The menus ask many times for each edit."""
        if only not in self._has_any:
            self._has_any[only] = bool(only.select(self.found))
        return self._has_any[only]

    def step(self, direction: int) -> None:
        """To the next suspect or the one before, as soon as the queue is up to date."""
        if self.stale:
            self._wanted_step = direction
            if self._debounce.isActive() or _JOB not in self._jobs.live():
                self._search()
            return
        index = 0 if direction > 0 else len(self.entries) - 1
        if self._place is not None:
            find = bisect_right if direction > 0 else bisect_left
            index = find(self.entries, self._place.rank, key=lambda e: e.rank) - (direction < 0)
        if 0 <= index < len(self.entries):
            self.visit(self.entries[index])
        else:
            self._place = None
            self.ended.emit()

    def set_filter(self, only: QueueFilter) -> None:
        """The queue starts again from its top."""
        self.filter, self._place = only, None
        if self.current and not only.select([self.current]):
            self.current = None  # Or Accept would act on a suspect that is not listed.
        self._filter()
        self.moved.emit()

    def set_source(self, source: Source) -> None:
        """For findings from other evidence than the alignments. It is called in the background."""
        self._source = source
        self._invalidate()
        self._search()

    def visit(self, entry: Entry) -> None:
        project, suspect = self._document.project, entry.suspect
        if suspect.family not in project.family_indices:
            return
        self._previews.discard()
        self._cursor.show_family(suspect.family)
        family = project.family(suspect.family)
        index = next((i for i, row in enumerate(family.rows) if row.name == suspect.row), None)
        if index is None:
            return
        self._cursor.go_to(index, offset=suspect.offset)
        self._place = entry
        # An outdated entry may name columns or an intron that are no longer there.
        self.current = None if self.stale else entry
        if self.current and suspect.fix:
            self._previews.offer(
                index, partial(propose_fix, family, suspect, project.settings.scoring)
            )
        self.moved.emit()

    def _filter(self) -> None:
        self.entries = self.filter.select(self.found)
        self.changed.emit()

    def _follow_family(self) -> None:
        if self.filter.family and (family := self._cursor.family):
            self.set_filter(replace(self.filter, family=family.name))

    def _follow_history(self) -> None:
        old, new = self.ranked_by, self._analysis.history
        if self._analysis.history_stale or old is new or (old and new and _ranks_alike(old, new)):
            return
        self.ranked_by = new
        if self.filter.branch not in ("", *(new.tree.names if new else ())):
            self.set_filter(replace(self.filter, branch=""))
        if not self._debounce.isActive() and (self.is_searching or not self.stale):
            self._search()

    def _forget(self) -> None:
        self.found, self.entries, self.filter = [], [], _USUAL_FILTER
        self._has_any.clear()
        self._place = self.ranked_by = self._source = None
        self._wanted_step = 0

    def _invalidate(self) -> None:
        self.stale, self._wanted_step = True, 0
        self._jobs.cancel(_JOB)
        self._debounce.start()
        self.changed.emit()

    def _search(self) -> None:
        self._debounce.stop()
        work = partial(_find, self._document.project, self.ranked_by, self._source)
        self._jobs.start(_JOB, work, self._receive, title="Looking for suspects", automatic=True)

    def _receive(self, entries: list[Entry]) -> None:
        self.found, self.stale = entries, False
        self._has_any.clear()
        # A newer fit may have given them other ranks.
        self._place, self.current = (
            old and next((new for new in entries if new.suspect == old.suspect), old)
            for old in (self._place, self.current)
        )
        self._filter()
        if step := self._wanted_step:
            self._wanted_step = 0
            self.step(step)

    def _leave(self) -> None:
        if self.current is not None:
            self.current = None
            self.moved.emit()

    def _leave_if_elsewhere(self) -> None:
        family, row = self._cursor.family, self._cursor.row
        if self.current and (
            family is None or row is None or family.rows[row].name != self.current.suspect.row
        ):
            self._leave()


def _find(
    project: Project, history: History | None, source: Source | None, progress: Progress
) -> list[Entry]:
    return build_queue(project, history, 1, progress, source(project) if source else ())


def _ranks_alike(old: History, new: History) -> bool:
    same_model = (old.tree, old.table.species, old.options) == (
        new.tree,
        new.table.species,
        new.options,
    )
    return same_model and abs(new.sites - old.sites) <= _DRIFT * old.sites
