"""A whole simulated study, with the truth behind it."""

from typing import Any, NamedTuple

import numpy as np

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.data.tree import MAX_TIPS, Tree
from intronview.core.project.project import Project
from intronview.core.simulation.example import example_model, example_tree
from intronview.core.simulation.simulate import (
    random_model,
    simulate_families,
    simulate_table,
    yule_harding_tree,
)

_USUAL_FAMILIES = 40


class Simulation(NamedTuple):
    project: Project
    truth: dict[str, Any]


def simulate(
    tree: Tree | int | None = None,
    families: int | None = None,
    sites: int | None = None,
    unknown_share: float = 0.0,
    seed: int = 1,
) -> Simulation:
    """Simulate families with planted faults, or an intron table with a known history.

    Args:
        tree: A species tree, or the number of tips of a random one. By default the example's.
        families: How many to make; 40 by default.
        sites: Make a table instead, from so many sites. Those without any intron are left out.
        unknown_share: The share of a table's cells, from 0 to 1, that are unknown.
        seed: The same seed gives the same data.

    Returns the `project`, and the `truth`: the `faults` planted in the families, or the true
    introns, gains and losses of the `nodes` behind a table.

    >>> project, truth = simulate(tree=6, sites=500)
    >>> len(project.table.species), len(truth["nodes"])
    (6, 11)
    """
    if families is not None and sites is not None:
        raise InputError("families and a table cannot both be simulated", "Ask for one of them.")
    rng = np.random.default_rng(checks.whole_number(seed, "the seed", 0))
    if tree is None:
        tree = example_tree()
    elif not isinstance(tree, Tree):
        tree = yule_harding_tree(checks.whole_number(tree, "the tips", 2, MAX_TIPS), rng)
    tree = tree.with_labels()
    truth: dict[str, Any] = {"simulated": True, "seed": seed}
    if sites is None:
        count = _USUAL_FAMILIES if families is None else families
        count = checks.whole_number(count, "the number of families", 1)
        planted = simulate_families(tree, example_model(tree), count, rng)
        truth["faults"] = [fault._asdict() for fault in planted.faults]
        return Simulation(Project("Simulated", planted.families, tree, simulated=True), truth)
    sites = checks.whole_number(sites, "the number of sites", 1)
    unknown_share = checks.share(unknown_share, "the unknown share")
    made = simulate_table(tree, random_model(tree, rng), sites, rng, unknown_share)
    counts = zip(tree.names, *(part.tolist() for part in made[1:]), strict=True)
    keys = ("name", "introns", "gains", "losses")
    truth["nodes"] = [dict(zip(keys, node, strict=True)) for node in counts]
    return Simulation(Project("Simulated", (), tree, made.table, simulated=True), truth)
