"""Selecting introns, moving them within gaps, and correcting them."""

from functools import partial

from intronview.core.base.errors import InputError
from intronview.core.data import edits
from intronview.gui.commands.action import (
    Action,
    alignment_action,
    has_cells,
    has_family,
    has_intron,
)
from intronview.gui.state.cursor import Selection
from intronview.gui.state.workspace import Workspace


def _move_in_gap(by: int, workspace: Workspace) -> None:
    (row, *_), _, offset = workspace.cursor.selection
    assert offset is not None
    family = edits.move_within_gap(workspace.family, row, offset, by)
    workspace.document.apply_to_family(
        f"Move an intron of {family.rows[row].name} within its gap", family
    )
    _select_intron(workspace, row, offset)


def _select_intron(workspace: Workspace, row: int, offset: int | None) -> None:
    site = workspace.family.rows[row].site_of(offset)
    if site is not None:
        workspace.cursor.select(Selection((row,), range(site // 3, site // 3 + 1), offset))
        workspace.viewport.bring_into_view(row, site // 3)


def _correct(workspace: Workspace, old: int | None, new: int | None) -> None:
    index = workspace.cursor.selection.rows[0]
    name = edits.name_correction(workspace.family.rows[index].name, old, new)
    workspace.document.apply_to_family(
        name, edits.correct_intron(workspace.family, index, old, new)
    )
    _select_intron(workspace, index, new)


def _shift_intron(by: int | None, workspace: Workspace) -> None:
    """With None, remove it."""
    offset = workspace.cursor.selection.offset
    assert offset is not None
    _correct(workspace, offset, None if by is None else offset + by)


def _add_intron(workspace: Workspace) -> None:
    rows, columns = workspace.cursor.cells
    row, column = workspace.family.rows[rows[0]], columns.start
    if not row.has_residue(column):
        raise InputError(
            "a gap cannot hold a new intron", "Select the residue that it lies in or before."
        )
    here = row.offset_at(3 * column)
    residue = f"{chr(row.text[column])}{here // 3 + 1}"
    places = (f"just before {residue}", "after its first nucleotide", "after its second")
    options = [f"Phase {n}: {place} (offset {here + n:,})" for n, place in enumerate(places)]
    workspace.prompts.choose(
        f"The new intron of {row.name}:",
        options,
        lambda phase: _correct(workspace, None, here + phase),
    )


def _next_intron(direction: int, workspace: Workspace) -> None:
    rows, columns, _ = workspace.cursor.selection
    index, site = rows[0] if rows else 0, workspace.cursor.site
    here = site if site is not None else 3 * columns.start - 0.5 if columns else -direction * 1e12
    introns = workspace.family.rows[index].placed_introns()[::direction]
    offset = next((offset for offset, site in introns if direction * (site - here) > 0), None)
    if offset is None:
        raise InputError("this row has no further intron that way")
    workspace.cursor.go_to(index, offset=offset)


ACTIONS = [
    alignment_action("next intron", "Select the &next", partial(_next_intron, 1), has_family, "I"),
    alignment_action(
        "previous intron", "Select the &previous", partial(_next_intron, -1), has_family, "Shift+I"
    ),
    alignment_action(
        "intron left",
        "Move &left within its gap",
        partial(_move_in_gap, -1),
        has_intron,
        "Alt+Left",
    ),
    alignment_action(
        "intron right",
        "Move &right within its gap",
        partial(_move_in_gap, 1),
        has_intron,
        "Alt+Right",
    ),
    alignment_action(
        "intron earlier",
        "Correct: 1 nt &earlier",
        partial(_shift_intron, -1),
        has_intron,
        ",; Alt+Shift+Left",
    ),
    alignment_action(
        "intron later",
        "Correct: 1 nt la&ter",
        partial(_shift_intron, 1),
        has_intron,
        ".; Alt+Shift+Right",
    ),
    Action("add intron", "Correct: &add…", _add_intron, has_cells, "Ctrl+I"),
    alignment_action(
        "remove intron", "Correct: re&move", partial(_shift_intron, None), has_intron, "Shift+Del"
    ),
]
