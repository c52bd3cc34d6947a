"""Steps that label rows, and change none of them: domains and groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from intronview.core.base.phrases import counted, listed
from intronview.core.data.steps import Step


@dataclass(frozen=True)
class AttachDomains(Step):
    file: str
    program: str = ""
    """That wrote the file; empty for a plain table."""

    @property
    def label(self) -> str:
        return f"Add the domains of {self.file}"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        programs = sorted({step.program for step in steps if step.program})
        if not programs:
            return ""
        return (
            f"Protein domains were taken from {listed(programs)}; of overlapping hits, the best "
            "was kept."
        )


@dataclass(frozen=True)
class RemoveDomains(Step):
    @property
    def label(self) -> str:
        return "Remove the domains"


@dataclass(frozen=True)
class AttachGroups(Step):
    file: str

    @property
    def label(self) -> str:
        return f"Group the rows by {self.file}"


@dataclass(frozen=True)
class NameGroup(Step):
    group: str
    rows: int

    @property
    def label(self) -> str:
        rows = counted(self.rows, "row")
        return f"Put {rows} in the group {self.group}" if self.group else f"Ungroup {rows}"
