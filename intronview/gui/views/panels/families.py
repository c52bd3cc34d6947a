"""The list of families."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from intronview.core.base.phrases import applying
from intronview.core.data.family import Family, cached_per_family
from intronview.core.sites.intron_sites import Totals
from intronview.gui.commands.rows import toggle_family
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.requests import ViewRequests
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import column, row


class FamiliesPanel(QWidget):
    def __init__(
        self, document: Document, cursor: Cursor, analysis: Analysis, requests: ViewRequests
    ):
        super().__init__()
        self._document = document
        self._cursor = cursor
        self._analysis = analysis
        self.filter = QLineEdit(
            placeholderText="Filter by family, row or note", clearButtonEnabled=True
        )
        self.table: ItemTable[Family] = ItemTable(
            [
                Column(
                    "Family",
                    lambda f: f.name,
                    _title,
                    tip="Untick a family to exclude it. ✓ reviewed, ✎ has a note, α has its own.",
                ),
                Column("Rows", lambda f: len(f.rows), numeric=True, width=3),
                Column("Cols", lambda f: f.width, numeric=True, tip="Columns", width=4),
                Column(
                    "Sites",
                    lambda f: (t := self._totals(f)) and t.sites,
                    numeric=True,
                    tip="Distinct intron sites",
                    width=3,
                ),
                Column(
                    "Kept",
                    lambda f: (t := self._totals(f)) and t.kept_sites,
                    numeric=True,
                    tip="Sites that count on the tree",
                    width=3,
                ),
            ]
        )
        self.table.checked = lambda family: not family.excluded
        self.table.faded = lambda f, index: (
            not f.in_analysis or (index > 2 and analysis.totals_stale)
        )
        self.table.tip = lambda family: f"{family.name}\n{family.note}".strip()
        self.table.when_empty = "No families."
        self.setLayout(column(row(self.filter, margin=3), self.table, spacing=0))

        self.table.chosen.connect(lambda family: cursor.show_family(family.name))
        self.table.toggled.connect(
            lambda f: toggle_family(document, document.project.family(f.name))
        )
        self.table.reordered.connect(self._follow)
        self.filter.textChanged.connect(self._refill)
        self.filter.returnPressed.connect(self._go_to_first)
        document.opened.connect(self.filter.clear)
        analysis.totals_changed.connect(self._refill)
        cursor.switched.connect(self._follow)
        requests.next_family.connect(self._step)

    def _step(self, direction: int) -> None:
        """To the neighbour in the list as it is filtered and sorted."""
        if items := self.table.items:
            index = min(max(self.table.currentIndex().row() + direction, 0), len(items) - 1)
            self._cursor.show_family(items[index].name)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and self.filter.hasFocus():
            self._go_to_first()
        else:
            super().keyPressEvent(event)

    def _go_to_first(self) -> None:
        if self.table.items:
            self.table.choose(0)
            self.table.setFocus()

    def _totals(self, family: Family) -> Totals | None:
        return self._analysis.family_totals.get(family.name)

    def _refill(self) -> None:
        families = self._document.project.families
        words = self.filter.text().casefold().split()
        if words:
            families = tuple(
                f for f in families if all(word in _searched_text(f) for word in words)
            )
        self.table.set_items(families)
        self._follow()

    def _follow(self) -> None:
        name = self._cursor.family and self._cursor.family.name
        self.table.follow_item(lambda family: family.name == name)


def _title(family: Family) -> str:
    marks = applying({"✓": family.reviewed, "✎": family.note, "α": family.alpha is not None})
    return " ".join([family.name, *marks])


@cached_per_family
def _searched_text(family: Family) -> str:
    return " ".join([family.name, family.note, *(row.name for row in family.rows)]).casefold()
