"""The history as a table of its nodes."""

from intronview.core.history.estimates import History
from intronview.core.history.patterns import count_costs
from intronview.core.history.summary import describe_costs, readable_nodes
from intronview.core.history.verdicts import readable_sensitivity
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import ElidedLabel, column, row
from intronview.gui.views.history.tab import HistoryTab


def _with_ranges(cells: dict[str, tuple[str, ...]], history: History) -> dict[str, tuple[str, ...]]:
    """Each range follows its number, and the verdict leads the note."""
    header, lines = readable_sensitivity(history)
    _, *ranges, (_, verdicts) = zip(header, zip(*lines, strict=True), strict=True)
    merged = dict(cells)
    notes = merged.pop("Note")
    for title, spans in ranges:
        pairs = zip(cells.get(title, [""] * len(spans)), spans, strict=True)
        merged[title] = tuple(f"{own} [{span}]".strip() if span else own for own, span in pairs)
    merged["Note"] = tuple(
        "; ".join(filter(None, [verdict and f"{verdict} in every fit", note]))
        for verdict, note in zip(verdicts, notes, strict=True)
    )
    return merged


class NodesTab(HistoryTab):
    def __init__(self, analysis: Analysis, history_focus: HistoryFocus, jobs: Jobs):
        super().__init__()
        self._history_focus = history_focus
        self._jobs = jobs
        self.table: ItemTable[int] = ItemTable([])
        self.costs = ElidedLabel()
        self.setLayout(column(self.table, row(self.costs, margin=3), spacing=0))
        self.table.faded = lambda node, _: analysis.history_stale
        self.table.chosen.connect(lambda node: history_focus.update(selected=self._names[node]))
        self.table.reordered.connect(self.follow_selection)
        self._names: tuple[str, ...] = ()

    def show_history(self, history: History) -> None:
        (header, lines), nodes = readable_nodes(history), history.nodes
        self._names = history.tree.names
        numbers: dict[str, list[float | None]] = {
            "Introns": [(node.introns_range or (node.introns,))[0] for node in nodes],
            "Seen": [history.observed.get(node, (None,))[0] for node in range(len(nodes))],
            "Gains": [node.gains for node in nodes],
            "Losses": [node.losses for node in nodes],
        }
        cells = dict(zip(header, zip(*lines, strict=True), strict=True))
        if history.sensitivity:
            cells = _with_ranges(cells, history)
        columns: list[Column[int]] = []
        for title, texts in cells.items():
            numeric = title not in ("Node", "Note")
            values = numbers.get(title.split()[0], numbers["Introns"]) if numeric else texts
            width = min(max(map(len, texts)) + 1, 40)
            if title == "Note":  # It follows numbers that are aligned to the right.
                title = f"    {title}"
                texts = tuple(f"    {text}" for text in texts)
                width = width if history.sensitivity else 0
            columns.append(
                Column(title, values.__getitem__, texts.__getitem__, numeric, width=width)
            )
        self.table.set_items([])
        self.table.set_columns(columns)
        self.table.set_items(range(len(nodes)))
        self.follow_selection()
        self._jobs.start(
            "costs",
            lambda _: count_costs(history.tree, history.table.states()),
            lambda costs: self.costs.show_text(describe_costs(costs)),
        )

    def take_focus(self) -> None:
        self.table.setFocus()

    def follow_selection(self) -> None:
        selected = self._history_focus.view.selected
        self.table.follow_item(lambda node: self._names[node] == selected)
