"""Reading a plan's files, and saying what matches and what does not, before anything is aligned."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from intronview.core.base import checks
from intronview.core.base.atomic_write import write_file
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, do_nothing, no_progress, part_of
from intronview.core.base.read_text import read_bytes
from intronview.core.building.findings import (
    FAMILIES,
    LEVELS,
    PROBLEM,
    WARNING,
    Survey,
    about_files,
    about_genes,
    about_groups,
    about_names,
    about_own_grouping,
)
from intronview.core.building.finished_work import FinishedWork, digest, fingerprint
from intronview.core.building.input_files import (
    ANNOTATION,
    GROUPS,
    PROTEOME,
    TREE,
    identify,
)
from intronview.core.building.members import Found, GeneIndex
from intronview.core.building.plan import InputFile, StudyPlan
from intronview.core.building.species_genes import SpeciesGenes, read_species
from intronview.core.building.species_names import match_names
from intronview.core.formats.annotations.streams import read_head
from intronview.core.formats.groups.detect import read_groups
from intronview.core.formats.groups.table import Groups, Member
from intronview.core.project.loading import read_tree

Stage = Callable[[str], object]
"""Told what is being done now."""

_SAMPLE = 200
_LEAST_SHARE_OF_SAMPLE = 0.5


def check_plan(
    plan: StudyPlan, progress: Progress = no_progress, stage: Stage = do_nothing
) -> Survey:
    """Read the genes, and see what matches. Building goes on from this, without reading them again.

    Args:
        plan: From `plan_study`.
        progress: Called with (done, total).
        stage: Told which species is being read.

    Returns:
        A survey whose `findings` each have a `level` (problem, warning or fine), a `subject` and
        a `text`.

    >>> print(check_plan(StudyPlan()).findings[0])
    Files: A study needs two species or more. Add annotations, or give the files their species.
    """
    survey = Survey(checks.instance(plan, StudyPlan, "the plan"))
    store = FinishedWork(lambda text: survey.note(WARNING, "Files", text))
    store.forget_old()
    survey.findings += about_files(plan)
    for species in sorted({*plan.matches.values(), *plan.species_codes} - {"", *plan.species}):
        survey.note(WARNING, species, "A match or a genetic code names it, but it has no files.")
    _read_tree(survey)
    if tables := [file.path for file in plan.used(GROUPS)]:
        try:
            survey.groups = read_groups(tables)
            survey.columns = match_names(list(survey.groups.columns), plan)
        except InputError as error:
            survey.note(PROBLEM, "Groups", str(error))
    sizes = survey.groups.species_counts() if survey.groups else {}
    claims: dict[str, list[tuple[str, Found]]] = {}
    for done, species in enumerate(plan.species):
        stage(f"Reading {species}")
        try:
            own = _with_searched_genes(survey, species, store)
            genes = read_species(own, species, store, part_of(progress, done, len(plan.species)))
        except InputError as error:
            survey.note(PROBLEM, species, str(error))
            continue
        survey.findings += about_genes(own, species, genes)
        if survey.groups is None:
            survey.proteomes[species] = genes.longest
        else:
            for column, found in _columns_of(species, genes, survey, survey.groups, sizes):
                claims.setdefault(column, []).append((species, found))
    for column, claimants in claims.items():
        if len(claimants) == 1:
            survey.columns[column], survey.members[claimants[0][0]] = claimants[0]
    if survey.groups is not None:
        about_groups(survey, survey.groups)
    elif not tables:
        about_own_grouping(survey)
    survey.findings.sort(key=lambda f: (f.subject != FAMILIES, LEVELS.index(f.level)))
    return survey


def _read_tree(survey: Survey) -> None:
    trees, species = survey.plan.used(TREE), survey.plan.species
    if len(trees) != 1:
        offered = [file.path.name for file in survey.plan.files if file.kind == TREE]
        text = f"Choose one of {listed(offered, 3)}" if offered else "There is none"
        level = PROBLEM if trees else WARNING
        survey.note(level, "Tree", f"{text}. Gains and losses need a species tree.")
        return
    try:
        survey.tree = read_tree(trees[0].path, lambda text: survey.note(WARNING, "Tree", text))
    except InputError as error:
        survey.note(PROBLEM, "Tree", str(error))
        return
    tips = survey.tree.tip_names
    survey.tips = match_names(tips, survey.plan)
    about_names(survey, "Tree", "tip", tips, survey.tips, "left out of the fit")
    if len(survey.tips) < 2 <= len(species):
        survey.note(WARNING, "Tree", "Nothing can be fitted until its tips have their species.")


def _with_searched_genes(survey: Survey, species: str, store: FinishedWork) -> StudyPlan:
    """A genome without an annotation has the gene models that BUSCO or compleasm made on it."""
    plan, models = survey.plan, survey.groups.gene_models if survey.groups else {}
    files = [
        f for title, own in models.items() if survey.columns.get(title) == species for f in own
    ]
    if not files or plan.used(ANNOTATION, species) or plan.used(PROTEOME, species):
        return plan
    path: Path = files[0]
    if re.search(rb"(?i)\tmetaeuk\t", read_head(path)):
        problem = "MetaEuk's gene models do not say where the introns are"
        raise InputError(problem, "Give an annotation, or run BUSCO with miniprot or AUGUSTUS.")
    if len(files) > 1:  # One for each gene, and each would have the genome read again.
        path = store.folder / f"{digest(list(map(fingerprint, files)))}.gff"
        write_file(path, b"\n".join(map(read_bytes, files)), overwrite=True)
    return replace(plan, files=(*plan.files, InputFile(path, identify(path), species)))


def _columns_of(
    species: str, genes: SpeciesGenes, survey: Survey, groups: Groups, sizes: Mapping[str, int]
) -> list[tuple[str, Found]]:
    """The one that is named after it; or else the only free one whose genes it has."""
    index = GeneIndex(genes)

    def has_its_genes(members: Sequence[Member]) -> bool:
        sample = members[:: len(members) // _SAMPLE + 1]
        found = sum(index.find(member) is not None for member in sample if not member.locus)
        return found > _LEAST_SHARE_OF_SAMPLE * len(sample) * min(
            1, len(genes.rows) / max(len(members), 1)
        )

    titles = [title for title, own in survey.columns.items() if own == species] or [
        title
        for title, members in groups.columns.items()
        if title not in {*survey.columns, *survey.plan.matches} and has_its_genes(members)
    ]
    if len(titles) != 1:
        return []
    return [(titles[0], index.gather(groups.columns[titles[0]], sizes))]
