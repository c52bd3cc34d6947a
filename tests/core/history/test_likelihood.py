from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from intronview.core.data.intron_table import PRESENT, UNKNOWN
from intronview.core.history import pruning_kernel
from intronview.core.history.bootstrap import draw_like
from intronview.core.history.likelihood import Likelihood, site_posteriors
from intronview.core.history.model import Coordinates
from intronview.core.history.patterns import compress, count_costs, uncompressed
from intronview.core.simulation.simulate import random_model, yule_harding_tree
from tests.support import slow_history as slow

CLASSES = {
    "loss_factors": (1.0, 3.0),
    "loss_weights": (0.7, 0.3),
    "gain_factors": (1.0, 0.2, 5.0),
    "gain_weights": (0.5, 0.4, 0.1),
}


def random_case(seed, classes):
    rng = np.random.default_rng(seed)
    tree = slow.random_tree(rng, 9)
    model = random_model(tree, rng, root=0.3)
    return tree, replace(model, **CLASSES) if classes else model, slow.random_states(rng, tree, 25)


@pytest.mark.parametrize("correction", ["per-site", "global"])
@pytest.mark.parametrize("seed", range(6))
def test_compressed_pass_equals_the_sum_over_all_histories(seed, correction):
    tree, model, states = random_case(seed, classes=seed % 2)
    log_likelihood, unobserved, events = slow.table(tree, model, states, correction)
    for arrange in (compress, uncompressed):
        found = Likelihood(tree, states, correction, arrange).evaluate(model)
        assert (found.log_likelihood, found.unobserved) == approx((log_likelihood, unobserved))
        assert np.array([found.introns, found.gains, found.losses]) == approx(events)


@pytest.mark.parametrize("seed", range(4))
def test_site_posteriors_equal_the_sum_over_all_histories(seed):
    tree, model, states = random_case(seed, classes=seed % 2)
    expected = np.stack([slow.site(tree, model, column)[1] for column in states.T], axis=-1)
    assert np.array(site_posteriors(tree, model, states)) == approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_gradient_equals_finite_differences(seed):
    tree, model, states = random_case(seed, classes=seed % 2)
    likelihood = Likelihood(tree, states)
    coordinates = Coordinates(len(tree), len(model.loss_factors), len(model.gain_factors))
    vector = coordinates.vector(model)
    assert coordinates.model(vector).transitions == approx(model.transitions)
    found = likelihood.evaluate(model)

    def at(point):
        return likelihood.evaluate(coordinates.model(point)).log_likelihood

    differences = [(at(vector + h) - at(vector - h)) / 2e-6 for h in 1e-6 * np.eye(len(vector))]
    gradient = coordinates.gradient(vector, model, found.roots, found.changes)
    assert gradient == approx(differences, rel=1e-5, abs=1e-6)


def test_four_letters_equal_plain_pruning():
    rng = np.random.default_rng(1)
    tree = slow.random_tree(rng, 20)
    columns = rng.integers(5, size=(len(tree.tips), 200)).astype(np.uint8)
    transitions = rng.dirichlet(np.ones(4), (len(tree), 4))
    patterns = compress(tree, columns)
    below, messages = np.empty((2, len(patterns.letters), 4))
    shifts = np.empty(len(patterns.letters), np.int32)
    shown = np.tile(np.eye(4), (len(tree), 1, 1))
    pruning_kernel.climb(patterns, (0, 1, 2, 3), transitions, below, messages, shifts, shown)
    expected = [slow.plain_pruning(tree, transitions, column) for column in columns.T]
    assert below[patterns.roots] == approx(np.array(expected), rel=1e-9, abs=0)


def test_costs_count_the_distinct_labellings():
    rng = np.random.default_rng(2)
    tree = slow.random_tree(rng, 25)
    states = slow.random_states(rng, tree, 300)
    rows = [[tree.tips.index(n) for n in tree.clade(v) if n in tree.tips] for v in range(len(tree))]
    costs = count_costs(tree, states)
    assert costs.exact == sum(len(set(map(bytes, states[part].T.copy()))) for part in rows)
    assert costs.exact <= costs.bound <= costs.direct + states.shape[1]


def test_a_tree_that_would_underflow_is_rescaled():
    rng = np.random.default_rng(3)
    tree = yule_harding_tree(3000, rng)
    states = slow.random_states(rng, tree, 5, unknown_share=0)
    found = Likelihood(tree, states).evaluate(random_model(tree, rng))
    assert -np.inf < found.log_likelihood < -5 * 1000
    assert found.introns[list(tree.tips)] == approx(states.sum(axis=1))


@pytest.mark.parametrize("seed", range(2))
def test_drawn_sites_have_the_frequencies_of_the_model(seed):
    tree, model, _ = random_case(seed, classes=seed)
    like = np.zeros((len(tree.tips), 40_000), np.uint8)
    like[1] = UNKNOWN
    drawn = Counter(map(tuple, draw_like(tree, model, like, np.random.default_rng(0)).T.tolist()))
    seen = 1 - slow.site(tree, model, like[:, 0])[0]
    for column, count in drawn.items():
        expected = 40_000 * slow.site(tree, model, column)[0] / seen
        assert 1 in column and column[1] == UNKNOWN
        assert abs(count - expected) < 4.5 * expected**0.5 + 2


def test_classes_that_are_rescaled_differently_are_mixed_on_one_scale():
    rng = np.random.default_rng(3)
    tree = yule_harding_tree(600, rng)
    model = replace(random_model(tree, rng), gain_factors=(0.02, 5.0), gain_weights=(0.7, 0.3))
    states = slow.random_states(rng, tree, 5, unknown_share=0)
    empty, *logs = slow.log_pruning(tree, model, np.pad(states, ((0, 0), (1, 0))))
    expected = sum(logs) - len(logs) * np.log1p(-np.exp(empty))
    assert Likelihood(tree, states).evaluate(model).log_likelihood == approx(expected)


def test_each_drawn_site_shows_an_intron_in_the_species_that_are_known_at_it():
    tree, model, states = random_case(0, classes=False)
    like = np.tile(states, 20)
    drawn = draw_like(tree, model, like, np.random.default_rng(0))
    assert ((drawn == UNKNOWN) == (like == UNKNOWN)).all() and (drawn == PRESENT).any(axis=0).all()


def test_the_posteriors_of_a_site_do_not_depend_on_how_many_come_before_it():
    tree, model, states = random_case(0, classes=False)
    padded = np.pad(states, ((0, 0), (100_000, 0)), constant_values=PRESENT)
    found = np.array(site_posteriors(tree, model, padded))[..., 100_000:]
    assert found == approx(np.array(site_posteriors(tree, model, states)))
