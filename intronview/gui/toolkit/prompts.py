"""Questions to the user. None of them blocks: the answer goes to a callback."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QAbstractButton,
    QDialog,
    QFileDialog,
    QInputDialog,
    QLabel,
    QMessageBox,
    QWidget,
)

from intronview.core.base.errors import InputError
from intronview.core.base.progress import do_nothing

Callback = Callable[[], object]

_CHOOSER_ICONS = {
    "backButton": "arrow-left",
    "forwardButton": "arrow-right",
    "toParentButton": "arrow-up",
    "newFolderButton": "folder-plus-outline",
    "listModeButton": "view-grid-outline",
    "detailModeButton": "format-list-bulleted",
}


class Prompts:
    def __init__(self, parent: QWidget, preferences: QSettings, icon: Callable[[str], QIcon]):
        self.parent, self._preferences, self._icon = parent, preferences, icon

    @property
    def folder(self) -> Path:
        """Where the user last chose a file."""
        return Path(str(self._preferences.value("folder", str(Path.cwd()))))

    def attempt(self, work: Callable[..., object], *arguments: Any) -> None:
        try:
            work(*arguments)
        except InputError as error:
            self.error(error)

    def show(self, dialog: QDialog, accepted: Callback | None = None) -> None:
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if accepted is not None:
            dialog.accepted.connect(lambda: self.attempt(accepted))
        dialog.open()
        self._restyle(dialog)

    def close_all(self) -> None:
        for dialog in self.parent.findChildren(QDialog):
            if dialog.isVisible():
                dialog.reject()

    def error(self, error: InputError) -> None:
        where = ", ".join(part for part in (error.source, error.place) if part)
        problem = (
            f"{where}:\n{error.problem}."
            if where
            else f"{error.problem[:1].upper()}{error.problem[1:]}."
        )
        self.ask(f"{problem}\n\n{error.remedy}".strip(), {}, "OK", QMessageBox.Icon.Warning)

    def ask(
        self,
        text: str,
        answers: Mapping[str, Callback],
        cancel_text: str = "Cancel",
        icon: QMessageBox.Icon = QMessageBox.Icon.Question,
        declined: Callback = do_nothing,
    ) -> None:
        """The first answer is the default."""
        box = QMessageBox(icon, "intronview", text, parent=self._top_window())
        box.setTextFormat(Qt.TextFormat.PlainText)
        buttons = [box.addButton(title, QMessageBox.ButtonRole.AcceptRole) for title in answers]
        buttons.append(box.addButton(cancel_text, QMessageBox.ButtonRole.RejectRole))
        box.setDefaultButton(buttons[0])
        box.setEscapeButton(buttons[-1])

        def answer() -> None:
            clicked = box.clickedButton()
            self.attempt(answers.get(clicked.text(), declined) if clicked else declined)

        box.finished.connect(answer)
        self.show(box)

    def text(
        self,
        question: str,
        present: str,
        then: Callable[[str], object],
        options: Sequence[str] = (),
    ) -> None:
        dialog = self._input_dialog(question)
        if options:
            dialog.setComboBoxItems(list(options))
            dialog.setComboBoxEditable(True)
        dialog.setTextValue(present)
        dialog.resize(380, dialog.sizeHint().height())
        self.show(dialog, lambda: then(dialog.textValue()))

    def choose(self, question: str, options: list[str], then: Callable[[int], object]) -> None:
        dialog = self._input_dialog(question)
        dialog.setComboBoxItems(options)
        self.show(dialog, lambda: then(options.index(dialog.textValue())))

    def number(
        self, question: str, present: int, limits: range, then: Callable[[int], object]
    ) -> None:
        dialog = self._input_dialog(question)
        dialog.setIntRange(limits.start, limits.stop - 1)
        dialog.setIntValue(present)
        self.show(dialog, lambda: then(dialog.intValue()))

    def existing(
        self,
        title: str,
        then: Callable[[list[Path]], object],
        mode: QFileDialog.FileMode = QFileDialog.FileMode.ExistingFile,
    ) -> None:
        dialog = QFileDialog(self._top_window(), title, str(self.folder))
        dialog.setFileMode(mode)
        self._show_chooser(dialog, then)

    def new_file(self, title: str, name: str, kinds: str, then: Callable[[Path], object]) -> None:
        dialog = QFileDialog(self._top_window(), title, str(self.folder), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(name).suffix)
        dialog.selectFile(name)
        self._show_chooser(dialog, lambda paths: then(paths[0]))

    def _input_dialog(self, question: str) -> QInputDialog:
        dialog = QInputDialog(self._top_window())
        dialog.setLabelText(question.replace("&", "&&"))  # A lone & marks a shortcut.
        dialog.setOkButtonText(dialog.okButtonText())  # Only now does Qt make the label.
        for label in dialog.findChildren(QLabel):
            label.setTextFormat(Qt.TextFormat.PlainText)  # The question may hold a row's name.
        return dialog

    def _show_chooser(self, dialog: QFileDialog, then: Callable[[list[Path]], object]) -> None:
        def chosen() -> None:
            paths = [Path(name) for name in dialog.selectedFiles()]
            self._preferences.setValue("folder", str(paths[0].parent))
            then(paths)

        self.show(dialog, chosen)

    def _restyle(self, dialog: QDialog) -> None:
        """Qt's own dialogs bring icons that are unlike ours, and that vanish on a dark ground."""
        if isinstance(dialog, QInputDialog | QFileDialog):
            for button in dialog.findChildren(QAbstractButton):
                name = _CHOOSER_ICONS.get(button.objectName())
                button.setIcon(self._icon(name) if name else QIcon())

    def _top_window(self) -> QWidget:
        """A question from within a dialog belongs on top of that dialog."""
        dialogs = self.parent.findChildren(QDialog)
        ours = [
            d for d in dialogs if d.isVisible() and d.isModal() and not isinstance(d, QMessageBox)
        ]
        return ours[-1] if ours else self.parent
