"""A family's own tree: opening, building, rooting and saving it, and splitting the family by it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from intronview.core.base.atomic_write import file_stems, write_file
from intronview.core.base.errors import Warn
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, available_cores
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import sort_by_gene_tree, tree_of_rows, tree_source
from intronview.core.data.tree import Tree
from intronview.core.exports.gene_trees import gene_tree_newick
from intronview.core.phylogeny.building import QUICK, REPLICATES, build_gene_trees
from intronview.core.phylogeny.rooting import looks_unrooted, root_gene_tree
from intronview.core.phylogeny.tip_matching import UNROOTED, with_gene_tree, without_gene_tree
from intronview.core.project.gene_trees import has_species_tree, split_into_orthologs
from intronview.core.project.loading import read_tree
from intronview.core.project.project import Project
from intronview.gui.commands import batch
from intronview.gui.commands.action import Action, has_family, has_rows
from intronview.gui.dialogs.gene_tree import GeneTreeDialog
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.messages import Notice

_OPEN_JOB = "open"


class Context(batch.Context, Protocol):
    cursor: Cursor


def with_rows_sorted(project: Project, before: Project | None = None) -> Project:
    """By the gene trees that are new since `before`."""
    old = {id(family.tree) for family in before.families} if before else set()
    return project.with_families(
        [sort_by_gene_tree(f) if f.tree and id(f.tree) not in old else f for f in project.families]
    )


def offer_rooting(context: Context, warnings: Sequence[str]) -> list[str]:
    """Put a button to the warning that the open family's tree is unrooted. Returns the others."""
    family = context.cursor.family
    if family is None or (text := f"{family.name}: {UNROOTED}") not in warnings:
        return list(warnings)

    def is_current(project: Project) -> bool:
        tree = project.family(name).tree if name in project.family_indices else None
        return tree is not None and looks_unrooted(tree)

    def root() -> None:
        context.document.apply_to_family(root_gene_tree(context.document.project.family(name)))

    name = family.name
    context.messages.post(Notice(text, (), {"Root at the midpoint": root}, is_current))
    return [warning for warning in warnings if warning != text]


def _open(context: Context) -> None:
    name, warnings = context.cursor.open_family.name, list[str]()

    def use(path: Path, tree: Tree) -> None:
        project = context.document.project
        family = with_gene_tree(project.family(name), tree, path.name, warnings.append)
        project = project.with_family(sort_by_gene_tree(family))
        context.document.apply(replace(project, sources=(*project.sources, str(path))))
        context.messages.warn(offer_rooting(context, warnings))

    def chosen(paths: list[Path]) -> None:
        context.jobs.start(
            _OPEN_JOB,
            lambda _: read_tree(paths[0], warnings.append),
            partial(context.prompts.attempt, use, paths[0]),
        )

    context.prompts.existing(f"Open the gene tree of {name}", chosen)


def _build(context: Context, names: Collection[str], builder: str, replicates: int) -> None:
    def work(project: Project, progress: Progress, warn: Warn) -> list[Family]:
        chosen = [family for family in project.families if family.name in names]
        scoring, jobs = project.settings.scoring, available_cores()
        built = build_gene_trees(chosen, builder, replicates, 1, scoring, jobs, progress, warn)
        by_name = {family.name: family for family in built}
        return [by_name.get(family.name, family) for family in project.families]

    def report() -> None:
        if (family := context.cursor.family) and family.tree and family.name in names:
            context.messages.show_status(f"Gene tree by {tree_source(family)}")

    batch.start(context, "Build a gene tree", "Building the gene tree", work, report=report)


def _build_quickly(context: Context) -> None:
    _build(context, [context.cursor.open_family.name], QUICK, REPLICATES)


def _choose_builder(context: Context) -> None:
    def start() -> None:
        builder, replicates = dialog.builder.currentData(), dialog.replicates.value()
        _build(context, dialog.family_names(), builder, replicates)

    project = context.document.project
    dialog = GeneTreeDialog(context.prompts.parent, project, context.cursor.open_family)
    context.prompts.show(dialog, start)


def _root(on_selection: bool, context: Context) -> None:
    family = context.cursor.open_family
    rows = context.cursor.selection.rows if on_selection else ()
    outgroup = [family.rows[index].name for index in rows]
    context.document.apply_to_family(root_gene_tree(family, outgroup))


def _split(context: Context) -> None:
    before, name, warnings = context.document.project, context.cursor.open_family.name, list[str]()
    project = split_into_orthologs(before, name, warn=warnings.append)
    groups = [
        family.name for family in project.families if family.name not in before.family_indices
    ]
    context.document.apply(project)
    context.cursor.show_family(groups[0])
    text = f"{name} is split into {counted(len(groups), 'ortholog group')}, and is itself excluded."
    context.messages.post_about_edit(" ".join([text, *warnings]), warnings)


def _save(context: Context) -> None:
    family = context.cursor.open_family

    def write(path: Path) -> None:
        write_file(path, gene_tree_newick(family), context.document.project.sources)
        context.messages.show_status(f"Saved {path}")

    name = f"{file_stems([family.name])[0]}.nwk"
    context.prompts.new_file("Save the gene tree", name, "Newick (*.nwk)", write)


def _remove(context: Context) -> None:
    project = context.document.project
    bare = project.with_family(without_gene_tree(context.cursor.open_family))
    context.document.apply(bare if has_species_tree(project) else replace(bare, tree=None))


def has_gene_tree(context: Context) -> bool:
    return has_family(context) and tree_of_rows(context.cursor.open_family) is not None


def _can_build(context: Context) -> bool:
    return has_family(context) and batch.can_start(context)


ACTIONS: list[Action[Context]] = [
    Action(
        "open gene tree",
        "&Open a gene tree…",
        _open,
        has_family,
        tip="Give the open family a tree whose tips are its rows.",
    ),
    Action(
        "quick gene tree",
        "Build a &quick gene tree",
        _build_quickly,
        _can_build,
        "Ctrl+Shift+T",
        tip="A distance tree of the open family, with bootstrap support.",
    ),
    Action(
        "build gene tree",
        "&Build a gene tree with other settings…",
        _choose_builder,
        _can_build,
        tip="With IQ-TREE or FastTree, or for many families.",
    ),
    Action(
        "root on rows",
        "&Root on the selected rows",
        partial(_root, True),
        lambda context: has_gene_tree(context) and has_rows(context),
        tip="Take them for the outgroup. A click on a branch selects its rows.",
    ),
    Action("root at midpoint", "Root at the &midpoint", partial(_root, False), has_gene_tree),
    Action(
        "sort by gene tree",
        "Sort in the order of the &gene tree",
        lambda context: context.document.apply_to_family(
            sort_by_gene_tree(context.cursor.open_family)
        ),
        has_gene_tree,
    ),
    Action(
        "split orthologs",
        "S&plit into ortholog groups",
        _split,
        has_gene_tree,
        tip="Cut the gene tree at its duplications. The groups enter the fit on the species tree.",
    ),
    Action("save gene tree", "Export the &gene tree…", _save, has_gene_tree),
    Action("remove gene tree", "Remo&ve the gene tree", _remove, has_gene_tree),
]
