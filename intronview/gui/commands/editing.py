"""Undo, copying, and edits by hand to the gaps."""

from functools import partial
from typing import Protocol

from PySide6.QtGui import QGuiApplication

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted
from intronview.core.data import edits
from intronview.core.data.family import Family
from intronview.core.exports.cleaning import excerpt
from intronview.core.formats import fasta
from intronview.gui.commands.action import (
    Action,
    alignment_action,
    has_alignment,
    has_cells,
    has_family,
    has_rows,
)
from intronview.gui.state.cursor import Cursor, Selection
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.scene import SceneModel
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.jobs import Jobs


class Context(Protocol):
    document: Document
    cursor: Cursor
    scene_model: SceneModel
    viewport: Viewport
    jobs: Jobs
    messages: Messages


def _undo_or_redo(steps: int, context: Context) -> None:
    stack = context.document.stack
    step = stack.next_undo if steps < 0 else stack.next_redo
    context.document.go_to(stack.position + steps)
    context.messages.show_status(
        f"{'Undone' if steps < 0 else 'Redone'}: {step.name if step else ''}"
    )


def _job_to_stop(context: Context) -> str:
    return next((key for key, job in context.jobs.titled().items() if job.cancellable), "")


def _finish_move(context: Context, family: Family, by: int) -> None:
    """Apply it, and let the selection follow its residues."""
    rows, columns = context.cursor.cells
    context.document.apply_to_family(family)
    columns = edits.shifted(columns, by, family.width)
    context.cursor.select(Selection(rows, columns))
    context.viewport.bring_into_view(None, columns.start)


def _insert_gap(context: Context) -> None:
    rows, columns = context.cursor.cells
    _finish_move(context, edits.insert_gaps(context.cursor.open_family, rows, columns.start), 1)


def _remove_gap(side: int, context: Context) -> None:
    rows, columns = context.cursor.cells
    column = columns.start + side
    if column >= 0:
        _finish_move(context, edits.remove_gap(context.cursor.open_family, rows, column), side)


def _slide(by: int, context: Context) -> None:
    rows, columns = context.cursor.cells
    family, moved = edits.slide(context.cursor.open_family, rows, columns, by)
    if not moved:
        raise InputError("there are no residues here with room to move that way")
    _finish_move(context, family, moved)


def _remove_empty_columns(context: Context) -> None:
    old = context.cursor.open_family
    new = edits.remove_empty_columns(context.cursor.open_family)
    context.document.apply_to_family(new)
    context.messages.show_status(f"Removed {counted(old.width - new.width, 'empty column')}.")


def _copy(context: Context) -> None:
    rows, columns = context.cursor.cells
    QGuiApplication.clipboard().setText(
        fasta.write(excerpt(context.cursor.open_family, sorted(rows), columns)).decode()
    )
    context.messages.show_status(f"Copied {context.cursor.row_names} as tagged FASTA.")


def _select_all(context: Context) -> None:
    context.cursor.select(Selection(tuple(range(len(context.cursor.open_family.rows)))))


ACTIONS: list[Action[Context]] = [
    Action(
        "undo",
        "&Undo",
        partial(_undo_or_redo, -1),
        lambda context: bool(context.document.stack.next_undo),
        "Ctrl+Z",
        "undo",
    ),
    Action(
        "redo",
        "&Redo",
        partial(_undo_or_redo, 1),
        lambda context: bool(context.document.stack.next_redo),
        "Ctrl+Shift+Z; Ctrl+Y",
        "redo",
    ),
    Action(
        "stop",
        "Cancel the running &work",
        lambda context: context.jobs.stop(_job_to_stop(context)),
        lambda context: bool(_job_to_stop(context)),
        "Ctrl+.",
    ),
    alignment_action("copy", "&Copy as FASTA", _copy, has_rows, "Ctrl+C"),
    alignment_action("select all", "Select &all", _select_all, has_family, "Ctrl+A"),
    alignment_action("insert gap", "&Insert a gap", _insert_gap, has_cells, "Space"),
    alignment_action(
        "remove gap",
        "Remove the gap to the &left",
        partial(_remove_gap, -1),
        has_cells,
        "Backspace",
    ),
    alignment_action(
        "delete gap", "Remove the &selected gap", partial(_remove_gap, 0), has_cells, "Del"
    ),
    alignment_action("slide left", "Slide l&eft", partial(_slide, -1), has_cells, "Ctrl+Left"),
    alignment_action("slide right", "Slide ri&ght", partial(_slide, 1), has_cells, "Ctrl+Right"),
    Action("empty columns", "Remove e&mpty columns", _remove_empty_columns, has_alignment),
]
