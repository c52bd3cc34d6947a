"""Which residues two models of one gene have in common. It takes no DNA to tell."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import CODON, nucleotides, offset_in, phase_of, residue_of
from intronview.core.data.gene_model import GeneModel

NOWHERE = -1


def coding_positions(model: GeneModel, protein: bytes) -> Array:
    """[offset]: where that nucleotide lies on the genome; `NOWHERE` if the model lacks it."""
    every = np.concatenate([np.arange(*part)[:: model.strand] for part in model.parts])
    lead = nucleotides(model.leading_residues(protein))
    positions = np.full(nucleotides(len(protein)), NOWHERE, np.int64)
    known = every[model.phase : model.phase + len(positions) - lead]
    positions[lead : lead + len(known)] = known
    return positions


class Difference(NamedTuple):
    """Residues of the new protein that stand for others of the old. Either may be none."""

    old: range
    new: range


@dataclass(frozen=True, eq=False)
class SharedCodons:
    old: Array
    """The residues of the old protein that the new one has too, rising."""
    new: Array
    lengths: tuple[int, int]

    @classmethod
    def of(
        cls, old: GeneModel, old_protein: bytes, new: GeneModel, new_protein: bytes
    ) -> "SharedCodons":
        first, second = (
            old.strand * coding_positions(model, protein).reshape(-1, CODON)
            for model, protein in ((old, old_protein), (new, new_protein))
        )
        _, here, there = np.intersect1d(first[:, 0], second[:, 0], return_indices=True)
        same = (first[here] == second[there]).all(axis=1)
        return cls(np.sort(here[same]), np.sort(there[same]), (len(first), len(second)))

    def reversed(self) -> "SharedCodons":
        return SharedCodons(self.new, self.old, (self.lengths[1], self.lengths[0]))

    def differences(self) -> list[Difference]:
        old, new = (
            np.concatenate([[-1], shared, [length]])
            for shared, length in zip((self.old, self.new), self.lengths, strict=True)
        )
        return [
            Difference(range(old[at] + 1, old[at + 1]), range(new[at] + 1, new[at + 1]))
            for at in np.flatnonzero((np.diff(old) > 1) | (np.diff(new) > 1)).tolist()
        ]

    def offsets(self, span: range) -> range | None:
        """Where these offsets of the old protein are in the new; None if they touch a change."""
        first = residue_of(span.start) - (span.start > 0 and not phase_of(span.start))
        last = min(residue_of(span[-1]), self.lengths[0] - 1)
        start, stop = self.old.searchsorted([first, last + 1]).tolist()
        if stop - start <= last - first or self.new[stop - 1] - self.new[start] != last - first:
            return None
        shift = offset_in(int(self.new[start]) - first)
        return range(span.start + shift, span.stop + shift)
