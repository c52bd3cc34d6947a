"""The history below the alignment: its views, and the bar that controls them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QMenu,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QWidget,
)

from intronview.core.base.phrases import counted
from intronview.core.figures.charts import contrasting_tips
from intronview.core.figures.history import HISTORY_VIEWS, history_figure
from intronview.core.figures.shapes import Figure
from intronview.core.history.estimates import History
from intronview.core.history.summary import describe_fit, describe_node
from intronview.core.history.verdicts import describe_sensitivity
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.messages import Messages
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import (
    MUTED,
    WARNING,
    ElidedLabel,
    button_for,
    choice,
    column,
    container,
    label,
    row,
    tool_button,
    tooltip,
)
from intronview.gui.views.history.branch_sites import BranchSites
from intronview.gui.views.history.figure_view import FigureView
from intronview.gui.views.history.rule_warning import RuleWarning
from intronview.gui.views.history.tab import HistoryTab
from intronview.gui.views.history.tree_choice import TreeChoice

_ZOOM_KEYS = {
    Qt.Key.Key_Plus: 1.25,
    Qt.Key.Key_Equal: 1.25,
    Qt.Key.Key_Minus: 0.8,
    Qt.Key.Key_0: None,
}


class HistoryPanel(QWidget):
    def __init__(
        self,
        document: Document,
        cursor: Cursor,
        analysis: Analysis,
        history_focus: HistoryFocus,
        jobs: Jobs,
        messages: Messages,
        prompts: Prompts,
        theme: Theme,
        actions: Mapping[str, QAction],
        sites: BranchSites,
        extra_tabs: Mapping[str, HistoryTab],
    ):
        """The extra tabs, by their titles, follow those of the figures."""
        super().__init__()
        self._document = document
        self._cursor = cursor
        self._jobs = jobs
        self._messages = messages
        self._prompts = prompts
        self._theme = theme
        self._analysis = analysis
        self._history_focus = history_focus
        self.figures = {
            kind: FigureView(partial(self._draw, kind), kind == "tree") for kind in HISTORY_VIEWS
        }
        self.sites, self.extra_tabs = sites, extra_tabs
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.pages = QStackedWidget()
        figures = {kind.capitalize(): view for kind, view in self.figures.items()}
        for title, page in {**figures, **extra_tabs}.items():
            self.tabs.addTab(title)
            self.pages.addWidget(page)
        self.message = label(wrap=True, muted=True)
        self.remedy = button_for(actions["open tree"], "Open a tree…")
        self.first_fit = QPushButton("Fit again")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.tree_choice, other_tree = TreeChoice(analysis, cursor), TreeChoice(analysis, cursor)
        self._empty = container(
            row(self.message, other_tree, self.remedy, self.first_fit, margin=6)
        )
        self.unit = choice(
            {"density": "Density", "counts": "Counts", "percent": "Per cent of"},
            "The unit at the nodes.",
        )
        self.reference = choice({}, "The species that is 100%.")
        self.species = QPushButton("Species")
        self.species.setMenu(QMenu(self.species))
        self.all_sites = QPushButton("Show all sites")
        self.refit = QPushButton("Fit again")
        self.ranges = QCheckBox("Ranges over settings")
        self.ranges.setToolTip(actions["sensitivity"].toolTip())
        self.warning = RuleWarning(analysis.robustness, prompts, theme, actions["other rule"])
        self.status = ElidedLabel()
        self.cautions = tool_button("")
        self.cautions.setForegroundRole(WARNING)

        bar = row(
            self.tabs,
            None,
            self.all_sites,
            self.refit,
            self.species,
            self.tree_choice,
            self.unit,
            self.reference,
            button_for(actions["intervals"], "Intervals…"),
            spacing=4,
        )
        bar.setContentsMargins(0, 2, 4, 0)
        self.status.setContentsMargins(6, 1, 6, 1)
        self._views = container(
            column(
                self.warning,
                bar,
                row(self.pages, self.sites, spacing=1),
                row(self.status, self.cautions, container(row(self.ranges, margin=2))),
                spacing=0,
            )
        )
        self.setLayout(column(self._views, self._empty, spacing=0))
        self._drawn: tuple[object, ...] = ()
        self._listed: dict[QWidget, History] = {}
        self.tree_choice.follow()
        other_tree.follow()
        self._connect(actions["collapse"])
        self._refresh()

    def _connect(self, collapse: QAction) -> None:
        focus = self._history_focus
        for view in self.figures.values():
            view.clicked.connect(self._select)
            view.double_clicked.connect(collapse.trigger)
            view.hovered.connect(self._show_hover)
        self.tabs.currentChanged.connect(self._switch_tab)
        self.unit.activated.connect(lambda: focus.update(unit=self.unit.currentData()))
        self.reference.textActivated.connect(lambda name: focus.update(reference=name))
        self.species.menu().aboutToShow.connect(self._list_species)
        self.all_sites.clicked.connect(lambda: focus.update(site=None))
        for button in (self.refit, self.first_fit):
            button.clicked.connect(self._analysis.refit)
        self.cautions.clicked.connect(self._show_cautions)
        self.ranges.clicked.connect(self._analysis.robustness.show_ranges)
        self._analysis.robustness.changed.connect(self._refresh)
        focus.changed.connect(self._refresh)
        self._theme.changed.connect(self._refresh)
        self._jobs.changed.connect(self._show_status)
        self._cursor.selection_changed.connect(self._show_status)

    def take_focus(self) -> None:
        """While there is no history yet, the panel itself holds the focus for it."""
        page = self.pages.currentWidget()
        if self._analysis.shown is None:
            (self.remedy if self.remedy.isVisible() else self).setFocus()
        elif isinstance(page, HistoryTab):
            page.take_focus()
        elif page is not None:
            page.setFocus()

    def event(self, event: QEvent) -> bool:
        """With the focus on a figure, arrows walk the tree, and + and − zoom it."""
        view = self.pages.currentWidget() if isinstance(event, QKeyEvent) else None
        if not (isinstance(event, QKeyEvent) and isinstance(view, FigureView) and view.hasFocus()):
            return super().event(event)
        key = Qt.Key(event.key())
        walk = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}.get(key)
        if walk is None and key not in _ZOOM_KEYS:
            return super().event(event)
        if event.type() == QEvent.Type.KeyPress and walk is None:
            view.zoom(_ZOOM_KEYS[key])
        elif event.type() == QEvent.Type.KeyPress and walk and view.figure.spots:
            nodes = list(dict.fromkeys(spot.node for spot in view.figure.spots))
            here = self._history_focus.node
            node = nodes[(nodes.index(here) + walk) % len(nodes) if here in nodes else 0]
            self._select(node)
            view.reveal(node)
        event.accept()
        return True

    def _draw(self, kind: str, size: tuple[float, float]) -> Figure | None:
        history = self._analysis.robustness.history
        view = replace(self._history_focus.view, kind=kind, warns=False)
        palette = self._theme.palette
        return history_figure(history, view, palette, size) if history else None

    def _switch_tab(self, index: int) -> None:
        if index < len(HISTORY_VIEWS):
            self._history_focus.update(kind=HISTORY_VIEWS[index])
        self._refresh()

    def _select(self, node: int | None) -> None:
        if history := self._analysis.shown:
            self._history_focus.update(selected=None if node is None else history.tree.names[node])

    def _show_hover(self, node: int | None) -> None:
        history = self._analysis.robustness.history
        self._messages.show_hover(
            describe_node(history, node) if history and node is not None else ""
        )

    def _list_species(self) -> None:
        menu, history = self.species.menu(), self._analysis.shown
        menu.clear()
        if history is None:
            return
        shown = self._history_focus.view.lineages or tuple(contrasting_tips(history))
        for tip in history.tree.tip_names:
            toggled = (
                tuple(name for name in shown if name != tip) if tip in shown else (*shown, tip)
            )
            entry = menu.addAction(
                tip.replace("&", "&&"), partial(self._history_focus.update, lineages=toggled)
            )
            entry.setCheckable(True)
            entry.setChecked(tip in shown)

    def _refresh(self) -> None:
        history = self._analysis.robustness.history
        view = self._history_focus.view
        stale = self._analysis.history_stale
        self.pages.setCurrentIndex(self.tabs.currentIndex())
        page = self.pages.currentWidget()
        assert page is not None
        self._views.setVisible(history is not None)
        self._empty.setVisible(history is None)
        if history is not None and self.window().focusWidget() is self:
            self.take_focus()
        shows_site = page is self.figures["tree"] and view.site is not None
        has_unit = isinstance(page, FigureView) and not shows_site
        self.all_sites.setVisible(shows_site)
        self.species.setVisible(page is self.figures["lineages"])
        self.unit.setVisible(has_unit)
        self.reference.setVisible(has_unit and view.unit == "percent")
        self.ranges.setChecked(self._analysis.robustness.wants_ranges)
        self.ranges.setEnabled(not stale)
        self.sites.set_wanted(not (isinstance(page, HistoryTab) and page.lists_sites))
        self._show_status()
        if history is None:
            return
        drawn, self._drawn = self._drawn, (history, view, self._theme.palette)
        for figure in self.figures.values():
            figure.set_faded(stale)
            if drawn != self._drawn:
                figure.refresh()
        if drawn[:1] != (history,):
            self.reference.clear()
            self.reference.addItems(
                [tip for tip in history.tree.tip_names if history.node(tip).introns]
            )
        self.reference.setCurrentText(view.reference)
        has_length = bool(history.table.coding_length)
        self.unit.view().setRowHidden(0, not has_length)  # type: ignore[attr-defined]
        self.unit.setCurrentIndex(max(self.unit.findData(view.unit), not has_length))
        if isinstance(page, HistoryTab):
            if self._listed.get(page) is not history:
                self._listed[page] = history
                page.show_history(history)
            page.follow_selection()

    def _show_status(self) -> None:
        analysis = self._analysis
        history = analysis.shown
        stopped = analysis.history_stale and not analysis.is_fitting
        self.refit.setVisible(stopped)
        self.first_fit.setVisible(stopped)
        self.remedy.setVisible(self._document.has_data and analysis.subject.tree is None)
        if analysis.problem is not None:
            self.message.setText(f"There is no history, because {analysis.problem}")
        elif analysis.history_stale:
            self.message.setText(
                "The fit was cancelled." if stopped else "Fitting gains and losses on the tree…"
            )
        else:
            self.message.setText(
                "With a species tree or a gene tree, the history of the introns appears here."
            )
        parts = [*history.notes, describe_fit(history)] if history else []
        if (shown := analysis.robustness.history) and shown.sensitivity:
            parts.append(describe_sensitivity(shown))
        if history and analysis.history_stale:
            parts.insert(0, "Out of date" if stopped else "Refitting…")
        elif (
            history
            and self._cursor.site is not None
            and self._history_focus.selected_site() is None
        ):
            parts.insert(
                0, f"The selected intron is not in the fit: {self._history_focus.why_left_out()}"
            )
        self.status.show_text(" · ".join(parts))
        self.status.setForegroundRole(WARNING if history and history.notes else MUTED)
        count = len(history.cautions) if history else 0
        self.cautions.setText(f"⚠ {counted(count, 'caution')}…")
        self.cautions.setToolTip(tooltip("\n".join(history.cautions)) if history else "")
        self.cautions.setVisible(count > 0)

    def _show_cautions(self) -> None:
        if history := self._analysis.shown:
            self._prompts.ask("\n\n".join(history.cautions), {}, "OK", QMessageBox.Icon.Warning)
