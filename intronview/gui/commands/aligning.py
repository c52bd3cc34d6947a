"""Realigning, refining, and forcing columns in or out of the blocks."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from intronview.core import edits
from intronview.core.align.realign import refine_families, refine_family
from intronview.core.family import Family
from intronview.core.project import Project
from intronview.core.sites import count_sites
from intronview.core.words import counted, span
from intronview.core.work import Progress, available_cores, do_nothing
from intronview.gui.commands.action import Action, has_alignment, has_cells
from intronview.gui.prompts import Then
from intronview.gui.state.cursor import Selection
from intronview.gui.workspace import Workspace

REWORK_JOB = "rework"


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
    prepare = workspace.safekeeping.preparer()

    def run(progress: Progress) -> tuple[Sequence[Family], list[int], list[int]]:
        results = work(base, progress)
        changed = [i for i, family in enumerate(results) if family is not base.families[i]]
        prepare([results[index] for index in changed], lambda done, total: progress(1, 1))
        return (
            results,
            changed,
            [count_sites([f[i] for i in changed]) for f in (base.families, results)],
        )

    def apply(outcome: tuple[Sequence[Family], list[int], list[int]]) -> None:
        results, changed, (before, after) = outcome
        project, overtaken = workspace.project.with_results(base, results)
        message = f"{name}: nothing changed."
        if project is not workspace.project:
            settings = replace(project.settings, scoring=base.settings.scoring)
            only = results[changed[0]].name if len(changed) == 1 else None
            workspace.document.apply(name, finish(replace(project, settings=settings)), only)
            families = counted(len(changed) - overtaken, "family", "families")
            message = f"{name}: {families} changed" + (
                "." if overtaken else f", sites {before:,} → {after:,}."
            )
        if overtaken:
            message += (
                f" {counted(overtaken, 'family', 'families')} that you edited meanwhile stayed "
                "as edited."
            )
        workspace.said.emit(message)
        report()

    workspace.previews.discard()
    workspace.jobs.start(REWORK_JOB, run, apply, title=title)


def _scores(workspace: Workspace) -> str:
    scoring = workspace.previews.scoring
    return f"(intron match {scoring.intron_match}, mismatch {scoring.intron_mismatch})"


def _refine_family(workspace: Workspace) -> None:
    chosen = workspace.family

    def work(project: Project, progress: Progress) -> list[Family]:
        refined = refine_family(chosen, project.settings.scoring, progress)
        return [refined if family is chosen else family for family in project.families]

    rework(workspace, f"Refine {_scores(workspace)}", f"Refining {chosen.name}", work)


def _refine_all(workspace: Workspace) -> None:
    def work(project: Project, progress: Progress) -> list[Family]:
        return refine_families(
            project.families, project.settings.scoring, available_cores(), progress
        )

    rework(workspace, f"Refine all families {_scores(workspace)}", "Refining all families", work)


def _can_realign(workspace: Workspace) -> bool:
    row = workspace.cursor.row
    return has_alignment(workspace) and (row is None or not workspace.family.rows[row].excluded)


def _discard(workspace: Workspace) -> None:
    if workspace.previews.proposal or workspace.previews.pending:
        workspace.previews.discard()
    else:
        workspace.cursor.select(Selection())
        workspace.focus.update(selected=None, site=None)


def _force(include: bool | None, workspace: Workspace) -> None:
    columns = workspace.cursor.selection.columns
    assert columns is not None
    name = (
        f"Stop forcing {span(columns)}"
        if include is None
        else f"Force {span(columns)} {'into' if include else 'out of'} the blocks"
    )
    workspace.document.apply_to_family(
        name, edits.force_columns(workspace.family, columns, include)
    )


def _tune(workspace: Workspace) -> None:
    from intronview.gui.dialogs.tuning import TuningDialog

    workspace.prompts.show(TuningDialog(workspace))


ACTIONS = [
    Action(
        "realign",
        "&Realign row",
        lambda workspace: workspace.previews.realign(),
        _can_realign,
        "Ctrl+R",
        "swap-horizontal",
        "Preview the best alignment of the selected row. With none selected, find the row that "
        "gains most.",
    ),
    Action(
        "realign columns",
        "Realign the selected &columns of the row",
        lambda workspace: workspace.previews.realign(workspace.cursor.selection.columns),
        lambda workspace: has_cells(workspace) and _can_realign(workspace),
        "Ctrl+Shift+R",
    ),
    Action(
        "apply",
        "&Apply",
        lambda workspace: workspace.previews.apply(),
        lambda workspace: workspace.previews.can_apply,
        "Return; Enter",
        tip="Make the previewed change, and keep the scores.",
    ),
    Action(
        "discard",
        "&Discard",
        _discard,
        shortcut="Esc",
        tip="Drop the preview, or else the selection.",
    ),
    Action(
        "refine",
        "Re&fine family",
        _refine_family,
        lambda workspace: has_alignment(workspace) and can_rework(workspace),
        "Ctrl+L",
        "auto-fix",
        "Realign the rows of this family in turn, until its score stops rising.",
    ),
    Action(
        "refine all",
        "Refine a&ll",
        _refine_all,
        can_rework,
        "Ctrl+Shift+L",
        "layers-triple-outline",
        "Refine every family, as one undo step.",
    ),
    Action(
        "tune",
        "Choose the intron &scores…",
        _tune,
        has_alignment,
        tip="Compare a grid of match and mismatch scores on your data.",
    ),
    Action(
        "force in", "Force the columns &into the blocks", partial(_force, True), has_cells, "Ctrl+B"
    ),
    Action(
        "force out",
        "Force the columns &out of the blocks",
        partial(_force, False),
        has_cells,
        "Ctrl+Shift+B",
    ),
    Action("unforce", "Stop forcin&g the columns", partial(_force, None), has_cells),
]
