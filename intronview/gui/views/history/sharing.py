"""The introns that each pair of species shares in the fitted table."""

from intronview.core.history.estimates import History
from intronview.core.history.sharing import history_sharing
from intronview.gui.dialogs.sharing_table import MEASURES, SharingTable
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.widgets import column
from intronview.gui.views.history.tab import HistoryTab


class SharingTab(HistoryTab):
    def __init__(self, jobs: Jobs):
        super().__init__()
        self._jobs = jobs
        self.pairs = SharingTable(MEASURES)
        self.setLayout(column(self.pairs))

    def show_history(self, history: History) -> None:
        self._jobs.start("sharing", lambda _: history_sharing(history), self.pairs.show_sharing)

    def take_focus(self) -> None:
        self.pairs.table.setFocus()
