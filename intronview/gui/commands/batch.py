"""Long work that replaces families, while the user goes on editing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, do_nothing
from intronview.core.data.family import Family
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import count_sites
from intronview.gui.state.workspace import Workspace
from intronview.gui.toolkit.prompts import Then

REWORK_JOB = "rework"


class _Reworked(NamedTuple):
    families: Sequence[Family]
    changed: list[Family]
    sites_before: int
    sites_after: int

    def describe(self, overtaken: int) -> str:
        if not self.changed:
            return "nothing changed."
        families = counted(len(self.changed) - overtaken, "family", "families")
        if overtaken:
            return f"{families} changed. {overtaken:,} that you edited meanwhile stayed as edited."
        return f"{families} changed. All sites: {self.sites_before:,} → {self.sites_after:,}."


def can_rework(workspace: Workspace) -> bool:
    return bool(workspace.project.families) and REWORK_JOB not in workspace.jobs.live()


def rework(
    workspace: Workspace,
    name: str,
    title: str,
    work: Callable[[Project, Progress], Sequence[Family]],
    finish: Callable[[Project], Project] = lambda project: project,
    report: Then = do_nothing,
) -> None:
    """Replace the families in the background, as one undo step with the scores of the sliders."""
    base = workspace.previews.with_scoring(workspace.project)
    scoring = base.settings.scoring
    prepare = workspace.safekeeping.preparer()

    def run(progress: Progress) -> _Reworked:
        results = work(base, progress)
        changed = [new for new, old in zip(results, base.families, strict=True) if new is not old]
        prepare(changed, lambda done, total: progress(1, 1))
        return _Reworked(results, changed, count_sites(base.families), count_sites(results))

    def apply(outcome: _Reworked) -> None:
        project, overtaken = workspace.project.with_results(base, outcome.families)
        if project is not workspace.project:
            project = replace(project, settings=replace(project.settings, scoring=scoring))
            only = outcome.changed[0].name if len(outcome.changed) == 1 else None
            workspace.document.apply(f"{name} ({scoring.describe()})", finish(project), only)
        workspace.said.emit(f"{name}: {outcome.describe(overtaken)}")
        report()

    workspace.previews.discard()
    workspace.jobs.start(REWORK_JOB, run, apply, title=title)
