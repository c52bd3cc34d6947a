import numpy as np
import pytest

from intronview.core.base.errors import CancelledError, InputError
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
