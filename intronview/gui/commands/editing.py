"""Undo, copying, and edits by hand to the gaps."""

from functools import partial

from PySide6.QtGui import QGuiApplication

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted, span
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
from intronview.gui.state.cursor import Selection
from intronview.gui.state.workspace import Workspace


def _travel(steps: int, workspace: Workspace) -> None:
    stack = workspace.document.stack
    step = stack.next_undo if steps < 0 else stack.next_redo
    workspace.document.go_to(stack.position + steps)
    workspace.said.emit(f"{'Undone' if steps < 0 else 'Redone'}: {step.name if step else ''}")


def _job_to_stop(workspace: Workspace) -> str:
    return next((key for key, job in workspace.jobs.titled().items() if job.cancellable), "")


def _finish_move(workspace: Workspace, name: str, family: Family, by: int) -> None:
    """Apply it, and let the selection follow its residues."""
    rows, columns = workspace.cursor.cells
    workspace.document.apply_to_family(name, family)
    columns = edits.shifted(columns, by, family.width)
    workspace.cursor.select(Selection(rows, columns))
    workspace.viewport.bring_into_view(None, columns.start)


def _insert_gap(workspace: Workspace) -> None:
    rows, columns = workspace.cursor.cells
    name = f"Insert a gap at column {columns.start + 1} in {workspace.cursor.row_names}"
    _finish_move(workspace, name, edits.insert_gaps(workspace.family, rows, columns.start), 1)


def _remove_gap(side: int, workspace: Workspace) -> None:
    rows, columns = workspace.cursor.cells
    column = columns.start + side
    if column >= 0:
        name = f"Remove the gap at column {column + 1} in {workspace.cursor.row_names}"
        _finish_move(workspace, name, edits.remove_gap(workspace.family, rows, column), side)


def _slide(by: int, workspace: Workspace) -> None:
    rows, columns = workspace.cursor.cells
    family, moved = edits.slide(workspace.family, rows, columns, by)
    if not moved:
        raise InputError("there are no residues here with room to move that way")
    name = f"Slide {span(columns)} of {workspace.cursor.row_names} by {moved:+}"
    _finish_move(workspace, name, family, moved)


def _remove_empty_columns(workspace: Workspace) -> None:
    old = workspace.family
    new = edits.remove_empty_columns(workspace.family)
    workspace.document.apply_to_family("Remove empty columns", new)
    workspace.said.emit(f"Removed {counted(old.width - new.width, 'empty column')}.")


def _copy(workspace: Workspace) -> None:
    rows, columns = workspace.cursor.cells
    QGuiApplication.clipboard().setText(
        fasta.write(excerpt(workspace.family, sorted(rows), columns)).decode()
    )
    workspace.said.emit(f"Copied {workspace.cursor.row_names} as tagged FASTA.")


def _select_all(workspace: Workspace) -> None:
    workspace.cursor.select(Selection(tuple(range(len(workspace.family.rows)))))


ACTIONS = [
    Action(
        "undo",
        "&Undo",
        partial(_travel, -1),
        lambda w: bool(w.document.stack.next_undo),
        "Ctrl+Z",
        "undo",
    ),
    Action(
        "redo",
        "&Redo",
        partial(_travel, 1),
        lambda w: bool(w.document.stack.next_redo),
        "Ctrl+Shift+Z; Ctrl+Y",
        "redo",
    ),
    Action(
        "stop",
        "Cancel the running &work",
        lambda w: w.jobs.stop(_job_to_stop(w)),
        lambda w: bool(_job_to_stop(w)),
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
