"""Undo and redo. Projects share all that an edit left alone, so a step is two references."""

from dataclasses import replace
from typing import NamedTuple

from intronview.core.project.project import Project


class Step(NamedTuple):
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
        self.project = project
        self.steps: list[Step] = []
        self.position = 0
        """How many of the steps are done."""

    @property
    def next_undo(self) -> Step | None:
        return self.steps[self.position - 1] if self.position else None

    @property
    def next_redo(self) -> Step | None:
        return self.steps[self.position] if self.position < len(self.steps) else None

    def push(
        self, name: str, project: Project, family: str | None = None, gesture: object = None
    ) -> None:
        before, last = self.project, self.next_undo
        if gesture is not None and last and last.gesture == gesture and not self.next_redo:
            before = last.before
            self.position -= 1
        del self.steps[self.position :]
        # A gesture that ends where it began leaves no step.
        if gesture is not None and project == before:
            self.project = before
            return
        self.steps.append(Step(name, before, project, family, gesture))
        self.position, self.project = len(self.steps), project

    def go_to(self, position: int) -> Step | None:
        """Undo or redo until so many steps are done. Returns the last step that it crossed."""
        position = min(max(position, 0), len(self.steps))
        if position == self.position:
            return None
        forward = position > self.position
        step = self.steps[position - forward]
        self.position = position
        self.project = step.after if forward else step.before
        return step

    def logged(self) -> Project:
        """The project, with the steps that are done added to its log."""
        names = [
            f"{step.family}: {step.name}" if step.family else step.name
            for step in self.steps[: self.position]
        ]
        return replace(self.project, log=(*self.project.log, *names))
