"""Steps on a family's own tree."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from intronview.core.base.phrases import listed
from intronview.core.data.steps import Step, counted_families


@dataclass(frozen=True)
class UseGeneTree(Step):
    file_name: str = ""

    @property
    def label(self) -> str:
        return f"Use the gene tree {self.file_name}".rstrip()


@dataclass(frozen=True)
class BuildGeneTree(Step):
    program: str
    method: str
    support: str = ""
    """What the support values come from, if there are any."""
    seed: int = 1

    @property
    def label(self) -> str:
        return f"Build a gene tree with {self.description}"

    @property
    def description(self) -> str:
        support = f"; support from {self.support}, seed {self.seed}" if self.support else ""
        return f"{self.program} ({self.method}{support})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        ways = " and with ".join(dict.fromkeys(step.description for step in steps))
        return (
            f"For {counted_families(families)}, a gene tree was built with {ways}, and rooted at "
            "its midpoint."
        )


@dataclass(frozen=True)
class RootGeneTree(Step):
    where: str
    """Such as "at its midpoint"."""

    @property
    def label(self) -> str:
        return f"Root the gene tree {self.where}"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        places = listed(list(dict.fromkeys(step.where for step in steps)))
        return f"In {counted_families(families)}, the root of the gene tree was then put {places}."


@dataclass(frozen=True)
class RemoveGeneTree(Step):
    @property
    def label(self) -> str:
        return "Remove the gene tree"


@dataclass(frozen=True)
class SplitIntoOrthologs(Step):
    least_species: int

    @property
    def label(self) -> str:
        return "Split into ortholog groups"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        least = min(step.least_species for step in steps)
        return (
            "Gene trees were cut at each node whose two sides share a species, the side with fewer "
            f"species becoming a group of its own; groups of at least {least} species were kept."
        )
