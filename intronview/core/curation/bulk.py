"""Accepting, dismissing or marking many entries of the queue as one step, and its preview."""

from collections.abc import Sequence
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress, part_of, tracked
from intronview.core.base.sheet import Sheet
from intronview.core.curation.findings import Suspect
from intronview.core.curation.fixes import mark_suspect
from intronview.core.curation.queue import Entry, history_if_any
from intronview.core.data.edits import dismiss_suspect
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.curating import ACCEPT, ACTIONS, DISMISS, MARK, ActOnSuspects
from intronview.core.history.estimates import History, NodeEstimate
from intronview.core.project.project import Project

_WHY_SKIPPED = {
    ACCEPT: "having no fix, an idle one, or one that needs a look",
    DISMISS: "being dismissed already",
    MARK: "being unknown already",
}


class Outcome(NamedTuple):
    project: Project
    step: ActOnSuspects
    """It says how many entries were acted on."""
    skipped: int

    def describe(self) -> str:
        skipped = f" Left as they are, {_WHY_SKIPPED[self.step.action]}: {self.skipped:,}."
        return f"{self.step.label}.{skipped if self.skipped else ''}"


class BranchChange(NamedTuple):
    """None where a fit lacks the branch, or gives it no gains and losses."""

    branch: str
    gains_before: float | None
    gains_after: float | None
    losses_before: float | None
    losses_after: float | None

    @property
    def gains_change(self) -> float | None:
        return _difference(self.gains_before, self.gains_after)

    @property
    def losses_change(self) -> float | None:
        return _difference(self.losses_before, self.losses_after)

    @property
    def size(self) -> float:
        return abs(self.gains_change or 0) + abs(self.losses_change or 0)


class Preview(NamedTuple):
    outcome: Outcome
    sites_before: int
    sites_after: int
    before: History | None
    """None without a tree, or with too little to fit."""
    after: History | None

    @property
    def branches(self) -> list[BranchChange]:
        """The most changed first."""
        old, new = (
            {node.name: node for node in history.nodes if node.gains is not None} if history else {}
            for history in (self.before, self.after)
        )
        changes = [_compare(name, old.get(name), new.get(name)) for name in old | new]
        return sorted(changes, key=lambda change: -change.size)

    def sheet(self) -> Sheet:
        return Sheet(BranchChange._fields, self.branches)

    def describe(self) -> str:
        change = f"goes from {self.sites_before:,} to {counted(self.sites_after, 'site')}"
        if self.sites_before == self.sites_after:
            change = f"keeps its {counted(self.sites_after, 'site')}"
        words = f"{self.outcome.describe()} The intron table {change}."
        return f"{words} Too little is left to fit." if self.before and not self.after else words


def act_on_suspects(
    project: Project,
    entries: Sequence[Entry | Suspect],
    action: str,
    chosen: str = "",
    progress: Progress = no_progress,
) -> Outcome:
    """Accept, dismiss or mark as unknown some entries of the review queue, as one step.

    Args:
        project: The project that they were found in.
        entries: From `review_queue` or `find_suspects`.
        action: "accept" applies each one's fix. "dismiss" takes it off the queue for good.
            "unknown" makes its intron, or all of its row, count as neither present nor absent.
        chosen: How they were chosen, for the log.
        progress: Called with (done, total).

    Returns the new `project`, the `step` that was logged, and how many entries were `skipped`.

    >>> project = example_project()
    >>> short = review_queue(project, QueueFilter(kind="short"))
    >>> outcome = act_on_suspects(project, short, "unknown")
    >>> review_queue(outcome.project, QueueFilter(kind="short"))
    []
    """
    checks.instance(project, Project, "the project")
    checks.one_of(action, ACTIONS)
    by_family: dict[str, list[Suspect]] = {}
    given = checks.instances(entries, tuple, "the entries")
    for entry in given:
        found = entry.suspect if isinstance(entry, Entry) else entry
        suspect = checks.instance(found, Suspect, "an entry")
        by_family.setdefault(suspect.family, []).append(suspect)
    families, done = list(project.families), 0
    for name in tracked(list(by_family), progress):
        family = project.family(name)
        for suspect in _from_the_right(family, by_family[name]):
            before, family = family, _act(family, suspect, action, project.settings.scoring)
            done += family is not before
            progress(done, len(given))
        families[project.family_indices[name]] = family
    step = ActOnSuspects(action, done, checks.instance(chosen, str, "the description"))
    return Outcome(project.with_families(families, summary=step), step, len(given) - done)


def preview_action(
    project: Project,
    entries: Sequence[Entry | Suspect],
    action: str,
    chosen: str = "",
    history: History | None = None,
    progress: Progress = no_progress,
) -> Preview:
    """`act_on_suspects`, with the tree fitted before and after.

    Args:
        project: The project that the entries were found in.
        entries: From `review_queue` or `find_suspects`.
        action: "accept", "dismiss" or "unknown".
        chosen: How they were chosen, for the log.
        history: The project's fit, to spare fitting it again.
        progress: Called with (done, total).

    Returns the `outcome`, the two histories as `before` and `after`, and `branches`: the gains and
    losses of each in both, the most changed first.

    >>> project = example_project()
    >>> preview = preview_action(project, review_queue(project), "unknown")
    >>> preview.sites_after < preview.sites_before
    True
    """
    outcome = act_on_suspects(project, entries, action, chosen, part_of(progress, 0, 3))
    checks.optional(history, History, "the history")
    before = history_if_any(project, history, part_of(progress, 1, 3))
    after = history_if_any(outcome.project, before, part_of(progress, 2, 3))
    sites = project.intron_table().site_count, outcome.project.intron_table().site_count
    return Preview(outcome, *sites, before, after)


def _act(family: Family, suspect: Suspect, action: str, scoring: Scoring) -> Family:
    if action == DISMISS:
        return dismiss_suspect(family, suspect.key, suspect.row, suspect.reason)
    if action == MARK:
        return mark_suspect(family, suspect)
    return suspect.fix.apply(family, suspect, scoring) if suspect.fix else family


def _from_the_right(family: Family, suspects: list[Suspect]) -> list[Suspect]:
    """A realignment may add or drop columns, which moves only what lies right of it."""

    def site(suspect: Suspect) -> int:
        return family.rows[family.row_index(suspect.row)].site_of(suspect.offset) or 0

    return sorted(suspects, key=site, reverse=True)


def _compare(name: str, old: NodeEstimate | None, new: NodeEstimate | None) -> BranchChange:
    gains = (None if node is None else node.gains for node in (old, new))
    losses = (None if node is None else node.losses for node in (old, new))
    return BranchChange(name, *gains, *losses)


def _difference(before: float | None, after: float | None) -> float | None:
    return None if before is None or after is None else after - before
