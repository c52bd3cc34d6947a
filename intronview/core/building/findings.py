"""What matches in a plan's files and what does not, in sentences for the user."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted, listed
from intronview.core.building.file_names import species_part
from intronview.core.building.input_files import (
    ANNOTATION,
    GENOME,
    OF_A_SPECIES,
    PROTEOME,
    UNREADABLE,
)
from intronview.core.building.members import Found
from intronview.core.building.plan import StudyPlan
from intronview.core.building.selection import Selected, select
from intronview.core.building.species_genes import SpeciesGenes
from intronview.core.data.name_matching import spelling
from intronview.core.data.row import Row
from intronview.core.data.tree import Tree
from intronview.core.formats.groups.table import Groups
from intronview.core.homology.hmm_search import require_pyhmmer

PROBLEM, WARNING, FINE = LEVELS = ("problem", "warning", "fine")
FAMILIES = "Families"

_MANY_GENES = 150
"""For each species. Our own grouping then takes minutes, and grows with the square of this."""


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

    def select_groups(self) -> None:
        assert self.groups is not None
        self.selected = select(self.groups.names, self.members, self.plan)
        level = FINE if self.selected.families else PROBLEM
        others = [finding for finding in self.findings if finding.subject != FAMILIES]
        self.findings = [Finding(level, FAMILIES, self.selected.describe()), *others]

    def with_rules(self, paralogs: str, min_species: int | None) -> "Survey":
        """With another choice of groups, for which no file need be read again."""
        survey = replace(self, plan=replace(self.plan, paralogs=paralogs, min_species=min_species))
        if survey.selected is not None:
            survey.select_groups()
        return survey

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


def about_files(plan: StudyPlan) -> Iterator[Finding]:
    if len(plan.species) < 2:
        remedy = "Add annotations, or give the files their species."
        yield Finding(PROBLEM, "Files", f"A study needs two species or more. {remedy}")
    for file in plan.files:
        if file.kind in OF_A_SPECIES and file.is_wanted and not file.species:
            yield Finding(WARNING, file.path.name, f"Not used: {file.reason}. Give it its species.")
        elif file.kind == UNREADABLE:
            yield Finding(WARNING, file.path.name, f"Not used: {file.reason}")


def about_names(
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
    if unlike := [
        f"{name} is {species}"
        for name, species in matched.items()
        if spelling(species_part(name)) != spelling(species)
    ]:
        survey.note(FINE, subject, f"{listed(unlike, 12)}.")


def about_genes(plan: StudyPlan, species: str, genes: SpeciesGenes) -> Iterator[Finding]:
    rows = genes.longest
    known = sum(row.introns is not None for row in rows)
    on_dna = sum(bool(row.gene and row.gene.genome) for row in rows)
    parts = [
        counted(len(rows), "gene")
        + (f" (of {len(genes.rows):,} proteins)" if len(genes.rows) > len(rows) else ""),
        f"introns known for {'all' if known == len(rows) else f'{known:,}'}",
        f"{'all' if on_dna == len(rows) else f'{on_dna:,}'} found on the DNA"
        if on_dna
        else "none found on the DNA"
        if plan.used(GENOME, species)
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


def about_groups(survey: Survey, groups: Groups) -> None:
    titles = list(groups.columns)
    about_names(survey, "Groups", "column", titles, survey.columns, "left out of the study")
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
    survey.select_groups()


def about_own_grouping(survey: Survey) -> None:
    try:
        require_pyhmmer()
    except InputError as error:
        survey.note(PROBLEM, "Groups", f"None were given, and {error}")
        return
    text = "None were given, so the proteins will be grouped here."
    if max(map(len, survey.proteomes.values()), default=0) > _MANY_GENES:
        survey.note(WARNING, "Groups", f"{text} With so many it is slow: try OrthoFinder.")
    else:
        survey.note(FINE, "Groups", text)
