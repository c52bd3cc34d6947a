"""The fit, and the shape of the tree."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from intronview.core.base.phrases import listed
from intronview.core.base.progress import available_cores
from intronview.core.data.tree import Tree
from intronview.core.history.bootstrap import add_intervals
from intronview.gui.commands.action import Action, has_data, has_history, has_tree
from intronview.gui.dialogs.fitting import IntervalsDialog, ModelDialog
from intronview.gui.dialogs.matching import MatchingDialog
from intronview.gui.state.analysis import INTERVALS_JOB
from intronview.gui.state.workspace import Notice, Workspace


def offer_matching(workspace: Workspace) -> None:
    """Speak up where species have no tip. Tips without a species are only pruned."""
    project = workspace.project
    if project.tree is not None and (strays := project.species_without_tip):
        text = f"Not in the tree, and left out of the fit: {listed(strays)}."
        workspace.noticed.emit(
            Notice(
                text,
                offers={"Match…": partial(_match, workspace)},
                holds=lambda now: now.species_without_tip == strays,
            )
        )
        if len(project.matched_tips) < len(project.tree.tips) and not project.tip_species:
            _match(workspace)


def _match(workspace: Workspace) -> None:
    def apply() -> None:
        if (pairs := dialog.pairs()) != workspace.project.tip_species:
            workspace.document.apply(
                "Match tips to species", replace(workspace.project, tip_species=pairs)
            )

    if has_tree(workspace):
        dialog = MatchingDialog(workspace.prompts.parent, workspace.project)
        workspace.prompts.show(dialog, apply)


def _choose_model(workspace: Workspace) -> None:
    def apply() -> None:
        if (project := dialog.applied_to(workspace.project)) != workspace.project:
            workspace.document.apply("Change the model of the fit", project)

    dialog = ModelDialog(workspace.prompts.parent, workspace.project)
    workspace.prompts.show(dialog, apply)


def _make_intervals(workspace: Workspace) -> None:
    analysis = workspace.analysis

    def start() -> None:
        if history := analysis.history:
            work = partial(add_intervals, history, *dialog.request(), available_cores())
            workspace.jobs.start(
                INTERVALS_JOB, work, analysis.add_intervals, title="Making intervals"
            )

    assert analysis.history is not None
    dialog = IntervalsDialog(workspace.prompts.parent, analysis.history)
    workspace.prompts.show(dialog, start)


def _has_node(workspace: Workspace) -> bool:
    return has_history(workspace) and workspace.focus.node is not None


def _has_branch(workspace: Workspace) -> bool:
    return _has_node(workspace) and workspace.focus.node != 0


def _has_clade(workspace: Workspace) -> bool:
    history = workspace.analysis.history
    return _has_branch(workspace) and bool(
        history and history.tree.children[workspace.focus.node or 0]
    )


def _reshape(name: str, change: Callable[[Tree, int], Tree], workspace: Workspace) -> None:
    """On the whole tree: the fitted one may have lost tips."""
    project, selected = workspace.project, workspace.focus.view.selected
    assert project.tree is not None
    node = project.tree.node(selected) if selected in project.tree.labels and selected else 0
    if (tree := change(project.tree, node)) != project.tree:
        workspace.document.apply(name.format(selected), replace(project, tree=tree))


def _name_node(workspace: Workspace) -> None:
    old = workspace.focus.view.selected or ""

    def rename(text: str) -> None:
        project, name = workspace.project, " ".join(text.split())
        assert project.tree is not None
        if name and name != old:
            pairs = dict(project.tip_species)
            if old in project.matched_tips:
                pairs[name] = project.matched_tips[old]
                pairs.pop(old, None)
            tree = project.tree.with_labels().renamed(project.tree.node(old), name)
            renamed = replace(project, tree=tree, tip_species=tuple(pairs.items()))
            workspace.document.apply(f"Rename the node {old} to {name}", renamed)
            collapsed = {name if each == old else each for each in workspace.focus.view.collapsed}
            workspace.focus.update(selected=name, collapsed=frozenset(collapsed))

    workspace.prompts.text("The node's name:", old, rename)


def toggle_clade(workspace: Workspace) -> None:
    view = workspace.focus.view
    if _has_clade(workspace):
        workspace.focus.update(collapsed=frozenset(view.collapsed) ^ {view.selected})


def _is_collapsed(workspace: Workspace) -> bool:
    return workspace.focus.view.selected in workspace.focus.view.collapsed


ACTIONS = [
    Action(
        "model",
        "&Model…",
        _choose_model,
        has_data,
        tip="Likelihood or parsimony, and classes of rates.",
    ),
    Action(
        "intervals",
        "95% &intervals…",
        _make_intervals,
        has_history,
        "Ctrl+U",
        tip="Refit simulated or resampled data, to see how sure each number is.",
    ),
    Action("match", "Match &tips to species…", _match, lambda w: has_tree(w) and has_data(w)),
    Action(
        "collapse", "&Collapse the clade", toggle_clade, _has_clade, "Ctrl+J", checked=_is_collapsed
    ),
    Action(
        "expand",
        "&Expand all clades",
        lambda w: w.focus.update(collapsed=()),
        lambda w: bool(w.focus.view.collapsed),
    ),
    Action("name node", "&Name the node…", _name_node, _has_node, "Shift+F2"),
    Action(
        "root on branch",
        "Root on the &branch",
        partial(_reshape, "Root the tree above {}", Tree.rerooted),
        _has_branch,
    ),
    Action(
        "root at node",
        "&Root at the node",
        partial(
            _reshape, "Root the tree at {}", lambda tree, node: tree.rerooted(node, on_branch=False)
        ),
        _has_clade,
    ),
    Action(
        "ladderise",
        "&Ladderise",
        partial(_reshape, "Ladderise the tree", lambda tree, _: tree.ladderised()),
        has_tree,
    ),
]
