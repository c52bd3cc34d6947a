"""Reading a plan's files, and saying what matches and what does not, before anything is aligned."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.atomic_write import write_file
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress, do_nothing, no_progress, part_of
from intronview.core.base.read_text import read_bytes
from intronview.core.building.finished_work import FinishedWork, digest, fingerprint
from intronview.core.building.input_files import (
    ANNOTATION,
    GROUPS,
    OF_A_SPECIES,
    PROTEOME,
    TREE,
    UNREADABLE,
    identify,
)
from intronview.core.building.members import Found, GeneIndex
from intronview.core.building.plan import InputFile, StudyPlan
from intronview.core.building.selection import Selected, select
from intronview.core.building.species_genes import SpeciesGenes, read_species
from intronview.core.building.species_names import match_names
from intronview.core.data.row import Row
from intronview.core.data.tree import Tree
from intronview.core.formats.groups.detect import read_groups
from intronview.core.formats.groups.table import Groups, Member
from intronview.core.homology.hmm_search import require_pyhmmer
from intronview.core.project.loading import read_tree

PROBLEM, WARNING, FINE = LEVELS = ("problem", "warning", "fine")

Stage = Callable[[str], object]
"""Told what is being done now."""

_FAMILIES = "Families"
_SAMPLE = 200
_LEAST_SHARE_OF_SAMPLE = 0.5
_MANY_GENES = 3000
"""For each species. Our own grouping takes time as the square of this."""


class Finding(NamedTuple):
    level: str
    """A problem stops the build."""
    subject: str
    text: str

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}"


@dataclass
class Survey:
    """What was found in a plan's files."""

    plan: StudyPlan
    findings: list[Finding] = field(default_factory=list)
    tree: Tree | None = None
    tips: Mapping[str, str] = field(default_factory=dict)
    """The species of the tips that have one; and next, of the columns of the groups."""
    columns: dict[str, str] = field(default_factory=dict)
    groups: Groups | None = None
    members: dict[str, Found] = field(default_factory=dict)
    """By species, if there are groups; otherwise the next has all genes."""
    proteomes: dict[str, list[Row]] = field(default_factory=dict)
    selected: Selected | None = None

    def at(self, level: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == level]

    def note(self, level: str, subject: str, text: str) -> None:
        self.findings.append(Finding(level, subject, text))

    def verdict(self) -> str:
        if problems := self.at(PROBLEM):
            return f"{counted(len(problems), 'problem')} must be mended first."
        doubts = self.at(WARNING)
        return (
            f"Ready, with {counted(len(doubts), 'warning')}." if doubts else "Everything matches."
        )

    def raise_problem(self) -> None:
        for problem in self.at(PROBLEM):
            raise InputError(problem.text.removesuffix("."), source=problem.subject)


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
    survey.findings += _about_files(plan)
    for name, species in plan.matches.items():
        if species and species not in plan.species:
            survey.note(WARNING, name, f"There is no species {species} to match it to.")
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
        survey.findings += _about_genes(own, species, genes)
        if survey.groups is None:
            survey.proteomes[species] = genes.longest
        else:
            for column, found in _columns_of(species, genes, survey, survey.groups, sizes):
                claims.setdefault(column, []).append((species, found))
    for column, claimants in claims.items():
        if len(claimants) == 1:
            survey.columns[column], survey.members[claimants[0][0]] = claimants[0]
    if survey.groups is not None:
        _about_groups(survey, survey.groups)
    elif not tables:
        _about_own_grouping(survey)
    survey.findings.sort(key=lambda f: (f.subject != _FAMILIES, LEVELS.index(f.level)))
    return survey


def _about_files(plan: StudyPlan) -> Iterator[Finding]:
    if len(plan.species) < 2:
        remedy = "Add annotations, or give the files their species."
        yield Finding(PROBLEM, "Files", f"A study needs two species or more. {remedy}")
    for file in plan.files:
        if file.kind in OF_A_SPECIES and file.is_wanted and not file.species:
            yield Finding(WARNING, file.path.name, f"Not used: {file.reason}. Give it its species.")
        elif file.kind == UNREADABLE:
            yield Finding(WARNING, file.path.name, f"Not used: {file.reason}")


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
    _about_names(survey, "Tree", "tip", tips, survey.tips, "left out of the fit")
    if len(survey.tips) < 2 <= len(species):
        survey.note(WARNING, "Tree", "Nothing can be fitted until its tips have their species.")


def _about_names(
    survey: Survey,
    subject: str,
    noun: str,
    names: Sequence[str],
    matched: Mapping[str, str],
    fate: str,
) -> None:
    for species, count in Counter(matched.values()).items():
        if count > 1:
            survey.note(PROBLEM, subject, f"{species} has {count} {noun}s. Give it one.")
    if lacking := [name for name in survey.plan.species if name not in matched.values()]:
        survey.note(WARNING, subject, f"No {noun} for {listed(lacking)}: {fate}.")
    if spare := [name for name in names if name not in matched]:
        survey.note(WARNING, subject, f"No species for the {noun} {listed(spare)}.")
    if matched and not lacking:
        survey.note(FINE, subject, f"Each of the {len(matched)} species has its {noun}.")


def _with_searched_genes(survey: Survey, species: str, store: FinishedWork) -> StudyPlan:
    """A genome without an annotation has the gene models that BUSCO or compleasm made on it."""
    plan, models = survey.plan, survey.groups.gene_models if survey.groups else {}
    files = [
        f for title, own in models.items() if survey.columns.get(title) == species for f in own
    ]
    if not files or plan.used(ANNOTATION, species) or plan.used(PROTEOME, species):
        return plan
    path: Path = files[0]
    if len(files) > 1:  # One for each gene, and each would have the genome read again.
        path = store.folder / f"{digest(list(map(fingerprint, files)))}.gff"
        write_file(path, b"\n".join(map(read_bytes, files)), overwrite=True)
    return replace(plan, files=(*plan.files, InputFile(path, identify(path), species)))


def _about_genes(plan: StudyPlan, species: str, genes: SpeciesGenes) -> Iterator[Finding]:
    rows = genes.longest
    known = sum(row.introns is not None for row in rows)
    on_dna = sum(bool(row.gene and row.gene.genome) for row in rows)
    parts = [
        counted(len(rows), "gene")
        + (f" (of {len(genes.rows):,} proteins)" if len(genes.rows) > len(rows) else ""),
        f"introns known for {'all' if known == len(rows) else f'{known:,}'}",
        f"{'all' if on_dna == len(rows) else f'{on_dna:,}'} found on the DNA"
        if on_dna
        else "not checked against DNA",
    ]
    text = ", ".join(parts) + "."
    if 2 * known > len(rows):
        yield Finding(FINE, species, text)
    # A proteome may hold more than its annotation; proteins made from the wrong DNA are nonsense.
    elif plan.used(PROTEOME, species) and (known or not plan.used(ANNOTATION, species)):
        yield Finding(WARNING, species, text)
    else:
        remedy = "Check that its files belong together, and the genetic code."
        yield Finding(PROBLEM, species, f"{text} {remedy}")
    organisms = {row.gene.model.organism for row in rows if row.gene}
    if len(stated := sorted(filter(None, organisms))) > 1:
        mixed = f"Its files are of several organisms: {listed(stated, 3)}. Give a file for each."
        yield Finding(WARNING, species, mixed)
    yield from (Finding(WARNING, species, warning) for warning in genes.warnings)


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


def _about_groups(survey: Survey, groups: Groups) -> None:
    titles = list(groups.columns)
    _about_names(survey, "Groups", "column", titles, survey.columns, "left out of the study")
    for title, species in survey.columns.items():
        if species in survey.members:
            absent, named = survey.members[species].absent, len(groups.columns[title])
            text = f"{named - len(absent):,} of the {named:,} genes in the groups were found."
            examples = listed([member.name for member in absent], 3)
            if len(absent) == named > 0:
                own = "Check that the groups were made from these genes, and whose column it is."
                survey.note(PROBLEM, species, f"{text} They are called {examples}. {own}")
            elif absent:
                survey.note(WARNING, species, f"{text} Not found: {examples}.")
            else:
                survey.note(FINE, species, text)
    if survey.at(PROBLEM):
        return
    if len(survey.members) < 2:
        survey.note(PROBLEM, "Groups", "Two species or more need a column. Give them theirs.")
        return
    survey.selected = select(groups.names, survey.members, survey.plan)
    level = FINE if survey.selected.families else PROBLEM
    survey.note(level, _FAMILIES, survey.selected.describe())


def _about_own_grouping(survey: Survey) -> None:
    try:
        require_pyhmmer()
    except InputError as error:
        survey.note(PROBLEM, "Groups", f"None were given, and {error}")
        return
    text = "None were given, so the proteins will be grouped here."
    if max(map(len, survey.proteomes.values()), default=0) > _MANY_GENES:
        survey.note(WARNING, "Groups", f"{text} Whole genomes take hours; OrthoFinder does better.")
    else:
        survey.note(FINE, "Groups", text)
