import numpy as np
from pytest import approx

from intronview.core.data.settings import FitOptions
from intronview.core.formats import malin, newick
from intronview.core.history.fit import fit_history
from intronview.core.history.posteriors import branch_events
from intronview.core.simulation.simulate import random_model, simulate_table
from tests.support import slow_history as slow


def test_a_branch_lists_the_events_that_are_more_likely_than_not():
    rng, tree = np.random.default_rng(0), newick.parse("((a,b),(c,d),e);")[0]
    table = simulate_table(tree, random_model(tree, rng), 1500, rng, 0.1).table
    history = fit_history(table, tree)
    sites = [slow.site(tree, history.model, column)[1] for column in history.table.states().T]
    chances = []
    for node in range(1, len(tree)):
        expected = {
            (kind, site): chance
            for site, (_, gained, lost) in enumerate(sites)
            for kind, chance in (("gained", gained[node]), ("lost", lost[node]))
            if chance >= 0.5
        }
        found = {(e.kind, e.site): e.probability for e in branch_events(history, node)}
        assert found == approx(expected, abs=1e-6)
        chances += expected.values()
    assert min(chances) < 0.6 and branch_events(history, 0) == []


def test_an_event_far_into_a_long_table_keeps_its_site():
    shared = "1" * 600_000
    table = malin.read(f"a\t{shared}0\nb\t{shared}1\nc\t{shared}1\n".encode())
    history = fit_history(table, newick.parse("(a,b,c);")[0], FitOptions("dollo"))
    assert branch_events(history, history.tree.node("a")) == [("lost", 1, 600_000)]
