"""How often the review queue, the intervals, the ortholog search and refining are right."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np

from intronview.core import (
    Scoring,
    add_intervals,
    find_suspects,
    fit_history,
    load,
    refine_families,
)
from intronview.core.align.audit import exact_pair_score
from intronview.core.homology.add_species import add_species
from intronview.core.simulation.example import example_tree, simulate_example
from intronview.core.simulation.simulate import random_model, simulate_table
from tests.benchmarks.common import DATA, OOMYCETES


def prior_presence(model, tree):
    """[class, node]: the probability of an intron, before any data are seen."""
    gains, losses = model.class_probabilities()
    chance = np.full(gains.shape, model.root)
    for node in range(1, len(tree)):
        above = chance[:, tree.parents[node]]
        chance[:, node] = above * (1 - losses[:, node]) + (1 - above) * gains[:, node]
    return chance


def review_queue():
    simulated = simulate_example(500, seed=7)
    faults = {fault[:3]: fault.kind for fault in simulated.faults}
    queue = [faults.get((s.family, s.row, s.offset)) for s in find_suspects(simulated.families)]
    for kind, planted in Counter(faults.values()).items():
        print(f"Review, simulated: {queue.count(kind)} of {planted} {kind} introns are listed")
    for top in (20, 100, len(faults), len(queue)):
        print(f"  of the first {top:,} entries, {top - queue[:top].count(None)} are planted faults")


def coverage(data_sets=40, replicates=200):
    rng, tree, covered = np.random.default_rng(1), example_tree(), {}
    for seed in range(data_sets):
        model, sites = random_model(tree, rng), 15_000
        truth = simulate_table(tree, model, sites, rng)
        history = add_intervals(fit_history(truth.table, tree), replicates, seed, jobs=2)
        introns = sites * prior_presence(model, tree)[0]
        above = introns[list(tree.parents)]
        expected = {
            "introns": introns,
            "gains": (sites - above) * model.gains,
            "losses": above * model.losses,
        }
        for index, node in enumerate(history.nodes):
            for what in ("gains", "losses") * bool(index) + ("introns",) * bool(
                tree.children[index]
            ):
                low, high = getattr(node, f"{what}_ci")
                for kind, values in (
                    ("actual", getattr(truth, what)),
                    ("expected", expected[what]),
                ):
                    covered.setdefault(f"{kind} {what}", []).append(low <= values[index] <= high)
    print(
        f"95% intervals, {data_sets} simulated tables of about {history.sites:,} sites, "
        f"{replicates} replicates each:"
    )
    for what, hits in covered.items():
        print(f"  {np.mean(hits):.1%} of {len(hits):,} cover the {what}")


def adding_back():
    families = load(OOMYCETES[0]).project.families
    sample = random.Random(1).sample(families, 200)
    for species in ("albu", "hyal", "phra"):
        proteins = [row for family in families for row in family.rows if row.species == species]
        cut = [
            replace(f, rows=tuple(row for row in f.rows if row.species != species)) for f in sample
        ]
        chosen = [
            addition.protein for addition in add_species(cut, species, proteins, jobs=2).additions
        ]
        right = sum(
            name in [row.name for row in f.rows] for name, f in zip(chosen, sample, strict=True)
        )
        print(
            f"Adding {species} back to 200 families: {right} right, "
            f"{200 - right - chosen.count(None)} wrong"
        )


def refining(most_pairs=20_000):
    data_sets = {
        "200 oomycete families": load(OOMYCETES[0]).project.families[:200],
        "the coronins": load(DATA / "coronin" / "coronin.fasta").project.families,
        "the dihydrofolate reductases": load(DATA / "large" / "DHFR.a2m").project.families,
    }
    for name, families in data_sets.items():
        refined = refine_families(families, jobs=2)
        before, after = (sum(exact_score(f, most_pairs) for f in fs) for fs in (families, refined))
        widths = " to ".join(f"{sum(f.width for f in fs):,}" for fs in (families, refined))
        print(f"Refining {name}: exact protein score {after / before - 1:+.2%}, {widths} columns")


def exact_score(family, most_pairs):
    pairs = list(combinations(range(len(family.rows)), 2))
    sample = random.Random(1).sample(pairs, min(len(pairs), most_pairs))
    return sum(exact_pair_score(family.rows[a], family.rows[b], Scoring()) for a, b in sample)


def run(folder):
    review_queue()
    coverage()
    adding_back()
    refining()
