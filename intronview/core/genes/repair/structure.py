"""A gene's structure as the positions of its coding bases in a stretch of DNA."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import AMINO_ACIDS, OTHER
from intronview.core.data.coordinates import CODON
from intronview.core.data.gene_model import GeneModel, Span
from intronview.core.genes.repair.dna import Stretch, codon_letters, codon_numbers, stop_codons

_LETTERS = np.frombuffer(f"{AMINO_ACIDS}XX".encode(), np.uint8)


@dataclass(frozen=True, eq=False)
class Structure:
    codons: Array
    """[residue, 3]."""
    head: tuple[int, ...] = ()
    """The rest of a codon that began before the gene's known part."""
    tail: tuple[int, ...] = ()
    """The stop codon, or the start of a codon that is cut short."""

    @classmethod
    def of(cls, model: GeneModel, dna: Stretch, code: int) -> "Structure":
        positions = np.concatenate([np.arange(*dna.local(part)) for part in model.parts])
        whole = (len(positions) - model.phase) // CODON
        codons = positions[model.phase : model.phase + CODON * whole].reshape(-1, CODON)
        if whole and stop_codons(code)[cls(codons[-1:]).numbers(dna)[0]]:
            codons = codons[:-1]
        head, tail = positions[: model.phase], positions[model.phase + codons.size :]
        return cls(codons, tuple(head.tolist()), tuple(tail.tolist()))

    def __len__(self) -> int:
        return len(self.codons)

    @property
    def start(self) -> int:
        return int(self.codons[0, 0])

    @property
    def end(self) -> int:
        """Just after the last residue's codon."""
        return int(self.codons[-1, -1]) + 1

    @cached_property
    def positions(self) -> Array:
        return np.concatenate([self.head, self.codons.ravel(), self.tail]).astype(np.int64)

    @cached_property
    def exons(self) -> list[Span]:
        positions = self.positions
        breaks = np.flatnonzero(np.diff(positions) != 1)
        starts, lasts = positions[[0, *(breaks + 1)]], positions[[*breaks, -1]]
        return list(zip(starts.tolist(), (lasts + 1).tolist(), strict=True))

    @cached_property
    def introns(self) -> dict[Span, int]:
        """The offset of each one that lies before or within a residue's codon."""
        flat = self.codons.ravel()
        offsets = np.flatnonzero(np.diff(flat) != 1) + 1
        return {(int(flat[at - 1]) + 1, int(flat[at])): at for at in offsets.tolist()}

    def numbers(self, dna: Stretch) -> Array:
        return codon_numbers(*dna.bases[self.codons].T)

    def letters(self, dna: Stretch, code: int) -> Array:
        """A stop within the gene, such as selenocysteine's, counts as an unknown residue."""
        letters: Array = np.minimum(codon_letters(code)[self.numbers(dna)], OTHER)
        return letters

    def protein(self, dna: Stretch, code: int) -> bytes:
        return _LETTERS[self.letters(dna, code)].tobytes()


class Difference(NamedTuple):
    """Residues of one structure that stand for others of a second, between codons of both."""

    old: range
    new: range


def differences(old: Structure, new: Structure, least_between: int = 1) -> list[Difference] | None:
    """None if they have no codon in common. Those with fewer codons between them count as one."""
    _, in_old, in_new = np.intersect1d(old.codons[:, 0], new.codons[:, 0], return_indices=True)
    same = (old.codons[in_old] == new.codons[in_new]).all(axis=1)
    if not same.any():
        return None
    in_old = np.concatenate([[-1], in_old[same], [len(old)]])
    in_new = np.concatenate([[-1], in_new[same], [len(new)]])
    found: list[Difference] = []
    for at in np.flatnonzero((np.diff(in_old) > 1) | (np.diff(in_new) > 1)).tolist():
        starts = int(in_old[at]) + 1, int(in_new[at]) + 1
        if found and starts[0] - found[-1].old.stop < least_between:
            last = found.pop()
            starts = last.old.start, last.new.start
        found.append(Difference(range(starts[0], in_old[at + 1]), range(starts[1], in_new[at + 1])))
    return found


def with_differences(old: Structure, new: Structure, chosen: list[Difference]) -> Structure:
    """The old structure, but like the new one in these places, which are in order."""
    pieces, done, head, tail = [], 0, old.head, old.tail
    for place in chosen:
        pieces += [old.codons[done : place.old.start], new.codons[place.new.start : place.new.stop]]
        done = place.old.stop
        head = new.head if place.old.start == 0 else head
        tail = new.tail if place.old.stop == len(old) else tail
    return Structure(np.concatenate([*pieces, old.codons[done:]]), head, tail)
