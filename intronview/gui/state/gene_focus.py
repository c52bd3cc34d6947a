"""The gene and the site whose DNA is shown, and moving a splice site there."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress
from intronview.core.curation.moved_sites import preview_moved_site
from intronview.core.curation.repair_dna import SiteLines, site_lines
from intronview.core.curation.repair_proposal import RepairProposal, TreeEffect, tree_effect
from intronview.core.data.coordinates import column_of, site_at
from intronview.core.data.family import Family
from intronview.core.data.gene import Gene
from intronview.core.data.gene_model import Span
from intronview.core.genes.repair.splice_sites import SIDES, SpliceSite
from intronview.core.genes.site_dna import Flank, Place, model_introns, site_of_offset
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.previews import Previews
from intronview.gui.state.repairs import Repairs
from intronview.gui.toolkit.jobs import Jobs

_DNA_JOB, _EFFECT_JOB = "dna", "effect of a repair"


class GeneFocus(QObject):
    changed = Signal()
    proposal_shown = Signal()

    def __init__(
        self,
        document: Document,
        cursor: Cursor,
        previews: Previews,
        repairs: Repairs,
        analysis: Analysis,
        jobs: Jobs,
        messages: Messages,
    ):
        super().__init__(document)
        self._document, self._cursor, self._previews = document, cursor, previews
        self._repairs, self._analysis = repairs, analysis
        self._jobs, self._messages = jobs, messages
        self.proposal: RepairProposal | None = None
        self.family: Family | None = None
        """The open one; with a proposal that changes something, its `shown`."""
        self.place: Place | None = None
        self.found: SiteLines | None = None
        self.stale = False
        self.problem: InputError | None = None
        self.effect: TreeEffect | None = None
        self._is_watched = False
        self._junctions = document.project.junctions
        self._centres: tuple[int, int] | None = None
        """The DNA stays still during a drag."""
        self._move: tuple[RepairProposal | None, Span, Span] | None = None
        """The draft and the intron that moving began from, and where the intron is now."""
        self._proposed: tuple[Gene | None, int] | None = None
        """The place last shown in a proposed gene, which stays in view once that is applied."""
        self._wanted_step: tuple[int, int] | None = None
        for signal in (document.changed, cursor.selection_changed, previews.changed):
            signal.connect(self._follow)
        analysis.history_changed.connect(self._weigh)

    @property
    def draft(self) -> RepairProposal | None:
        return self.proposal if self.proposal and self.proposal.changes_something else None

    @property
    def intron(self) -> Span | None:
        """On the genome."""
        if self.family is None or self.place is None:
            return None
        return model_introns(self.family.rows[self.place.row]).get(self.place.offset)

    @property
    def can_move(self) -> bool:
        """An intron that the proposal drops cannot be."""
        is_given = self.draft and self.place and self.place.row == self.draft.row
        return self.intron is not None and not is_given

    def watch(self, is_watched: bool) -> None:
        """No genome is read while nobody looks."""
        self._is_watched = is_watched
        if self.stale:
            self._load()

    def choose(self, place: Place) -> None:
        """And bring it into view in the alignment."""
        assert self.family is not None
        self._move = None
        column = column_of(site_of_offset(self.family.rows[place.row], place.offset))
        column = min(column, self.family.width - 1)
        if self.draft is None:
            self._cursor.go_to(place.row, range(column, column + 1), place.offset)
        else:
            self._cursor.reveal_requested.emit(place.row, column)
        self._show(place)

    def next_intron(self, direction: int) -> None:
        """With a proposal, among those of the proposed model and those that it drops."""
        if self.family is None or self.place is None:
            return
        family, draft, here = self.family, self.draft, self.place
        places: dict[Span, Place] = {}
        for row in (draft.row, draft.row + 1) if draft else (here.row,):
            places |= {span: Place(row, at) for at, span in model_introns(family.rows[row]).items()}

        def order(place: Place) -> tuple[int, int]:
            site = site_of_offset(family.rows[place.row], place.offset)
            return direction * site, direction * place.row

        if beyond := [place for place in places.values() if order(place) > order(here)]:
            self.choose(min(beyond, key=order))

    def hold(self, is_held: bool) -> None:
        flanks = self._flanks() if is_held else None
        self._centres = (flanks[0].centre, flanks[1].centre) if flanks else None
        if not is_held:
            self._load()

    def step(self, side: int, direction: int) -> None:
        """Move the donor (0) or the acceptor to its next candidate."""
        if (flanks := self._flanks()) is None or (self.stale and self._move is None):
            self._wanted_step = side, direction
        elif (intron := self._move[2] if self._move else self.intron) is not None:
            if site := flanks[side].next_site(intron, direction):
                self.move(flanks[side], site)
            else:
                way = "downstream" if direction > 0 else "upstream"
                self._messages.show_status(f"There is no other {SIDES[side]} near it {way}.")

    def move(self, flank: Flank, site: SpliceSite) -> None:
        family, row, intron = self._cursor.family, self._cursor.row, self.intron
        if family is None or row is None or intron is None or not self.can_move:
            return
        draft, start, now = self._move or (self.draft, intron, intron)
        if (moved := flank.moved(now, site)) == now or moved[0] >= moved[1]:
            return
        self._move = draft, start, moved
        context, scoring = self._repairs.context(), self._document.project.settings.scoring

        def work(progress: Progress) -> RepairProposal:
            return preview_moved_site(context(progress), family, row, start, moved, scoring, draft)

        self._previews.work_out(row, work, "Moving the splice site")

    def _flanks(self) -> tuple[Flank, Flank] | None:
        return (self.found.own.donor, self.found.own.acceptor) if self.found else None

    def _follow(self) -> None:
        previews, last = self._previews, self.proposal
        if previews.pending and self._move:
            return
        proposal = previews.proposal if isinstance(previews.proposal, RepairProposal) else None
        self.proposal = proposal if proposal and proposal.before is self._cursor.family else None
        family = self.draft.shown if self.draft else self._cursor.family
        if self.proposal is last and self.draft:
            return
        is_other, self.family = family is not self.family, family
        place = self._moved_place()
        if place is None:
            self._move = None
            place = self.draft.first_change if self.draft else self._selected_place()
        junctions, self._junctions = self._junctions, self._document.project.junctions
        if (
            is_other
            or (place, junctions) != (self.place, self._junctions)
            or self.proposal is not last
        ):
            self._show(place)
        if self.proposal is not last:
            self._weigh()
            if self.proposal:
                self.proposal_shown.emit()

    def _moved_place(self) -> Place | None:
        if self._move is None or self.proposal is None or self.family is None:
            return None
        row = self.proposal.row + bool(self.draft)
        introns = model_introns(self.family.rows[row]).items()
        return next((Place(row, at) for at, span in introns if span == self._move[2]), None)

    def _selected_place(self) -> Place | None:
        """The selected intron or cell; of a whole row, its first intron."""
        index, (_, columns, offset) = self._cursor.row, self._cursor.selection
        if self.family is None or index is None:
            return None
        row = self.family.rows[index]
        if offset is None and columns:
            offset = row.offset_at(site_at(columns.start))
        if offset is None and self._proposed and self._proposed[0] is row.gene:
            offset = self._proposed[1]
        return Place(index, next(iter(row.introns or ()), 0) if offset is None else offset)

    def _show(self, place: Place | None) -> None:
        if self._move is None:
            self.found = None
        self.place, self.problem, self.stale, self._wanted_step = place, None, True, None
        if (draft := self.draft) and place:
            new = draft.shown.rows[draft.row + 1]
            site = site_of_offset(draft.shown.rows[place.row], place.offset)
            self._proposed = new.gene, new.offset_at(site)
        self._load()
        self.changed.emit()

    def _load(self) -> None:
        family, place, draft, centres = self.family, self.place, self.draft, self._centres
        gene = family.rows[place.row].gene if family and place else None
        if not (self._is_watched and family and place and gene and gene.genome):
            if _DNA_JOB in self._jobs.live():
                self._jobs.cancel(_DNA_JOB)
            return
        context = self._repairs.context()
        partner = draft.row + (place.row == draft.row) if draft else None

        def work(progress: Progress) -> SiteLines:
            return site_lines(context(progress), family, place, partner, centres, progress)

        title = "" if self._repairs.is_prepared else "Reading the genomes"
        self._jobs.start(_DNA_JOB, work, self._receive, self._fail, title)

    def _receive(self, found: SiteLines) -> None:
        self.found, self.stale = found, False
        self.changed.emit()
        if step := self._wanted_step:
            self._wanted_step = None
            self.step(*step)

    def _fail(self, error: InputError) -> None:
        self.found, self.problem = None, error
        self.changed.emit()

    def _weigh(self) -> None:
        history, project, draft = self._analysis.history, self._document.project, self.draft
        self.effect = None
        if draft and history and set(history.table.species) <= set(project.species):
            work = partial(tree_effect, project, history, draft)
            self._jobs.start(_EFFECT_JOB, lambda _: work(), partial(self._receive_effect, draft))

    def _receive_effect(self, proposal: RepairProposal, effect: TreeEffect) -> None:
        if proposal is self.proposal:
            self.effect = effect
            self.changed.emit()
