"""The queue of suspects."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted
from intronview.core.curation.suspects import KINDS, Suspect, suspect_column
from intronview.gui.state.document import Document
from intronview.gui.state.review_queue import ReviewQueue
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import button_for, choice, column, label, row


class ReviewPanel(QWidget):
    def __init__(
        self,
        document: Document,
        review_queue: ReviewQueue,
        jobs: Jobs,
        actions: Mapping[str, QAction],
    ):
        super().__init__()
        self._document = document
        self._review_queue = review_queue
        self.kind = choice({"": "All kinds"} | KINDS)
        self.kind.setAccessibleName("Kind of suspect")
        self.kind.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.only_open = QCheckBox("This family")
        self.table: ItemTable[Suspect] = ItemTable(
            [
                Column("Suspect", lambda suspect: KINDS[suspect.kind], width=10),
                Column("Where", self._where),
                Column("Col", self._column, numeric=True, tip="The intron's column", width=4),
            ],
            sortable=False,
        )
        self.table.tip = lambda suspect: f"{suspect.family}, {suspect.row}: {suspect.reason}"
        self.table.faded = lambda suspect, _: review_queue.stale
        self.reason = label(wrap=True)
        self.reason.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.reason.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        titles = {
            "accept": "Accept",
            "dismiss": "Dismiss",
            "exclude suspect": "Exclude row",
            "next suspect": "Next",
        }
        buttons = row(
            *(button_for(actions[key], title) for key, title in titles.items()), spacing=3
        )
        self.setLayout(
            column(
                row(self.kind, self.only_open, None, margin=3),
                self.table,
                column(self.reason, buttons, margin=4, spacing=3),
                spacing=0,
            )
        )

        self.table.chosen.connect(review_queue.visit)
        self.kind.currentIndexChanged.connect(self._apply_filter)
        self.only_open.toggled.connect(self._apply_filter)
        review_queue.changed.connect(self._refill)
        review_queue.changed.connect(self._show_state)
        jobs.changed.connect(self._show_state)
        review_queue.moved.connect(self._follow)

    def _where(self, suspect: Suspect) -> str:
        """Beside a family's name there is room for a species, but seldom for a protein's name."""
        project = self._document.project
        if self.only_open.isChecked() or len(project.families) == 1:
            return suspect.row
        with suppress(InputError):  # An outdated entry may name a family or a row that is gone.
            family = project.family(suspect.family)
            return f"{family.name} {family.rows[family.row_index(suspect.row)].taxon}"
        return f"{suspect.family} {suspect.row}"

    def _column(self, suspect: Suspect) -> int | None:
        with suppress(InputError):
            return suspect_column(self._document.project.family(suspect.family), suspect)
        return None

    def _apply_filter(self) -> None:
        self._review_queue.set_filter(self.kind.currentData(), self.only_open.isChecked())

    def _refill(self) -> None:
        if not self._review_queue.stale:
            counts = Counter(suspect.kind for suspect in self._review_queue.found)
            for index, (kind, title) in enumerate(KINDS.items(), 1):
                self.kind.setItemText(index, f"{title} ({counts[kind]:,})")
        self.table.set_items(self._review_queue.suspects)
        self._follow()

    def _show_state(self) -> None:
        queue = self._review_queue
        text = "None passes the filter." if queue.found else "Nothing looks suspect."
        if queue.stale:
            text = "Looking for suspects…" if queue.is_searching else "Press N to search again."
        self.table.when_empty = text

    def _follow(self) -> None:
        suspects, current = self._review_queue.suspects, self._review_queue.current
        if current is None:
            self.table.follow(None)
            hint = (
                f"{counted(len(suspects), 'suspect')}, the likeliest first. Press N for the next."
            )
            self.reason.setText(hint if suspects else "")
            return
        self.table.follow_item(current.__eq__)
        remedy = f" The fix: {current.fix.kind} it." if current.fix else ""
        self.reason.setText(f"{current.row}: {current.reason}.{remedy}")
