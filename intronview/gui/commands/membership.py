"""Pasting, deleting and hiding rows, and renaming a family."""

from functools import partial
from typing import Protocol

from PySide6.QtGui import QGuiApplication

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress
from intronview.core.curation.membership import (
    add_rows,
    delete_rows,
    has_columns_of,
    hide_rows,
    read_pasted,
    rename_family,
    show_all_rows,
)
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.species import assign_species
from intronview.gui.commands.action import Action, alignment_action, has_family, has_rows
from intronview.gui.state.cursor import Cursor, Selection
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Prompts

_JOB = "paste"


class Context(Protocol):
    document: Document
    cursor: Cursor
    jobs: Jobs
    messages: Messages
    prompts: Prompts


def _paste(context: Context) -> None:
    family, project = context.cursor.open_family, context.document.project
    text = QGuiApplication.clipboard().text()
    warnings: list[str] = []

    def align(progress: Progress) -> Family:
        pasted = read_pasted(text, warnings.append)
        if project.tree is not None:
            (pasted,) = assign_species([pasted], project.tree.tip_names, warnings.append)
        keep_columns = has_columns_of(pasted, family)
        grown = add_rows(family, pasted.rows, project.settings.scoring, progress, keep_columns)
        warnings.extend(_remarks(family, pasted.rows, grown.rows[len(family.rows) :]))
        if keep_columns:
            warnings.append("Not realigned: the pasted rows have this family's width.")
        return grown

    def finish(grown: Family) -> None:
        if not any(other is family for other in context.document.project.families):
            problem = f"{family.name} changed while the rows were being aligned"
            context.prompts.error(InputError(problem, "Paste them again."))
            return
        context.document.apply_to_family(grown)
        if context.cursor.family is grown:
            context.cursor.go_to(len(family.rows))
            context.cursor.select(Selection(tuple(range(len(family.rows), len(grown.rows)))))
        if warnings:
            context.messages.post_about_edit(" ".join(warnings[:4]), warnings)

    context.jobs.start(_JOB, align, finish, title="Aligning the pasted rows")


def _remarks(family: Family, pasted: tuple[Row, ...], added: tuple[Row, ...]) -> list[str]:
    """On what the user may not expect of the new rows."""
    present = {row.taxon for row in family.included_rows}
    remarks = {
        "Renamed, as the name was taken": [
            new.name for old, new in zip(pasted, added, strict=True) if new.name != old.name
        ],
        "Introns unknown, for lack of a tag": [row.name for row in added if row.introns is None],
        "Now with several rows": list(dict.fromkeys(r.taxon for r in added if r.taxon in present)),
    }
    return [f"{remark}: {listed(names, 3)}." for remark, names in remarks.items() if names]


def _selected_in_view(cursor: Cursor) -> list[int]:
    """Whole columns take in the hidden rows, which must not be deleted unseen."""
    return [row for row in cursor.selection.rows if row not in cursor.hidden]


def _delete(context: Context) -> None:
    family = context.cursor.open_family
    names = [family.rows[row].name for row in _selected_in_view(context.cursor)]
    context.document.apply_to_family(delete_rows(family, names))
    context.cursor.select(Selection())


def _hide(selected: bool, context: Context) -> None:
    """The selected rows, or else the others."""
    cursor, document = context.cursor, context.document
    family, chosen = cursor.open_family, set(_selected_in_view(cursor))
    names = [
        row.name
        for index, row in enumerate(family.rows)
        if (index in chosen) == selected and index not in cursor.hidden
    ]
    document.apply(hide_rows(document.project, family.name, names))
    cursor.put_back_hidden()
    hidden = counted(len(cursor.hidden), "row")
    context.messages.show_status(f"{hidden} hidden. Hidden rows still count; excluded ones do not.")


def _has_hidden(context: Context) -> bool:
    family = context.cursor.family
    return family is not None and bool(context.document.project.hidden_in(family.name))


def show_hidden(document: Document, cursor: Cursor) -> None:
    document.apply(show_all_rows(document.project, cursor.open_family.name))
    cursor.put_back_hidden()


def _rename_family(context: Context) -> None:
    old, document = context.cursor.open_family.name, context.document
    context.prompts.text(
        "The family's new name:",
        old,
        lambda new: document.apply(rename_family(document.project, old, new)),
    )


ACTIONS: list[Action[Context]] = [
    Action(
        "paste",
        "&Paste rows",
        _paste,
        lambda context: has_family(context) and _JOB not in context.jobs.live(),
        "Ctrl+V",
        tip="Align the proteins on the clipboard into this family.",
    ),
    Action("delete rows", "De&lete the selected rows", _delete, has_rows, "Ctrl+Del"),
    alignment_action("hide rows", "&Hide the selected rows", partial(_hide, True), has_rows, "H"),
    alignment_action(
        "hide others", "Hide the &other rows", partial(_hide, False), has_rows, "Shift+H"
    ),
    Action(
        "show rows",
        "Show &all rows",
        lambda context: show_hidden(context.document, context.cursor),
        _has_hidden,
        "Ctrl+Shift+H",
    ),
    Action("rename family", "Rena&me the family…", _rename_family, has_family, "Ctrl+F2"),
]
