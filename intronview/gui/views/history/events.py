"""Every probable gain and loss. Each line opens its alignment at the column."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit

from intronview.core.base.phrases import counted
from intronview.core.exports.events import joined
from intronview.core.history.estimates import History
from intronview.core.project.events import GAIN, LOSS, IntronEvent, list_events
from intronview.core.project.site_introns import Witness
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.document import Document
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import button_for, choice, column, label, row, whole_number
from intronview.gui.views.history.tab import HistoryTab

_JOB = "events"


def _of_rows(title: str, value: Callable[[Witness], int | None], tip: str) -> Column[IntronEvent]:
    return Column(
        title,
        lambda event: value(event.rows[0]) if event.rows else None,
        lambda event: joined(map(value, event.rows[:1])),
        True,
        tip,
        6,
    )


def _row_names(event: IntronEvent) -> str:
    return joined(own.row or own.species for own in event.rows)


def _locus(event: IntronEvent) -> str:
    return next((own.locus.describe() for own in event.carriers if own.locus), "")


def _length(event: IntronEvent) -> int | None:
    return None if event.length is None else round(event.length)


_CHANCE = "The posterior probability of the event."
_LENGTH = "The median, in nucleotides. A lost intron is measured in its nearest relatives."
_FIRST: list[Column[IntronEvent]] = [
    Column("Branch to", lambda event: event.branch, width=10),
    Column("Event", lambda event: event.kind, width=5),
    Column("P", lambda e: e.probability, lambda e: f"{e.probability:.0%}", True, _CHANCE, 6),
]
_OF_TABLES: list[Column[IntronEvent]] = [
    Column("Site", lambda event: event.number + 1, numeric=True, width=7),
]
_OF_ALIGNMENTS: list[Column[IntronEvent]] = [
    Column("  Family", lambda event: event.family, lambda event: f"  {event.family}", width=15),
    Column("Column", lambda event: event.column, numeric=True, width=5),
]
_PHASE: Column[IntronEvent] = Column("Phase", lambda event: event.phase, numeric=True, width=3)
_OF_GENES: list[Column[IntronEvent]] = [
    _of_rows("Residue", lambda own: own.residue, "In the first of the rows, from 1."),
    _of_rows("Offset", lambda own: own.offset, "Coding nucleotides before it, in the first row."),
    Column("Length", _length, numeric=True, tip=_LENGTH, width=6),
]
_ROWS: Column[IntronEvent] = Column(
    "  Rows",
    _row_names,
    lambda event: f"  {_row_names(event)}",
    tip="Those below the branch that have the gained intron, or lack the lost one.",
)
_LOCUS: Column[IntronEvent] = Column("On the genome", _locus, tip="Of a row with the intron.")


def _details(event: IntronEvent) -> str:
    def line(own: Witness) -> str:
        parts = (
            own.offset is not None and f"residue {own.residue}, offset {own.offset}",
            own.length and f"{own.length:,} nt",
            own.locus and own.locus.describe(),
        )
        return ", ".join([own.row or own.species, *(part for part in parts if part)])

    lines = ["Has it:" if event.kind == GAIN else "Lacks it:", *map(line, event.rows[:12])]
    if event.kind == LOSS:
        lines += ["Its nearest relatives with it:", *map(line, event.carriers[:12])]
    return "\n".join(lines)


class EventsTab(HistoryTab):
    lists_sites = True

    def __init__(
        self,
        document: Document,
        previews: Previews,
        analysis: Analysis,
        history_focus: HistoryFocus,
        jobs: Jobs,
        compare: QAction,
    ):
        super().__init__()
        self._document, self._previews, self._jobs = document, previews, jobs
        self._analysis, self._history_focus = analysis, history_focus
        self._events: list[IntronEvent] = []
        self._listed: tuple[History, float] | None = None
        self._filtered_for: str | None = None
        self.branch = choice({}, "The branch, named after the node at its lower end.")
        self.kind = choice({"": "Gains and losses", GAIN: "Gains", LOSS: "Losses"})
        self.least = whole_number(100, round(100 * analysis.least_probability), 1, _CHANCE)
        self.least.setPrefix("P ≥ ")
        self.least.setSuffix("%")
        self.search = QLineEdit(placeholderText="Family or row", clearButtonEnabled=True)
        self.count = label(muted=True)
        self.table: ItemTable[IntronEvent] = ItemTable([])
        self.table.faded = lambda event, _: analysis.history_stale
        self.table.tip = _details
        bar = self.branch, self.kind, self.least, self.search, self.count
        filters = row(*bar, button_for(compare, "Compare…"), margin=3, spacing=4)
        self.setLayout(column(filters, self.table, spacing=0))
        self.branch.activated.connect(
            lambda: history_focus.update(selected=self.branch.currentData())
        )
        self.kind.currentIndexChanged.connect(self._filter)
        self.search.textChanged.connect(self._filter)
        self.least.valueChanged.connect(self._set_least)
        self.table.chosen.connect(self._open)
        document.changed.connect(self._stop)
        document.opened.connect(lambda: self._show([]))

    def show_history(self, history: History) -> None:
        self.branch.clear()
        self.branch.addItem("All branches", None)
        for name in history.tree.names[1:]:
            self.branch.addItem(name, name)

    def take_focus(self) -> None:
        self.table.setFocus()

    def follow_selection(self) -> None:
        selected = self._history_focus.view.selected
        self.branch.setCurrentIndex(max(self.branch.findData(selected), 0))
        self._list()
        if self.branch.currentData() != self._filtered_for:
            self._filter()

    def _set_least(self, per_cent: int) -> None:
        self._analysis.least_probability = per_cent / 100
        self._list()

    def _stop(self) -> None:
        """Rows may have changed even where the table has not."""
        self._jobs.cancel(_JOB)
        self._listed = None

    def _list(self) -> None:
        history, least = self._analysis.current_shown, self._analysis.least_probability
        if history is not None and (history, least) != self._listed:
            self._listed = history, least
            self.table.when_empty = "Listing the events…"
            work = partial(list_events, self._analysis.subject, history, least)
            self._jobs.start(_JOB, work, self._show)

    def _show(self, events: list[IntronEvent]) -> None:
        self._events = events
        columns = [
            *_FIRST,
            *(_OF_ALIGNMENTS if any(event.family for event in events[:1]) else _OF_TABLES),
            _PHASE,
            *(_OF_GENES if self._analysis.subject.families else ()),
            _ROWS,
            *([_LOCUS] if any(map(_locus, events)) else ()),
        ]
        if columns != self.table.columns:
            self.table.set_columns(columns)
        self._filter()

    def _filter(self) -> None:
        branch, kind = self.branch.currentData(), self.kind.currentData()
        text, self._filtered_for = self.search.text().strip().casefold(), branch
        events = [
            event
            for event in self._events
            if branch in (None, event.branch)
            and kind in ("", event.kind)
            and (not text or text in f"{event.family or ''}\n{_row_names(event)}".casefold())
        ]
        self.table.set_items(events)
        self.count.setText(counted(len(events), "event"))
        history, node = self._analysis.shown, self._history_focus.node
        is_open = history is not None and node and history.nodes[node].gains is None
        self.table.when_empty = (
            "The data do not determine the gains and losses of this branch."
            if is_open
            else "No event passes these filters."
        )

    def _open(self, event: IntronEvent) -> None:
        if self._listed is not None and _JOB not in self._jobs.live():
            self._previews.discard()
            self._history_focus.open_site(event.number, event.rows[0].row if event.rows else None)
