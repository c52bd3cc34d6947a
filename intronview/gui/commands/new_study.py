"""Starting a study from annotated genomes."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Protocol

from intronview.core.building.study import Built
from intronview.gui.commands import history, saving
from intronview.gui.commands.action import Action
from intronview.gui.dialogs.new_study import NewStudyDialog
from intronview.gui.state.messages import Notice
from intronview.gui.state.scroller import Scroller
from intronview.gui.toolkit.theme import Theme


class Context(history.Context, saving.Context, Protocol):
    scroller: Scroller
    theme: Theme


def new_study(context: Context, paths: Sequence[Path] = ()) -> None:
    def finished() -> None:
        assert dialog.built is not None
        saving.confirm_leaving(context, partial(_show, context, dialog.built))

    dialog = NewStudyDialog(context.jobs, context.prompts, context.theme, paths)
    context.prompts.show(dialog, finished)


def _show(context: Context, built: Built) -> None:
    context.document.open(built.project, unsaved=True)
    if built.history is not None:
        context.analysis.keep(built.history)
    with_introns = (f for f in built.project.families if any(row.introns for row in f.rows))
    if (family := next(with_introns, None)) is not None:
        context.cursor.show_family(family.name)
        context.scroller.show_introns()
    details = [*built.warnings, *built.groups.details()]
    context.messages.post(Notice(built.groups.describe(), details))


ACTIONS: list[Action[Context]] = [
    Action(
        "new study",
        "&New study from genomes…",
        new_study,
        shortcut="Ctrl+N",
        tip="From annotations, genomes and ortholog groups to aligned families and a fitted tree.",
    )
]
