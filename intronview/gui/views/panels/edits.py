"""The list of edits."""

from PySide6.QtCore import Qt

from intronview.core.base.phrases import counted
from intronview.gui.state.document import Document
from intronview.gui.toolkit.tables import Column, ItemTable

_MOST_EARLIER = 25


class EditsPanel(ItemTable[int]):
    """A line for each number of steps done. Choosing one undoes or redoes up to it."""

    def __init__(self, document: Document):
        super().__init__([Column("Edit", self._name)], sortable=False)
        self._document = document
        self.horizontalHeader().hide()
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.faded = lambda position, _: position > document.stack.position
        self.tip = self._earlier_edits
        self.chosen.connect(document.go_to)
        document.changed.connect(self._refill)

    def _name(self, position: int) -> str:
        steps = self._document.stack.steps
        if not 0 < position <= len(steps):
            earlier = len(self._document.stack.opened.log)
            return f"As opened, after {counted(earlier, 'edit')}" if earlier else "As opened"
        return steps[position - 1].title

    def _earlier_edits(self, position: int) -> str:
        """They cannot be undone, and the report lists them all."""
        return "" if position else "\n".join(self._document.stack.opened.log[-_MOST_EARLIER:])

    def _refill(self) -> None:
        self.set_items(range(len(self._document.stack.steps) + 1))
        self.follow(self._document.stack.position)
