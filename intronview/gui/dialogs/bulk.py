"""Acting on everything in the queue's filter, after a look at what it does to the tree."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from intronview.core.base.phrases import counted
from intronview.core.curation.bulk import BranchChange, Preview, preview_action
from intronview.core.curation.queue import Entry, QueueFilter
from intronview.core.data.steps.curating import ACCEPT, DISMISS, MARK
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.gui.dialogs.base import Dialog
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import choice, label

_JOB = "bulk preview"
_ACTIONS = {
    MARK: "Mark them as unknown: they count as neither present nor absent",
    ACCEPT: "Accept their fixes",
    DISMISS: "Dismiss them: they stay as they are, and leave the queue",
}
_SMALLEST_SHOWN = 0.05


class BulkDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        jobs: Jobs,
        project: Project,
        history: History | None,
        entries: Sequence[Entry],
        only: QueueFilter,
    ):
        super().__init__(parent)
        self._jobs = jobs
        self._work = partial(preview_action, project, entries)
        self._arguments = only.describe(), history
        self.preview: Preview | None = None
        self.action = choice(_ACTIONS)
        self.action.setAccessibleName("What to do with them")
        if all(entry.suspect.fix for entry in entries):
            self.action.setCurrentIndex(self.action.findData(ACCEPT))
        self.summary = label(wrap=True)
        self.summary.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.table: ItemTable[BranchChange] = ItemTable(
            [
                Column("Branch to", lambda change: change.branch),
                *_columns("gains"),
                *_columns("losses"),
            ]
        )
        self.table.faded = lambda change, _: change.size < _SMALLEST_SHOWN
        chosen = f" ({only.describe()})" if only.describe() else ""
        explanation = (
            f"The queue holds {counted(len(entries), 'suspect')}{chosen}. Nothing changes until "
            "you apply, and one Undo takes it all back."
        )
        self.lay_out(
            "All in the queue", explanation, "Apply", self.action, self.summary, self.table
        )
        self.resize(640, 520)
        self.action.currentIndexChanged.connect(self._try)
        self.finished.connect(lambda: jobs.cancel(_JOB))
        self._try()

    def _try(self) -> None:
        self.preview = None
        self.ok.setEnabled(False)
        self.summary.setText("")
        self.table.set_items([])
        self.table.when_empty = "Trying it, and fitting the tree again…"
        work = partial(self._work, self.action.currentData(), *self._arguments)
        self._jobs.start(_JOB, work, self._show, title="Previewing")

    def _show(self, preview: Preview) -> None:
        self.preview = preview
        self.ok.setEnabled(preview.outcome.step.suspects > 0)
        self.summary.setText(preview.describe())
        self.table.when_empty = "With a fitted tree, each branch's gains and losses appear here."
        self.table.set_items(preview.branches)


def _columns(what: str) -> list[Column[BranchChange]]:
    def column(title: str, field: str, layout: str) -> Column[BranchChange]:
        def value(change: BranchChange) -> float | None:
            amount: float | None = getattr(change, f"{what}_{field}")
            return amount

        def text(change: BranchChange) -> str:
            amount = value(change)
            if amount is None or (field == "change" and abs(amount) < _SMALLEST_SHOWN):
                return ""
            return format(amount, layout).replace("-", "−")

        return Column(title, value, text, numeric=True, width=8)

    return [
        column(f"{what.capitalize()} now", "before", ",.1f"),
        column("After", "after", ",.1f"),
        column("Change", "change", "+,.1f"),
    ]
