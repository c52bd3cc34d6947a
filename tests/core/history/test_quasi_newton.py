import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from intronview.core.history.likelihood import Likelihood
from intronview.core.history.model import Coordinates
from intronview.core.history.optimise import maximise, starting_models
from intronview.core.history.quasi_newton import Curvature, Point, search_line


@pytest.mark.parametrize(("count", "remembered"), [(1, 1), (7, 7), (130, 90)])
def test_the_direction_is_that_of_plain_bfgs_updates(count, remembered):
    rng, size = np.random.default_rng(count), 200
    steps, variances = rng.normal(size=(count, size)), rng.uniform(0.5, 2, size)
    falls, gradient = steps * rng.uniform(1, 9, size), rng.normal(size=size)
    curvature = Curvature(size)
    for step, fall in zip(steps, falls, strict=True):
        curvature.learn(step, fall)
        curvature.learn(step, -fall)  # Bent the wrong way, so it is passed over.
    inverse = np.diag(variances) * (steps[-1] @ falls[-1]) / (falls[-1] ** 2 @ variances)
    for step, fall in zip(steps[-remembered:], falls[-remembered:], strict=True):
        left = np.eye(size) - np.outer(step, fall) / (step @ fall)
        inverse = left @ inverse @ left.T + np.outer(step, step) / (step @ fall)
    assert curvature.direction(gradient, variances) == approx(inverse @ gradient)


def hill(place):
    """Its top is at 1, and beyond 50 it has no value."""
    height = -((place[0] - 1) ** 2) if place[0] < 50 else float("nan")
    return Point(place, height, 2 * (1 - place), None)


@pytest.mark.parametrize("length", [1e-4, 1, 30, 1e4])
def test_a_line_search_gets_well_up_the_hill_from_any_first_step(length):
    assert search_line(hill, hill(np.zeros(1)), np.array([length])).height > -0.82


def test_a_line_search_never_goes_down():
    start = hill(np.zeros(1))
    assert search_line(hill, start, np.array([-1.0])) is start


def test_the_optimum_is_that_of_scipy(example):
    table = example.intron_table()
    likelihood = Likelihood(example.tree, table.states())
    coordinates, (start,) = Coordinates(len(example.tree)), starting_models(len(example.tree), 1)

    def objective(vector):
        found = likelihood.evaluate(model := coordinates.model(vector))
        slope = coordinates.gradient(vector, model, found.roots, found.changes)
        return -found.log_likelihood, -slope

    theirs = minimize(objective, coordinates.vector(start), jac=True, method="BFGS")
    ours = maximise(likelihood, start, lambda: None)
    assert ours.expected.log_likelihood == approx(-theirs.fun, abs=1e-4)
