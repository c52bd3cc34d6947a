"""The scores on the sliders, and the proposal that they lead to. Neither is data until applied."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress
from intronview.core.curation.proposal import Proposal, best_realignment, propose_realignment
from intronview.core.curation.repair_proposal import RepairProposal
from intronview.core.data.settings import Scoring
from intronview.core.project.project import Project
from intronview.gui.state.cursor import Cursor, Selection
from intronview.gui.state.document import Document
from intronview.gui.toolkit.jobs import Jobs

_JOB = "preview"


class Previews(QObject):
    changed = Signal()
    scoring_changed = Signal()
    proposal_found = Signal()
    """The first proposal for a row is there, and the view should go to it."""

    def __init__(self, document: Document, cursor: Cursor, jobs: Jobs):
        super().__init__(document)
        self._document, self._cursor, self._jobs = document, cursor, jobs
        self.scoring = self._project_scoring = document.project.settings.scoring
        self.proposal: Proposal | None = None
        self.pending = False
        """A newer proposal is on its way."""
        self._follows_selection = False
        self._apply_on_arrival = False
        self._row: int | None = None
        self._columns: range | None = None
        document.opened.connect(self.restore_scoring)
        document.changed.connect(self._follow_project)
        jobs.changed.connect(self._stop_waiting)
        cursor.family_changed.connect(self.discard)
        cursor.selection_changed.connect(self._follow_selection)

    @property
    def is_active(self) -> bool:
        return self.proposal is not None or self.pending

    @property
    def can_apply(self) -> bool:
        proposed = self.proposal is not None and self.proposal.changes_something
        if self._refusal and not self.pending:
            return False
        return proposed or self.pending or self.scoring != self._project_scoring

    @property
    def _refusal(self) -> str:
        return self.proposal.refusal if isinstance(self.proposal, RepairProposal) else ""

    def set_scoring(self, scoring: Scoring) -> None:
        self.scoring = scoring
        self.scoring_changed.emit()
        if self._cursor.row is not None:
            self.realign(self._columns)
        self.changed.emit()

    def with_scoring(self, project: Project) -> Project:
        """The project with the scores of the sliders."""
        return project.with_settings(replace(project.settings, scoring=self.scoring))

    def realign(self, columns: range | None = None) -> None:
        """Preview the selected row; without one, the row that has the most to gain."""
        family, row, scoring = self._cursor.family, self._cursor.row, self.scoring
        if family is None or not family.aligned or (row is not None and family.rows[row].excluded):
            self.discard()
            return
        self._follows_selection, self._columns = True, columns
        if row is None:
            self._request(row, partial(best_realignment, family, scoring))
        else:
            self._request(row, lambda _: propose_realignment(family, row, scoring, columns))

    def offer(self, row: int, propose: Callable[[], Proposal]) -> None:
        """Preview some other change to the selected row."""
        self.work_out(row, lambda _: propose(), "Working it out")

    def work_out(
        self,
        row: int,
        work: Callable[[Progress], Proposal],
        title: str,
        failed: Callable[[InputError], object] | None = None,
    ) -> None:
        """Like `offer`, for work that reports its progress, and may fail."""
        self._follows_selection, self._columns = False, None
        self._request(row, work, title, failed)

    def apply(self) -> None:
        if self.pending:
            self._apply_on_arrival = True
            return
        if self._refusal:
            self._apply_on_arrival = False
            return
        proposal = self.proposal
        project = self.with_scoring(self._document.project)
        self.discard()
        if proposal is not None and proposal.changes_something:
            self._document.apply(project.with_family(proposal.after))
            self._cursor.select(Selection((proposal.row,)))
        else:
            self.keep_scoring()

    def keep_scoring(self) -> None:
        self._document.apply(self.with_scoring(self._document.project))

    def discard(self) -> None:
        if self.is_active:
            self.proposal = self._row = self._columns = None
            self.pending = self._follows_selection = self._apply_on_arrival = False
            self._jobs.cancel(_JOB)
            self.changed.emit()

    def restore_scoring(self) -> None:
        """Put the project's scores back on the sliders."""
        self.scoring = self._project_scoring = self._document.project.settings.scoring
        self.discard()
        self.scoring_changed.emit()
        self.changed.emit()

    def _request(
        self,
        row: int | None,
        work: Callable[[Progress], Proposal],
        title: str = "Realigning",
        failed: Callable[[InputError], object] | None = None,
    ) -> None:
        self.pending, self._apply_on_arrival, self._row = True, False, row
        self._jobs.start(_JOB, work, self._receive, failed, title)
        self.changed.emit()

    def _receive(self, proposal: Proposal) -> None:
        last = self.proposal
        self.proposal, self.pending, self._row = proposal, False, proposal.row
        if self._cursor.row != proposal.row:
            self._cursor.select(Selection((proposal.row,)))
        self.changed.emit()
        if self._apply_on_arrival:
            self.apply()
        elif proposal.changes_something and (
            last is None or last.row != proposal.row or last.joined != proposal.joined
        ):
            self.proposal_found.emit()

    def _stop_waiting(self) -> None:
        """For a proposal that was cancelled, or that failed."""
        if self.pending and _JOB not in self._jobs.live():
            self.discard()

    def _follow_selection(self) -> None:
        if self._cursor.row == self._row:
            return
        if self._follows_selection and self._cursor.row is not None:
            self.realign()
        else:
            self.discard()

    def _follow_project(self) -> None:
        if self._document.project.settings.scoring != self._project_scoring:
            self.restore_scoring()
