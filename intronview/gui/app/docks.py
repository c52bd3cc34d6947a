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
UPPER, LOWER = "upper", "lower"
_DEFAULT_SIZE = QSize(1680, 980)
_LOWER_SHARES = 0.3, 0.5
"""Of the height, with many rows and with few."""
_LEAST_LOWER_HEIGHT = 270
"""A small tree under its warning needs this, and so do five rows of DNA."""
_ROW_HEIGHT, _HEIGHT_AROUND_ROWS = 14, 190
_DOCKS, _SPLIT = "panels", "lower area"
_HEIGHT_WITHOUT_TREE, _ANY_HEIGHT = 48, (1 << 24) - 1


class Placement(NamedTuple):
    widget: QWidget
    take_focus: Callable[[], object]
    """Not a focus proxy, which would make Tab skip the controls before its target."""
    side: str = ""
    """The group of tabs at the side that it is in, unless it is in the middle of the window."""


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
            pane: self._add_dock(pane) for pane, placement in placements.items() if placement.side
        }
        self._hidden_docks: QByteArray | None = None
        self._alone: Pane | None = None
        self._split: QByteArray | None = None
        """Where the user has put the divider, if anywhere."""
        self._arrange()
        self._default_state = window.saveState()
        self._restore()
        self._splitter.installEventFilter(self)
        self._splitter.splitterMoved.connect(self._keep_split)

        requests.show.connect(self._show)
        requests.focus.connect(self._focus)
        requests.enlarge.connect(self._enlarge)
        requests.toggle_side.connect(self._toggle_side)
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
            preferences.setValue(_DOCKS, self._window.saveState())
        if self._split is None:
            preferences.remove(_SPLIT)
        else:
            preferences.setValue(_SPLIT, self._split)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._share_height()
        return False

    def uncover_focus(self) -> None:
        """Tab also goes to a panel that lies behind another."""
        for dock in self._docks.values():
            if (focus := self._window.focusWidget()) and dock.isAncestorOf(focus):
                dock.raise_()

    def _restore(self) -> None:
        for key, restore in (
            ("geometry", self._window.restoreGeometry),
            (_DOCKS, self._window.restoreState),
            (_SPLIT, self._splitter.restoreState),
        ):
            if isinstance(state := self._preferences.value(key), QByteArray):
                restore(state)
        if isinstance(split := self._preferences.value(_SPLIT), QByteArray):
            self._split = split

    def _keep_split(self) -> None:
        self._split = self._splitter.saveState()

    def _share_height(self) -> None:
        """By the largest family, so that nothing jumps from one family to the next."""
        if self._split is not None:
            return
        height = self._splitter.height()
        rows = max((len(family.rows) for family in self._document.project.families), default=0)
        least, most = (round(share * height) for share in _LOWER_SHARES)
        spare = height - _HEIGHT_AROUND_ROWS - rows * _ROW_HEIGHT
        lower = min(max(spare, least, _LEAST_LOWER_HEIGHT), most)
        self._splitter.setSizes([height - lower, lower])

    def _add_dock(self, pane: Pane) -> QDockWidget:
        dock = QDockWidget(pane)
        dock.setObjectName(pane)
        dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        dock.setTitleBarWidget(QWidget())  # Its tab names it.
        dock.setWidget(self._panes[pane])
        self._window.addDockWidget(_Area.LeftDockWidgetArea, dock)
        return dock

    def _arrange(self) -> None:
        window = self._window
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        fronts: dict[str, QDockWidget] = {}
        for pane, dock in self._docks.items():
            if (front := fronts.setdefault(self._placements[pane].side, dock)) is not dock:
                window.tabifyDockWidget(front, dock)
                front.raise_()
        docks, digit = list(fronts.values()), window.fontMetrics().horizontalAdvance("0")
        window.resizeDocks(docks, [39 * digit] * 2, Qt.Orientation.Horizontal)
        window.resizeDocks(docks, [1000, 1000], Qt.Orientation.Vertical)
        window.resize(window.screen().availableSize().boundedTo(_DEFAULT_SIZE))
        if window.size() != _DEFAULT_SIZE:
            window.setWindowState(Qt.WindowState.WindowMaximized)

    def _fit_to_project(self) -> None:
        """A bare table has no use for the panels about alignments, and gets their room."""
        project = self._document.project
        self._welcome.setVisible(not project.families and project.table is None)
        self._splitter.setVisible(self._welcome.isHidden())
        self._show_only(None if project.table is None else Pane.HISTORY)
        self._show_side(bool(project.families))
        self._docks[Pane.FAMILIES].raise_()
        self._share_height()
        self._focus(self._alone or Pane.ALIGNMENT)
        # Only now does the view get its size.
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self._scroller.show_introns()

    def _show_only(self, alone: Pane | None) -> None:
        """With None, bring back all that was put away."""
        self._alone = alone
        for pane in (Pane.ALIGNMENT, Pane.HISTORY):
            self._panes[pane].setVisible(alone in (None, pane))
        self._show_side(alone is None)

    def _toggle_side(self) -> None:
        self._show_side(self._hidden_docks is not None)
        self._focus(self._alone or Pane.ALIGNMENT)

    def _show_side(self, shown: bool) -> None:
        if not shown:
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
        """Without a history or genes there is only a line to say so."""
        project, history = self._document.project, self._panes[Pane.HISTORY]
        genes = (family.has_genes for family in project.families)
        has_tree = project.tree or any(family.tree for family in project.families)
        can_fit = has_tree and any(family.aligned for family in project.families)
        is_bare = project.families and not can_fit and not any(genes)
        most = _HEIGHT_WITHOUT_TREE if is_bare else _ANY_HEIGHT
        if most != history.maximumHeight():
            history.setMaximumHeight(most)
            if self._split is not None:
                self._splitter.restoreState(self._split)
            self._share_height()

    def _reset(self) -> None:
        self._window.restoreState(self._default_state)
        self._split = None
        self._hidden_docks = None
        self._fit_to_project()

    def _show(self, pane: Pane) -> None:
        if dock := self._docks.get(pane):
            self._show_side(True)
            dock.raise_()
        elif self._alone not in (None, pane):
            self._show_only(None)

    def _focus(self, pane: Pane) -> None:
        self._show(pane)
        self._placements[pane].take_focus()
