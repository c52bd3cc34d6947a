"""Saving, and leaving a project without losing work."""

from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QSettings

from intronview.core.base.atomic_write import file_stems
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, do_nothing
from intronview.core.project.fitting import history_of
from intronview.core.project.project_file import ENDING, ConflictError, save_project
from intronview.gui.commands.action import Action, has_data
from intronview.gui.commands.exporting import JOB as EXPORT_JOB
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.previews import Previews
from intronview.gui.state.recent import remember, remember_family
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Callback, Prompts

_JOB = "save"


class Context(Protocol):
    document: Document
    cursor: Cursor
    previews: Previews
    analysis: Analysis
    jobs: Jobs
    messages: Messages
    prompts: Prompts
    preferences: QSettings


def is_writing(context: Context) -> bool:
    return not context.jobs.live().keys().isdisjoint((_JOB, EXPORT_JOB))


def confirm_leaving(context: Context, then: Callback) -> None:
    """Go on only once the changes are saved, or the user has given them up."""
    if is_writing(context):

        def stop() -> None:
            context.jobs.cancel(_JOB, EXPORT_JOB)
            confirm_leaving(context, then)

        context.prompts.ask("Files are still being written.", {"Stop writing them": stop}, "Wait")
        return
    if not context.document.modified:
        then()
        return
    unsaved = "changes" if context.document.edited else "intervals"
    context.prompts.ask(
        f"{context.document.title} has {unsaved} that are not saved.",
        # More edits can be made while the file is being written.
        {
            "Save…": lambda: save(context, lambda: confirm_leaving(context, then)),
            "Discard them": then,
        },
    )


def save(context: Context, then: Callback = do_nothing) -> None:
    if context.document.path is None:
        save_as(context, then)
    else:
        _write(context, then, context.document.path)


def save_as(context: Context, then: Callback = do_nothing) -> None:
    name = file_stems([context.document.title])[0] + ENDING
    kinds = f"intronview projects (*{ENDING})"
    context.prompts.new_file("Save the project", name, kinds, partial(_write, context, then))


def _write(context: Context, then: Callback, path: Path) -> None:
    document = context.document
    if _JOB in context.jobs.live():
        # Replacing that save could lose the revision that it is about to give the file.
        context.messages.show_status("The last save is still being written.")
        return
    context.previews.keep_scoring()
    state, intervals = document.project, document.intervals
    current, known = context.analysis.current_history, context.analysis.known
    is_own = document.path is not None and path.resolve() == document.path.resolve()
    revision = document.revision if is_own else None

    def saved(new_revision: str) -> None:
        document.mark_saved(state, intervals, path, new_revision)
        remember(context.preferences, [path])
        if family := context.cursor.family:
            remember_family(context.preferences, path, family.name)
        context.messages.show_status(f"Saved {path}")
        then()

    def failed(error: InputError) -> None:
        kept = "" if isinstance(error, ConflictError) else " Your edits are still here."
        context.prompts.ask(f"{error}{kept}", {"Save as…": partial(save_as, context, then)})

    def work(progress: Progress) -> str:
        history = current or history_of(state, known)
        # The file chooser has asked before it gave the name of an existing file.
        return save_project(state, path, history, revision, progress, overwrite=True)

    context.jobs.start(_JOB, work, saved, failed, "Saving", cancellable=False)


ACTIONS: list[Action[Context]] = [
    Action(
        "save",
        "&Save",
        save,
        has_data,
        "Ctrl+S",
        "content-save-outline",
        "Save everything as one project file.",
    ),
    Action("save as", "Save &as…", save_as, has_data, "Ctrl+Shift+S"),
    Action("quit", "&Quit", lambda context: context.prompts.parent.close(), shortcut="Ctrl+Q"),
]
