"""Steps that change gene models, or the files that they are judged by."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from intronview.core.base.phrases import counted, listed
from intronview.core.data.original_gene import BY_HAND
from intronview.core.data.steps import Step, counted_families


@dataclass(frozen=True)
class RepairGene(Step):
    row: str
    kinds: tuple[str, ...]
    tier: str
    added: int = 0
    """This and the next count introns."""
    removed: int = 0

    @property
    def label(self) -> str:
        return f"Repair {self.row} ({', '.join(self.kinds)}; {self.tier})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        tiers = Counter(step.tier for step in steps)
        grades = ", ".join(
            f"{count:,} {'made' if tier == BY_HAND else 'graded'} {tier}"
            for tier, count in tiers.most_common()
        )
        return (
            "Gene models were compared with their genomes and with the other proteins of their "
            f"families, and {counted(len(steps), 'repair was', 'repairs were')} applied in "
            f"{counted_families(families)} ({grades}), adding "
            f"{counted(sum(step.added for step in steps), 'intron')} and removing "
            f"{sum(step.removed for step in steps):,}."
        )


@dataclass(frozen=True)
class RestoreGene(Step):
    row: str

    @property
    def label(self) -> str:
        return f"Restore the original model of {self.row}"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        models = counted(len(steps), "repaired model was", "repaired models were")
        return f"Afterwards {models} put back as annotated."


@dataclass(frozen=True)
class RepairGenes(Step):
    """Sums up many `RepairGene` in the project's log."""

    genes: int
    accept: str

    @property
    def label(self) -> str:
        return f"Repair {counted(self.genes, 'gene')} (accepting {self.accept})"


@dataclass(frozen=True)
class UseJunctions(Step):
    file_names: tuple[str, ...]

    @property
    def label(self) -> str:
        if not self.file_names:
            return "Use no RNA-seq junctions"
        return f"Use the RNA-seq junctions of {listed(list(self.file_names), 3)}"


@dataclass(frozen=True)
class Relink(Step):
    file_names: tuple[str, ...]

    @property
    def label(self) -> str:
        return f"Find {listed(list(self.file_names), 3)} in a new place"
