"""The log of what was done to the data: one class for each kind of step, with its parameters.

The function that makes a change records it, so the window, the commands and scripts leave the same
log. Undo labels, the report's list of edits and its methods paragraph are all worded from it.
A project file stores a step under its class's name: to rename one takes a migration.
"""

import pkgutil
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import NamedTuple, Self

from intronview.core.base.phrases import counted


@dataclass(frozen=True)
class Step:
    @property
    def label(self) -> str:
        """As a command: "Remove empty columns"."""
        raise NotImplementedError

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        """For a manuscript, on all the steps of this kind, made in so many families. Often none."""
        return ""


class LogEntry(NamedTuple):
    step: Step
    families: int = 0
    """How many it was done to; 0 for a step on the project itself."""
    family: str | None = None
    """The name of the only one."""

    @property
    def subject(self) -> str:
        return self.family or (counted_families(self.families) if self.families else "")

    @property
    def label(self) -> str:
        return f"{self.subject}: {self.step.label}" if self.subject else self.step.label


def counted_families(count: int) -> str:
    return counted(count, "family", "families")


@cache
def _import_all() -> None:
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        import_module(module.name)


def step_kinds() -> dict[str, type[Step]]:
    _import_all()
    return {kind.__name__: kind for kind in Step.__subclasses__()}
