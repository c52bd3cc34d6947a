"""The queue of suspects."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted
from intronview.core.curation.findings import KINDS
from intronview.core.curation.queue import Entry
from intronview.core.curation.suspects import suspect_column
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.review_queue import ReviewQueue
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import button_for, column, label, row
from intronview.gui.views.panels.queue_filter import FilterControls

_EFFECT_TIP = "The gains and losses that would come or go if it were fixed or marked as unknown"
_BUTTONS = {
    "accept": "Accept",
    "mark suspect": "Unknown",
    "dismiss": "Dismiss",
    "exclude suspect": "Exclude",
}


class ReviewPanel(QWidget):
    def __init__(
        self,
        document: Document,
        cursor: Cursor,
        review_queue: ReviewQueue,
        jobs: Jobs,
        actions: Mapping[str, QAction],
    ):
        super().__init__()
        self._document = document
        self._review_queue = review_queue
        self._elsewhere = 0
        """While the queue is empty: those that pass the filter, but touch no kept site."""
        self.all = button_for(actions["bulk"], "All…")
        self.filter = FilterControls(document, cursor, review_queue, self.all)
        self.table: ItemTable[Entry] = ItemTable(
            [
                Column("Suspect", lambda entry: KINDS[entry.suspect.kind], width=10),
                Column("Where", self._where),
                Column(
                    "Effect", lambda e: e.effect, lambda e: f"{e.effect:.1f}", True, _EFFECT_TIP, 3
                ),
            ],
            sortable=False,
        )
        self.table.tip = lambda entry: f"{entry.suspect.family}, {entry.describe()}"
        self.table.faded = lambda entry, _: review_queue.stale
        self.reason = label(wrap=True)
        self.reason.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.reason.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        buttons = row(
            *(button_for(actions[key], title) for key, title in _BUTTONS.items()), spacing=3
        )
        self.setLayout(
            column(
                self.filter,
                self.table,
                column(self.reason, buttons, margin=4, spacing=3),
                spacing=0,
            )
        )

        self.table.chosen.connect(review_queue.visit)
        review_queue.changed.connect(self._refill)
        jobs.changed.connect(self._show_state)
        review_queue.moved.connect(self._follow)

    def _where(self, entry: Entry) -> str:
        """Beside a family's name there is room for a species, but seldom for a protein's name."""
        project, suspect = self._document.project, entry.suspect
        if not self._review_queue.filter.family and len(project.families) > 1:
            return f"{suspect.family} {entry.species}"
        with suppress(InputError):  # An outdated entry may name a family or a row that is gone.
            if place := suspect_column(project.family(suspect.family), suspect):
                return f"{suspect.row}, column {place:,}"
        return suspect.row

    def _refill(self) -> None:
        queue = self._review_queue
        self.table.set_items(queue.entries)
        if not (queue.stale or queue.entries):
            self._elsewhere = len(replace(queue.filter, kept_only=False).select(queue.found))
        self._follow()
        self._show_state()

    def _show_state(self) -> None:
        queue = self._review_queue
        text = "None passes the filter." if queue.found else "Nothing looks suspect."
        if queue.stale:
            text = "Looking for suspects…" if queue.is_searching else "Press N to search again."
        elif self._elsewhere and not queue.entries:
            text = f"None touches a kept site. Untick Kept sites to see {self._elsewhere:,} more."
        self.table.when_empty = text

    def _follow(self) -> None:
        entries, current = self._review_queue.entries, self._review_queue.current
        if current is None:
            self.table.follow(None)
            hint = f"{counted(len(entries), 'suspect')}, first those that change the history most."
            self.reason.setText(f"{hint} Press N for the next." if entries else "")
            return
        self.table.follow_item(current.__eq__)
        self.reason.setText(current.describe())
