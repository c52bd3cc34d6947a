"""The main window: it makes the panels, and leaves the work to them and to the commands."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow

from intronview.core.base.app_paths import resource
from intronview.gui.app.docks import Layout, Place
from intronview.gui.app.menu_layout import CELL_MENU, NAME_MENU, NODE_MENU
from intronview.gui.app.menus import Menus
from intronview.gui.commands.building import offer_aligning
from intronview.gui.commands.opening import open_paths
from intronview.gui.commands.saving import is_writing, leave_project
from intronview.gui.commands.viewing import restore_looks
from intronview.gui.dialogs.texts import show_help
from intronview.gui.state.requests import Part
from intronview.gui.state.workspace import Workspace
from intronview.gui.toolkit.jobs import window_first
from intronview.gui.toolkit.widgets import column, holding, scrolling
from intronview.gui.views.alignment.panel import AlignmentPanel
from intronview.gui.views.panels.blocks import BlocksPanel
from intronview.gui.views.panels.edits import EditsPanel
from intronview.gui.views.panels.families import FamiliesPanel
from intronview.gui.views.panels.find_bar import FindBar
from intronview.gui.views.panels.notices import Notices
from intronview.gui.views.panels.realign import RealignPanel
from intronview.gui.views.panels.review import ReviewPanel
from intronview.gui.views.panels.status import StatusLine
from intronview.gui.views.panels.welcome import Welcome

if TYPE_CHECKING:
    from intronview.gui.views.history.panel import HistoryPanel


class Window(QMainWindow):
    completed = Signal()
    """The parts that are slow to import are in place."""

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(QIcon(str(resource("icon.svg"))))
        self.workspace = workspace = Workspace(self)
        restore_looks(workspace)
        self.menus = Menus(self, workspace)
        actions = self.menus.actions
        self.alignment = AlignmentPanel(workspace)
        self.welcome = Welcome(workspace, actions)
        self.notices, self.find_bar = Notices(workspace), FindBar(workspace)
        self.families = FamiliesPanel(workspace)
        self.review = ReviewPanel(workspace, actions)
        self.edits = EditsPanel(workspace)
        self.realign = RealignPanel(workspace, actions)
        self.blocks = BlocksPanel(workspace)
        self.history: HistoryPanel | None = None
        self.status = StatusLine(workspace)
        self._may_close = False
        self._history_place = column()
        self._lower = holding(self._history_place)
        self.setStatusBar(self.status)
        self._layout = Layout(self, workspace, self._places(), self.notices, self.welcome)
        self.menus.give_local_keys_to(self.alignment)
        for panel in (self.realign, self.review.table):
            panel.addAction(actions["apply"])
        for strip in (self.alignment.canvas, self.alignment.ruler):
            self.menus.add_context_menu(strip, CELL_MENU)
        self.menus.add_context_menu(self.alignment.names, NAME_MENU)

        workspace.requests.help.connect(lambda: show_help(workspace.prompts, self.menus.by_menu()))
        workspace.document.unaligned_again.connect(lambda: offer_aligning(workspace))
        workspace.document.status_changed.connect(self._show_title)
        self._show_title()

    def complete(self) -> None:
        """Import the plots and the icons in the background, and add one part at a time."""

        def then(module: str, add: Callable[[], object]) -> None:
            self.workspace.errands.start(module, lambda _: import_module(module), lambda _: add())

        def add_tracks() -> None:
            self.alignment.add_tracks()
            then("qtawesome", add_icons)

        def add_icons() -> None:
            self.menus.add_icons()
            self.workspace.theme.changed.connect(self.menus.add_icons)
            then("intronview.gui.views.history.panel", self._add_history)

        then("intronview.gui.views.alignment.tracks", add_tracks)

    def _add_history(self) -> None:
        from intronview.gui.views.history.panel import HistoryPanel

        self.history = panel = HistoryPanel(self.workspace, self.menus.actions)
        self._history_place.addWidget(panel)
        if self.focusWidget() is self._lower:
            panel.take_focus()
        for view in panel.figures.values():
            self.menus.add_context_menu(view, NODE_MENU)
        self.completed.emit()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with window_first():  # All painting happens within this event.
            return super().event(event)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        moved = super().focusNextPrevChild(forwards)
        self._layout.uncover_focus()
        return moved

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        open_paths(self.workspace, [Path(url.toLocalFile()) for url in urls if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        workspace = self.workspace
        if (workspace.document.modified or is_writing(workspace)) and not self._may_close:
            event.ignore()
            leave_project(workspace, self._close_regardless)
            return
        self._layout.remember()
        workspace.close()

    def _close_regardless(self) -> None:
        self._may_close = True
        self.close()

    def _places(self) -> dict[Part, Place]:
        upper = holding(column(self.find_bar, self.alignment, spacing=0))
        scores = scrolling(column(self.realign, self.blocks, None, margin=8, spacing=10))
        return {
            Part.ALIGNMENT: Place(upper, self.alignment.canvas.setFocus),
            Part.FAMILIES: Place(self.families, self.families.table.setFocus),
            Part.REVIEW: Place(self.review, self.review.table.setFocus),
            Part.EDITS: Place(self.edits, self.edits.setFocus),
            Part.SCORES: Place(scores, self.realign.match.slider.setFocus),
            Part.HISTORY: Place(self._lower, self._focus_history),
        }

    def _focus_history(self) -> None:
        """Until it is there, its place holds the focus for it."""
        if self.history is None:
            self._lower.setFocus()
        else:
            self.history.take_focus()

    def _show_title(self) -> None:
        document = self.workspace.document
        title = document.title
        if document.project.simulated and "simulated" not in title.lower():
            title += " (simulated)"
        self.setWindowTitle(f"{title}[*] – intronview" if title else "[*]intronview")
        self.setWindowModified(document.modified)
