"""The step that makes families out of annotated genomes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from intronview.core.data.steps import Step, counted_families

PARALOG_RULES = {
    "omit": "Count that species as missing",
    "best": "Keep the gene most like the other species'",
    "keep": "Keep them all, to choose later",
}
_OMITTED = " A species with several genes in a group counted as missing from it."


@dataclass(frozen=True)
class TakeGroups(Step):
    program: str
    """That found the groups; empty for our own."""
    groups: int
    species: int
    min_species: int
    paralogs: str

    @property
    def label(self) -> str:
        source = f"{self.program}'s groups" if self.program else "the groups"
        return f"Take {source} with at least {self.min_species} of {self.species} species"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        step = steps[0]
        isoform = "one that the groups name" if step.program else "the longest"
        source = f" found by {step.program}" if step.program else ""
        needed = "all" if step.min_species == step.species else f"at least {step.min_species}"
        paralogs = _OMITTED if step.program and step.paralogs == "omit" else ""
        return (
            f"Introns were read from the gene models of {step.species} species, with one isoform "
            f"for each gene ({isoform}). Of {step.groups:,} groups{source}, those with {needed} "
            f"of the species gave {counted_families(families)}.{paralogs}"
        )
