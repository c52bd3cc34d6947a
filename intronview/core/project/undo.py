"""Undo and redo. Projects share all that an edit left alone, so a step is two references."""

from collections.abc import Sequence
from typing import NamedTuple

from intronview.core.base.phrases import counted
from intronview.core.data.steps import LogEntry
from intronview.core.data.steps.study import ChangeSettings
from intronview.core.project.project import Project


class UndoStep(NamedTuple):
    name: str
    before: Project
    after: Project
    family: str | None = None
    """The one family that it changes, if there is one."""
    gesture: object = None
    """Successive steps of one gesture, such as moving a slider, merge."""

    @property
    def title(self) -> str:
        return f"{self.name} · {self.family}" if self.family else self.name


class UndoStack:
    def __init__(self, project: Project):
        self.opened = self.project = project
        self.steps: list[UndoStep] = []
        self.position = 0
        """How many of the steps are done."""

    @property
    def next_undo(self) -> UndoStep | None:
        return self.steps[self.position - 1] if self.position else None

    @property
    def next_redo(self) -> UndoStep | None:
        return self.steps[self.position] if self.position < len(self.steps) else None

    def start_of(self, gesture: object) -> Project:
        """What the next state of a gesture is made from, so that it leaves one line in the log."""
        return self.steps[-1].before if self._continues(gesture) else self.project

    def apply(self, project: Project, gesture: object = None) -> None:
        """Make a step, named after what the project's log has gained."""
        before = self.start_of(gesture)
        self.position -= self._continues(gesture)
        del self.steps[self.position :]
        # A gesture that ends where it began leaves no step.
        if gesture is not None and project == before:
            self.project = before
            return
        entries = project.steps[len(before.steps) :]
        subjects = {entry.family for entry in entries if entry.families}
        family = subjects.pop() if len(subjects) == 1 else None
        self.steps.append(UndoStep(_name(entries), before, project, family, gesture))
        self.position, self.project = len(self.steps), project

    def _continues(self, gesture: object) -> bool:
        last = self.next_undo
        return (
            gesture is not None
            and last is not None
            and last.gesture == gesture
            and not self.next_redo
        )

    def go_to(self, position: int) -> UndoStep | None:
        """Undo or redo until so many steps are done. Returns the last step that it crossed."""
        position = min(max(position, 0), len(self.steps))
        if position == self.position:
            return None
        forward = position > self.position
        step = self.steps[position - forward]
        self.position = position
        self.project = step.after if forward else step.before
        return step


def _name(entries: Sequence[LogEntry]) -> str:
    """Settings that change along with an edit are its parameters, and need no mention."""
    edits = [entry for entry in entries if not isinstance(entry.step, ChangeSettings)]
    *others, last = dict.fromkeys(entry.step.label for entry in edits or entries) or ["Edit"]
    return f"{last} and {counted(len(others), 'other step')}" if others else last
