"""Long work that replaces families, while the user goes on editing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Protocol

from intronview.core.base.errors import Warn
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, do_nothing
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import count_sites
from intronview.gui.state.autosave import Autosave
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Callback, Prompts

JOB = "batch"


class Context(Protocol):
    document: Document
    previews: Previews
    autosave: Autosave
    jobs: Jobs
    messages: Messages
    prompts: Prompts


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
    work: Callable[[Project, Progress, Warn], Sequence[Family]],
    finish: Callable[[Project], Project] = lambda project: project,
    report: Callback = do_nothing,
) -> None:
    """Replace the families in the background, as one undo step.

    `name` heads the message about the outcome, and `title` labels the progress bar. A slider may
    have been moved just to preview one row, so the user is asked before its score is used.
    """
    run = partial(_run, context, name, title, work, finish, report)
    own, tried = context.document.project.settings.scoring, context.previews.scoring
    if tried == own:
        run(own)
        return

    def with_own_scores() -> None:
        context.previews.restore_scoring()
        run(own)

    context.prompts.ask(
        f"{name}: which scores should it use? These were changed in the panel, but not applied:\n\n"
        f"{_differences(own, tried)}\n\nThe new scores would also become the project's.",
        {"The project's scores": with_own_scores, "The new scores": partial(run, tried)},
    )


def _differences(own: Scoring, tried: Scoring) -> str:
    def values(scoring: Scoring) -> dict[str, str]:
        return {
            "Intron match": f"{scoring.intron_match:,}",
            "Intron mismatch": f"{scoring.intron_mismatch:,}",
            "Gap open": f"{scoring.gap_open:,}",
            "Gap extend": f"{scoring.gap_extend:,}",
            "Matrix": scoring.matrix.name,
        }

    old, new = values(own), values(tried)
    changed = [title for title in old if old[title] != new[title]] or ["Matrix"]
    return "\n".join(f"{title}: {old[title]} → {new[title]}" for title in changed)


def _run(
    context: Context,
    name: str,
    title: str,
    work: Callable[[Project, Progress, Warn], Sequence[Family]],
    finish: Callable[[Project], Project],
    report: Callback,
    scoring: Scoring,
) -> None:
    opened = context.document.project
    base = opened.with_settings(replace(opened.settings, scoring=scoring))
    prepare = context.autosave.preparer()
    warnings: list[str] = []

    def run(progress: Progress) -> _BatchResult:
        results = work(base, progress, warnings.append)
        changed = [new for new, old in zip(results, base.families, strict=True) if new is not old]
        prepare(changed, lambda done, total: progress(1, 1))
        return _BatchResult(results, changed, count_sites(base.families), count_sites(results))

    def apply(outcome: _BatchResult) -> None:
        current = context.document.project
        rescored = current.with_settings(replace(current.settings, scoring=scoring))
        project, skipped = rescored.with_results(base, outcome.families)
        if project is not rescored:
            context.document.apply(finish(project))
        context.messages.show_status(f"{name}: {outcome.describe(skipped)}")
        for warning in warnings:
            context.messages.post_about_edit(warning, [warning])
        report()

    context.previews.discard()
    context.jobs.start(JOB, run, apply, title=title)
