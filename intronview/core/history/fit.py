"""From an intron table and a tree to a history."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.intron_table import UNKNOWN, IntronTable
from intronview.core.data.settings import BLOCKS, FitOptions
from intronview.core.data.species import match_tips
from intronview.core.data.tree import Tree
from intronview.core.history.cautions import with_cautions
from intronview.core.history.estimates import History, Interval, NodeEstimate
from intronview.core.history.likelihood import Likelihood
from intronview.core.history.model import Model
from intronview.core.history.optimise import (
    ROUGHLY_FLAT,
    Heartbeat,
    Optimum,
    Search,
    add_class,
    starting_models,
)
from intronview.core.history.parsimony import dollo_states
from intronview.core.sites.wording import HOW_TO_KEEP_MORE

_STARTS = 3
_SAME_FIT = 0.02
"""Log-likelihoods closer than this are one optimum, as far as a search can tell."""
_SAME_UNOBSERVED = 1.05
"""Equally good fits agree on the unobserved sites if they are within this factor, and one site."""
_SAME_COUNT, _SAME_SHARE_OF_ERROR = 0.5, 0.25
"""They agree on a node within half an intron, plus this share of its counting error."""
_RARER = 10
_MOST_UNOBSERVED_PER_SITE = 10_000


def fit_history(
    table: IntronTable,
    tree: Tree,
    options: FitOptions | None = None,
    tip_species: Mapping[str, str] | None = None,
    progress: Progress = no_progress,
) -> History:
    """Infer the introns of every node, and the gains and losses of every branch.

    Args:
        table: From `build_table`, or the `table` of a loaded project.
        tree: The species tree. Tips without data are pruned.
        options: The method and its model.
        tip_species: The species of those tips that are not named after theirs.
        progress: Called with (done, total).

    >>> project = example_project()
    >>> history = fit_history(build_table(project.families), project.tree, FitOptions("dollo"))
    >>> history.node("Scer").losses > history.node("Hsap").losses
    True
    """
    checks.instance(table, IntronTable, "the table")
    checks.instance(tree, Tree, "the tree")
    checks.optional(options, FitOptions, "the options")
    return fit_prepared(prepare(table, tree, options or FitOptions(), tip_species or {}), progress)


def fit_prepared(history: History, progress: Progress) -> History:
    """Add the estimates to what `prepare` gave."""
    if history.options.method == "dollo":
        return replace(history, nodes=_dollo_nodes(history))
    return _fit_likelihood(history, progress)


def prepare(
    table: IntronTable,
    tree: Tree,
    options: FitOptions,
    tip_species: Mapping[str, str],
    with_paralogs: Callable[[], Collection[str]] = tuple,
    evidence: str = BLOCKS,
) -> History:
    """A history without estimates: the tree and the table cut down to what they share.

    `with_paralogs` gives the species that are unknown for having several rows in their families.
    `evidence` is the rule that chose the sites.
    """
    matched = match_tips(tree.tip_names, table.species, tip_species)
    placed = set(matched.values())
    strays = [name for name in table.species if name not in placed]
    if len(matched) < 2:
        raise InputError(
            f"fewer than two of the tree's tips ({listed(list(tree.tip_names))}) are among the "
            f"species of the data ({listed(list(table.species))})",
            "Name the tips as the /organism= tags or the table's rows are named.",
        )
    shared = table.of_species(list(matched.values()))
    if not shared.site_count:
        raise InputError(
            "there are no intron sites to fit",
            f"Check that the rows have intron tags; or {HOW_TO_KEEP_MORE[evidence]}.",
        )
    if table.coding_length is not None and table.coding_length < shared.site_count:
        raise InputError(
            f"{table.coding_length:,} coding nucleotides cannot hold {shared.site_count:,} sites",
            "Give the length of all the aligned regions behind the table together, or none.",
        )
    observed = (shared.states() != UNKNOWN).any(axis=1)
    blank = {
        tip: name for (tip, name), seen in zip(matched.items(), observed, strict=True) if not seen
    }
    bare = [tip for tip in tree.tip_names if tip not in matched]
    notes = _pruning_notes(bare, blank, with_paralogs() if blank else ())
    matched = {tip: name for tip, name in matched.items() if tip not in blank}
    if len(matched) < 2:
        raise InputError(
            "only one species has any data",
            "Give the others intron tags, and leave one row for each species in a family.",
        )
    if options.error_rates and options.method == "dollo":
        notes.append("The error rates are not used: parsimony takes the table for true.")
    if strays:
        notes.append(f"Left out of the fit, having no tip in the tree: {listed(strays)}.")
    if dropped := table.site_count - shared.site_count:
        notes.append(f"Dropped: {counted(dropped, 'site')} without an intron in these species.")
    if not observed.all():
        shared = shared.of_species(list(matched.values()))
    return History(tree.with_labels().pruned(matched), shared, options, (), tuple(notes))


def _pruning_notes(
    bare: list[str], blank: Mapping[str, str], with_paralogs: Collection[str]
) -> list[str]:
    """`blank` has the tips whose species is in the table, but unknown at every site."""
    reasons = {
        "having no data: {}.": bare,
        "having several genes (paralogs) in their families: {}. Choose one ortholog for each, or "
        "exclude the other rows.": [tip for tip, name in blank.items() if name in with_paralogs],
        "their introns being unknown at every site: {}.": [
            tip for tip, name in blank.items() if name not in with_paralogs
        ],
    }
    return [
        f"Pruned from the tree, {reason.format(listed(tips))}"
        for reason, tips in reasons.items()
        if tips
    ]


def _dollo_nodes(history: History) -> tuple[NodeEstimate, ...]:
    states = dollo_states(history.tree, history.table.states())
    introns, gains, losses = (part.sum(axis=1).tolist() for part in states)
    gains[0] = losses[0] = None
    return tuple(map(NodeEstimate, history.tree.names, introns, gains, losses))


def _fit_likelihood(history: History, progress: Progress) -> History:
    tree, options = history.tree, history.options
    likelihood = Likelihood(tree, history.table.states(), options.correction, shown=history.shown)
    added = ["loss"] * (options.loss_classes - 1) + ["gain"] * (options.gain_classes - 1)

    def heartbeat(stage: int) -> Heartbeat:
        return lambda: progress(stage, _STARTS + len(added))

    searches = [Search(likelihood, start) for start in starting_models(len(tree), _STARTS)]
    optima = [search.climb(heartbeat(stage), ROUGHLY_FLAT) for stage, search in enumerate(searches)]
    leader, search = max(
        zip(optima, searches, strict=True), key=lambda pair: pair[0].expected.log_likelihood
    )
    best = plain = search.climb(heartbeat(_STARTS - 1))
    lowest = plain.expected.log_likelihood - _SAME_FIT
    rivals = [
        plain,
        *(
            found
            for found in optima
            if found is not leader and found.expected.log_likelihood > lowest
        ),
    ]
    for stage, kind in enumerate(added, _STARTS):
        best = add_class(likelihood, best, kind, heartbeat(stage))
    bounded = _is_bounded(likelihood, best)
    unobserved = [rival.expected.unobserved for rival in rivals]
    history = replace(
        history,
        nodes=_estimates(tree, best, rivals, history.sites),
        model=best.model,
        log_likelihood=best.expected.log_likelihood,
        plain_log_likelihood=plain.expected.log_likelihood,
        unobserved_sites=best.expected.unobserved,
        unobserved_bounded=bounded,
        unobserved_determined=bounded and max(unobserved) < _SAME_UNOBSERVED * min(unobserved) + 1,
        converged=best.converged,
        starts_agree=len(rivals) == len(optima),
    )
    return with_cautions(history)


def _estimates(
    tree: Tree, best: Optimum, rivals: list[Optimum], sites: int
) -> tuple[NodeEstimate, ...]:
    found = best.expected
    # Differences that are small beside counting error come from where each search stopped.
    tolerance = _SAME_COUNT + _SAME_SHARE_OF_ERROR * np.sqrt(found.introns + found.losses)
    values = [
        [rival.expected.introns, rival.expected.gains, rival.expected.losses] for rival in rivals
    ]
    steady_introns, steady_gains, steady_losses = np.ptp(values, axis=0) < tolerance
    steady_changes = steady_gains & steady_losses
    nodes = [
        NodeEstimate(name, introns, gains, losses, None, None, None, None, steady, steady_branch)
        for name, introns, gains, losses, steady, steady_branch in zip(
            tree.names,
            found.introns.tolist(),
            found.gains.tolist(),
            found.losses.tolist(),
            steady_introns.tolist(),
            steady_changes.tolist(),
            strict=True,
        )
    ]
    nodes[0] = replace(nodes[0], gains=None, losses=None)
    if len(tree.children[0]) == 2:
        span = _root_range(tree, best.model, sites + found.unobserved)
        nodes[0] = replace(nodes[0], introns=None, introns_range=span, introns_determined=False)
        for child in tree.children[0]:
            nodes[child] = replace(nodes[child], gains=None, losses=None, changes_determined=False)
    return tuple(nodes)


def _root_range(tree: Tree, model: Model, all_sites: float) -> Interval:
    """Every root in this range gives its two children the same joint distribution."""
    left, right = tree.children[0]
    prior = np.array([1 - model.root, model.root])
    steps = model.transitions
    joint = np.einsum(
        "k,r,kra,krb->ab", model.class_weights, prior, steps[:, left], steps[:, right]
    )
    first, second = joint[1].sum(), joint[:, 1].sum()
    covariance = max(joint[1, 1] - first * second, 0)
    low = covariance / (covariance + joint[0].sum() * joint[:, 0].sum())
    high = first * second / (first * second + covariance)
    return float(all_sites * low), float(all_sites * high)


def _is_bounded(likelihood: Likelihood, optimum: Optimum) -> bool:
    """Whether ten times as many sites, each gaining a tenth as often, would fit worse."""
    model, found = optimum.model, optimum.expected
    rarer = likelihood.evaluate(
        replace(model, root=model.root / _RARER, gains=model.gains / _RARER)
    )
    worse = rarer.log_likelihood < found.log_likelihood - _SAME_FIT
    return worse and found.unobserved < _MOST_UNOBSERVED_PER_SITE * likelihood.sites
