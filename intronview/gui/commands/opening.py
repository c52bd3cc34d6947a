"""Opening data, and what the user is told about it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtWidgets import QFileDialog

from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress
from intronview.core.building.planning import holds_genomes
from intronview.core.data.tree import Tree
from intronview.core.formats.domains.detect import is_domain_file
from intronview.core.genes.annotation_file import only_annotations
from intronview.core.project import recovery
from intronview.core.project.database import Stored
from intronview.core.project.gene_trees import with_any_tree
from intronview.core.project.loading import Loaded, load, read_tree
from intronview.core.simulation.showcase import example_with_genomes
from intronview.gui.commands import building, gene_trees, history, new_study, structures
from intronview.gui.commands.action import Action, has_data
from intronview.gui.commands.saving import confirm_leaving
from intronview.gui.state.messages import Notice
from intronview.gui.state.recent import last_family, remember

JOB = "open"

Loader = Callable[[Progress], Loaded]


class Context(
    building.Context, gene_trees.Context, new_study.Context, structures.Context, Protocol
):
    """Opening leads on to other commands, and needs only what they need."""


def open_with(context: Context, loader: Loader, paths: Sequence[Path] = ()) -> None:
    """`paths` are what the loader reads, for the list of recent files."""

    def arrived(loaded: Loaded) -> None:
        project = loaded.project
        if project.tree and not (project.families or project.table) and has_data(context):
            _use_tree(context, project.tree, list(loaded.warnings), project.sources)
        else:
            confirm_leaving(context, partial(_show, context, loaded, paths))

    context.jobs.start(JOB, loader, arrived, title="Opening")


def open_paths(context: Context, paths: Sequence[Path]) -> None:
    """A tree alone goes to the open data, as do annotations and domains. Genomes start a study."""
    if paths and context.document.project.families and all(map(is_domain_file, paths)):
        structures.open_domains(context, paths)
        return
    annotations = only_annotations(paths)
    has_own_rows = has_data(context) and not context.document.project.simulated
    if not (annotations and has_own_rows) and holds_genomes(paths):
        new_study.new_study(context, paths)
    elif annotations:
        building.attach_annotations(context, annotations)
    else:
        open_with(context, partial(load, paths, None), paths)


def open_example(context: Context) -> None:
    open_with(context, lambda _: Loaded(example_with_genomes()))


def _show(context: Context, loaded: Loaded, paths: Sequence[Path]) -> None:
    project = loaded.project if loaded.path else gene_trees.with_rows_sorted(loaded.project)
    if paths:
        remember(context.preferences, paths)
    context.document.open(project, loaded.path, loaded.revision)
    if loaded.history is not None:
        context.analysis.keep(loaded.history)
    if (
        loaded.path
        and (name := last_family(context.preferences, loaded.path)) in project.family_indices
    ):
        context.cursor.show_family(name)
    if project.simulated and loaded.path is None:
        text = (
            "Simulated data, with planted errors. Realign row finds a misaligned intron, and "
            "Mend › Repair all the wrong gene models."
        )
        context.messages.post(Notice(text, is_current=lambda now: now is project))
    details = [f"Skipped {error}" for error in loaded.skipped] + list(loaded.warnings)
    if loaded.skipped:
        text = f"{counted(len(loaded.skipped), 'file')} could not be read. {details[0]}"
        context.messages.post(Notice(text, details))
    else:
        context.messages.warn(gene_trees.offer_rooting(context, details))
    building.offer_next_steps(context, loaded.annotations)
    history.offer_matching(context)


def _use_tree(context: Context, tree: Tree, warnings: list[str], sources: Sequence[str]) -> None:
    before = context.document.project
    project = with_any_tree(before, tree, Path(sources[0]).name, warnings.append)
    project = gene_trees.with_rows_sorted(project, before)
    context.document.apply(replace(project, sources=(*project.sources, *sources)))
    context.messages.warn(gene_trees.offer_rooting(context, warnings))
    history.offer_matching(context)


def _choose_tree(context: Context) -> None:
    def chosen(paths: list[Path]) -> None:
        warnings: list[str] = []
        context.jobs.start(
            JOB,
            lambda _: read_tree(paths[0], warnings.append),
            lambda tree: _use_tree(context, tree, warnings, [str(paths[0])]),
        )

    context.prompts.existing("Open a species tree or a gene tree", chosen)


def _choose(title: str, mode: QFileDialog.FileMode, context: Context) -> None:
    context.prompts.existing(title, partial(open_paths, context), mode)


def offer_recovery(context: Context, otherwise: Callable[[], object]) -> None:
    """Of the newest abandoned work. The rest is offered the next time."""
    found = recovery.find_abandoned()
    if not found:
        otherwise()
        return
    copy = found[0]

    def restore(stored: Stored) -> None:
        path, revision = stored.facts["path"], stored.facts["revision"]
        context.document.open(stored.project, path and Path(path), revision, unsaved=True)
        if stored.history is not None:
            context.analysis.add_intervals(stored.history)
        if context.autosave.is_safe:
            recovery.discard(copy.path)
        context.messages.show_status(f"Recovered, with {counted(len(stored.project.log), 'edit')}.")

    def recover() -> None:
        context.jobs.start(
            JOB,
            lambda _: recovery.recover(copy.path),
            lambda stored: confirm_leaving(context, lambda: restore(stored)),
            title="Recovering",
        )

    def discard() -> None:
        recovery.discard(copy.path)
        offer_recovery(context, otherwise)

    context.prompts.ask(
        f"intronview ended before your changes to {copy.name} were saved.\n\n"
        f"The last edit, on {copy.time:%d %B at %H:%M}:\n{copy.last_edit or 'Make intervals'}",
        {"Recover": recover, "Discard them": discard},
        "Decide later",
        declined=otherwise,
    )


_Mode = QFileDialog.FileMode
ACTIONS: list[Action[Context]] = [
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
        tip="Give the open data a species tree, or a family its gene tree.",
    ),
    Action("example", "Open the simulated e&xample", open_example),
]
