"""The sites that changed on the selected branch."""

from functools import partial

from PySide6.QtWidgets import QWidget

from intronview.core.data.coordinates import (
    column_of,
)
from intronview.core.history.estimates import History
from intronview.core.history.posteriors import Event, branch_events
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import ElidedLabel, column, label, row, tool_button, tooltip


class BranchSites(QWidget):
    """Each line opens its alignment at the column."""

    def __init__(
        self, previews: Previews, analysis: Analysis, history_focus: HistoryFocus, jobs: Jobs
    ):
        super().__init__()
        self._previews = previews
        self._analysis = analysis
        self._history_focus = history_focus
        self._jobs = jobs
        self._shown: tuple[History | None, int | None] = None, None
        self._is_wanted = True
        self._origins: tuple[tuple[str, int], ...] = ()
        self.title = ElidedLabel()
        self.counts = label(muted=True)
        self.counts.setIndent(2)
        self.counts.setToolTip(
            tooltip(
                "The sites more likely than not to have changed. The numbers on the branch differ: "
                "they add up the probabilities of all sites."
            )
        )
        close = tool_button("✕", "Close the list")
        self.table: ItemTable[Event] = ItemTable(
            [
                Column("Intron", lambda event: event.kind, width=6),
                Column("Family: column", lambda event: event.site, self._place),
                Column(
                    "P",
                    lambda e: e.probability,
                    lambda e: f"{e.probability:.0%}",
                    True,
                    "The posterior probability of the change.",
                    5,
                ),
            ]
        )
        self.table.faded = lambda event, _: analysis.history_stale
        self.setLayout(column(row(self.title, close, margin=2), self.counts, self.table, spacing=0))
        self.setFixedWidth(34 * self.fontMetrics().horizontalAdvance("0"))
        self.hide()
        close.clicked.connect(lambda: history_focus.update(selected=None))
        self.table.chosen.connect(self._open)
        history_focus.changed.connect(self._refresh)

    def set_wanted(self, wanted: bool) -> None:
        self._is_wanted = wanted
        self._refresh()

    def _open(self, event: Event) -> None:
        if self._shown[0] is self._analysis.shown:  # Another fit numbers its sites otherwise.
            self._previews.discard()
            self._history_focus.open_site(event.site)

    def _place(self, event: Event) -> str:
        if not self._origins:
            return f"site {event.site + 1}"
        family, site = self._origins[event.site]
        return f"{family}: {column_of(site) + 1}"

    def _refresh(self) -> None:
        history = self._analysis.shown
        node = self._history_focus.node if self._is_wanted else None
        self.setVisible(bool(node))
        if history is None or not node or (history, node) == self._shown:
            return
        self._shown, name = (history, node), history.tree.names[node]
        self.table.set_items([])
        self.table.when_empty = ""
        self._origins = history.table.origins
        self.title.show_text(f"Sites on the branch to {name}")
        self.counts.clear()

        def show(events: list[Event]) -> None:
            gains = sum(event.kind == "gained" for event in events)
            self.counts.setText(f"With P ≥ 50%: {gains:,} gained, {len(events) - gains:,} lost")
            self.table.when_empty = "No site is more likely than not to have changed here."
            if history.nodes[node].gains is None:
                self.counts.clear()
                self.table.when_empty = "The data do not determine this branch's changes."
            self.table.set_items(events)

        self._jobs.start("branch sites", partial(branch_events, history, node), show)
