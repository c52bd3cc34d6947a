"""Realigning, refining, and forcing columns in or out of the blocks."""

from functools import partial

from intronview.core.align.audit import audit_refining
from intronview.core.align.realign import refine_families, refine_family
from intronview.core.base.phrases import span
from intronview.core.base.progress import Progress, available_cores
from intronview.core.data import edits
from intronview.core.data.family import Family
from intronview.core.project.project import Project
from intronview.gui.commands.action import Action, has_alignment, has_cells, has_rows
from intronview.gui.commands.batch import can_rework, rework
from intronview.gui.state.cursor import Selection
from intronview.gui.state.requests import Part
from intronview.gui.state.workspace import Workspace


def _refine(workspace: Workspace, only: Family | None = None) -> None:
    warnings: list[str] = []

    def work(project: Project, progress: Progress) -> list[Family]:
        families, scoring = project.families, project.settings.scoring
        if only is None:
            refined = refine_families(families, scoring, available_cores(), progress)
        else:
            refined = [refine_family(f, scoring, progress) if f is only else f for f in families]
        audit_refining(families, refined, scoring, warnings.append)
        return refined

    def report() -> None:
        for warning in warnings:
            workspace.remark_on_edit(warning, [warning])

    name, subject = ("Refine", only.name) if only else ("Refine all families", "all families")
    rework(workspace, name, f"Refining {subject}", work, report=report)


def _can_realign(workspace: Workspace) -> bool:
    row = workspace.cursor.row
    return has_alignment(workspace) and (row is None or not workspace.family.rows[row].excluded)


def _realign(workspace: Workspace, columns: range | None = None) -> None:
    workspace.requests.show.emit(Part.SCORES)
    workspace.requests.focus.emit(Part.ALIGNMENT)
    workspace.previews.realign(columns)


def _can_discard(workspace: Workspace) -> bool:
    return workspace.previews.is_active or workspace.previews.can_apply


def _discard(workspace: Workspace) -> None:
    if workspace.previews.is_active:
        workspace.previews.discard()
    else:
        workspace.previews.restore_scoring()


def _back_out(workspace: Workspace) -> None:
    if workspace.previews.is_active:
        workspace.previews.discard()
    else:
        workspace.cursor.select(Selection())
        workspace.focus.update(selected=None, site=None)


def _can_back_out(workspace: Workspace) -> bool:
    view = workspace.focus.view
    in_focus = view.selected is not None or view.site is not None
    return workspace.previews.is_active or has_rows(workspace) or in_focus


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
        _realign,
        _can_realign,
        "Ctrl+R",
        "swap-horizontal",
        "Preview the best alignment of the selected row. With none selected, find the row that "
        "gains most.",
    ),
    Action(
        "realign columns",
        "Realign the selected &columns of the row",
        lambda workspace: _realign(workspace, workspace.cursor.selection.columns),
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
        local=True,
    ),
    Action(
        "discard",
        "&Discard",
        _discard,
        _can_discard,
        tip="Drop the preview, as Esc does. Without one, put the sliders back.",
    ),
    Action("back out", "&Drop the preview or the selection", _back_out, _can_back_out, "Esc"),
    Action(
        "refine",
        "Re&fine family",
        lambda workspace: _refine(workspace, workspace.family),
        lambda workspace: has_alignment(workspace) and can_rework(workspace),
        "Ctrl+L",
        "auto-fix",
        "Realign the rows of this family in turn, until its score stops rising.",
    ),
    Action(
        "refine all",
        "Refine a&ll",
        _refine,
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
