"""The table that compares each pair of species."""

from functools import partial

from PySide6.QtWidgets import QWidget

from intronview.core.history.sharing import Sharing
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import choice, column, row

MEASURES = {
    "shared": "Introns in common",
    "share": "Per cent of the row's introns that the column has too",
    "match": "Log-odds score of a shared intron, in 1/60 bit",
    "mismatch": "Log-odds score of an intron in the row alone, in 1/60 bit",
}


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
