"""95% intervals, from refitting simulated tables or resampled families."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from intronview.core.base import checks
from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, map_on_threads, no_progress
from intronview.core.data.tree import Tree
from intronview.core.history.cautions import with_cautions
from intronview.core.history.estimates import History, Interval, Resampling
from intronview.core.history.likelihood import Likelihood
from intronview.core.history.model import Model
from intronview.core.history.optimise import ROUGHLY_FLAT, loosened, maximise
from intronview.core.history.parsimony import dollo_states

KINDS = ("simulation", "families")

Draw = Callable[[np.random.Generator], Array]


def add_intervals(
    history: History,
    replicates: int = 1000,
    seed: int = 1,
    kind: str = "simulation",
    jobs: int = 1,
    progress: Progress = no_progress,
) -> History:
    """The history with 95% intervals: the 2.5% and 97.5% points of refitted replicates.

    Args:
        history: From `fit_project` or `fit_history`.
        replicates: How many tables to refit.
        seed: The same seed gives the same intervals.
        kind: "simulation" draws tables from the fitted model, with its error rates; "families"
            resamples the families.
        jobs: Cores to use. They do not alter the result.
        progress: Called with (done, total).

    >>> history = add_intervals(fit_project(example_project()), replicates=3)
    >>> low, high = history.node("Scer").losses_ci
    >>> 0 < low <= high
    True
    """
    checks.instance(history, History, "the history")
    replicates = checks.whole_number(replicates, "the number of replicates", 0)
    seed, jobs = checks.whole_number(seed, "the seed", 0), checks.whole_number(jobs, "jobs", 0)
    if replicates < 2 or kind not in KINDS:
        raise InputError(
            f"intervals cannot be made from {replicates} replicates by {kind} with seed {seed}",
            f"Ask for at least 2, by {' or '.join(KINDS)}, with a seed of 0 or more.",
        )
    draw = _simulator(history) if kind == "simulation" else _family_sampler(history)

    def refit(replicate: int, heartbeat: Progress) -> Array:
        states = draw(np.random.default_rng([seed, replicate]))
        if history.model is None:
            return np.array([part.sum(axis=1) for part in dollo_states(history.tree, states)])
        likelihood = Likelihood(
            history.tree, states, history.options.correction, shown=history.shown
        )
        start = loosened(history.model)
        found = maximise(likelihood, start, lambda: heartbeat(0, 1), ROUGHLY_FLAT).expected
        return np.array([found.introns, found.gains, found.losses])

    samples = map_on_threads(refit, range(replicates), jobs, progress)
    low, high = np.percentile(samples, [2.5, 97.5], axis=0).tolist()

    def interval(estimate: float | None, quantity: int, node: int) -> Interval | None:
        return None if estimate is None else (low[quantity][node], high[quantity][node])

    nodes = tuple(
        replace(
            node,
            introns_ci=interval(node.introns, 0, index),
            gains_ci=interval(node.gains, 1, index),
            losses_ci=interval(node.losses, 2, index),
        )
        for index, node in enumerate(history.nodes)
    )
    return with_cautions(
        replace(history, nodes=nodes, resampling=Resampling(kind, replicates, seed))
    )


def draw_like(
    tree: Tree, model: Model, states: Array, rng: np.random.Generator, shown: Array | None = None
) -> Array:
    """[tip, site]: as many observed sites as `states` has, with the same unknown cells."""
    from intronview.core.history.sampling_kernel import draw_sites

    rows = np.full(len(tree), -1)
    rows[list(tree.tips)] = np.arange(len(tree.tips))
    like = np.ascontiguousarray(states.T)
    # An error is one more step at the end of a tip's branch.
    steps = model.transitions if shown is None else model.transitions @ shown
    drawn = draw_sites(np.array(tree.parents), rows, steps, model.priors, like, rng)
    return np.ascontiguousarray(drawn.T)


def _simulator(history: History) -> Draw:
    model, states = history.model, history.table.states()
    if model is None:
        raise InputError(
            "parsimony has no model to simulate from", "Resample families, or fit by likelihood."
        )
    return lambda rng: draw_like(history.tree, model, states, rng, history.shown)


def _family_sampler(history: History) -> Draw:
    names, owners = np.unique([name for name, _ in history.table.origins], return_inverse=True)
    if len(names) < 2:
        raise InputError(
            "resampling needs sites from at least two families",
            "Open the alignments or a table with #MAP lines, or make intervals by simulation.",
        )
    states = history.table.states()

    def draw(rng: np.random.Generator) -> Array:
        copies = np.bincount(rng.integers(len(names), size=len(names)), minlength=len(names))
        return states.repeat(copies[owners], axis=1)

    return draw
