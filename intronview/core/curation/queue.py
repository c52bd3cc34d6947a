"""The review queue: a project's suspects, ranked by what they would change in its history."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import applying, listed
from intronview.core.base.progress import Progress, map_on_threads, no_progress, part_of
from intronview.core.curation.effects import estimate_effects
from intronview.core.curation.findings import KINDS, TIERS, Finding, Suspect
from intronview.core.curation.intron_checks import check_introns
from intronview.core.curation.row_checks import check_rows
from intronview.core.curation.unsupported import check_support
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.settings import Scoring
from intronview.core.history.estimates import History
from intronview.core.project.fitting import fit_project
from intronview.core.project.project import Project


class Entry(NamedTuple):
    """One place in the review queue.

    Attributes:
        suspect: Its `priority`, `kind`, `family`, `row`, `offset`, `reason` and `fix`.
        species: That of its row.
        kinds: The suspect's kind; and "unsupported" for any lone intron without clean flanks.
        kept: Whether it touches a site of the intron table.
        effect: The expected gains and losses that would come or go if it were fixed, or, having
            no fix, marked as unknown. The rates stay those of the present fit.
        branches: Where they lie, each named after the node below it; the most affected first.

    >>> review_queue(example_project())[0].effect >= 1
    True
    """

    suspect: Suspect
    species: str
    kinds: tuple[str, ...]
    kept: bool
    effect: float
    branches: tuple[str, ...]

    @property
    def rank(self) -> tuple[float, tuple[float, str, str, int], str]:
        """Its place in the queue."""
        return -self.effect, self.suspect.rank, self.suspect.kind

    def describe(self) -> str:
        suspect = self.suspect
        remedy = f" The fix: {suspect.fix.words}." if suspect.fix else ""
        branches = f" It bears on {listed(list(self.branches), 3)}." if self.branches else ""
        return f"{suspect.row}: {suspect.reason}.{remedy}{branches}"


@dataclass(frozen=True)
class QueueFilter:
    """Which entries of the review queue are meant. An empty text stands for all.

    Args:
        species: The species of the entry's row.
        branch: A branch whose gains or losses it would change, named after the node below it.
        kind: "short", "joinable", "near-miss", "lone", "misfit", "paralogs" or "unsupported";
            or, among repairs of gene models, "repair" or "split-fused".
        family: The name of its family.
        tier: "sure" or "likely", for fixes that are graded.
        kept_only: Whether to leave out the entries that touch no site of the intron table.

    >>> QueueFilter(species="Ncra", kind="short", kept_only=True).describe()
    'Ncra, short intron, at kept sites'
    """

    species: str = ""
    branch: str = ""
    kind: str = ""
    family: str = ""
    tier: str = ""
    kept_only: bool = False

    def __post_init__(self) -> None:
        for name in ("species", "branch", "family"):
            checks.instance(getattr(self, name), str, f"the {name}")
        for value, choices in ((self.kind, KINDS), (self.tier, TIERS)):
            if value != "":
                checks.one_of(value, choices)

    def select(self, entries: Iterable[Entry]) -> list[Entry]:
        """Those that pass. A large family has tens of thousands, so only set fields are tested."""
        if self.kept_only:
            entries = (entry for entry in entries if entry.kept)
        if self.family:
            entries = (entry for entry in entries if entry.suspect.family == self.family)
        if self.species:
            entries = (entry for entry in entries if entry.species == self.species)
        if self.branch:
            entries = (entry for entry in entries if self.branch in entry.branches)
        if self.kind:
            entries = (entry for entry in entries if self.kind in entry.kinds)
        if self.tier:
            entries = (e for e in entries if e.suspect.fix and e.suspect.fix.tier == self.tier)
        return list(entries)

    def describe(self) -> str:
        parts = [self.family, self.species, KINDS.get(self.kind, "").lower(), self.tier]
        parts += applying({f"branch {self.branch}": self.branch, "at kept sites": self.kept_only})
        return ", ".join(filter(None, parts))


def review_queue(
    project: Project,
    only: QueueFilter | None = None,
    history: History | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> list[Entry]:
    """List a project's suspects, first those that would change its history most.

    Args:
        project: Without a tree, a site's events are taken to be the species in its minority.
        only: The entries wanted. By default all, but for the dismissed ones.
        history: The project's fit, to spare fitting it again.
        jobs: The number of cores to use.
        progress: Called with (done, total).

    >>> entries = review_queue(example_project(), QueueFilter(kind="short"))
    >>> entries[0].suspect.fix.kind
    'unknown'
    """
    checks.instance(project, Project, "the project")
    only = checks.optional(only, QueueFilter, "the filter") or QueueFilter()
    checks.optional(history, History, "the history")
    if only.species and only.species not in project.species:
        remedy = f"Choose one of {listed(list(project.species))}."
        raise InputError(f"there is no species called {only.species}", remedy)
    if only.family:
        project.family(only.family)
    if only.branch:
        history = fit_project(project, part_of(progress, 0, 2), history)
        history.tree.node(only.branch)
    else:
        history = history_if_any(project, history, part_of(progress, 0, 2))
    entries = build_queue(project, history, jobs, part_of(progress, 1, 2))
    return only.select(entries)


def history_if_any(
    project: Project, known: History | None = None, progress: Progress = no_progress
) -> History | None:
    """None where the project has no tree, or too little to fit."""
    with suppress(InputError):
        return fit_project(project, progress, known)
    return None


def build_queue(
    project: Project,
    history: History | None,
    jobs: int = 1,
    progress: Progress = no_progress,
    more: Sequence[Finding] = (),
) -> list[Entry]:
    """The history may be that of an earlier state. `more` are findings from other evidence."""
    settings = project.settings

    def examine(family: Family, heartbeat: Progress) -> list[tuple[Finding, tuple[str, ...]]]:
        found = family_findings(family, settings.scoring, heartbeat=heartbeat)
        unsupported = {_place(f): f for f in check_support(family, settings)}
        # An intron is listed once, under the kind that says the most about it.
        tagged = [(f, ("unsupported",) * bool(unsupported.pop(_place(f), None))) for f in found]
        return [*tagged, *((finding, ()) for finding in unsupported.values())]

    families = [family for family in project.families if family.in_analysis]
    parts = map_on_threads(examine, families, jobs, progress)
    parts.append([(finding, ()) for finding in more])
    tagged = [
        (finding, tags)
        for part in parts
        for finding, tags in part
        if finding.suspect.key not in project.family(finding.suspect.family).dismissed
    ]
    effects = estimate_effects(
        project, [finding for finding, _ in tagged], history, lambda *_: progress(1, 1)
    )
    entries = [
        Entry(finding.suspect, finding.species, (finding.suspect.kind, *tags), *effect)
        for (finding, tags), effect in zip(tagged, effects, strict=True)
    ]
    return sorted(entries, key=lambda entry: entry.rank)


@cached_per_family
def family_findings(family: Family, scoring: Scoring, *, heartbeat: Progress) -> list[Finding]:
    """Those that need neither a table nor flanks; the dismissed ones too."""
    return [*check_rows(family, scoring), *check_introns(family, scoring, heartbeat)]


def _place(finding: Finding) -> tuple[str, int | None]:
    return finding.suspect.row, finding.suspect.offset
