"""What the window tells the user without interrupting: the status line and the notices."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from intronview.core.project.project import Project
from intronview.gui.state.document import Document


class Notice(NamedTuple):
    """Stays above the alignment until it is closed."""

    text: str
    details: Sequence[str] = ()
    buttons: Mapping[str, Callable[[], object]] = {}
    is_current: Callable[[Project], object] = lambda project: True
    """It goes away by itself once this is false."""


class Messages(QObject):
    hover_changed = Signal(str)
    status_shown = Signal(str)
    notice_posted = Signal(object)

    def __init__(self, document: Document):
        super().__init__(document)
        self._document = document

    def show_hover(self, text: str) -> None:
        """Describe what the pointer is on."""
        self.hover_changed.emit(text)

    def show_status(self, text: str) -> None:
        """For a few seconds."""
        self.status_shown.emit(text)

    def post(self, notice: Notice) -> None:
        self.notice_posted.emit(notice)

    def warn(self, warnings: Sequence[str]) -> None:
        """One notice for all of them, if there are any."""
        if warnings:
            count = f"{len(warnings):,} warnings. " if len(warnings) > 1 else ""
            self.post(Notice(count + warnings[0], warnings))

    def post_about_edit(self, text: str, details: Sequence[str] = ()) -> None:
        """A notice about the last edit, which goes if that is undone."""
        stack = self._document.stack
        position, step = stack.position, stack.next_undo

        def is_current(_: Project) -> bool:
            return step is None or (
                stack.position >= position and stack.steps[position - 1] is step
            )

        self.post(Notice(text, details, is_current=is_current))
