"""Whether the window shows the gene structures, and how. An exported figure looks the same."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from intronview.core.data.family import Family
from intronview.core.figures.structure.style import ALIGNMENT, StructureStyle
from intronview.gui.state.document import Document
from intronview.gui.state.requests import ViewRequests


class StructureFocus(QObject):
    changed = Signal()
    toggled = Signal()

    def __init__(self, document: Document, requests: ViewRequests):
        super().__init__(document)
        self.style = StructureStyle()
        self.shown = False
        """In the place of the alignment."""
        document.opened.connect(self._reset)
        requests.open_search.connect(lambda: self.show(False))

    def style_for(self, family: Family) -> StructureStyle:
        """A family that is not aligned has to do without the alignment's scale."""
        fits = family.aligned or self.style.scale != ALIGNMENT
        return self.style if fits else replace(self.style, scale=None)

    def update(self, **changes: Any) -> None:
        if (style := replace(self.style, **changes)) != self.style:
            self.style = style
            self.changed.emit()

    def show(self, shown: bool) -> None:
        if shown != self.shown:
            self.shown = shown
            self.toggled.emit()

    def _reset(self) -> None:
        self.style = StructureStyle()
        self.show(False)
        self.changed.emit()
