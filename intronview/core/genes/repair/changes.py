"""From the best structure in the DNA to a repair that holds only its believable changes."""

from dataclasses import replace

import numpy as np

from intronview.core.data.coordinates import CODON
from intronview.core.data.gene_model import GeneModel
from intronview.core.genes.repair.dna import Stretch, codon_numbers, stop_codons
from intronview.core.genes.repair.evidence import Evidence
from intronview.core.genes.repair.locus import Fit, Locus
from intronview.core.genes.repair.profile import Profile
from intronview.core.genes.repair.proposal import Change, Repair, Tier
from intronview.core.genes.repair.structure import (
    Difference,
    Structure,
    differences,
    with_differences,
)

LEAST_BETWEEN = 4
"""Differences with fewer unchanged codons between them stand or fall together."""


class Changes:
    """The differences between the given structure and another. Each can be taken or left."""

    def __init__(self, locus: Locus, profile: Profile, given_fit: Fit, best: Structure):
        self.locus, self.profile, self.best = locus, profile, best
        self.places = differences(locus.given, best, LEAST_BETWEEN) or []
        self._known: dict[tuple[Difference, ...], tuple[Structure, Fit]] = {}
        self._known[()] = locus.given, given_fit

    def believable(self) -> dict[Difference, Evidence]:
        """Each is weighed with all the others in place, and the weakest are dropped one by one."""
        chosen = list(self.places)
        while True:
            evidence = self._weigh(chosen)
            failed = [place for place in chosen if evidence[place].tier is None]
            if not failed:
                return evidence
            chosen.remove(min(failed, key=lambda place: evidence[place].bits))

    def repair(
        self, model: GeneModel, evidence: dict[Difference, Evidence], doubted: list[Difference]
    ) -> Repair | None:
        """The `doubted` changes are at most likely."""
        if not evidence:
            return None
        tiers = {
            p: Tier.LIKELY if p in doubted else e.tier or Tier.LIKELY for p, e in evidence.items()
        }
        whole = self._repair(model, evidence, tiers)
        sure = {place: found for place, found in evidence.items() if tiers[place] is Tier.SURE}
        if 0 < len(sure) < len(evidence):
            return replace(whole, sure_part=self._repair(model, sure, tiers))
        return whole

    def _with(self, chosen: list[Difference]) -> tuple[Structure, Fit]:
        if tuple(chosen) not in self._known:
            structure = with_differences(self.locus.given, self.best, chosen)
            self._known[tuple(chosen)] = structure, self.locus.fit(structure, self.profile)
        return self._known[tuple(chosen)]

    def _weigh(self, chosen: list[Difference]) -> dict[Difference, Evidence]:
        return {
            place: Evidence(
                self.locus,
                self.profile,
                place,
                *self._with([other for other in chosen if other != place]),
                *self._with(chosen),
            )
            for place in chosen
        }

    def _repair(
        self, model: GeneModel, evidence: dict[Difference, Evidence], tiers: dict[Difference, Tier]
    ) -> Repair:
        dna = self.locus.dna
        structure, fit = self._with(list(evidence))
        changes, grown = [], 0
        for place, found in evidence.items():
            start = place.old.start + grown
            grown += len(place.new) - len(place.old)
            changes.append(
                Change(
                    found.kinds,
                    tiers[place],
                    found.reason(),
                    found.bits,
                    tuple(sorted(map(dna.on_genome, found.added))),
                    tuple(sorted(map(dna.on_genome, found.removed))),
                    place.old,
                    range(start, start + len(place.new)),
                )
            )
        repaired = as_model(structure, model, dna, self.locus.code)
        columns = np.where(fit.columns >= 0, self.profile.origins[fit.columns], -1)
        return Repair(
            repaired, repaired.translation or b"", tuple(columns.tolist()), tuple(changes)
        )


def as_model(structure: Structure, given: GeneModel, dna: Stretch, code: int) -> GeneModel:
    """With the names of the given model, but without its UTRs, which may no longer fit.

    Residues that it has too keep their letters, such as U.
    """
    protein = np.frombuffer(structure.protein(dna, code), np.uint8).copy()
    old = Structure.of(given, dna, code)
    letters = (given.translation or b"")[given.leading_residues(given.translation or b"") :]
    if len(letters) == len(old):
        _, here, there = np.intersect1d(
            structure.codons[:, 0], old.codons[:, 0], return_indices=True
        )
        same = (structure.codons[here] == old.codons[there]).all(axis=1)
        same &= (there > 0) | (here == 0)  # Any first codon is read as M.
        protein[here[same]] = np.frombuffer(letters, np.uint8)[there[same]]
    tail = dna.bases[list(structure.tail)]
    has_stop = len(tail) == CODON and bool(stop_codons(code)[codon_numbers(*tail)])
    parts = tuple(map(dna.on_genome, structure.exons))
    return given._replace(
        parts=parts,
        phase=len(structure.head),
        has_stop=has_stop,
        translation=protein.tobytes(),
        coding=dna.text(structure.positions),
        exons=(),
        is_partial=given.is_partial and not (has_stop and protein[0] == ord("M")),
        recoded=tuple(codon for codon in given.recoded if any(a <= codon[0] < b for a, b in parts)),
    )
