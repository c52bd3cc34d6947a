"""The fit, and the shape of the tree."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

from intronview.core.base.phrases import listed
from intronview.core.base.progress import available_cores
from intronview.core.data.gene_tree import required_tree
from intronview.core.data.steps import Step
from intronview.core.data.steps.study import Ladderise, MatchTips, RenameNode, RootTree
from intronview.core.data.tree import Tree
from intronview.core.history.bootstrap import add_intervals
from intronview.core.phylogeny.rooting import root_gene_tree
from intronview.core.project.gene_trees import has_species_tree
from intronview.core.project.robustness import other_rule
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
    if (
        project.tree is not None
        and has_species_tree(project)
        and (strays := project.species_without_tip)
    ):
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
        project, pairs = context.document.project, dialog.pairs()
        if pairs != project.tip_species:
            context.document.apply(project.after(MatchTips(pairs), tip_species=pairs))

    if has_tree(context):
        dialog = MatchingDialog(context.prompts.parent, context.document.project)
        context.prompts.show(dialog, apply)


def _choose_model(context: Context) -> None:
    def apply() -> None:
        context.document.apply(dialog.applied_to(context.document.project))

    dialog = ModelDialog(context.prompts, context.document.project)
    context.prompts.show(dialog, apply)


def _make_intervals(context: Context) -> None:
    analysis = context.analysis

    def start() -> None:
        if history := analysis.shown:
            work = partial(add_intervals, history, *dialog.request(), available_cores())
            context.jobs.start(
                INTERVALS_JOB, work, analysis.add_intervals, title="Making intervals"
            )

    assert analysis.shown is not None
    dialog = IntervalsDialog(context.prompts.parent, analysis.shown)
    context.prompts.show(dialog, start)


def _use_other_rule(context: Context) -> None:
    project = context.document.project
    settings = replace(project.settings, evidence=other_rule(project.settings.evidence))
    context.document.apply(project.with_settings(settings))


def _toggle_ranges(context: Context) -> None:
    robustness = context.analysis.robustness
    robustness.show_ranges(not robustness.wants_ranges)


def _compare_introns(context: Context) -> None:
    from intronview.gui.dialogs.fates import FatesDialog

    history, branch = context.analysis.current_shown, context.history_focus.view.selected
    assert history is not None
    context.prompts.show(
        FatesDialog(context.prompts.parent, context.jobs, context.analysis.subject, history, branch)
    )


def _has_changes(context: Context) -> bool:
    history = context.analysis.current_shown
    return history is not None and any(node.gains is not None for node in history.nodes)


def _has_history(context: Context) -> bool:
    return context.analysis.current_shown is not None


def _has_node(context: Context) -> bool:
    return _has_history(context) and context.history_focus.node is not None


def _has_branch(context: Context) -> bool:
    return _has_node(context) and context.history_focus.node != 0


def _has_clade(context: Context) -> bool:
    history = context.analysis.shown
    return _has_branch(context) and bool(
        history and history.tree.children[context.history_focus.node or 0]
    )


def _on_species_tree(condition: Callable[[Context], bool]) -> Callable[[Context], bool]:
    return lambda context: not context.analysis.gene_method and condition(context)


def _root(on_branch: bool, context: Context) -> None:
    """On the whole tree: the fitted one may have lost tips."""
    tree, selected = context.document.project.tree, context.history_focus.view.selected
    if context.analysis.gene_method and (family := context.analysis.family_with_tree):
        tree = required_tree(family)
        outgroup = tree.leaves(tree.node(selected or ""))
        context.history_focus.update(selected=None)
        context.document.apply_to_family(root_gene_tree(family, outgroup))
        return
    assert tree is not None and selected is not None
    node = tree.node(selected) if selected in tree.labels else 0
    _apply_tree(context, RootTree(selected, on_branch), tree.rerooted(node, on_branch=on_branch))


def _ladderise(context: Context) -> None:
    tree = context.document.project.tree
    assert tree is not None
    _apply_tree(context, Ladderise(), tree.ladderised())


def _apply_tree(context: Context, step: Step, tree: Tree) -> None:
    if tree != context.document.project.tree:
        context.document.apply(context.document.project.after(step, tree=tree))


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
            renamed = project.after(
                RenameNode(old, name), tree=tree, tip_species=tuple(pairs.items())
            )
            context.document.apply(renamed)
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
        tip="Likelihood or parsimony, classes of rates, and known error rates.",
    ),
    Action(
        "other rule",
        "Switch between blocks and &flanks",
        _use_other_rule,
        lambda context: bool(context.document.project.families),
        tip="Choose the sites by the other rule. Undo switches back.",
    ),
    Action(
        "sensitivity",
        "Ranges over other &settings",
        _toggle_ranges,
        _has_history,
        tip="Refit under both rules, with other settings of each and with one and two classes of "
        "loss rates, and show how far each number moves.",
        checked=lambda context: context.analysis.robustness.wants_ranges,
    ),
    Action(
        "compare introns",
        "Compare &gained, lost and kept introns…",
        _compare_introns,
        _has_changes,
        tip="Their phases, lengths and positions on one branch, and whether neighbours are lost "
        "together.",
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
    Action("name node", "&Name the node…", _name_node, _on_species_tree(_has_node), "Shift+F2"),
    Action("root on branch", "Root on the &branch", partial(_root, True), _has_branch),
    Action(
        "root at node", "&Root at the node", partial(_root, False), _on_species_tree(_has_clade)
    ),
    Action("ladderise", "&Ladderise", _ladderise, _on_species_tree(has_tree)),
]
