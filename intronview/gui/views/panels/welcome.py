"""What the window shows while nothing is open."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QWidget

from intronview.gui.commands.opening import JOB
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.widgets import button_for, column, container, label, row


class Welcome(QWidget):
    def __init__(self, jobs: Jobs, actions: Mapping[str, QAction]):
        super().__init__()
        self._jobs = jobs
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._text = label(wrap=True, muted=True)
        self._text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        keys = "open", "open folder", "new study", "example"
        buttons = (button_for(actions[key]) for key in keys)
        self._buttons = container(row(None, *buttons, None))
        self.setLayout(column(None, self._text, self._buttons, None, spacing=12))
        self._jobs.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        opening = JOB in self._jobs.live()
        self._buttons.setVisible(not opening)
        self._text.setText(
            "Opening…"
            if opening
            else "Drop protein alignments and a species tree here, or a folder of genomes."
        )
