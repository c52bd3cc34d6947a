"""Where the open project was last exported to."""

from pathlib import Path

from PySide6.QtCore import QObject

from intronview.gui.state.document import Document


class LastExport(QObject):
    def __init__(self, document: Document):
        super().__init__(document)
        self.folder: Path | None = None
        self.report: Path | None = None
        document.opened.connect(self._forget)

    def _forget(self) -> None:
        self.folder = self.report = None
