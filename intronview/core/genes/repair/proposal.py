"""What the engine answers: a repair with its evidence, and notes on what it could not mend."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from intronview.core.data.gene_model import GeneModel, Span

ACCEPT = ("none", "sure", "all")


class Tier(StrEnum):
    SURE = "sure"
    LIKELY = "likely"


class Kind(StrEnum):
    """What was wrong with the given model."""

    MISSED_INTRON = "missed intron"
    FALSE_INTRON = "false intron"
    SHIFTED_SITE = "shifted splice site"
    MISSED_EXON = "missed exon"
    FALSE_EXON = "false exon"
    START = "wrong start"
    END = "wrong end"


class Change(NamedTuple):
    """One place at which the models differ. Spans are on the genome, from 0, without the stop."""

    kinds: tuple[Kind, ...]
    tier: Tier
    reason: str
    bits: float
    """By how much the gene scores better with this change than without."""
    added: tuple[Span, ...]
    removed: tuple[Span, ...]
    old_residues: range
    """Of the given protein."""
    new_residues: range
    """Those of the repair's protein that stand in their place."""


@dataclass(frozen=True)
class Repair:
    model: GeneModel
    """With the given model's names, and its own parts, translation and coding DNA."""
    protein: bytes
    columns: tuple[int, ...]
    """For each residue, the family's column that it fits, or -1 for none. They rise."""
    changes: tuple[Change, ...]
    """In the order in which the gene is read."""
    sure_part: "Repair | None" = None
    """The sure changes alone, where there are likely ones too."""

    @property
    def tier(self) -> Tier:
        """That of its least certain change."""
        return Tier.SURE if all(c.tier is Tier.SURE for c in self.changes) else Tier.LIKELY

    @property
    def added(self) -> tuple[Span, ...]:
        return tuple(sorted(intron for change in self.changes for intron in change.added))

    @property
    def removed(self) -> tuple[Span, ...]:
        return tuple(sorted(intron for change in self.changes for intron in change.removed))

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple(dict.fromkeys(kind for change in self.changes for kind in change.kinds))

    @property
    def reasons(self) -> tuple[str, ...]:
        return tuple(change.reason for change in self.changes)

    def accepted(self, accept: str) -> "Repair | None":
        """What to apply of it, for one of `ACCEPT`."""
        sure = self if self.tier is Tier.SURE else self.sure_part
        return {"none": None, "sure": sure, "all": self}[accept]


class Topic(StrEnum):
    SPLIT = "split gene"
    FUSED = "fused gene"
    TANDEM = "tandem copy"
    SKIPPED = "not examined"


class Note(NamedTuple):
    topic: Topic
    text: str


class Verdict(NamedTuple):
    """With neither a repair nor a note, the given model is as good as any."""

    family: str
    row: str
    repair: Repair | None = None
    notes: tuple[Note, ...] = ()
