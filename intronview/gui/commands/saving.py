"""Saving, and leaving a project without losing work."""

from functools import partial
from pathlib import Path

from intronview.core.base.atomic_write import file_stems
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, do_nothing
from intronview.core.project.fitting import history_of
from intronview.core.project.project_file import ENDING, ConflictError, save_project
from intronview.gui.commands.action import Action, has_data
from intronview.gui.commands.exporting import JOB as EXPORT_JOB
from intronview.gui.state.recent import remember, remember_family
from intronview.gui.state.workspace import Workspace
from intronview.gui.toolkit.prompts import Then

_JOB = "save"


def is_writing(workspace: Workspace) -> bool:
    return not workspace.jobs.live().keys().isdisjoint((_JOB, EXPORT_JOB))


def leave_project(workspace: Workspace, then: Then) -> None:
    """Go on only once the changes are saved, or the user has given them up."""
    if is_writing(workspace):

        def stop() -> None:
            workspace.jobs.cancel(_JOB, EXPORT_JOB)
            leave_project(workspace, then)

        workspace.prompts.ask("Files are still being written.", {"Stop writing them": stop}, "Wait")
        return
    if not workspace.document.modified:
        then()
        return
    unsaved = "changes" if workspace.document.edited else "intervals"
    workspace.prompts.ask(
        f"{workspace.document.title} has {unsaved} that are not saved.",
        # More edits can be made while the file is being written.
        {
            "Save…": lambda: save(workspace, lambda: leave_project(workspace, then)),
            "Discard them": then,
        },
    )


def save(workspace: Workspace, then: Then = do_nothing) -> None:
    if workspace.document.path is None:
        save_as(workspace, then)
    else:
        _write(workspace, then, workspace.document.path)


def save_as(workspace: Workspace, then: Then = do_nothing) -> None:
    name = file_stems([workspace.document.title])[0] + ENDING
    kinds = f"intronview projects (*{ENDING})"
    workspace.prompts.new_file("Save the project", name, kinds, partial(_write, workspace, then))


def _write(workspace: Workspace, then: Then, path: Path) -> None:
    document = workspace.document
    if _JOB in workspace.jobs.live():
        # Replacing that save could lose the revision that it is about to give the file.
        workspace.said.emit("The last save is still being written.")
        return
    workspace.previews.keep_scoring()
    state, intervals, logged = document.project, document.intervals, document.stack.logged()
    current, known = workspace.analysis.current_history, workspace.analysis.known
    is_own = document.path is not None and path.resolve() == document.path.resolve()
    revision = document.revision if is_own else None

    def saved(new_revision: str) -> None:
        document.mark_saved(state, intervals, path, new_revision)
        remember(workspace.preferences, [path])
        if family := workspace.cursor.family:
            remember_family(workspace.preferences, path, family.name)
        workspace.said.emit(f"Saved {path}")
        then()

    def failed(error: InputError) -> None:
        kept = "" if isinstance(error, ConflictError) else " Your edits are still here."
        workspace.prompts.ask(f"{error}{kept}", {"Save as…": partial(save_as, workspace, then)})

    def work(progress: Progress) -> str:
        return save_project(logged, path, current or history_of(state, known), revision, progress)

    workspace.jobs.start(_JOB, work, saved, failed, "Saving", cancellable=False)


ACTIONS = [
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
    Action("quit", "&Quit", lambda workspace: workspace.prompts.parent.close(), shortcut="Ctrl+Q"),
]
