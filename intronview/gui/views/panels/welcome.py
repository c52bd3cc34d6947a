"""What the window shows while nothing is open."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from intronview.gui.commands.opening import JOB
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.widgets import button_for, column, container, label, row

_STEPS = {
    "Open": "Drop protein alignments and a species tree here, or a folder of genomes.",
    "Check": "Go through the doubtful introns, first those that change the history most.",
    "Mend": "Realign a row, repair its gene model, or mark it as unknown.",
    "Export": "Write the cleaned alignments, the gains and losses, figures and a report.",
}


class Welcome(QWidget):
    def __init__(self, jobs: Jobs, actions: Mapping[str, QAction]):
        super().__init__()
        self._jobs = jobs
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._opening = label("Opening…", muted=True)
        self._opening.setAlignment(Qt.AlignmentFlag.AlignCenter)
        steps = QGridLayout()
        steps.setSpacing(16)
        for line, (title, text) in enumerate(_STEPS.items()):
            steps.addWidget(label(f"{line + 1}   {title}", bold=True), line, 0)
            steps.addWidget(label(text), line, 1)
        steps.setColumnStretch(1, 1)
        keys = "open", "open folder", "new study", "example"
        buttons = row(*(button_for(actions[key]) for key in keys))
        self._page = container(row(None, column(steps, buttons, spacing=28), None))
        self.setLayout(column(None, self._opening, self._page, None))
        self._jobs.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        opening = JOB in self._jobs.live()
        self._page.setVisible(not opening)
        self._opening.setVisible(opening)
