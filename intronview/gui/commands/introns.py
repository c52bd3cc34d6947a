"""Selecting introns, moving them within gaps, correcting them, and marking them as unknown."""

from functools import partial
from typing import Protocol

from intronview.core.base.errors import InputError
from intronview.core.data import edits
from intronview.core.data.coordinates import (
    column_of,
    residue_of,
    site_at,
)
from intronview.core.data.unknown_marks import mark_rows_unknown, mark_unknown
from intronview.gui.commands.action import (
    Action,
    alignment_action,
    has_cells,
    has_family,
    has_intron,
    has_rows,
)
from intronview.gui.state.cursor import Cursor, Selection
from intronview.gui.state.document import Document
from intronview.gui.state.scene import SceneModel
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.prompts import Prompts


class Context(Protocol):
    document: Document
    cursor: Cursor
    scene_model: SceneModel
    viewport: Viewport
    prompts: Prompts


def _move_in_gap(by: int, context: Context) -> None:
    (row, *_), _, offset = context.cursor.selection
    assert offset is not None
    family = edits.move_within_gap(context.cursor.open_family, row, offset, by)
    context.document.apply_to_family(family)
    _select_intron(context, row, offset)


def _select_intron(context: Context, row: int, offset: int | None) -> None:
    site = context.cursor.open_family.rows[row].site_of(offset)
    if site is not None:
        column = column_of(site)
        context.cursor.select(Selection((row,), range(column, column + 1), offset))
        context.viewport.bring_into_view(row, column)


def _correct(context: Context, old: int | None, new: int | None) -> None:
    index = context.cursor.selection.rows[0]
    context.document.apply_to_family(
        edits.correct_intron(context.cursor.open_family, index, old, new)
    )
    _select_intron(context, index, new)


def _shift_intron(by: int | None, context: Context) -> None:
    """With None, remove it."""
    offset = context.cursor.selection.offset
    assert offset is not None
    _correct(context, offset, None if by is None else offset + by)


def _add_intron(context: Context) -> None:
    rows, columns = context.cursor.cells
    row, column = context.cursor.open_family.rows[rows[0]], columns.start
    if not row.has_residue(column):
        raise InputError(
            "a gap cannot hold a new intron", "Select the residue that it lies in or before."
        )
    here = row.offset_at(site_at(column))
    residue = f"{chr(row.text[column])}{residue_of(here) + 1}"
    places = (f"just before {residue}", "after its first nucleotide", "after its second")
    options = [f"Phase {n}: {place} (offset {here + n:,})" for n, place in enumerate(places)]
    context.prompts.choose(
        f"The new intron of {row.name}:",
        options,
        lambda phase: _correct(context, None, here + phase),
    )


def _mark(unknown: bool, context: Context) -> None:
    """The selected intron, or else the selected cells or rows."""
    family = context.cursor.open_family
    rows, columns, offset = context.cursor.selection
    if offset is None:
        marked = mark_rows_unknown(family, rows, columns, unknown)
    else:
        marked = mark_unknown(family, rows[0], offset, unknown)
    if marked is family:
        raise InputError("this is unknown already" if unknown else "nothing here is marked")
    context.document.apply_to_family(marked)


def _can_mark(context: Context) -> bool:
    return has_cells(context) or (has_rows(context) and not context.cursor.selection.columns)


def _next_intron(direction: int, context: Context) -> None:
    rows, columns, _ = context.cursor.selection
    index, site = rows[0] if rows else 0, context.cursor.site
    here = (
        site if site is not None else site_at(columns.start) - 0.5 if columns else -direction * 1e12
    )
    introns = context.cursor.open_family.rows[index].placed_introns()[::direction]
    offset = next((offset for offset, site in introns if direction * (site - here) > 0), None)
    if offset is None:
        raise InputError("this row has no further intron that way")
    context.cursor.go_to(index, offset=offset)


ACTIONS: list[Action[Context]] = [
    alignment_action(
        "next intron", "Next &intron in the row", partial(_next_intron, 1), has_family, "I"
    ),
    alignment_action(
        "previous intron",
        "Previous intron in the row",
        partial(_next_intron, -1),
        has_family,
        "Shift+I",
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
    alignment_action("mark unknown", "Mark as &unknown", partial(_mark, True), _can_mark, "M"),
    alignment_action("mark known", "Mark as &known", partial(_mark, False), _can_mark, "Shift+M"),
]
