"""Long work that replaces families, while the user goes on editing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, do_nothing
from intronview.core.data.family import Family
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import count_sites
from intronview.gui.state.autosave import Autosave
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Callback

JOB = "batch"


class Context(Protocol):
    document: Document
    previews: Previews
    autosave: Autosave
    jobs: Jobs
    messages: Messages


class _BatchResult(NamedTuple):
    families: Sequence[Family]
    changed: list[Family]
    sites_before: int
    sites_after: int

    def describe(self, skipped: int) -> str:
        if not self.changed:
            return "nothing changed."
        families = counted(len(self.changed) - skipped, "family", "families")
        if skipped:
            return f"{families} changed. {skipped:,} that you edited meanwhile stayed as edited."
        return f"{families} changed. All sites: {self.sites_before:,} → {self.sites_after:,}."


def can_start(context: Context) -> bool:
    return bool(context.document.project.families) and JOB not in context.jobs.live()


def start(
    context: Context,
    name: str,
    title: str,
    work: Callable[[Project, Progress], Sequence[Family]],
    finish: Callable[[Project], Project] = lambda project: project,
    report: Callback = do_nothing,
) -> None:
    """Replace the families in the background, as one undo step with the scores of the sliders."""
    base = context.previews.with_scoring(context.document.project)
    scoring = base.settings.scoring
    prepare = context.autosave.preparer()

    def run(progress: Progress) -> _BatchResult:
        results = work(base, progress)
        changed = [new for new, old in zip(results, base.families, strict=True) if new is not old]
        prepare(changed, lambda done, total: progress(1, 1))
        return _BatchResult(results, changed, count_sites(base.families), count_sites(results))

    def apply(outcome: _BatchResult) -> None:
        project, skipped = context.document.project.with_results(base, outcome.families)
        if project is not context.document.project:
            project = replace(project, settings=replace(project.settings, scoring=scoring))
            only = outcome.changed[0].name if len(outcome.changed) == 1 else None
            context.document.apply(f"{name} ({scoring.describe()})", finish(project), only)
        context.messages.show_status(f"{name}: {outcome.describe(skipped)}")
        report()

    context.previews.discard()
    context.jobs.start(JOB, run, apply, title=title)
