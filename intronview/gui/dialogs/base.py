"""The frame that our dialogs share."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QPushButton,
    QWidget,
)

from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.widgets import Item, column, label, row


class Dialog(QDialog):
    def lay_out(self, title: str, explanation: str, action: str, *items: Item) -> None:
        """Without an action, the only button is Close."""
        self.setWindowTitle(title)
        buttons = QDialogButtonBox()
        self.ok = buttons.addButton(action or "OK", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton("Cancel" if action else "Close", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        heading = [label(explanation, wrap=True, muted=True)] if explanation else []
        self.setLayout(column(*heading, *items, buttons, margin=12, spacing=9))
        self.ok.setDefault(True)
        self.ok.setVisible(bool(action))
        self.setMinimumWidth(440)


def secondary_button(text: str, clicked: Callable[[], object]) -> QPushButton:
    """One that Enter does not press."""
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: clicked())
    return button


class PathField(QWidget):
    def __init__(self, prompts: Prompts, title: str, folder: bool = False, hint: str = ""):
        super().__init__()
        self.edit = QLineEdit(placeholderText=hint)
        self.edit.setAccessibleName(title)
        mode = QFileDialog.FileMode.Directory if folder else QFileDialog.FileMode.ExistingFile

        def browse() -> None:
            prompts.existing(title, lambda paths: self.edit.setText(str(paths[0])), mode)

        self.setLayout(row(self.edit, secondary_button("Browse…", browse)))

    @property
    def path(self) -> Path | None:
        return Path(text).expanduser() if (text := self.edit.text().strip()) else None
