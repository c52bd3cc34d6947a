"""Maximising the likelihood."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.history.likelihood import Expectations, Likelihood
from intronview.core.history.model import Coordinates, Model

Heartbeat = Callable[[], None]
"""Called often. It cancels the search by raising."""

_MAX_STEPS = 3000
_FLAT = 1e-5
"""The gradient at which to stop, in log-likelihood per standard error."""
ROUGHLY_FLAT = 2e-3
"""Enough for comparing fits: what is left is a small fraction of their sampling error."""
_CONVERGED = 0.02
"""Rounding may end the search earlier. Below this gradient that does no harm."""


class Optimum(NamedTuple):
    model: Model
    expected: Expectations
    converged: bool


def starting_models(nodes: int, count: int) -> list[Model]:
    """Unlike each other, and the same every time."""
    rng = np.random.default_rng(0)
    gains, losses = np.full((2, nodes), [[0.01], [0.1]])
    gains[0] = losses[0] = 0
    models = [Model(0.1, gains, losses)]
    while len(models) < count:
        root = (0.03, 0.3)[len(models) % 2]
        spread = np.exp(rng.uniform(-1.2, 1.2, (2, nodes)))
        models.append(Model(root, gains * spread[0] * 10 * root, losses * spread[1]))
    return models


def maximise(
    likelihood: Likelihood, start: Model, heartbeat: Heartbeat, flat: float = _FLAT
) -> Optimum:
    """Climb from a start. The result is never worse than the start."""
    from scipy.optimize import minimize

    coordinates = Coordinates(len(start.gains), len(start.loss_factors), len(start.gain_factors))
    vector = coordinates.vector(start)
    expected = likelihood.evaluate(start)

    def objective(point: Array) -> tuple[float, Array]:
        heartbeat()
        model = coordinates.model(point / units)
        found = likelihood.evaluate(model)
        slope = coordinates.gradient(point / units, model, found.roots, found.changes)
        return -found.log_likelihood, -slope / units

    # A second leg, in units taken from where the first ended, finishes far sooner than one long.
    for steps in (20, _MAX_STEPS):
        units = _standard_units(expected, len(vector), likelihood.sites)
        options = {"maxiter": steps, "maxfun": 2 * steps, "maxcor": 30, "ftol": 1e-14, "gtol": flat}
        result = minimize(objective, vector * units, jac=True, method="L-BFGS-B", options=options)  # type: ignore[call-overload]
        vector = result.x / units
        model = coordinates.model(vector)
        expected = likelihood.evaluate(model)
    return Optimum(model, expected, bool(abs(result.jac).max() < _CONVERGED))


def _standard_units(expected: Expectations, size: int, sites: int) -> Array:
    """Roughly the inverse standard error of each coordinate: an angle's is 2√(sites at risk)."""
    at_risk = expected.changes.sum(axis=(0, 3))[1:]
    counts = np.concatenate([[expected.roots.sum()], at_risk[:, 1], at_risk[:, 0]])
    classes = np.full(size - len(counts), sites / 100)
    return np.asarray(2 * np.sqrt(np.concatenate([counts, classes]) + 0.01 * sites))


def add_class(likelihood: Likelihood, optimum: Optimum, kind: str, heartbeat: Heartbeat) -> Optimum:
    """The best model with one more "loss" or "gain" class, found by splitting each in turn."""
    factors = getattr(optimum.model, f"{kind}_factors")
    weights = getattr(optimum.model, f"{kind}_weights")

    def split(index: int, ratio: float, share: float) -> Model:
        new_weights = [*weights, weights[index] * share]
        new_weights[index] *= 1 - share
        changes: dict[str, Any] = {
            f"{kind}_factors": (*factors, factors[index] * ratio),
            f"{kind}_weights": tuple(new_weights),
        }
        return replace(optimum.model, **changes)

    # Equal halves are the old model, so the new one is never worse.
    halved = split(0, 1, 0.5)
    found = [Optimum(halved, likelihood.evaluate(halved), optimum.converged)]
    for index in range(len(factors)):
        for ratio, share in ((4, 0.2), (0.25, 0.3)):
            found.append(maximise(likelihood, loosened(split(index, ratio, share)), heartbeat))
    return max(found, key=lambda candidate: candidate.expected.log_likelihood)


def loosened(model: Model) -> Model:
    """A start near an optimum. At exactly 0 or 1 a probability has no slope, and would stay."""
    gains = model.gains * 0.998 + 1e-3 * model.gains.mean()
    losses = model.losses * 0.998 + 1e-3
    gains[0] = losses[0] = 0
    return replace(model, root=0.998 * model.root + 1e-4, gains=gains, losses=losses)
