"""The history as tables: nodes, the sites that changed on a branch, and pairs of species."""

from functools import partial

from PySide6.QtWidgets import QWidget

from intronview.core.history.estimates import History
from intronview.core.history.patterns import count_costs
from intronview.core.history.posteriors import Event, branch_events
from intronview.core.history.sharing import Sharing
from intronview.core.history.summary import describe_costs, readable_nodes
from intronview.gui.tables import Column, ItemTable
from intronview.gui.widgets import ElidedLabel, choice, column, row, tool_button
from intronview.gui.workspace import Workspace

MEASURES = {
    "shared": "Introns in common",
    "share": "Per cent of the row's introns that the column has too",
    "match": "Log-odds score of a shared intron, in 1/60 bit",
    "mismatch": "Log-odds score of an intron in the row alone, in 1/60 bit",
}


class NodesTable(QWidget):
    def __init__(self, workspace: Workspace):
        super().__init__()
        self._workspace = workspace
        self.table: ItemTable[int] = ItemTable([])
        self.costs = ElidedLabel()
        self.setLayout(column(self.table, row(self.costs, margin=3), spacing=0))
        self.table.faded = lambda node, _: workspace.analysis.history_stale
        self.table.chosen.connect(lambda node: workspace.focus.update(selected=self._names[node]))
        self.table.reordered.connect(self.follow)
        self._names: tuple[str, ...] = ()

    def show_history(self, history: History) -> None:
        (header, lines), nodes = readable_nodes(history), history.nodes
        self._names = history.tree.names
        numbers = {
            "Introns": [(node.introns_range or (node.introns,))[0] for node in nodes],
            "Gains": [node.gains for node in nodes],
            "Losses": [node.losses for node in nodes],
        }
        columns: list[Column[int]] = []
        for title, texts in zip(header, zip(*lines, strict=True), strict=True):
            numeric = title not in ("Node", "Note")
            values = numbers.get(title, numbers["Introns"]) if numeric else texts
            width = min(max(map(len, texts)) + 1, 30)
            if title == "Note":  # It follows numbers that are aligned to the right.
                title = f"    {title}"
                texts = tuple(f"    {text}" for text in texts)
                width = 0
            columns.append(
                Column(title, values.__getitem__, texts.__getitem__, numeric, width=width)
            )
        self.table.set_items([])
        self.table.set_columns(columns)
        self.table.set_items(range(len(nodes)))
        self.follow()
        self._workspace.jobs.start(
            "costs",
            lambda _: count_costs(history.tree, history.table.states()),
            lambda costs: self.costs.show_text(describe_costs(costs)),
        )

    def follow(self) -> None:
        selected = self._workspace.focus.view.selected
        self.table.follow_item(lambda node: self._names[node] == selected)


class BranchSites(QWidget):
    """Each line opens its alignment at the column."""

    def __init__(self, workspace: Workspace):
        super().__init__()
        self._workspace = workspace
        self._shown: tuple[History | None, int | None] = None, None
        self._origins: tuple[tuple[str, int], ...] = ()
        self.title = ElidedLabel()
        close = tool_button("✕", "Close the list")
        self.table: ItemTable[Event] = ItemTable(
            [
                Column("Intron", lambda event: event.kind, width=6),
                Column("Family: column", self._place),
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
        self.table.faded = lambda event, _: workspace.analysis.history_stale
        self.setLayout(column(row(self.title, close, margin=2), self.table, spacing=0))
        self.setFixedWidth(34 * self.fontMetrics().horizontalAdvance("0"))
        self.hide()
        close.clicked.connect(lambda: workspace.focus.update(selected=None))
        self.table.chosen.connect(self._open)
        workspace.focus.changed.connect(self._refresh)

    def _open(self, event: Event) -> None:
        self._workspace.previews.discard()
        self._workspace.focus.open_site(event.site)

    def _place(self, event: Event) -> str:
        if not self._origins:
            return f"site {event.site + 1}"
        family, site = self._origins[event.site]
        return f"{family}: {site // 3 + 1}"

    def _refresh(self) -> None:
        history, node = self._workspace.analysis.history, self._workspace.focus.node
        self.setVisible(bool(node))
        if history is None or not node or (history, node) == self._shown:
            return
        self._shown, name = (history, node), history.tree.names[node]
        self.table.set_items([])
        self.table.when_empty = ""
        self._origins = history.table.origins
        self.title.show_text(f"To {name}")

        def show(events: list[Event]) -> None:
            gains = sum(event.kind == "gained" for event in events)
            self.title.show_text(f"To {name}: {gains:,} gained, {len(events) - gains:,} lost")
            self.table.when_empty = "No site is more likely than not to have changed here."
            if history.nodes[node].gains is None:
                self.title.show_text(f"To {name}")
                self.table.when_empty = "The data do not determine the two branches of this root."
            self.table.set_items(events)

        self._workspace.jobs.start("branch sites", partial(branch_events, history, node), show)


class SharingTable(QWidget):
    def __init__(self, measures: dict[str, str]):
        super().__init__()
        self.measure = choice(measures)
        self.table: ItemTable[int] = ItemTable([])
        self._sharing: Sharing | None = None
        self.setLayout(column(row(self.measure, None, margin=3), self.table, spacing=0))
        self.measure.currentIndexChanged.connect(self.table.viewport().update)

    def show_sharing(self, sharing: Sharing) -> None:
        self._sharing, names = sharing, sharing.species
        columns: list[Column[int]] = [
            Column("Species", names.__getitem__, width=min(max(map(len, names)) + 2, 24))
        ]
        columns += [
            Column(name, partial(self._value, other), numeric=True, width=6)
            for other, name in enumerate(names)
        ]
        self.table.set_items([])
        self.table.set_columns(columns)
        self.table.set_items(range(len(names)))

    def _value(self, second: int, first: int) -> float | None:
        sharing, measure = self._sharing, self.measure.currentData()
        assert sharing is not None
        if measure == "shared":
            return int(sharing.shared[first, second])
        if first == second:
            return None
        if measure == "share":
            share = sharing.share(first, second)
            return None if share is None else round(100 * share, 1)
        score = sharing.log_odds(first, second, in_second=measure == "match")
        return None if score is None else round(score)
