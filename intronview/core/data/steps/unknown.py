"""The step that marks introns as unknown, or takes the mark back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from intronview.core.base.phrases import span
from intronview.core.data.steps import Step, counted_families
from intronview.core.data.steps.editing import Rows


@dataclass(frozen=True)
class MarkUnknown(Step):
    """With neither offsets nor columns, all of the rows' introns."""

    rows: Rows
    unknown: bool = True
    offsets: range | None = None
    columns: range | None = None

    @property
    def label(self) -> str:
        if self.columns is not None:
            what = span(self.columns)
        elif self.offsets is None:
            what = "the introns"
        elif len(self.offsets) == 1:
            what = f"offset {self.offsets[0]}"
        else:
            what = f"offsets {self.offsets[0]}–{self.offsets[-1]}"
        return f"Mark {what} of {self.rows} as {'unknown' if self.unknown else 'known'}"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        if not any(step.unknown for step in steps):
            return ""
        where = counted_families(families)
        return f"Doubtful parts of gene models were treated as missing data in {where}."
