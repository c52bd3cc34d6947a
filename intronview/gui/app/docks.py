"""Where the parts of the window stand, which of them are shown, and remembering that."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QEvent, QObject, QSize, Qt
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QSplitter, QTabWidget, QWidget

from intronview.gui.state.requests import Part
from intronview.gui.state.workspace import Workspace
from intronview.gui.toolkit.widgets import column, holding

_Area = Qt.DockWidgetArea
_Feature = QDockWidget.DockWidgetFeature
_DOCKS = {
    Part.FAMILIES: _Area.LeftDockWidgetArea,
    Part.REVIEW: _Area.LeftDockWidgetArea,
    Part.EDITS: _Area.LeftDockWidgetArea,
    Part.SCORES: _Area.RightDockWidgetArea,
}
_USUAL_SIZE = QSize(1680, 980)
_USUAL_SPLIT = [1060, 940]
_HEIGHT_WITHOUT_TREE, _ANY_HEIGHT = 48, (1 << 24) - 1


class Place(NamedTuple):
    widget: QWidget
    take_focus: Callable[[], object]
    """Not a focus proxy, which would make Tab skip the controls before its target."""


class Layout(QObject):
    def __init__(
        self,
        window: QMainWindow,
        workspace: Workspace,
        places: Mapping[Part, Place],
        notices: QWidget,
        welcome: QWidget,
    ):
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self._places, self._welcome = places, welcome
        self._parts = parts = {part: place.widget for part, place in places.items()}
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(parts[Part.ALIGNMENT])
        self._splitter.addWidget(parts[Part.HISTORY])
        middle = column(notices, welcome, self._splitter, spacing=0)
        middle.setStretchFactor(self._splitter, 1)
        window.setCentralWidget(holding(middle))
        self._docks = {part: self._add_dock(part, area) for part, area in _DOCKS.items()}
        self._docks_put_away: QByteArray | None = None
        self._alone: Part | None = None
        self._arrange()
        self._usual = window.saveState(), self._splitter.saveState()
        self._recall()

        workspace.requests.show.connect(self._show)
        workspace.requests.focus.connect(self._focus)
        workspace.requests.enlarge.connect(self._enlarge)
        workspace.requests.usual_layout.connect(self._reset)
        workspace.document.opened.connect(self._show_what_there_is)
        workspace.document.changed.connect(self._make_room_for_history)
        self._show_what_there_is()

    def remember(self) -> None:
        """Only what the user could see and adjust with the open data."""
        preferences, project = self._workspace.preferences, self._workspace.project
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

    def _recall(self) -> None:
        for key, restore in (
            ("geometry", self._window.restoreGeometry),
            ("docks", self._window.restoreState),
            ("split", self._splitter.restoreState),
        ):
            if isinstance(state := self._workspace.preferences.value(key), QByteArray):
                restore(state)

    def _add_dock(self, part: Part, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(part)
        dock.setObjectName(part)
        dock.setFeatures(_Feature.DockWidgetClosable | _Feature.DockWidgetMovable)
        dock.setWidget(self._parts[part])
        self._window.addDockWidget(area, dock)
        return dock

    def _arrange(self) -> None:
        window = self._window
        families, review, edits, scores = self._docks.values()
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        window.tabifyDockWidget(review, edits)
        review.raise_()
        digit = window.fontMetrics().horizontalAdvance("0")
        window.resizeDocks([families, scores], [39 * digit, 1], Qt.Orientation.Horizontal)
        window.resizeDocks([families, review], [1000, 1000], Qt.Orientation.Vertical)
        self._splitter.setSizes(_USUAL_SPLIT)
        window.resize(window.screen().availableSize().boundedTo(_USUAL_SIZE))
        if window.size() != _USUAL_SIZE:
            window.setWindowState(Qt.WindowState.WindowMaximized)

    def _show_what_there_is(self) -> None:
        """A bare table has no use for the panels about alignments, and gets their room."""
        project = self._workspace.project
        self._welcome.setVisible(not project.families and project.table is None)
        self._splitter.setVisible(self._welcome.isHidden())
        self._show_only(None if project.table is None else Part.HISTORY)
        self._docks[Part.REVIEW].raise_()
        self._focus(self._alone or Part.ALIGNMENT)
        # Only now does the view get its size.
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self._workspace.start_at_an_intron()

    def _show_only(self, alone: Part | None) -> None:
        """With None, bring back all that was put away."""
        self._alone = alone
        for part in (Part.ALIGNMENT, Part.HISTORY):
            self._parts[part].setVisible(alone in (None, part))
        if alone is not None:
            self._docks_put_away = self._docks_put_away or self._window.saveState()
            for dock in self._docks.values():
                dock.hide()
        elif self._docks_put_away is not None:
            self._window.restoreState(self._docks_put_away)
            self._docks_put_away = None

    def _enlarge(self, part: Part) -> None:
        self._show_only(None if self._alone is part else part)
        self._focus(part)

    def _make_room_for_history(self) -> None:
        """Without a tree there is only a line to say so."""
        project, history = self._workspace.project, self._parts[Part.HISTORY]
        most = _HEIGHT_WITHOUT_TREE if project.families and project.tree is None else _ANY_HEIGHT
        if most != history.maximumHeight():
            history.setMaximumHeight(most)
            self._splitter.setSizes(_USUAL_SPLIT)

    def _reset(self) -> None:
        self._window.restoreState(self._usual[0])
        self._splitter.restoreState(self._usual[1])
        self._docks_put_away = None
        self._show_what_there_is()

    def _show(self, part: Part) -> None:
        if dock := self._docks.get(part):
            dock.show()
            dock.raise_()
        elif self._alone not in (None, part):
            self._show_only(None)

    def _focus(self, part: Part) -> None:
        self._show(part)
        self._places[part].take_focus()
