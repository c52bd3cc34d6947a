"""The fit, and the shape of the tree."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

from intronview.core.base.phrases import listed
from intronview.core.base.progress import available_cores
from intronview.core.data.tree import Tree
from intronview.core.history.bootstrap import add_intervals
from intronview.gui.commands.action import Action, has_data, has_tree
from intronview.gui.dialogs.fitting import IntervalsDialog, ModelDialog
from intronview.gui.dialogs.matching import MatchingDialog
from intronview.gui.state.analysis import INTERVALS_JOB, Analysis
from intronview.gui.state.document import Document
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.messages import Messages, Notice
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Prompts


class Context(Protocol):
    document: Document
    analysis: Analysis
    history_focus: HistoryFocus
    jobs: Jobs
    messages: Messages
    prompts: Prompts


def offer_matching(context: Context) -> None:
    """Speak up where species have no tip. Tips without a species are only pruned."""
    project = context.document.project
    if project.tree is not None and (strays := project.species_without_tip):
        text = f"Not in the tree, and left out of the fit: {listed(strays)}."
        context.messages.post(
            Notice(
                text,
                buttons={"Match…": partial(_match, context)},
                is_current=lambda now: now.species_without_tip == strays,
            )
        )
        if len(project.matched_tips) < len(project.tree.tips) and not project.tip_species:
            _match(context)


def _match(context: Context) -> None:
    def apply() -> None:
        if (pairs := dialog.pairs()) != context.document.project.tip_species:
            context.document.apply(
                "Match tips to species", replace(context.document.project, tip_species=pairs)
            )

    if has_tree(context):
        dialog = MatchingDialog(context.prompts.parent, context.document.project)
        context.prompts.show(dialog, apply)


def _choose_model(context: Context) -> None:
    def apply() -> None:
        if (project := dialog.applied_to(context.document.project)) != context.document.project:
            context.document.apply("Change the model of the fit", project)

    dialog = ModelDialog(context.prompts.parent, context.document.project)
    context.prompts.show(dialog, apply)


def _make_intervals(context: Context) -> None:
    analysis = context.analysis

    def start() -> None:
        if history := analysis.history:
            work = partial(add_intervals, history, *dialog.request(), available_cores())
            context.jobs.start(
                INTERVALS_JOB, work, analysis.add_intervals, title="Making intervals"
            )

    assert analysis.history is not None
    dialog = IntervalsDialog(context.prompts.parent, analysis.history)
    context.prompts.show(dialog, start)


def _has_history(context: Context) -> bool:
    return context.analysis.current_history is not None


def _has_node(context: Context) -> bool:
    return _has_history(context) and context.history_focus.node is not None


def _has_branch(context: Context) -> bool:
    return _has_node(context) and context.history_focus.node != 0


def _has_clade(context: Context) -> bool:
    history = context.analysis.history
    return _has_branch(context) and bool(
        history and history.tree.children[context.history_focus.node or 0]
    )


def _reshape(name: str, change: Callable[[Tree, int], Tree], context: Context) -> None:
    """On the whole tree: the fitted one may have lost tips."""
    project, selected = context.document.project, context.history_focus.view.selected
    assert project.tree is not None
    node = project.tree.node(selected) if selected in project.tree.labels and selected else 0
    if (tree := change(project.tree, node)) != project.tree:
        context.document.apply(name.format(selected), replace(project, tree=tree))


def _name_node(context: Context) -> None:
    old = context.history_focus.view.selected or ""

    def rename(text: str) -> None:
        project, name = context.document.project, " ".join(text.split())
        assert project.tree is not None
        if name and name != old:
            pairs = dict(project.tip_species)
            if old in project.matched_tips:
                pairs[name] = project.matched_tips[old]
                pairs.pop(old, None)
            tree = project.tree.with_labels().renamed(project.tree.node(old), name)
            renamed = replace(project, tree=tree, tip_species=tuple(pairs.items()))
            context.document.apply(f"Rename the node {old} to {name}", renamed)
            collapsed = {
                name if each == old else each for each in context.history_focus.view.collapsed
            }
            context.history_focus.update(selected=name, collapsed=frozenset(collapsed))

    context.prompts.text("The node's name:", old, rename)


def _toggle_clade(context: Context) -> None:
    view = context.history_focus.view
    context.history_focus.update(collapsed=frozenset(view.collapsed) ^ {view.selected})


def _is_collapsed(context: Context) -> bool:
    return context.history_focus.view.selected in context.history_focus.view.collapsed


ACTIONS: list[Action[Context]] = [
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
        _has_history,
        "Ctrl+U",
        tip="Refit simulated or resampled data, to see how sure each number is.",
    ),
    Action(
        "match",
        "Match &tips to species…",
        _match,
        lambda context: has_tree(context) and has_data(context),
    ),
    Action(
        "collapse",
        "&Collapse the clade",
        _toggle_clade,
        _has_clade,
        "Ctrl+J",
        checked=_is_collapsed,
    ),
    Action(
        "expand",
        "&Expand all clades",
        lambda context: context.history_focus.update(collapsed=()),
        lambda context: bool(context.history_focus.view.collapsed),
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
