"""Ordering, naming and excluding rows and families."""

from functools import partial

from intronview.core.align.scoring import score_family
from intronview.core.data import edits
from intronview.core.data.family import Family
from intronview.gui.commands.action import (
    Action,
    alignment_action,
    has_alignment,
    has_family,
    has_rows,
    has_tree,
)
from intronview.gui.state.workspace import Workspace


def _move_rows(by: int, workspace: Workspace) -> None:
    order = list(range(len(workspace.family.rows)))
    chosen = workspace.cursor.selection.rows
    if min(chosen) + by >= 0 and max(chosen) + by < len(order):
        for row in sorted(chosen, reverse=by > 0):
            order[row], order[row + by] = order[row + by], order[row]
        name = f"Move {workspace.cursor.row_names} {'down' if by > 0 else 'up'}"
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
        name = f"Set the species of {workspace.cursor.row_names} to {species or 'none'}"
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
    name = f"{'Exclude' if exclude else 'Include'} {workspace.cursor.row_names}"
    workspace.document.apply_to_family(name, family)


def toggle_family(workspace: Workspace, family: Family | None = None) -> None:
    family = family or workspace.family
    name = "Include the family" if family.excluded else "Exclude the family"
    workspace.document.apply_to_family(name, family.with_marks(excluded=not family.excluded))


ACTIONS = [
    alignment_action("rows up", "Move &up", partial(_move_rows, -1), has_rows, "Ctrl+Up"),
    alignment_action("rows down", "Move &down", partial(_move_rows, 1), has_rows, "Ctrl+Down"),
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
]
