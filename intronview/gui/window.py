"""The main window: it places the panels, and leaves the work to them and to the commands."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QWidget,
)

from intronview.core.folders import resource
from intronview.gui.alignment.panel import AlignmentPanel
from intronview.gui.commands.opening import open_paths
from intronview.gui.commands.saving import is_writing, leave_project
from intronview.gui.commands.viewing import restore_looks
from intronview.gui.dialogs.texts import show_about, show_help
from intronview.gui.jobs import window_first
from intronview.gui.menus import Menus
from intronview.gui.panels.bars import FindBar, Notices, StatusLine
from intronview.gui.panels.blocks import BlocksPanel
from intronview.gui.panels.families import FamiliesPanel
from intronview.gui.panels.realign import RealignPanel
from intronview.gui.panels.review import EditsPanel, ReviewPanel
from intronview.gui.panels.welcome import Welcome
from intronview.gui.widgets import column, holding
from intronview.gui.workspace import Workspace

_Area = Qt.DockWidgetArea
_USUAL_SIZE = QSize(1680, 980)
_USUAL_SPLIT = [1060, 940]
_HEIGHT_WITHOUT_TREE, _ANY_HEIGHT = 135, (1 << 24) - 1
_CELL_MENU = (
    "realign, realign columns | copy | force in, force out, unforce | add intron, remove intron, "
    "intron earlier, intron later"
)
_NAME_MENU = "realign | copy | rename row, species, exclude rows"
_NODE_MENU = "collapse, expand | name node, root on branch, root at node, ladderise | picture"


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
        self.history: QWidget = QWidget()
        self.status = StatusLine(workspace)
        self._may_close = False
        self._place_parts()
        self.menus.give_local_keys_to(self.alignment)
        for strip in (self.alignment.canvas, self.alignment.ruler):
            self.menus.add_context_menu(strip, _CELL_MENU)
        self.menus.add_context_menu(self.alignment.names, _NAME_MENU)

        workspace.asked_for.connect(self._bring_forward)
        workspace.document.status_changed.connect(self._show_title)
        workspace.document.opened.connect(self._show_what_there_is)
        workspace.document.changed.connect(self._make_room_for_history)
        self._show_title()
        self._show_what_there_is()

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
            then("intronview.gui.history.panel", self._add_history)

        then("intronview.gui.alignment.tracks", add_tracks)

    def _add_history(self) -> None:
        from intronview.gui.history.panel import HistoryPanel

        self.history = panel = HistoryPanel(self.workspace, self.menus.actions)
        self._history_place.addWidget(panel)
        for view in panel.figures.values():
            self.menus.add_context_menu(view, _NODE_MENU)
        self.completed.emit()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with window_first():  # All painting happens within this event.
            return super().event(event)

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
        workspace.preferences.setValue("geometry", self.saveGeometry())
        if workspace.project.families:
            workspace.preferences.setValue("docks", self.saveState())
        if workspace.project.families and workspace.project.tree:
            workspace.preferences.setValue("split", self._splitter.saveState())
        workspace.close()

    def _close_regardless(self) -> None:
        self._may_close = True
        self.close()

    def _place_parts(self) -> None:
        self._history_place = column()
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._upper = holding(column(self.find_bar, self.alignment, spacing=0))
        self._splitter.addWidget(self._upper)
        self._lower = holding(self._history_place)
        self._splitter.addWidget(self._lower)
        self.setCentralWidget(
            holding(column(self.notices, self.welcome, self._splitter, spacing=0))
        )
        self.centralWidget().layout().setStretchFactor(self._splitter, 1)  # type: ignore[union-attr]
        self.setStatusBar(self.status)

        scores = QScrollArea(widgetResizable=True)
        scores.setFrameShape(QScrollArea.Shape.NoFrame)
        scores.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scores.setWidget(
            controls := holding(column(self.realign, self.blocks, None, margin=8, spacing=10))
        )
        scores.setMinimumWidth(controls.minimumSizeHint().width() + 14)
        scores.setFocusProxy(self.realign)
        self._docks: dict[str, QDockWidget] = {}
        for title, panel in (
            ("Families", self.families),
            ("Review", self.review),
            ("Edits", self.edits),
            ("Scores", scores),
        ):
            dock = self._docks[title] = QDockWidget(title)
            dock.setObjectName(title)
            dock.setFeatures(
                QDockWidget.DockWidgetFeature.DockWidgetClosable
                | QDockWidget.DockWidgetFeature.DockWidgetMovable
            )
            dock.setWidget(panel)
            self.addDockWidget(
                _Area.RightDockWidgetArea if panel is scores else _Area.LeftDockWidgetArea, dock
            )
        self.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        self.tabifyDockWidget(self._docks["Review"], self._docks["Edits"])
        self._docks["Review"].raise_()
        digit = self.fontMetrics().horizontalAdvance("0")
        self.resizeDocks(
            [self._docks["Families"], self._docks["Scores"]],
            [41 * digit, 1],
            Qt.Orientation.Horizontal,
        )
        self.resizeDocks(
            [self._docks["Families"], self._docks["Review"]], [1000, 1000], Qt.Orientation.Vertical
        )
        self._splitter.setSizes(_USUAL_SPLIT)
        self.resize(self.screen().availableSize().boundedTo(_USUAL_SIZE))
        if self.size() != _USUAL_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._usual_layout = self.saveState(), self._splitter.saveState()
        for key, restore in (
            ("geometry", self.restoreGeometry),
            ("docks", self.restoreState),
            ("split", self._splitter.restoreState),
        ):
            if isinstance(state := self.workspace.preferences.value(key), QByteArray):
                restore(state)
        self._docks_put_away: QByteArray | None = None

    def _show_title(self) -> None:
        document = self.workspace.document
        title = document.title
        if document.project.simulated and "simulated" not in title.lower():
            title += " (simulated)"
        self.setWindowTitle(f"{title}[*] – intronview" if title else "[*]intronview")
        self.setWindowModified(document.modified)

    def _show_what_there_is(self) -> None:
        """A bare table has no use for the panels about alignments, and gets their room."""
        project = self.workspace.project
        self.welcome.setVisible(not project.families and project.table is None)
        self._splitter.setVisible(self.welcome.isHidden())
        self._upper.setVisible(project.table is None)
        self.find_bar.hide()
        if project.table is None and self._docks_put_away is not None:
            self.restoreState(self._docks_put_away)
            self._docks_put_away = None
        elif project.table is not None:
            self._docks_put_away = self._docks_put_away or self.saveState()
            for dock in self._docks.values():
                dock.hide()
        self._docks["Review"].raise_()
        self.alignment.setFocus()
        # Only now does the view get its size.
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self.workspace.start_at_an_intron()

    def _make_room_for_history(self) -> None:
        """Without a tree there is only a line to say so."""
        project = self.workspace.project
        most = _HEIGHT_WITHOUT_TREE if project.families and project.tree is None else _ANY_HEIGHT
        if most != self._lower.maximumHeight():
            self._lower.setMaximumHeight(most)
            self._splitter.setSizes(_USUAL_SPLIT)

    def _reset_layout(self) -> None:
        self.restoreState(self._usual_layout[0])
        self._splitter.restoreState(self._usual_layout[1])
        self._show_what_there_is()

    def _bring_forward(self, part: str) -> None:
        prompts = self.workspace.prompts
        requests: dict[str, Callable[[], object]] = {
            "Alignment": self.alignment.setFocus,
            "History": self.history.setFocus,
            "Find": self.find_bar.open,
            "Next match": self.find_bar.find_match,
            "Previous match": partial(self.find_bar.find_match, backwards=True),
            "Next family": partial(self.families.step, 1),
            "Previous family": partial(self.families.step, -1),
            "Usual layout": self._reset_layout,
            "Help": lambda: show_help(prompts, self.menus.by_menu()),
            "About": partial(show_about, prompts),
        }
        if part in requests:
            requests[part]()
            return
        dock = self._docks[part.removeprefix("See ")]
        dock.show()
        dock.raise_()
        (self.alignment if part.startswith("See ") else dock.widget()).setFocus()
