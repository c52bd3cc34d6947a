"""Steps that take introns from annotations."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from intronview.core.base.phrases import listed
from intronview.core.data.steps import Step, counted_families


@dataclass(frozen=True)
class AttachAnnotations(Step):
    annotations: tuple[str, ...]
    """This and the next are names of files."""
    genomes: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"Attach annotations ({listed(list(self.annotations), 3)})"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        genomes = _files(step.genomes for step in steps)
        return (
            f"Introns in {counted_families(families)} were taken from the gene models of "
            f"{_files(step.annotations for step in steps)} that fitted the proteins"
            + (f", as checked against {genomes}." if genomes else ".")
        )


@dataclass(frozen=True)
class ExtractProteins(Step):
    annotations: tuple[str, ...]
    genomes: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"Take the proteins of {listed(list(self.annotations), 3)}"

    @classmethod
    def methods_sentence(cls, steps: Sequence[Self], families: int) -> str:
        genomes = _files(step.genomes for step in steps)
        return (
            f"Proteins and their introns were taken from {_files(s.annotations for s in steps)}"
            + (f", with the DNA of {genomes}." if genomes else ".")
        )


def _files(groups: Iterable[tuple[str, ...]]) -> str:
    return listed(list(dict.fromkeys(name for group in groups for name in group)), 20)
