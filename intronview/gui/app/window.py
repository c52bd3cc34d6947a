"""The main window: it makes the panels, and leaves the work to them and to the commands."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow

from intronview.core.base.app_paths import resource
from intronview.gui.app.docks import LOWER, UPPER, DockLayout, Placement
from intronview.gui.app.menu_layout import (
    CELL_MENU,
    GENE_TREE_MENU,
    NAME_MENU,
    NODE_MENU,
    STRUCTURE_MENU,
)
from intronview.gui.app.menus import Menus
from intronview.gui.app.workspace import Workspace
from intronview.gui.commands.building import offer_aligning
from intronview.gui.commands.opening import open_paths
from intronview.gui.commands.saving import confirm_leaving, is_writing
from intronview.gui.commands.viewing import restore_appearance
from intronview.gui.dialogs.texts import show_help
from intronview.gui.state.requests import Pane
from intronview.gui.toolkit.jobs import jobs_paused
from intronview.gui.toolkit.widgets import column, container, scroll_area
from intronview.gui.views.alignment.panel import AlignmentPanel
from intronview.gui.views.alignment.strip import StripState
from intronview.gui.views.gene.panel import GenePanel, LowerTabs
from intronview.gui.views.panels.blocks import BlocksPanel
from intronview.gui.views.panels.edits import EditsPanel
from intronview.gui.views.panels.families import FamiliesPanel
from intronview.gui.views.panels.find_bar import FindBar
from intronview.gui.views.panels.notices import NoticeBar
from intronview.gui.views.panels.realign import RealignPanel
from intronview.gui.views.panels.review import ReviewPanel
from intronview.gui.views.panels.status import StatusLine
from intronview.gui.views.panels.welcome import Welcome
from intronview.gui.views.structures.panel import FamilyViews, StructurePanel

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
        restore_appearance(workspace)
        self.menus = Menus(self, workspace)
        actions = self.menus.actions
        strips = StripState(
            workspace.cursor,
            workspace.scene_model,
            workspace.viewport,
            workspace.messages,
            workspace.theme,
        )
        self.alignment = AlignmentPanel(strips, workspace.document, workspace.previews)
        self.structures = StructurePanel(
            workspace.document,
            workspace.cursor,
            workspace.structure_focus,
            workspace.jobs,
            workspace.messages,
            workspace.theme,
            actions,
        )
        self.welcome = Welcome(workspace.jobs, actions)
        self.notices = NoticeBar(
            workspace.document, workspace.messages, workspace.prompts, workspace.theme
        )
        self.find_bar = FindBar(
            workspace.document,
            workspace.cursor,
            workspace.previews,
            workspace.requests,
            workspace.jobs,
        )
        self.families = FamiliesPanel(
            workspace.document, workspace.cursor, workspace.analysis, workspace.requests
        )
        self.review = ReviewPanel(
            workspace.document, workspace.cursor, workspace.review_queue, workspace.jobs, actions
        )
        self.edits = EditsPanel(workspace.document)
        self.realign = RealignPanel(
            workspace.cursor, workspace.previews, workspace.prompts, actions
        )
        self.blocks = BlocksPanel(
            workspace.document, workspace.cursor, workspace.scene_model, workspace.analysis
        )
        self.history: HistoryPanel | None = None
        self.status = StatusLine(workspace.document, workspace.jobs, workspace.messages)
        self._may_close = False
        self._history_place = column()
        self._lower = container(self._history_place)
        self.gene = GenePanel(workspace.gene_focus, workspace.messages, workspace.theme, actions)
        self.lower_tabs = LowerTabs(
            self._lower, self.gene, workspace.document, workspace.gene_focus, workspace.requests
        )
        self.setStatusBar(self.status)
        self._layout = DockLayout(
            self,
            workspace.document,
            workspace.scroller,
            workspace.requests,
            workspace.preferences,
            self._panes(),
            self.notices,
            self.welcome,
        )
        self.menus.give_local_keys_to(self.alignment)
        for panel in (self.realign, self.review.table):
            panel.addAction(actions["apply"])
        for strip in (self.alignment.canvas, self.alignment.ruler):
            self.menus.add_context_menu(strip, CELL_MENU)
        self.menus.add_context_menu(self.alignment.names, NAME_MENU)
        self.menus.add_context_menu(self.alignment.gene_tree, GENE_TREE_MENU)
        self.menus.add_context_menu(self.structures.canvas, STRUCTURE_MENU)

        workspace.requests.help.connect(lambda: show_help(workspace.prompts, self.menus.by_menu()))
        workspace.requests.quality.connect(self._show_quality)
        workspace.document.unaligned_restored.connect(lambda: offer_aligning(workspace))
        workspace.document.status_changed.connect(self._show_title)
        self._show_title()

    def complete(self) -> None:
        """Import the plots and the icons in the background, and add one part at a time."""

        def load(module: str, add: Callable[[], object]) -> None:
            self.workspace.startup_jobs.start(
                module, lambda _: import_module(module), lambda _: add()
            )

        def add_tracks() -> None:
            self.alignment.add_tracks()
            load("qtawesome", add_icons)

        def add_icons() -> None:
            self.menus.add_icons()
            self.workspace.theme.changed.connect(self.menus.add_icons)
            load("intronview.gui.app.history_panel", self._add_history)

        load("intronview.gui.views.alignment.tracks", add_tracks)

    def _add_history(self) -> None:
        from intronview.gui.app.history_panel import build_history_panel

        self.history = panel = build_history_panel(self.workspace, self.menus.actions)
        self._history_place.addWidget(panel)
        if self.focusWidget() is self._lower:
            panel.take_focus()
        for view in panel.figures.values():
            self.menus.add_context_menu(view, NODE_MENU)
        self.completed.emit()

    def _show_quality(self) -> None:
        from intronview.gui.views.history.quality import show_quality

        show_quality(self.workspace)

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with jobs_paused():  # All painting happens within this event.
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
            confirm_leaving(workspace, self._close_regardless)
            return
        self._layout.save()
        workspace.close()

    def _close_regardless(self) -> None:
        self._may_close = True
        self.close()

    def _panes(self) -> dict[Pane, Placement]:
        upper = container(column(self.find_bar, self.alignment, spacing=0))
        scores = scroll_area(column(self.realign, None, margin=8))
        sites = scroll_area(column(self.blocks, None, margin=8))
        middle = FamilyViews(
            upper, self.alignment.canvas, self.structures, self.workspace.structure_focus
        )
        return {
            Pane.ALIGNMENT: Placement(middle, middle.take_focus),
            Pane.FAMILIES: Placement(self.families, self.families.table.setFocus, UPPER),
            Pane.REVIEW: Placement(self.review, self.review.table.setFocus, UPPER),
            Pane.EDITS: Placement(self.edits, self.edits.setFocus, UPPER),
            Pane.SCORES: Placement(scores, self.realign.match.slider.setFocus, LOWER),
            Pane.SITES: Placement(sites, self.blocks.rule.setFocus, LOWER),
            Pane.HISTORY: Placement(self.lower_tabs, self._focus_history),
            Pane.GENE: Placement(self.gene, self.gene.lines.setFocus),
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
