"""Realigning, refining, and forcing columns in or out."""

from functools import partial
from typing import Protocol

from intronview.core.align.realign import refine_families, refine_family
from intronview.core.base.errors import Warn
from intronview.core.base.progress import Progress, available_cores
from intronview.core.data import edits
from intronview.core.data.family import Family
from intronview.core.project.project import Project
from intronview.gui.commands import batch
from intronview.gui.commands.action import Action, has_alignment, has_cells, has_rows
from intronview.gui.state.cursor import Cursor, Selection
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.requests import Pane, ViewRequests
from intronview.gui.state.scene import SceneModel
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import Theme


class Context(batch.Context, Protocol):
    cursor: Cursor
    scene_model: SceneModel
    history_focus: HistoryFocus
    requests: ViewRequests
    prompts: Prompts
    theme: Theme


def _refine(context: Context, only: Family | None = None) -> None:
    def work(project: Project, progress: Progress, warn: Warn) -> list[Family]:
        families, scoring = project.families, project.settings.scoring
        if only is None:
            return refine_families(families, scoring, available_cores(), progress, warn)
        return [refine_family(f, scoring, progress, warn) if f is only else f for f in families]

    name, subject = ("Refine", only.name) if only else ("Refine all families", "all families")
    batch.start(context, name, f"Refining {subject}", work)


def _can_realign(context: Context) -> bool:
    row = context.cursor.row
    return has_alignment(context) and (
        row is None or not context.cursor.open_family.rows[row].excluded
    )


def _realign(context: Context, columns: range | None = None) -> None:
    context.requests.show.emit(Pane.SCORES)
    context.requests.focus.emit(Pane.ALIGNMENT)
    context.previews.realign(columns)


def _can_discard(context: Context) -> bool:
    return context.previews.is_active or context.previews.can_apply


def _discard(context: Context) -> None:
    if context.previews.is_active:
        context.previews.discard()
    else:
        context.previews.restore_scoring()


def _escape(context: Context) -> None:
    if context.previews.is_active:
        context.previews.discard()
    else:
        context.cursor.select(Selection())
        context.history_focus.update(selected=None, site=None)


def _can_escape(context: Context) -> bool:
    view = context.history_focus.view
    in_focus = view.selected is not None or view.site is not None
    return context.previews.is_active or has_rows(context) or in_focus


def _force(include: bool | None, context: Context) -> None:
    columns = context.cursor.selection.columns
    assert columns is not None
    context.document.apply_to_family(
        edits.force_columns(context.cursor.open_family, columns, include)
    )


def _tune(context: Context) -> None:
    from intronview.gui.dialogs.tuning import TuningDialog

    context.prompts.show(
        TuningDialog(
            context.document, context.previews, context.jobs, context.prompts, context.theme
        )
    )


ACTIONS: list[Action[Context]] = [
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
        lambda context: _realign(context, context.cursor.selection.columns),
        lambda context: has_cells(context) and _can_realign(context),
        "Ctrl+Shift+R",
    ),
    Action(
        "apply",
        "&Apply",
        lambda context: context.previews.apply(),
        lambda context: context.previews.can_apply,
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
    Action("escape", "&Drop the preview or the selection", _escape, _can_escape, "Esc"),
    Action(
        "refine",
        "Re&fine family",
        lambda context: _refine(context, context.cursor.open_family),
        lambda context: has_alignment(context) and batch.can_start(context),
        "Ctrl+L",
        "auto-fix",
        "Realign the rows of this family in turn, until its score stops rising.",
    ),
    Action(
        "refine all",
        "Refine a&ll",
        _refine,
        batch.can_start,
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
    Action("force in", "Force the columns &in", partial(_force, True), has_cells, "Ctrl+B"),
    Action(
        "force out",
        "Force the columns &out",
        partial(_force, False),
        has_cells,
        "Ctrl+Shift+B",
    ),
    Action("unforce", "Stop forcin&g the columns", partial(_force, None), has_cells),
]
