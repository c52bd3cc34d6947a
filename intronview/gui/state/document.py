"""The open project and its undo history. Every change passes through here."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from intronview.core.data.family import Family
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.core.project.undo import UndoStack
from intronview.gui.toolkit.jobs import jobs_paused


class Document(QObject):
    opened = Signal()
    changed = Signal()
    """After every change of the project, opening included."""
    applied = Signal(str)
    """Follows `changed` with the name of a new step, unless a gesture is making it."""
    family_restored = Signal(str)
    """Undo or redo has changed this family."""
    unaligned_restored = Signal()
    """Undo or redo has brought back proteins that wait to be aligned."""
    status_changed = Signal()

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self.stack = UndoStack(Project())
        self.path: Path | None = None
        self.revision: str | None = None
        """Of the project file, as it was opened or last saved."""
        self.intervals: History | None = None
        """The last that were made. They took long, so they count as unsaved work."""
        self._stored: Project | None = self.stack.project
        self._stored_intervals: History | None = None

    @property
    def project(self) -> Project:
        return self.stack.project

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self.project.name

    @property
    def has_data(self) -> bool:
        return bool(self.project.families or self.project.table)

    @property
    def edited(self) -> bool:
        return self.project is not self._stored

    @property
    def modified(self) -> bool:
        return self.edited or self.intervals is not self._stored_intervals

    def open(
        self,
        project: Project,
        path: Path | None = None,
        revision: str | None = None,
        unsaved: bool = False,
    ) -> None:
        self.stack = UndoStack(project)
        self.path = path
        self.revision = revision
        self._stored = None if unsaved else project
        self.intervals = self._stored_intervals = None
        self.opened.emit()
        self._emit_changed()

    def apply(self, project: Project, gesture: object = None) -> None:
        """As one undo step, named after what the project's log has gained."""
        if project is not self.project:
            self.stack.apply(project, gesture)
            self._emit_changed()
            if gesture is None:
                self.applied.emit(self.stack.steps[-1].title)

    def apply_to_family(self, family: Family) -> None:
        self.apply(self.project.with_family(family))

    def go_to(self, position: int) -> None:
        were_aligned = not self.project.unaligned
        if step := self.stack.go_to(position):
            self._emit_changed()
            if were_aligned and self.project.unaligned:
                self.unaligned_restored.emit()
            if step.family in self.project.family_indices:
                self.family_restored.emit(step.family)

    def mark_intervals_made(self, history: History) -> None:
        self.intervals = history
        self.status_changed.emit()

    def mark_saved(
        self, project: Project, intervals: History | None, path: Path, revision: str
    ) -> None:
        """This state is safe on disk."""
        self._stored, self._stored_intervals = project, intervals
        self.path, self.revision = path, revision
        self.status_changed.emit()

    def _emit_changed(self) -> None:
        with jobs_paused():
            self.changed.emit()
            self.status_changed.emit()
