"""The gained, lost and kept introns of a branch, side by side."""

from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from intronview.core.base.errors import InputError
from intronview.core.exports.events import FATES_NOTE, describe_neighbours, readable_fates
from intronview.core.history.estimates import History
from intronview.core.project.fates import PERMUTATIONS, BranchFates, compare_introns
from intronview.core.project.project import Project
from intronview.gui.dialogs.base import Dialog
from intronview.gui.dialogs.text_table import TextTable
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.widgets import choice, label, row, whole_number

_JOB = "compare introns"


class FatesDialog(Dialog):
    def __init__(
        self, parent: QWidget, jobs: Jobs, project: Project, history: History, branch: str | None
    ):
        super().__init__(parent)
        self._jobs = jobs
        self._compare = partial(compare_introns, project, history)
        self.branch = choice({n.name: n.name for n in history.nodes if n.gains is not None})
        self.branch.setAccessibleName("Branch")
        self.branch.setCurrentIndex(max(self.branch.findData(branch), 0))
        self.lineage = QCheckBox("All the way from the &root")
        self.seed = whole_number(2**31 - 1, 1, tip="Of the permutations.")
        self.table = TextTable()
        self.neighbours = label(wrap=True)
        self.lay_out(
            "Gained, lost and kept introns",
            "",
            "",
            row(label("Branch to"), self.branch, self.lineage, None, label("Seed"), self.seed),
            self.table,
            self.neighbours,
            label(FATES_NOTE, wrap=True, muted=True),
        )
        self.resize(760, 280)
        for signal in (
            self.branch.currentIndexChanged,
            self.lineage.toggled,
            self.seed.valueChanged,
        ):
            signal.connect(self._start)
        self._start()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._jobs.cancel(_JOB)

    def _start(self) -> None:
        self.table.set_items([])
        self.table.when_empty = "Comparing…"
        self.neighbours.clear()
        request = self.branch.currentText(), self.lineage.isChecked(), PERMUTATIONS
        work = partial(self._compare, *request, self.seed.value())
        self._jobs.start(_JOB, work, self._show, self._show_problem)

    def _show(self, fates: BranchFates) -> None:
        self.table.show_lines(*readable_fates(fates))
        self.neighbours.setText(describe_neighbours(fates))

    def _show_problem(self, problem: InputError) -> None:
        self.table.when_empty = str(problem)
