from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from intronview.core.base.errors import CancelledError, InputError
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.settings import FitOptions
from intronview.core.formats import newick
from intronview.core.history.bootstrap import add_intervals
from intronview.core.history.fit import fit_history
from intronview.core.project.fitting import fit_project
from intronview.core.simulation.example import example_project
from intronview.core.simulation.simulate import random_model, simulate_table


@pytest.fixture(scope="module")
def history():
    rng, tree = np.random.default_rng(0), newick.parse("(((a,b)x,c)y,((d,e),f));")[0]
    return fit_history(simulate_table(tree, random_model(tree, rng), 9000, rng, 0.1).table, tree)


def test_intervals_depend_on_the_seed_and_not_on_the_jobs(history):
    first = add_intervals(history, 30, seed=5)
    assert first.nodes == add_intervals(history, 30, seed=5, jobs=3).nodes
    assert first.nodes != add_intervals(history, 30, seed=6).nodes
    inner = first.node("x")
    assert inner.introns_ci[0] < inner.introns < inner.introns_ci[1] < 1.3 * inner.introns
    assert first.nodes[0].introns_ci is None and first.node("y").gains_ci is None


def test_families_can_be_resampled_for_either_method(history):
    project = example_project()
    for fitted in (
        fit_project(project),
        fit_history(project.intron_table(), project.tree, FitOptions("dollo")),
    ):
        node = add_intervals(fitted, 20, kind="families").node("Vertebrates")
        assert node.introns_ci[0] < node.introns < node.introns_ci[1]
    with pytest.raises(InputError, match="two families"):
        add_intervals(history, 20, kind="families")


def test_cancelling_stops_the_replicates(history):
    def cancel(done, total):
        if done >= 3:
            raise CancelledError

    with pytest.raises(CancelledError):
        add_intervals(history, 1_000_000, jobs=2, progress=cancel)


def test_intervals_are_the_central_95_per_cent_of_whole_families():
    """Each of 100 families has two equal sites, so every count is twice a binomial one."""
    gained, lost, kept = b"1000", b"0111", b"1111"
    columns = 100 * gained + 40 * lost + 60 * kept
    table = IntronTable(
        tuple("abcd"),
        np.frombuffer(columns, np.uint8).reshape(-1, 4).T,
        tuple((f"family{site // 2}", site) for site in range(200)),
    )
    fitted = fit_history(table, newick.parse("((a,b),c,d);")[0], FitOptions("dollo"))
    tip = add_intervals(fitted, 3000, kind="families").node("a")
    # The 2.5% and 97.5% points of 100 draws with a chance of 0.5, 0.2 and 0.8.
    assert np.divide(tip.gains_ci, 2) == approx([40, 60], abs=1)
    assert np.divide(tip.losses_ci, 2) == approx([12, 28], abs=1)
    assert np.divide(tip.introns_ci, 2) == approx([72, 88], abs=1)


@pytest.mark.parametrize("correction", ["per-site", "global"])
def test_families_that_are_all_alike_give_intervals_of_no_width(history, correction):
    """Every replicate is then the table itself, and must be fitted as that was."""
    table = replace(
        history.table,
        symbols=np.tile(history.table.symbols, 2),
        origins=tuple((name, site) for name in "fg" for site in range(history.sites)),
    )
    fitted = fit_history(table, history.tree, FitOptions(correction=correction))
    for name in "xac":
        node = add_intervals(fitted, 2, kind="families").node(name)
        assert [*node.introns_ci, *node.gains_ci, *node.losses_ci] == approx(
            np.repeat([node.introns, node.gains, node.losses], 2), abs=0.5
        )
