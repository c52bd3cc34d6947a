"""Everything that one window knows, without its widgets."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QSettings, QTimer, Signal
from PySide6.QtWidgets import QWidget

from intronview.core.base.app_paths import state_folder
from intronview.core.data.family import Family
from intronview.core.project.project import Project
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.autosave import Safekeeping
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.previews import Previews
from intronview.gui.state.requests import Requests
from intronview.gui.state.review_queue import Reviewing
from intronview.gui.state.scene import Stage
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import Theme


class Notice(NamedTuple):
    """Stays above the alignment until it is closed."""

    text: str
    details: Sequence[str] = ()
    offers: Mapping[str, Callable[[], object]] = {}
    holds: Callable[[Project], object] = lambda project: True
    """It goes away by itself once this is false."""


class Workspace(QObject):
    pointed = Signal(str)
    """What the pointer is on."""
    said = Signal(str)
    """A passing message."""
    noticed = Signal(object)

    def __init__(self, window: QWidget):
        super().__init__(window)
        self.preferences = QSettings(
            str(state_folder() / "preferences.ini"), QSettings.Format.IniFormat, self
        )
        self.theme = Theme(self)
        self.prompts = Prompts(window, self.preferences, self.theme.icon)
        self.requests = Requests(self)
        self.last_export: Path | None = None
        self.jobs = jobs = Jobs(self)
        self.errands = Jobs(self)
        """Jobs that belong to the window, and outlast the opening of another project."""
        self.document = document = Document(self)
        # First in line, so that nothing begun for the old project reaches the new.
        document.opened.connect(self.prompts.close_all)
        document.opened.connect(jobs.cancel_all)
        document.opened.connect(self._forget_export)
        self.safekeeping = Safekeeping(document, jobs)
        self.cursor = cursor = Cursor(document)
        self.previews = Previews(document, cursor, jobs)
        self.stage = Stage(document, cursor, self.previews, jobs)
        self.viewport = Viewport(self)
        self.analysis = Analysis(document, jobs)
        self.focus = HistoryFocus(document, cursor, self.analysis)
        self.reviewing = Reviewing(document, cursor, self.previews, jobs)

        document.applied.connect(lambda name: self.said.emit(f"Done: {name}"))
        jobs.failed.connect(self.prompts.error)
        self.safekeeping.failed.connect(lambda text: self.noticed.emit(Notice(text)))
        self.reviewing.ended.connect(lambda: self.said.emit("That was the end of the queue."))
        self.analysis.intervals_dropped.connect(
            lambda: self.noticed.emit(
                Notice("The intervals were stopped, because an edit changed the data behind them.")
            )
        )
        self.stage.changed.connect(self._measure_scene)
        cursor.switched.connect(self.start_at_an_intron)
        cursor.revealed.connect(self._reveal)
        self.previews.arrived.connect(self._reveal_proposal)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def family(self) -> Family:
        """For actions that are enabled only while one is open."""
        assert self.cursor.family is not None
        return self.cursor.family

    def warn(self, warnings: Sequence[str]) -> None:
        """One notice for all of them, if there are any."""
        if warnings:
            count = f"{len(warnings):,} warnings. " if len(warnings) > 1 else ""
            self.noticed.emit(Notice(count + warnings[0], warnings))

    def remark_on_edit(self, text: str, details: Sequence[str] = ()) -> None:
        """A notice about the last edit, which goes if that is undone."""
        stack = self.document.stack
        position, step = stack.position, stack.next_undo

        def holds(_: Project) -> bool:
            return step is None or (
                stack.position >= position and stack.steps[position - 1] is step
            )

        self.noticed.emit(Notice(text, details, holds=holds))

    def close(self) -> None:
        for timer in self.document.findChildren(QTimer):  # They would start new jobs.
            timer.stop()
        self.prompts.close_all()
        self.jobs.cancel_all()
        self.errands.cancel_all()
        self.safekeeping.close()

    def _forget_export(self) -> None:
        self.last_export = None

    def _measure_scene(self) -> None:
        scene = self.stage.scene
        self.viewport.set_extent(
            *((len(scene.family.rows), scene.family.width) if scene else (0, 0))
        )

    def start_at_an_intron(self) -> None:
        """Alignments often begin with one row's long overhang, which shows nothing."""
        scene, view = self.stage.scene, self.viewport
        view.scroll_to(0, 0)
        if scene is not None and scene.sharing.any():
            site = int((scene.sharing * (1 + len(scene.family.rows) * scene.kept)).argmax())
            if site // 3 not in view.visible_columns():
                view.centre_on(None, site // 3)

    def _reveal(self, row: int, column: int) -> None:
        self.viewport.centre_on(row, None if column < 0 else column)

    def _reveal_proposal(self) -> None:
        proposal, view = self.previews.proposal, self.viewport
        if proposal is not None:
            if not 20 * view.scale < view.x(proposal.focus) < view.width - 20 * view.scale:
                view.centre_on(None, proposal.focus)
            if not view.visible_rows().start < proposal.row < view.visible_rows().stop - 3:
                view.centre_on(proposal.row + 0.5, None)
