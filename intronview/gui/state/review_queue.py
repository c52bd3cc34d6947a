"""The queue of suspects, and the one that the user is looking at."""

from bisect import bisect_left, bisect_right
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from intronview.core.curation.suspects import Suspect, find_suspects, propose_fix
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs

_JOB = "review"
_DEBOUNCE_MILLISECONDS = 900


class ReviewQueue(QObject):
    changed = Signal()
    moved = Signal()
    ended = Signal()
    """There is no further suspect in that direction."""

    def __init__(self, document: Document, cursor: Cursor, previews: Previews, jobs: Jobs):
        super().__init__(document)
        self._document = document
        self._cursor = cursor
        self._previews = previews
        self._jobs = jobs
        self.found: list[Suspect] = []
        self.suspects: list[Suspect] = []
        """The queue: those of `found` that pass the filter."""
        self._kind, self._only_open_family = "", False
        self.stale = False
        self.current: Suspect | None = None
        self._place: Suspect | None = None
        """The last one visited. The queue goes on from its rank even when it is gone."""
        self._wanted_step = 0
        self._debounce = QTimer(self, interval=_DEBOUNCE_MILLISECONDS, singleShot=True)
        self._debounce.timeout.connect(self._search)
        document.opened.connect(self._forget)
        document.changed.connect(self._invalidate)
        cursor.family_changed.connect(self._leave)
        cursor.switched.connect(self._follow_family)
        cursor.selection_changed.connect(self._leave_if_elsewhere)

    @property
    def is_searching(self) -> bool:
        return self._debounce.isActive() or _JOB in self._jobs.live()

    def step(self, direction: int) -> None:
        """To the next suspect or the one before, as soon as the queue is up to date."""
        if self.stale:
            self._wanted_step = direction
            if self._debounce.isActive() or _JOB not in self._jobs.live():
                self._search()
            return
        index = 0 if direction > 0 else len(self.suspects) - 1
        if self._place is not None:
            find = bisect_right if direction > 0 else bisect_left
            index = find(self.suspects, self._place.rank, key=lambda s: s.rank) - (direction < 0)
        if 0 <= index < len(self.suspects):
            self.visit(self.suspects[index])
        else:
            self._place = None
            self.ended.emit()

    def set_filter(self, kind: str, only_open_family: bool) -> None:
        """An empty kind stands for all. The queue starts again from its top."""
        self._kind, self._only_open_family, self._place = kind, only_open_family, None
        self._filter()

    def visit(self, suspect: Suspect) -> None:
        project = self._document.project
        if suspect.family not in project.family_indices:
            return
        self._previews.discard()
        self._cursor.show_family(suspect.family)
        family = project.family(suspect.family)
        index = next((i for i, row in enumerate(family.rows) if row.name == suspect.row), None)
        if index is None:
            return
        self._cursor.go_to(index, offset=suspect.offset)
        self._place = suspect
        # An outdated entry may name columns or an intron that are no longer there.
        self.current = None if self.stale else suspect
        if self.current and suspect.fix:
            self._previews.offer(
                index, partial(propose_fix, family, suspect, project.settings.scoring)
            )
        self.moved.emit()

    def _filter(self) -> None:
        family = self._cursor.family
        name = family.name if family and self._only_open_family else None
        self.suspects = [
            suspect
            for suspect in self.found
            if self._kind in ("", suspect.kind) and name in (None, suspect.family)
        ]
        self.changed.emit()

    def _follow_family(self) -> None:
        if self._only_open_family:
            self._place = None
            self._filter()

    def _forget(self) -> None:
        self.found, self.suspects = [], []
        self._place, self._wanted_step = None, 0

    def _invalidate(self) -> None:
        self.stale, self._wanted_step = True, 0
        self._jobs.cancel(_JOB)
        self._debounce.start()
        self.changed.emit()

    def _search(self) -> None:
        self._debounce.stop()
        project = self._document.project
        work = partial(find_suspects, project.families, project.settings.scoring, 1)
        self._jobs.start(_JOB, work, self._receive, title="Looking for suspects", automatic=True)

    def _receive(self, suspects: list[Suspect]) -> None:
        self.found, self.stale = suspects, False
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
            family is None or row is None or family.rows[row].name != self.current.row
        ):
            self._leave()
