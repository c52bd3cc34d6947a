"""The queue of suspects."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from intronview.core.review import KINDS, Suspect
from intronview.core.words import counted
from intronview.gui.tables import Column, ItemTable
from intronview.gui.widgets import button_for, column, label, row
from intronview.gui.workspace import Workspace


class ReviewPanel(QWidget):
    def __init__(self, workspace: Workspace, actions: Mapping[str, QAction]):
        super().__init__()
        self._reviewing = reviewing = workspace.reviewing
        self.table: ItemTable[Suspect] = ItemTable(
            [
                Column("Suspect", lambda suspect: KINDS[suspect.kind], width=11),
                Column("Where", lambda suspect: f"{suspect.family} {suspect.row}"),
            ],
            sortable=False,
        )
        self.table.tip = lambda suspect: f"{suspect.family}, {suspect.row}: {suspect.reason}"
        self.table.faded = lambda suspect, _: reviewing.stale
        self.reason = label(wrap=True)
        self.reason.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.reason.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        titles = {
            "accept": "Accept",
            "dismiss": "Dismiss",
            "exclude suspect": "Exclude",
            "next suspect": "Next",
        }
        buttons = row(
            *(button_for(actions[key], title) for key, title in titles.items()), spacing=3
        )
        self.setLayout(
            column(self.table, column(self.reason, buttons, margin=4, spacing=3), spacing=0)
        )
        self.setFocusProxy(self.table)

        self.table.chosen.connect(reviewing.visit)
        reviewing.changed.connect(self._refill)
        reviewing.moved.connect(self._follow)

    def _refill(self) -> None:
        self.table.when_empty = (
            "Looking for suspects…" if self._reviewing.stale else "Nothing looks suspect."
        )
        self.table.set_items(self._reviewing.suspects)
        self._follow()

    def _follow(self) -> None:
        suspects, current = self._reviewing.suspects, self._reviewing.current
        if current is None:
            self.table.follow(None)
            hint = (
                f"{counted(len(suspects), 'suspect')}, the likeliest first. Press N for the next."
            )
            self.reason.setText(hint if suspects else "")
            return
        self.table.follow_item(current.__eq__)
        remedy = f" The fix: {current.fix.kind} it." if current.fix else ""
        self.reason.setText(f"{current.row}: {current.reason}.{remedy}")
