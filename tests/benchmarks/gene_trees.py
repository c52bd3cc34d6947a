"""The share of the true splits of simulated trees that each method finds, and of plant_ubc's."""

import time
from dataclasses import replace

import numpy as np

from intronview.core import Row, load
from intronview.core.base.progress import no_progress
from intronview.core.phylogeny.external import PROGRAMS, installed_programs, tree_by
from intronview.core.phylogeny.quick_tree import distance_tree, distances, letter_table, splits
from intronview.core.simulation.simulate import _evolve_letters, yule_harding_tree
from tests.benchmarks.common import DATA
from tests.support.slow_trees import slow_joining

FAMILIES, TIPS = 20, 60
MEAN_BRANCHES = (0.015, 0.06, 0.15)
SEED = 2
"""The method was chosen on families from another seed."""


def plain_joining(rows):
    letters = letter_table(rows)
    both = (letters[:, None] < 20) & (letters < 20)
    differing = ((letters[:, None] != letters) & both).sum(axis=2) / np.maximum(both.sum(axis=2), 1)
    return slow_joining(differing, weighted=False)


def own(shape, shortened):
    def method(rows):
        names = [row.name for row in rows]
        tree = distance_tree(distances(letter_table(rows), shape=shape), names, shortened)
        return set(splits(tree, names).values())

    return method


def outside(key):
    return lambda rows: set(
        splits(tree_by(key, rows, 0, 1, no_progress).tree, [row.name for row in rows]).values()
    )


def simulated(mean_branch, rng):
    """240 columns, a quarter of them in quick, gappy loops. The rates are far from a clock."""
    tree = yule_harding_tree(TIPS, rng)
    lengths = rng.exponential(mean_branch, len(tree)) * rng.lognormal(0, 0.5, len(tree))
    tree = replace(tree, lengths=tuple(lengths.tolist()))
    letters = _evolve_letters(tree, np.arange(240) % 80 < 20, rng)
    return [Row(tree.names[tip], letters[tip].tobytes()) for tip in tree.tips], tree


def share_found(method, rows, tree, least_support=0):
    sides = splits(tree, [row.name for row in rows])
    true = {side for node, side in sides.items() if (tree.support(node) or 0) >= least_support}
    return len(true & method(rows)) / len(true)


def run(folder):
    methods = {
        "neighbour joining, share of differences": plain_joining,
        "BIONJ, one rate": own(None, False),
        "BIONJ, gamma rates": own(1.0, False),
        "quick tree: the same, then interchanges": own(1.0, True),
    }
    if "fasttree" in installed_programs():
        methods[PROGRAMS["fasttree"].title] = outside("fasttree")
    rng = np.random.default_rng(SEED)
    cases = {f"{mean}": [simulated(mean, rng) for _ in range(FAMILIES)] for mean in MEAN_BRANCHES}
    if (ubc := DATA / "plant_ubc").exists():
        (family,) = load(ubc / "family.fasta", ubc / "HOG0008435.iqtree.tree").project.families
        rows = [row for row in family.rows if row.name in family.tree.tip_names]
        cases["plant_ubc"] = [(rows, family.tree)]
        cases["its ≥95%"] = [(rows, family.tree, 0.95)]
    own(1.0, True)(cases["0.06"][0][0])
    print(f"{'mean branch length, or data':42}" + "".join(f"{name:>11}" for name in cases))
    for title, method in methods.items():
        start = time.perf_counter()
        shares = [np.mean([share_found(method, *c) for c in each]) for each in cases.values()]
        cells = "".join(f"{share:11.0%}" for share in shares)
        print(f"{title:42}{cells}{time.perf_counter() - start:8.1f} s", flush=True)
