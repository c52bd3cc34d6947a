"""Everything that one window knows, without its widgets."""

from PySide6.QtCore import QObject, QSettings, QTimer
from PySide6.QtWidgets import QWidget

from intronview.core.base.app_paths import state_folder
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.autosave import Autosave
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.few_sites import FewSites
from intronview.gui.state.gene_focus import GeneFocus
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.last_export import LastExport
from intronview.gui.state.messages import Messages, Notice
from intronview.gui.state.previews import Previews
from intronview.gui.state.repairs import Repairs
from intronview.gui.state.requests import ViewRequests
from intronview.gui.state.review_queue import ReviewQueue
from intronview.gui.state.scene import SceneModel
from intronview.gui.state.scroller import Scroller
from intronview.gui.state.structure_focus import StructureFocus
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import Theme


class Workspace(QObject):
    """Makes the state objects and connects them. Everything else is handed those that it uses."""

    def __init__(self, window: QWidget):
        super().__init__(window)
        self.preferences = QSettings(
            str(state_folder() / "preferences.ini"), QSettings.Format.IniFormat, self
        )
        self.theme = Theme(self)
        self.prompts = Prompts(window, self.preferences, self.theme.icon)
        self.requests = ViewRequests(self)
        self.jobs = jobs = Jobs(self)
        self.startup_jobs = Jobs(self)
        """Jobs that belong to the window, and outlast the opening of another project."""
        self.document = document = Document(self)
        # First in line, so that nothing begun for the old project reaches the new.
        document.opened.connect(self.prompts.close_all)
        document.opened.connect(jobs.cancel_all)
        self.last_export = LastExport(document)
        self.messages = messages = Messages(document)
        self.autosave = Autosave(document, jobs)
        self.cursor = cursor = Cursor(document)
        self.previews = Previews(document, cursor, jobs)
        self.scene_model = SceneModel(document, cursor, self.previews, jobs)
        self.viewport = Viewport(self)
        self.analysis = Analysis(document, jobs)
        self.few_sites = FewSites(document, self.analysis, messages, jobs)
        self.history_focus = HistoryFocus(document, cursor, self.analysis)
        self.structure_focus = StructureFocus(document, self.requests)
        self.review_queue = ReviewQueue(document, cursor, self.previews, self.analysis, jobs)
        self.repairs = Repairs(document, self.review_queue, jobs, messages)
        self.gene_focus = GeneFocus(
            document, cursor, self.previews, self.repairs, self.analysis, jobs, messages
        )
        self.scroller = Scroller(cursor, self.previews, self.scene_model, self.viewport)

        document.applied.connect(lambda name: messages.show_status(f"Done: {name}"))
        jobs.failed.connect(self.prompts.error)
        self.autosave.failed.connect(lambda text: messages.post(Notice(text)))
        self.review_queue.ended.connect(
            lambda: messages.show_status("That was the end of the queue.")
        )
        self.analysis.intervals_dropped.connect(
            lambda: messages.post(
                Notice("The intervals were stopped, because an edit changed the data behind them.")
            )
        )

    def close(self) -> None:
        for timer in self.document.findChildren(QTimer):  # They would start new jobs.
            timer.stop()
        self.prompts.close_all()
        self.jobs.cancel_all()
        self.startup_jobs.cancel_all()
        self.autosave.close()
