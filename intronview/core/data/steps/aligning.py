"""Steps in which a program aligned rows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from intronview.core.base.phrases import applying, listed, span
from intronview.core.data.steps import Step, counted_families


class ScoresUsed(NamedTuple):
    """A `Scoring`, with only the name of its matrix."""

    intron_match: int = 300
    intron_mismatch: int = 20
    gap_open: int = 300
    gap_extend: int = 11
    matrix: str = "VTML240"

    def describe(self, in_full: bool = False) -> str:
        """The intron scores, and those of the others that are not the usual ones."""
        usual = ScoresUsed()
        others = {
            f"gap open {self.gap_open}": in_full or self.gap_open != usual.gap_open,
            f"gap extend {self.gap_extend}": in_full or self.gap_extend != usual.gap_extend,
            self.matrix: in_full or self.matrix != usual.matrix,
        }
        introns = f"intron match {self.intron_match}, mismatch {self.intron_mismatch}"
        return ", ".join([introns, *applying(others)])


def _with(scores: Iterable[ScoresUsed]) -> str:
    distinct = "; or ".join(each.describe(in_full=True) for each in dict.fromkeys(scores))
    return f"(in 1/60 bit: {distinct})"


@dataclass(frozen=True)
class Align(Step):
    aligner: str
    scores: ScoresUsed

    @property
    def label(self) -> str:
        return f"Align with {self.aligner} ({self.scores.describe()})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        aligners = " or ".join(dict.fromkeys(step.aligner for step in steps))
        return (
            f"The proteins of {counted_families(families)} were aligned with {aligners}, and "
            f"improved with their introns in mind {_with(step.scores for step in steps)}."
        )


@dataclass(frozen=True)
class AlignThoroughly(Step):
    scores: ScoresUsed

    @property
    def label(self) -> str:
        return f"Align thoroughly ({self.scores.describe()})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        return (
            f"The proteins of {counted_families(families)} were aligned with intronview in its "
            "thorough mode, which maximises the expected accuracy under a pair hidden Markov "
            "model of residues and introns, after a consistency transformation. The model was "
            f"scaled by the alignment scores {_with(step.scores for step in steps)}."
        )


@dataclass(frozen=True)
class Refine(Step):
    scores: ScoresUsed

    @property
    def label(self) -> str:
        return f"Refine ({self.scores.describe()})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        return (
            f"Realigning each row in turn changed {counted_families(families)} "
            f"{_with(step.scores for step in steps)}."
        )


@dataclass(frozen=True)
class RealignRow(Step):
    row: str
    columns: range | None
    scores: ScoresUsed

    @property
    def label(self) -> str:
        where = f" in {span(self.columns)}" if self.columns else ""
        return f"Realign {self.row}{where} ({self.scores.describe()})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        return (
            f"Chosen rows of {counted_families(families)} were realigned "
            f"{_with(step.scores for step in steps)}."
        )


@dataclass(frozen=True)
class AddSpecies(Step):
    species: str
    scores: ScoresUsed

    @property
    def label(self) -> str:
        return f"Add {self.species} ({self.scores.describe()})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        species = listed(list(dict.fromkeys(step.species for step in steps)), 20)
        return (
            f"Orthologs from {species} were found with profile HMMs, and aligned into "
            f"{counted_families(families)} {_with(step.scores for step in steps)}."
        )


@dataclass(frozen=True)
class GroupProteomes(Step):
    scores: ScoresUsed

    @property
    def label(self) -> str:
        return f"Group the proteomes into families ({self.scores.describe()})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        return (
            f"Proteomes were grouped into {counted_families(families)} with profile HMMs, and "
            f"aligned {_with(step.scores for step in steps)}."
        )


@dataclass(frozen=True)
class EarlierRealignment(Step):
    """From a project of format 1, whose log may not say which families were changed."""

    scores: ScoresUsed

    @property
    def label(self) -> str:
        return f"Realign ({self.scores.describe()})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        scores = _with(step.scores for step in steps)
        return f"Families were realigned, in whole or in part {scores}."


BY_PROGRAM = (
    Align,
    AlignThoroughly,
    Refine,
    RealignRow,
    AddSpecies,
    GroupProteomes,
    EarlierRealignment,
)
