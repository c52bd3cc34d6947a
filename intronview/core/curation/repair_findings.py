"""Repairs as entries of the review queue."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.curation.findings import Cells, Finding, Suspect
from intronview.core.curation.proposal import Proposal
from intronview.core.curation.repair_proposal import preview_model, preview_nothing
from intronview.core.curation.repairs import Offer, locate
from intronview.core.data.coordinates import column_of, phase_of, site_at
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.intron_table import ABSENT, PRESENT
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.genes.repair.proposal import Repair, Tier, Topic
from intronview.core.genes.replacing.models import amendments_of, apply_repair, is_same_model
from intronview.core.project.project import Project

REPAIR, SPLIT_OR_FUSED = "repair", "split-fused"
"""Their kinds in the queue."""
_PRIORITIES = {Tier.SURE: 95.0, Tier.LIKELY: 75.0}
_NOTE_PRIORITY = 60.0


class RepairFix(NamedTuple):
    """Where an offer has sure and likely changes, the sure ones come first, and the rest after."""

    offer: Offer
    tier: str

    @property
    def kind(self) -> str:
        return REPAIR

    @property
    def words(self) -> str:
        return f"repair it ({self.tier})"

    def propose(self, family: Family, suspect: Suspect, scoring: Scoring) -> Proposal:
        index, notes = family.row_index(suspect.row), [note.text for note in self.offer.notes]
        if (repair := self._repair(family.rows[index])) is None:
            return preview_nothing(family, index, scoring, notes)
        amendments = amendments_of(repair.changes)
        return preview_model(family, index, repair.model, amendments, scoring, notes)

    def apply(self, family: Family, suspect: Suspect, scoring: Scoring) -> Family:
        index = family.row_index(suspect.row)
        repair = self._repair(family.rows[index])
        return family if repair is None else apply_repair(family, index, repair, scoring)

    def _repair(self, row: Row) -> Repair | None:
        repair = self.offer.open_for(row)
        return repair and repair.accepted("sure" if self.tier == Tier.SURE else "all")


def repair_findings(offers: Sequence[Offer], project: Project) -> list[Finding]:
    """For the offers that still apply to their rows."""
    by_family: dict[str, list[tuple[int, Offer]]] = {}
    for offer in offers:
        if (found := locate(project, offer)) and found[0].in_analysis:
            by_family.setdefault(offer.family, []).append((found[1], offer))
    return [
        finding
        for name, own in by_family.items()
        for finding in _findings(project.family(name), tuple(own), project.settings.scoring)
    ]


@cached_per_family
def _findings(
    family: Family, offers: tuple[tuple[int, Offer], ...], scoring: Scoring
) -> list[Finding]:
    findings = []
    for index, offer in offers:
        row = family.rows[index]
        if whole := offer.open_for(row):
            repair = whole.accepted("sure") or whole
            after = apply_repair(family, index, repair, scoring)
            reason = _as_clause(repair.reasons)
            cells, fix = _cells(family, after, index), RepairFix(offer, str(repair.tier))
            priority = _PRIORITIES[repair.tier]
            findings.append(Finding.of(family, row, None, REPAIR, priority, reason, cells, fix))
        texts = [note.text for note in offer.notes if note.topic in (Topic.SPLIT, Topic.FUSED)]
        if texts and row.gene and (whole or is_same_model(row.gene.model, offer.given)):
            reason = _as_clause(texts)
            findings.append(
                Finding.of(family, row, None, SPLIT_OR_FUSED, _NOTE_PRIORITY, reason, ())
            )
    return findings


def _as_clause(sentences: Sequence[str]) -> str:
    """The queue puts a reason after the row's name, and adds the full stop."""
    text = " ".join(sentences).removesuffix(".")
    return text[:1].lower() + text[1:]


def _cells(before: Family, after: Family, index: int) -> Cells:
    """The sites that the row leaves and joins, in the columns that the family has now."""
    old, new = before.rows[index], after.rows[index]
    old_loci, new_loci = ({i.locus for i in row.intron_records} for row in (old, new))
    cells = {i.site: ABSENT for i in old.intron_records if i.site and i.locus not in new_loci}
    gained = [i.site for i in new.intron_records if i.site and i.locus not in old_loci]
    # The other rows have kept their residues, and so tell which column was which.
    origins = np.full(after.width, -1)
    for number, row in enumerate(after.rows if gained else ()):
        if number != index:
            origins[row.residue_columns()] = before.rows[number].residue_columns()
    for site in gained:
        if site > 0 and (column := int(origins[column_of(site)])) >= 0:
            cells[site_at(column, phase_of(site))] = PRESENT
    return tuple((site, state) for site, state in cells.items() if site > 0)
