"""Undo, and edits by hand to gaps, rows and introns."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QGuiApplication

from intronview.core import edits
from intronview.core.align.scoring import score_family
from intronview.core.errors import InputError
from intronview.core.exports.cleaning import excerpt
from intronview.core.family import Family
from intronview.core.formats import fasta
from intronview.core.words import counted, listed
from intronview.gui.commands.action import (
    Action,
    has_alignment,
    has_cells,
    has_family,
    has_intron,
    has_rows,
    has_tree,
)
from intronview.gui.cursor import Selection
from intronview.gui.workspace import Workspace


def _travel(steps: int, workspace: Workspace) -> None:
    stack = workspace.document.stack
    step = stack.next_undo if steps < 0 else stack.next_redo
    workspace.document.go_to(stack.position + steps)
    workspace.said.emit(f"{'Undone' if steps < 0 else 'Redone'}: {step.name if step else ''}")


def _row_names(workspace: Workspace) -> str:
    rows = workspace.cursor.selection.rows
    names = [workspace.family.rows[row].name for row in rows[:3]]
    return listed(names) if len(rows) < 3 else counted(len(rows), "row")


def _cells(workspace: Workspace) -> tuple[tuple[int, ...], range]:
    rows, columns, _ = workspace.cursor.selection
    return rows, columns or range(workspace.family.width)


def _finish_move(workspace: Workspace, name: str, family: Family, by: int) -> None:
    """Apply it, and let the selection follow its residues."""
    rows, columns = _cells(workspace)
    workspace.document.apply_to_family(name, family)
    columns = edits.shifted(columns, by, family.width)
    workspace.cursor.select(Selection(rows, columns))
    workspace.viewport.bring_into_view(None, columns.start)


def _insert_gap(workspace: Workspace) -> None:
    rows, columns = _cells(workspace)
    name = f"Insert a gap at column {columns.start + 1} in {_row_names(workspace)}"
    _finish_move(workspace, name, edits.insert_gaps(workspace.family, rows, columns.start), 1)


def _remove_gap(side: int, workspace: Workspace) -> None:
    rows, columns = _cells(workspace)
    column = columns.start + side
    if column >= 0:
        name = f"Remove the gap at column {column + 1} in {_row_names(workspace)}"
        _finish_move(workspace, name, edits.remove_gap(workspace.family, rows, column), side)


def _slide(by: int, workspace: Workspace) -> None:
    rows, columns = _cells(workspace)
    family, moved = edits.slide(workspace.family, rows, columns, by)
    if not moved:
        raise InputError("there are no residues here with room to move that way")
    name = (
        f"Slide columns {columns.start + 1}–{columns.stop} of {_row_names(workspace)} by {moved:+}"
    )
    _finish_move(workspace, name, family, moved)


def _remove_empty_columns(workspace: Workspace) -> None:
    old = workspace.family
    new = edits.remove_empty_columns(workspace.family)
    workspace.document.apply_to_family("Remove empty columns", new)
    workspace.said.emit(f"Removed {counted(old.width - new.width, 'empty column')}.")


def _move_rows(by: int, workspace: Workspace) -> None:
    order = list(range(len(workspace.family.rows)))
    chosen = workspace.cursor.selection.rows
    if min(chosen) + by >= 0 and max(chosen) + by < len(order):
        for row in sorted(chosen, reverse=by > 0):
            order[row], order[row + by] = order[row + by], order[row]
        name = f"Move {_row_names(workspace)} {'down' if by > 0 else 'up'}"
        workspace.document.apply_to_family(name, edits.reorder_rows(workspace.family, order))
        workspace.viewport.bring_into_view(chosen[0] + by, None)


def _sort_rows(by: str, workspace: Workspace) -> None:
    family, project = workspace.family, workspace.project
    keys: list[str] | list[float]
    if by == "name":
        keys = [row.name.casefold() for row in family.rows]
    elif by == "score":
        scores = score_family(family, project.settings.scoring).rows
        keys = [float("inf") if score is None else -score for score in scores]
    else:
        places = {name: float(place) for place, name in enumerate(project.species)}
        keys = [places.get(row.taxon, len(places)) for row in family.rows]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    workspace.document.apply_to_family(f"Sort the rows by {by}", edits.reorder_rows(family, order))


def _rename_row(workspace: Workspace) -> None:
    index = workspace.cursor.selection.rows[0]
    old = workspace.family.rows[index].name

    def rename(name: str) -> None:
        family = edits.rename_row(workspace.family, index, name)
        workspace.document.apply_to_family(f"Rename {old} to {family.rows[index].name}", family)

    workspace.prompts.text("The row's new name:", old, rename)


def _set_species(workspace: Workspace) -> None:
    rows, project = workspace.cursor.selection.rows, workspace.project
    known = dict.fromkeys(
        [*project.species[:2000], *(project.tree.tip_names if project.tree else ())]
    )

    def assign(species: str) -> None:
        name = f"Set the species of {_row_names(workspace)} to {species or 'none'}"
        workspace.document.apply_to_family(name, edits.set_species(workspace.family, rows, species))

    present = workspace.family.rows[rows[0]].species or ""
    workspace.prompts.text("The species of the selected rows:", present, assign, list(known))


def _row_is_excluded(workspace: Workspace) -> bool:
    return (
        has_rows(workspace) and workspace.family.rows[workspace.cursor.selection.rows[0]].excluded
    )


def toggle_rows(workspace: Workspace) -> None:
    exclude = not _row_is_excluded(workspace)
    family = edits.exclude_rows(workspace.family, workspace.cursor.selection.rows, exclude)
    name = f"{'Exclude' if exclude else 'Include'} {_row_names(workspace)}"
    workspace.document.apply_to_family(name, family)


def toggle_family(workspace: Workspace, family: Family | None = None) -> None:
    family = family or workspace.family
    name = "Include the family" if family.excluded else "Exclude the family"
    workspace.document.apply_to_family(name, family.with_marks(excluded=not family.excluded))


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
    rows, columns = _cells(workspace)
    row = workspace.family.rows[rows[0]]
    here = row.offset_at(3 * columns.start)
    question = (
        "Coding nucleotides before the new intron.\n"
        f"At the selected column, phases 0, 1 and 2 are {here}, {here + 1} and {here + 2}."
    )
    limits = range(1, max(3 * row.residue_count, 1) + 1)
    workspace.prompts.number(question, here, limits, partial(_correct, workspace, None))


def _next_intron(direction: int, workspace: Workspace) -> None:
    rows, columns, _ = workspace.cursor.selection
    index, site = rows[0] if rows else 0, workspace.cursor.site
    here = site if site is not None else 3 * columns.start - 0.5 if columns else -direction * 1e12
    introns = workspace.family.rows[index].placed_introns()[::direction]
    offset = next((offset for offset, site in introns if direction * (site - here) > 0), None)
    if offset is None:
        raise InputError("this row has no further intron that way")
    workspace.cursor.go_to(index, offset=offset)


def _copy(workspace: Workspace) -> None:
    rows, columns = _cells(workspace)
    QGuiApplication.clipboard().setText(
        fasta.write(excerpt(workspace.family, sorted(rows), columns)).decode()
    )
    workspace.said.emit(f"Copied {_row_names(workspace)} as tagged FASTA.")


def _select_all(workspace: Workspace) -> None:
    workspace.cursor.select(Selection(tuple(range(len(workspace.family.rows)))))


def _local(
    key: str,
    text: str,
    run: Callable[[Workspace], object],
    enabled: Callable[[Workspace], bool],
    shortcut: str,
) -> Action:
    return Action(key, text, run, enabled, shortcut, in_alignment=True)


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
    _local("copy", "&Copy as FASTA", _copy, has_rows, "Ctrl+C"),
    _local("select all", "Select &all", _select_all, has_family, "Ctrl+A"),
    _local("insert gap", "&Insert a gap", _insert_gap, has_cells, "Space"),
    _local(
        "remove gap",
        "Remove the gap to the &left",
        partial(_remove_gap, -1),
        has_cells,
        "Backspace",
    ),
    _local("delete gap", "Remove the &selected gap", partial(_remove_gap, 0), has_cells, "Del"),
    _local("slide left", "Slide l&eft", partial(_slide, -1), has_cells, "Ctrl+Left"),
    _local("slide right", "Slide ri&ght", partial(_slide, 1), has_cells, "Ctrl+Right"),
    Action("empty columns", "Remove e&mpty columns", _remove_empty_columns, has_alignment),
    _local("rows up", "Move &up", partial(_move_rows, -1), has_rows, "Ctrl+Up"),
    _local("rows down", "Move &down", partial(_move_rows, 1), has_rows, "Ctrl+Down"),
    Action("sort by name", "Sort by &name", partial(_sort_rows, "name"), has_family),
    Action(
        "sort by tree",
        "Sort in the order of the &tree",
        partial(_sort_rows, "the tree"),
        lambda w: has_family(w) and has_tree(w),
    ),
    Action("sort by score", "Sort by s&core", partial(_sort_rows, "score"), has_alignment),
    Action("rename row", "&Rename…", _rename_row, has_rows, "F2"),
    Action("species", "Set the &species…", _set_species, has_rows),
    Action(
        "exclude rows",
        "E&xclude the selected rows",
        toggle_rows,
        has_rows,
        "Ctrl+K",
        checked=_row_is_excluded,
    ),
    Action(
        "exclude family",
        "Exclude the &family",
        toggle_family,
        has_family,
        "Ctrl+Shift+K",
        checked=lambda w: has_family(w) and w.family.excluded,
    ),
    _local("next intron", "Select the &next", partial(_next_intron, 1), has_family, "I"),
    _local(
        "previous intron", "Select the &previous", partial(_next_intron, -1), has_family, "Shift+I"
    ),
    _local(
        "intron left",
        "Move &left within its gap",
        partial(_move_in_gap, -1),
        has_intron,
        "Alt+Left",
    ),
    _local(
        "intron right",
        "Move &right within its gap",
        partial(_move_in_gap, 1),
        has_intron,
        "Alt+Right",
    ),
    _local(
        "intron earlier",
        "Correct: 1 nt &earlier",
        partial(_shift_intron, -1),
        has_intron,
        "Alt+Shift+Left",
    ),
    _local(
        "intron later",
        "Correct: 1 nt la&ter",
        partial(_shift_intron, 1),
        has_intron,
        "Alt+Shift+Right",
    ),
    Action("add intron", "Correct: &add…", _add_intron, has_cells, "Ctrl+I"),
    _local(
        "remove intron", "Correct: re&move", partial(_shift_intron, None), has_intron, "Shift+Del"
    ),
]
