"""The queue of suspects, and the list of edits."""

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


class EditsPanel(ItemTable[int]):
    """A line for each number of steps done. Choosing one undoes or redoes up to it."""

    def __init__(self, workspace: Workspace):
        super().__init__([Column("Edit", self._name)], sortable=False)
        self._document = document = workspace.document
        self.horizontalHeader().hide()
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.faded = lambda position, _: position > document.stack.position
        self.chosen.connect(document.go_to)
        document.changed.connect(self._refill)

    def _name(self, position: int) -> str:
        steps = self._document.stack.steps
        if not 0 < position <= len(steps):
            earlier = len(self._document.project.log)
            return f"As opened, after {counted(earlier, 'edit')}" if earlier else "As opened"
        step = steps[position - 1]
        return f"{step.name} · {step.family}" if step.family else step.name

    def _refill(self) -> None:
        self.set_items(range(len(self._document.stack.steps) + 1))
        self.follow(self._document.stack.position)
