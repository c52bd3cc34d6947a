"""Proposing repairs for a whole study, and applying those that are accepted."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.errors import Warn, python_warning
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress, no_progress, part_of, tracked
from intronview.core.data.family import Family
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.row import Row
from intronview.core.data.steps.repairing import RepairGene, RepairGenes
from intronview.core.genes.repair.context import NoGenomeError, RepairContext
from intronview.core.genes.repair.proposal import ACCEPT, Note, Repair, Tier, Topic
from intronview.core.genes.repair.propose import propose_repairs
from intronview.core.genes.replacing.models import (
    apply_repair,
    is_same_model,
    original_of,
    restore_gene,
)
from intronview.core.project.gene_files import linked_files, repair_context
from intronview.core.project.project import Project


class Offer(NamedTuple):
    """What the genome says about one row: a repair, or notes on what cannot be repaired."""

    family: str
    row: str
    given: GeneModel
    repair: Repair | None
    notes: tuple[Note, ...]

    def open_for(self, row: Row) -> Repair | None:
        """What is left to apply to the row as it is now: nothing, once it has another model."""
        if self.repair is None or row.gene is None:
            return None
        if is_same_model(row.gene.model, self.given):
            return self.repair
        sure = self.repair.sure_part
        if sure is None or not is_same_model(row.gene.model, sure.model):
            return None
        rest = tuple(change for change in self.repair.changes if change.tier is not Tier.SURE)
        return Repair(self.repair.model, self.repair.protein, self.repair.columns, rest)


class Repaired(NamedTuple):
    project: Project
    offers: tuple[Offer, ...]
    examined: int
    applied: int

    def describe(self) -> str:
        return f"{describe_offers(self.offers, self.examined)} Applied: {self.applied:,}."


def describe_offers(offers: Sequence[Offer], examined: int) -> str:
    repairs = [offer.repair for offer in offers if offer.repair]
    sure = sum(repair.accepted("sure") is not None for repair in repairs)
    topics = Counter(topic for offer in offers for topic in {note.topic for note in offer.notes})
    words = f"{counted(examined - topics[Topic.SKIPPED], 'gene')} examined. "
    words += f"Repairs: {sure:,} sure, {len(repairs) - sure:,} likely."
    remarks = {
        Topic.SPLIT: "Perhaps split",
        Topic.FUSED: "Perhaps fused",
        Topic.SKIPPED: "Not examined",
    }
    return words + "".join(f" {text}: {topics[t]:,}." for t, text in remarks.items() if topics[t])


def find_offers(
    project: Project,
    context: RepairContext,
    jobs: int = 1,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
) -> tuple[list[Offer], int]:
    """With the number of rows that were looked at."""
    rows = [row for f in project.families if not f.excluded for row in f.included_rows]
    lacking = [row for row in rows if not (row.gene and row.gene.genome)]
    if len(lacking) == len(rows):
        raise NoGenomeError(
            "no row has both a gene model and a genome",
            "Attach each species' annotation together with its genome, as FASTA.",
        )
    if lacking:
        species = listed(sorted({row.taxon for row in lacking}))
        count = counted(len(lacking), "row")
        warn(f"Not examined, having no gene model or no genome: {count} of {species}.")
    verdicts = propose_repairs(context, project.families, jobs, progress)
    offers = []
    for name, row, repair, notes in verdicts:
        family = project.family(name)
        if (repair or notes) and (gene := family.rows[family.row_index(row)].gene):
            offers.append(Offer(name, row, gene.model, repair, notes))
    return offers, len(verdicts)


def accept_offers(
    project: Project, offers: Sequence[Offer], accept: str, progress: Progress = no_progress
) -> tuple[Project, int]:
    """As one step, and with the number of genes that it changed."""
    families, applied = list(project.families), 0
    for offer in tracked(offers, progress):
        if found := locate(project, offer):
            number, index = project.family_indices[offer.family], found[1]
            repair = offer.open_for(families[number].rows[index])
            if repair and (chosen := repair.accepted(accept)):
                scoring = project.settings.scoring
                families[number] = apply_repair(families[number], index, chosen, scoring)
                applied += 1
    return project.with_families(families, RepairGenes(applied, accept)), applied


def locate(project: Project, offer: Offer) -> tuple[Family, int] | None:
    """Its family and the index of its row, unless that is gone or excluded."""
    if offer.family not in project.family_indices:
        return None
    family = project.family(offer.family)
    rows = (i for i, row in enumerate(family.rows) if row.name == offer.row and not row.excluded)
    index = next(rows, None)
    return None if index is None or family.excluded else (family, index)


def repair_genes(
    project: Project,
    accept: str = "sure",
    jobs: int = 1,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
) -> Repaired:
    """Find the gene models that their families and genomes show to be wrong, and mend them.

    Args:
        project: Aligned families, whose rows were annotated with their genomes at hand.
        accept: The repairs to apply: "none", "sure", or "all" for the likely ones too.
        jobs: The number of cores to use. It does not change the result.
        progress: Called with (done, total).
        warn: Told of rows without a genome, and of files that are no longer there.

    Returns the new `project`; the `offers`, each with its `family`, `row`, `repair` and `notes`;
    and how many genes were `examined` and how many repairs `applied`.

    >>> try:
    ...     repair_genes(example_project())
    ... except InputError as error:
    ...     print(error.problem)
    no row has both a gene model and a genome
    """
    checks.instance(project, Project, "the project")
    checks.one_of(accept, ACCEPT)
    context = repair_context(project, part_of(progress, 0, 3), warn)
    offers, examined = find_offers(project, context, jobs, part_of(progress, 1, 3), warn)
    project, applied = accept_offers(project, offers, accept, part_of(progress, 2, 3))
    # An export names each GFF3 after its annotation, and must not replace that.
    sources = tuple(dict.fromkeys([*project.sources, *linked_files(project)]))
    return Repaired(replace(project, sources=sources), tuple(offers), examined, applied)


def as_annotated(project: Project) -> Project:
    """With every repaired row restored, to see what the repairs have changed."""
    families = []
    for family in project.families:
        # The last repair first, so that each row finds the others as it left them.
        order = [step.row for step in family.steps if isinstance(step, RepairGene)]
        names = [row.name for row in family.rows if original_of(row)]
        for name in sorted(names, key=lambda name: -[*order, name].index(name)):
            family = restore_gene(family, name, project.settings.scoring)
        families.append(family)
    return project.with_families(families)
