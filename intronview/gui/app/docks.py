"""Where the panes of the window stand, which of them are shown, and remembering that."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QEvent, QObject, QSettings, QSize, Qt
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QSplitter, QTabWidget, QWidget

from intronview.gui.state.document import Document
from intronview.gui.state.requests import Pane, ViewRequests
from intronview.gui.state.scroller import Scroller
from intronview.gui.toolkit.widgets import column, container

_Area = Qt.DockWidgetArea
_Feature = QDockWidget.DockWidgetFeature
LEFT, RIGHT = _Area.LeftDockWidgetArea, _Area.RightDockWidgetArea
_DEFAULT_SIZE = QSize(1680, 980)
_DEFAULT_SPLIT = [1060, 940]
_HEIGHT_WITHOUT_TREE, _ANY_HEIGHT = 48, (1 << 24) - 1


class Placement(NamedTuple):
    widget: QWidget
    take_focus: Callable[[], object]
    """Not a focus proxy, which would make Tab skip the controls before its target."""
    area: Qt.DockWidgetArea | None = None
    """Of its dock. None is the middle of the window."""
    behind: Pane | None = None
    """The dock that it shares its room with, as a tab."""


class DockLayout(QObject):
    def __init__(
        self,
        window: QMainWindow,
        document: Document,
        scroller: Scroller,
        requests: ViewRequests,
        preferences: QSettings,
        placements: Mapping[Pane, Placement],
        notices: QWidget,
        welcome: QWidget,
    ):
        super().__init__(window)
        self._document = document
        self._scroller = scroller
        self._preferences = preferences
        self._window = window
        self._placements, self._welcome = placements, welcome
        self._panes = panes = {pane: placement.widget for pane, placement in placements.items()}
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(panes[Pane.ALIGNMENT])
        self._splitter.addWidget(panes[Pane.HISTORY])
        middle = column(notices, welcome, self._splitter, spacing=0)
        middle.setStretchFactor(self._splitter, 1)
        window.setCentralWidget(container(middle))
        self._docks = {
            pane: self._add_dock(pane, placement.area)
            for pane, placement in placements.items()
            if placement.area
        }
        self._hidden_docks: QByteArray | None = None
        self._alone: Pane | None = None
        self._arrange()
        self._default_state = window.saveState(), self._splitter.saveState()
        self._restore()

        requests.show.connect(self._show)
        requests.focus.connect(self._focus)
        requests.enlarge.connect(self._enlarge)
        requests.reset_layout.connect(self._reset)
        document.opened.connect(self._fit_to_project)
        document.changed.connect(self._make_room_for_history)
        self._fit_to_project()

    def save(self) -> None:
        """Only what the user could see and adjust with the open data."""
        preferences, project = self._preferences, self._document.project
        self._show_only(None)
        preferences.setValue("geometry", self._window.saveGeometry())
        if project.families:
            preferences.setValue("docks", self._window.saveState())
        if project.families and project.tree:
            preferences.setValue("split", self._splitter.saveState())

    def uncover_focus(self) -> None:
        """Tab also goes to a panel that lies behind another."""
        for dock in self._docks.values():
            if (focus := self._window.focusWidget()) and dock.isAncestorOf(focus):
                dock.raise_()

    def _restore(self) -> None:
        for key, restore in (
            ("geometry", self._window.restoreGeometry),
            ("docks", self._window.restoreState),
            ("split", self._splitter.restoreState),
        ):
            if isinstance(state := self._preferences.value(key), QByteArray):
                restore(state)

    def _add_dock(self, pane: Pane, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(pane)
        dock.setObjectName(pane)
        dock.setFeatures(_Feature.DockWidgetClosable | _Feature.DockWidgetMovable)
        dock.setWidget(self._panes[pane])
        self._window.addDockWidget(area, dock)
        return dock

    def _arrange(self) -> None:
        window = self._window
        families, review, scores = (
            self._docks[p] for p in (Pane.FAMILIES, Pane.REVIEW, Pane.SCORES)
        )
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        for pane, placement in self._placements.items():
            if placement.behind:
                window.tabifyDockWidget(self._docks[placement.behind], self._docks[pane])
                self._docks[placement.behind].raise_()
        digit = window.fontMetrics().horizontalAdvance("0")
        window.resizeDocks([families, scores], [39 * digit, 1], Qt.Orientation.Horizontal)
        window.resizeDocks([families, review], [1000, 1000], Qt.Orientation.Vertical)
        self._splitter.setSizes(_DEFAULT_SPLIT)
        window.resize(window.screen().availableSize().boundedTo(_DEFAULT_SIZE))
        if window.size() != _DEFAULT_SIZE:
            window.setWindowState(Qt.WindowState.WindowMaximized)

    def _fit_to_project(self) -> None:
        """A bare table has no use for the panels about alignments, and gets their room."""
        project = self._document.project
        self._welcome.setVisible(not project.families and project.table is None)
        self._splitter.setVisible(self._welcome.isHidden())
        self._show_only(None if project.table is None else Pane.HISTORY)
        self._docks[Pane.REVIEW].raise_()
        self._focus(self._alone or Pane.ALIGNMENT)
        # Only now does the view get its size.
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self._scroller.show_introns()

    def _show_only(self, alone: Pane | None) -> None:
        """With None, bring back all that was put away."""
        self._alone = alone
        for pane in (Pane.ALIGNMENT, Pane.HISTORY):
            self._panes[pane].setVisible(alone in (None, pane))
        if alone is not None:
            self._hidden_docks = self._hidden_docks or self._window.saveState()
            for dock in self._docks.values():
                dock.hide()
        elif self._hidden_docks is not None:
            self._window.restoreState(self._hidden_docks)
            self._hidden_docks = None

    def _enlarge(self, pane: Pane) -> None:
        self._show_only(None if self._alone is pane else pane)
        self._focus(pane)

    def _make_room_for_history(self) -> None:
        """Without a tree or genes there is only a line to say so."""
        project, history = self._document.project, self._panes[Pane.HISTORY]
        genes = (row.gene for family in project.families for row in family.rows)
        is_bare = project.families and project.tree is None and not any(genes)
        most = _HEIGHT_WITHOUT_TREE if is_bare else _ANY_HEIGHT
        if most != history.maximumHeight():
            history.setMaximumHeight(most)
            self._splitter.setSizes(_DEFAULT_SPLIT)

    def _reset(self) -> None:
        self._window.restoreState(self._default_state[0])
        self._splitter.restoreState(self._default_state[1])
        self._hidden_docks = None
        self._fit_to_project()

    def _show(self, pane: Pane) -> None:
        if dock := self._docks.get(pane):
            dock.show()
            dock.raise_()
        elif self._alone not in (None, pane):
            self._show_only(None)

    def _focus(self, pane: Pane) -> None:
        self._show(pane)
        self._placements[pane].take_focus()
