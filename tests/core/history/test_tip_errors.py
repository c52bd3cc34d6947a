from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from intronview.core import (
    FitOptions,
    InputError,
    add_intervals,
    fit_history,
    fit_project,
    load,
    save_project,
)
from intronview.core.data.intron_table import ABSENT, PRESENT, UNKNOWN, IntronTable
from intronview.core.exports.methods import methods
from intronview.core.formats import newick
from intronview.core.history.bootstrap import draw_like
from intronview.core.history.likelihood import Likelihood, site_posteriors
from intronview.core.history.posteriors import posteriors
from intronview.core.history.tip_errors import tip_errors
from intronview.core.simulation.simulate import evolve_sites, random_model
from tests.support import slow_history as slow
from tests.support.histories import clean_study

TREE = newick.parse("((a,b)x,(c,d)y,(e,f)z)r;")[0]
RATES = [("a", 0.02, 0.0), ("c", 0.0, 0.2), ("e", 0.01, 0.1)]


def random_case(seed):
    rng = np.random.default_rng(seed)
    tree = slow.random_tree(rng, 8)
    model = random_model(tree, rng, root=0.3)
    if seed % 2:
        model = replace(model, loss_factors=(1.0, 3.0), loss_weights=(0.7, 0.3))
    errors = {tip: tuple(rng.uniform(0, 0.3, 2)) for tip in tree.tips[1:]}
    shown = tip_errors(tree, tree.tip_names, [(tree.names[t], *r) for t, r in errors.items()])
    return tree, model, slow.random_states(rng, tree, 15), errors, shown


@pytest.fixture(scope="module")
def simulated():
    """A table with errors at the known rates, and the true introns, gains and losses."""
    rng = np.random.default_rng(3)
    present = evolve_sites(TREE, random_model(TREE, rng), 200_000, rng)
    above, tips = present[[0, *TREE.parents[1:]]], present[list(TREE.tips)]
    for name, false, missed in RATES:
        line = tips[TREE.tip_names.index(name)]
        line ^= rng.random(len(line)) < np.where(line, missed, false)
    table = IntronTable(TREE.tip_names, tips + np.uint8(ord("0"))).of_species(TREE.tip_names)
    return table, np.array([present, present & ~above, above & ~present]).sum(axis=2)


def estimates(history):
    return np.array([(n.introns, n.gains or 0, n.losses or 0) for n in history.nodes]).T


@pytest.mark.parametrize("seed", range(4))
def test_errors_equal_the_sum_over_all_true_states(seed):
    tree, model, states, errors, shown = random_case(seed)
    correction = "per-site" if seed < 2 else "global"
    log_likelihood, unobserved, events = slow.table(tree, model, states, correction, errors)
    found = Likelihood(tree, states, correction, shown=shown).evaluate(model)
    assert (found.log_likelihood, found.unobserved) == approx((log_likelihood, unobserved))
    assert np.array([found.introns, found.gains, found.losses]) == approx(events)
    by_site = np.stack([slow.site(tree, model, c, errors)[1] for c in states.T], axis=-1)
    assert np.array(site_posteriors(tree, model, states, shown)) == approx(by_site, abs=1e-6)


def test_drawn_sites_have_the_errors():
    tree, model, _, errors, shown = random_case(1)
    like = np.zeros((len(tree.tips), 30_000), np.uint8)
    like[0] = UNKNOWN
    drawn = draw_like(tree, model, like, np.random.default_rng(0), shown)
    counts = Counter(map(tuple, drawn.T.tolist()))
    columns = [(UNKNOWN, *rest) for rest in product((ABSENT, PRESENT), repeat=len(like) - 1)][1:]
    chances = np.array([slow.site(tree, model, column, errors)[0] for column in columns])
    assert [counts[c] / 30_000 for c in columns] == approx(chances / chances.sum(), abs=0.01)


def test_zero_rates_change_nothing(simulated):
    plain = fit_history(simulated[0], TREE)
    zero = fit_history(simulated[0], TREE, FitOptions(error_rates=[(n, 0, 0) for n in "abcdef"]))
    assert (zero.nodes, zero.log_likelihood) == (plain.nodes, plain.log_likelihood)


def test_errors_at_known_rates_are_corrected(simulated):
    table, truth = simulated
    plain = fit_history(table, TREE)
    history = fit_history(table, TREE, FitOptions(error_rates=RATES))
    a, c = TREE.node("a"), TREE.node("c")
    assert (
        plain.node("a").gains > truth[1, a] + 3000 and plain.node("c").losses > truth[2, c] + 2500
    )
    assert estimates(history) == approx(truth, abs=400)
    lone = np.flatnonzero((table.states() == np.eye(6)[:, :1]).all(axis=0))[:1]
    assert posteriors(plain, lone).present[a, 0] == approx(1)
    assert posteriors(history, lone).present[a, 0] < 0.8


def test_intervals_surround_the_corrected_estimate(simulated):
    history = fit_history(simulated[0], TREE, FitOptions(error_rates=RATES))
    node = add_intervals(history, 8).node("a")
    assert node.gains_ci == approx((node.gains, node.gains), abs=400)


def test_rates_are_saved_and_stated_and_a_change_refits(tmp_path):
    small = clean_study(10, 5, 1)
    options = FitOptions(error_rates=[("sp1", 0.001, 0.1)])
    project = small.with_settings(replace(small.settings, fit=options))
    history = fit_project(project, known=fit_project(small))
    assert history.node("sp1").introns != approx(fit_project(small).node("sp1").introns)
    assert "sp1 0.001/0.1" in methods(project, history)
    save_project(project, tmp_path / "p.intronview", history)
    loaded = load(tmp_path / "p.intronview")
    assert loaded.project.settings.fit == loaded.history.options == options


def test_parsimony_says_that_it_ignores_the_rates(simulated):
    history = fit_history(simulated[0], TREE, FitOptions("dollo", error_rates=RATES))
    assert "error rates are not used" in history.notes[0]


@pytest.mark.parametrize(
    "rates", ["a", [("a", 0.1)], [("a", -0.1, 0)], [("a", 0.5, 0.5)], [("a", 0, 0), ("a", 0, 0.1)]]
)
def test_impossible_rates_are_refused(rates):
    with pytest.raises(InputError):
        FitOptions(error_rates=rates)
