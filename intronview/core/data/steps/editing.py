"""Steps by hand on one family. Columns count from 0 in the fields, and from 1 in the labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from intronview.core.base.phrases import counted, span
from intronview.core.data.steps import Step, counted_families


class Rows(NamedTuple):
    """Not all their names, as there may be 100,000."""

    first: str
    number: int

    def __str__(self) -> str:
        return self.first if self.number == 1 else counted(self.number, "row")


@dataclass(frozen=True)
class InsertGaps(Step):
    rows: Rows
    column: int
    count: int

    @property
    def label(self) -> str:
        gaps = "a gap" if self.count == 1 else f"{self.count:,} gaps"
        return f"Insert {gaps} at column {self.column + 1} in {self.rows}"


@dataclass(frozen=True)
class RemoveGap(Step):
    rows: Rows
    column: int

    @property
    def label(self) -> str:
        return f"Remove the gap at column {self.column + 1} in {self.rows}"


@dataclass(frozen=True)
class Slide(Step):
    rows: Rows
    columns: range
    by: int

    @property
    def label(self) -> str:
        return f"Slide {span(self.columns)} of {self.rows} by {self.by:+}"


@dataclass(frozen=True)
class MoveWithinGap(Step):
    row: str
    offset: int
    site: int

    @property
    def label(self) -> str:
        return f"Move an intron of {self.row} within its gap"


BY_HAND = (InsertGaps, RemoveGap, Slide, MoveWithinGap)
"""The steps that change which residues or introns are aligned."""


@dataclass(frozen=True)
class RemoveEmptyColumns(Step):
    count: int

    @property
    def label(self) -> str:
        return "Remove empty columns"


@dataclass(frozen=True)
class SortRows(Step):
    by: str

    @property
    def label(self) -> str:
        return f"Sort the rows by {self.by}" if self.by else "Reorder the rows"


@dataclass(frozen=True)
class MoveRows(Step):
    rows: Rows
    by: int

    @property
    def label(self) -> str:
        return f"Move {self.rows} {'down' if self.by > 0 else 'up'}"


@dataclass(frozen=True)
class RenameRow(Step):
    old: str
    new: str

    @property
    def label(self) -> str:
        return f"Rename {self.old} to {self.new}"


@dataclass(frozen=True)
class SetSpecies(Step):
    rows: Rows
    species: str | None

    @property
    def label(self) -> str:
        return f"Set the species of {self.rows} to {self.species or 'none'}"


@dataclass(frozen=True)
class ExcludeRows(Step):
    rows: Rows
    excluded: bool

    @property
    def label(self) -> str:
        return f"{'Exclude' if self.excluded else 'Include'} {self.rows}"


@dataclass(frozen=True)
class ForceColumns(Step):
    columns: range
    include: bool | None

    @property
    def label(self) -> str:
        if self.include is None:
            return f"Stop forcing {span(self.columns)}"
        return f"Force {span(self.columns)} {'into' if self.include else 'out of'} the blocks"


@dataclass(frozen=True)
class CorrectIntron(Step):
    row: str
    old: int | None
    new: int | None

    @property
    def label(self) -> str:
        if self.old is None:
            return f"Add an intron to {self.row} at offset {self.new}"
        intron = f"the intron of {self.row} at offset {self.old}"
        return f"Remove {intron}" if self.new is None else f"Shift {intron} to {self.new}"


@dataclass(frozen=True)
class ExcludeFamily(Step):
    excluded: bool

    @property
    def label(self) -> str:
        return f"{'Exclude' if self.excluded else 'Include'} the family"


@dataclass(frozen=True)
class MarkReviewed(Step):
    reviewed: bool

    @property
    def label(self) -> str:
        return "Mark as reviewed" if self.reviewed else "Mark as not reviewed"


@dataclass(frozen=True)
class EditNote(Step):
    @property
    def label(self) -> str:
        return "Edit the note"


@dataclass(frozen=True)
class DismissSuspect(Step):
    row: str
    reason: str

    @property
    def label(self) -> str:
        return f"Dismiss {self.row}: {self.reason}"


@dataclass(frozen=True)
class RestoreSuspects(Step):
    @property
    def label(self) -> str:
        return "Bring back the dismissed suspects"


@dataclass(frozen=True)
class SetBlockSettings(Step):
    """None stands for the project's value."""

    alpha: int | None
    max_gap_share: float | None

    @property
    def label(self) -> str:
        own = [] if self.alpha is None else [f"α to {self.alpha}"]
        own += [] if self.max_gap_share is None else [f"gap share to {self.max_gap_share:.0%}"]
        return f"Set the family's {' and its '.join(own)}" if own else "Use the project's α"


@dataclass(frozen=True)
class KeepOrthologs(Step):
    @property
    def label(self) -> str:
        return "Keep one row for each species"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        return f"In {counted_families(families)}, one of each species' paralogs was kept."
