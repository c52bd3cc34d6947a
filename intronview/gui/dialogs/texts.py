"""Dialogs that only show text: details, help, and about."""

from collections.abc import Mapping, Sequence
from html import escape

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMessageBox, QPlainTextEdit, QTextBrowser

from intronview import __version__
from intronview.core.base.app_paths import resource
from intronview.core.exports.methods import PAPER
from intronview.gui.dialogs.base import Dialog
from intronview.gui.toolkit.mnemonics import plain
from intronview.gui.toolkit.prompts import Prompts


def show_lines(prompts: Prompts, title: str, lines: Sequence[str]) -> None:
    dialog = Dialog(prompts.parent)
    dialog.lay_out(title, "", "", QPlainTextEdit("\n".join(lines), readOnly=True))
    dialog.resize(760, 420)
    prompts.show(dialog)


def show_help(prompts: Prompts, menus: Mapping[str, Sequence[QAction]]) -> None:
    """The guide, and every shortcut by its menu."""
    lines = []
    for title, actions in menus.items():
        keyed = [action for action in actions if not action.shortcut().isEmpty()]
        if keyed:
            lines.append(f"<tr><td colspan=2><br><b>{title}</b></td></tr>")
        for action in keyed:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            text = plain(action.text())
            lines.append(f"<tr><td width=150>{escape(keys)}</td><td>{escape(text)}</td></tr>")
    page = QTextBrowser()
    page.document().setDocumentMargin(14)
    page.setHtml(
        f"{resource('guide.html').read_text('utf-8')}<h2>Shortcuts</h2><table>{''.join(lines)}</table>"
    )
    dialog = Dialog(prompts.parent)
    dialog.lay_out("Guide and shortcuts", "", "", page)
    dialog.resize(700, 620)
    prompts.show(dialog)


def show_about(prompts: Prompts) -> None:
    text = (
        f"intronview {__version__}, under the MIT licence.\n\nIf you use it, please cite the "
        f"method:\n{PAPER}."
    )
    prompts.ask(text, {}, "Close", QMessageBox.Icon.NoIcon)
