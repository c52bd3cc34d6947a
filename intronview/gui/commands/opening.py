"""Opening data, and what the user is told about it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress
from intronview.core.data.tree import Tree
from intronview.core.genes.annotation_file import only_annotations
from intronview.core.project import recovery
from intronview.core.project.database import Stored
from intronview.core.project.loading import Loaded, load, read_tree
from intronview.core.simulation.example import example_project
from intronview.gui.commands import building, history
from intronview.gui.commands.action import Action, has_data
from intronview.gui.commands.saving import leave_project
from intronview.gui.state.recent import last_family, remember
from intronview.gui.state.workspace import Notice, Workspace

JOB = "open"

Loader = Callable[[Progress], Loaded]


def open_with(workspace: Workspace, loader: Loader, paths: Sequence[Path] = ()) -> None:
    """`paths` are what the loader reads, for the list of recent files."""

    def arrived(loaded: Loaded) -> None:
        project = loaded.project
        if project.tree and not (project.families or project.table) and has_data(workspace):
            _use_tree(workspace, project.tree, list(loaded.warnings), project.sources)
        else:
            leave_project(workspace, partial(_show, workspace, loaded, paths))

    workspace.jobs.start(JOB, loader, arrived, title="Opening")


def open_paths(workspace: Workspace, paths: Sequence[Path]) -> None:
    """A tree alone goes to the open data, and so do annotations."""
    if annotations := only_annotations(paths):
        building.attach_annotations(workspace, annotations)
        return
    open_with(workspace, partial(load, paths, None), paths)


def open_example(workspace: Workspace) -> None:
    open_with(workspace, lambda _: Loaded(example_project()))


def _show(workspace: Workspace, loaded: Loaded, paths: Sequence[Path]) -> None:
    project = loaded.project
    if paths:
        remember(workspace.preferences, paths)
    workspace.document.open(project, loaded.path, loaded.revision)
    if loaded.history is not None:
        workspace.analysis.keep(loaded.history)
    if (
        loaded.path
        and (name := last_family(workspace.preferences, loaded.path)) in project.family_indices
    ):
        workspace.cursor.show_family(name)
    if project.simulated and loaded.path is None:
        text = "Simulated data, with some introns misaligned on purpose. Press Realign to find one."
        workspace.noticed.emit(Notice(text, holds=lambda now: now is project))
    details = [f"Skipped {error}" for error in loaded.skipped] + list(loaded.warnings)
    if loaded.skipped:
        text = f"{counted(len(loaded.skipped), 'file')} could not be read. {details[0]}"
        workspace.noticed.emit(Notice(text, details))
    else:
        workspace.warn(details)
    building.offer_next_steps(workspace, loaded.annotations)
    history.offer_matching(workspace)


def _use_tree(
    workspace: Workspace, tree: Tree, warnings: list[str], sources: Sequence[str]
) -> None:
    project = workspace.project.with_tree(tree, warnings.append)
    project = replace(project, sources=(*project.sources, *sources))
    workspace.document.apply(f"Use the tree {Path(sources[0]).name}", project)
    workspace.warn(warnings)
    history.offer_matching(workspace)


def _choose_tree(workspace: Workspace) -> None:
    def chosen(paths: list[Path]) -> None:
        warnings: list[str] = []
        workspace.jobs.start(
            JOB,
            lambda _: read_tree(paths[0], warnings.append),
            lambda tree: _use_tree(workspace, tree, warnings, [str(paths[0])]),
        )

    workspace.prompts.existing("Open a species tree", chosen)


def _choose(title: str, mode: QFileDialog.FileMode, workspace: Workspace) -> None:
    workspace.prompts.existing(title, partial(open_paths, workspace), mode)


def offer_recovery(workspace: Workspace, otherwise: Callable[[], object]) -> None:
    """Of the newest abandoned work. The rest is offered the next time."""
    found = recovery.find_abandoned()
    if not found:
        otherwise()
        return
    copy = found[0]

    def restore(stored: Stored) -> None:
        path, revision = stored.facts["path"], stored.facts["revision"]
        workspace.document.open(stored.project, path and Path(path), revision, unsaved=True)
        if stored.history is not None:
            workspace.analysis.add_intervals(stored.history)
        if workspace.safekeeping.is_safe:
            recovery.discard(copy.path)
        workspace.said.emit(f"Recovered, with {counted(len(stored.project.log), 'edit')}.")

    def recover() -> None:
        workspace.jobs.start(
            JOB,
            lambda _: recovery.recover(copy.path),
            lambda stored: leave_project(workspace, lambda: restore(stored)),
            title="Recovering",
        )

    def discard() -> None:
        recovery.discard(copy.path)
        offer_recovery(workspace, otherwise)

    workspace.prompts.ask(
        f"intronview ended before your changes to {copy.name} were saved.\n\n"
        f"The last edit, on {copy.time:%d %B at %H:%M}:\n{copy.last_edit or 'Make intervals'}",
        {"Recover": recover, "Discard them": discard},
        "Decide later",
        declined=otherwise,
    )


_Mode = QFileDialog.FileMode
ACTIONS = [
    Action(
        "open",
        "&Open…",
        partial(_choose, "Open alignments, an archive, a table or a project", _Mode.ExistingFiles),
        shortcut="Ctrl+O",
        icon="folder-open-outline",
        tip="Open alignments, an archive of them, an intron table or a saved project.",
    ),
    Action(
        "open folder",
        "Open &folder…",
        partial(_choose, "Open a folder of alignments", _Mode.Directory),
        shortcut="Ctrl+Shift+O",
    ),
    Action(
        "open tree",
        "Open &tree…",
        _choose_tree,
        has_data,
        "Ctrl+T",
        tip="Give the open data a species tree.",
    ),
    Action("example", "Open the simulated e&xample", open_example),
]
