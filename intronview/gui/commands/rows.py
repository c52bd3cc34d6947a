"""Ordering, naming and excluding rows and families."""

from functools import partial
from typing import Protocol

from intronview.core.align.scoring import score_family
from intronview.core.data import edits
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import sort_by_gene_tree
from intronview.core.project.gene_trees import has_species_tree
from intronview.gui.commands.action import (
    Action,
    alignment_action,
    has_alignment,
    has_family,
    has_rows,
    has_tree,
)
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.prompts import Prompts


class Context(Protocol):
    document: Document
    cursor: Cursor
    viewport: Viewport
    prompts: Prompts


def _move_rows(by: int, context: Context) -> None:
    family, rows = context.cursor.open_family, context.cursor.selection.rows
    if (moved := edits.move_rows(family, rows, by)) is not family:
        context.document.apply_to_family(moved)
        context.viewport.bring_into_view(rows[0] + by, None)


def _sort_rows(by: str, context: Context) -> None:
    family, project = context.cursor.open_family, context.document.project
    keys: list[str] | list[float]
    if by == "the tree" and not has_species_tree(project):
        context.document.apply_to_family(sort_by_gene_tree(family))
        return
    if by == "name":
        keys = [row.name.casefold() for row in family.rows]
    elif by == "score":
        scores = score_family(family, project.settings.scoring).rows
        keys = [float("inf") if score is None else -score for score in scores]
    else:
        places = {name: float(place) for place, name in enumerate(project.species)}
        keys = [places.get(row.taxon, len(places)) for row in family.rows]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    context.document.apply_to_family(edits.reorder_rows(family, order, by))


def _rename_row(context: Context) -> None:
    index = context.cursor.selection.rows[0]
    old = context.cursor.open_family.rows[index].name

    def rename(name: str) -> None:
        family = edits.rename_row(context.cursor.open_family, index, name)
        context.document.apply_to_family(family)

    context.prompts.text("The row's new name:", old, rename)


def _set_species(context: Context) -> None:
    rows, project = context.cursor.selection.rows, context.document.project
    known = dict.fromkeys(
        [*project.species[:2000], *(project.tree.tip_names if project.tree else ())]
    )

    def assign(species: str) -> None:
        context.document.apply_to_family(
            edits.set_species(context.cursor.open_family, rows, species)
        )

    present = context.cursor.open_family.rows[rows[0]].species or ""
    context.prompts.text("The species of the selected rows:", present, assign, list(known))


def _row_is_excluded(context: Context) -> bool:
    return (
        has_rows(context)
        and context.cursor.open_family.rows[context.cursor.selection.rows[0]].excluded
    )


def toggle_rows(context: Context) -> None:
    exclude = not _row_is_excluded(context)
    family = edits.exclude_rows(context.cursor.open_family, context.cursor.selection.rows, exclude)
    context.document.apply_to_family(family)


def toggle_family(document: Document, family: Family) -> None:
    document.apply_to_family(edits.exclude_family(family, not family.excluded))


ACTIONS: list[Action[Context]] = [
    alignment_action("rows up", "Move the rows up", partial(_move_rows, -1), has_rows, "Ctrl+Up"),
    alignment_action(
        "rows down", "Move the rows down", partial(_move_rows, 1), has_rows, "Ctrl+Down"
    ),
    Action("sort by name", "Sort by &name", partial(_sort_rows, "name"), has_family),
    Action(
        "sort by tree",
        "Sort in the order of the &tree",
        partial(_sort_rows, "the tree"),
        lambda context: (
            has_family(context)
            and (has_tree(context) or context.cursor.open_family.tree is not None)
        ),
    ),
    Action("sort by score", "Sort by s&core", partial(_sort_rows, "score"), has_alignment),
    Action("rename row", "Rename the row…", _rename_row, has_rows, "F2"),
    Action("species", "Set the species…", _set_species, has_rows),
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
        lambda context: toggle_family(context.document, context.cursor.open_family),
        has_family,
        "Ctrl+Shift+K",
        checked=lambda context: has_family(context) and context.cursor.open_family.excluded,
    ),
]
