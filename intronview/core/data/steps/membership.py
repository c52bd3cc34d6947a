"""Steps that change which rows a family has or shows, or what it is called."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from intronview.core.data.steps import Step, counted_families
from intronview.core.data.steps.aligning import ScoresUsed
from intronview.core.data.steps.editing import Rows


@dataclass(frozen=True)
class DeleteRows(Step):
    rows: Rows

    @property
    def label(self) -> str:
        return f"Delete {self.rows}"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        return f"Sequences were deleted from {counted_families(families)}."


@dataclass(frozen=True)
class AddRows(Step):
    rows: Rows
    scores: ScoresUsed | None
    """Those that they were aligned with. None if they kept their columns."""

    @property
    def label(self) -> str:
        return f"Add {self.rows}"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        return f"Further sequences were added to {counted_families(families)}."


@dataclass(frozen=True)
class HideRows(Step):
    rows: Rows

    @property
    def label(self) -> str:
        return f"Hide {self.rows}"


@dataclass(frozen=True)
class ShowAllRows(Step):
    @property
    def label(self) -> str:
        return "Show all rows"


@dataclass(frozen=True)
class RenameFamily(Step):
    old: str
    new: str

    @property
    def label(self) -> str:
        return f"Rename the family {self.old} to {self.new}"
