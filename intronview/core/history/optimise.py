"""Maximising the likelihood."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.history.likelihood import Expectations, Likelihood
from intronview.core.history.model import Coordinates, Model
from intronview.core.history.quasi_newton import Curvature, Point, search_line

Heartbeat = Callable[[], None]
"""Called often. It cancels the search by raising."""

_MAX_STEPS = 3000
_STEPS_PER_LEG = 20
_ROUNDING = 1e-14
_MOST_IDLE_STEPS = 3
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
    return Search(likelihood, start).climb(heartbeat, flat)


class Search:
    """A climb that can be taken up again, with what it has learnt of the curvature."""

    def __init__(self, likelihood: Likelihood, start: Model):
        self._likelihood = likelihood
        classes = len(start.loss_factors), len(start.gain_factors)
        self._coordinates = Coordinates(len(start.gains), *classes)
        self._point = self._evaluate(self._coordinates.vector(start))
        self._curvature = Curvature(len(self._point.place))
        self._steps = 0

    def climb(self, heartbeat: Heartbeat, flat: float = _FLAT) -> Optimum:
        errors, idle = self._standard_errors(), 0
        for _ in range(_MAX_STEPS):
            heartbeat()
            if abs(self._point.gradient * errors).max() <= flat or idle == _MOST_IDLE_STEPS:
                break
            idle = 0 if self._step(errors) else idle + 1
            self._steps += 1
            if self._steps == _STEPS_PER_LEG:
                self._curvature.forget()  # That far from the top, it was quite different.
            if self._steps % _STEPS_PER_LEG == 0:
                errors = self._standard_errors()
        steepest = abs(self._point.gradient * errors).max()
        return Optimum(*self._point.found, bool(steepest < _CONVERGED))

    def _step(self, errors: Array) -> bool:
        """Whether it gained more than rounding could."""
        old, curvature = self._point, self._curvature
        new = search_line(self._evaluate, old, curvature.direction(old.gradient, errors**2))
        if new is old and curvature:
            curvature.forget()
            return self._step(errors)
        curvature.learn(new.place - old.place, old.gradient - new.gradient)
        self._point = new
        return new.height - old.height > _ROUNDING * abs(old.height)

    def _evaluate(self, vector: Array) -> Point[tuple[Model, Expectations]]:
        model = self._coordinates.model(vector)
        found = self._likelihood.evaluate(model)
        slope = self._coordinates.gradient(vector, model, found.roots, found.changes)
        return Point(vector, found.log_likelihood, slope, (model, found))

    def _standard_errors(self) -> Array:
        """Roughly, of each coordinate: an angle's is 1 / (2√(sites at risk))."""
        (_, expected), sites = self._point.found, self._likelihood.sites
        at_risk = expected.changes.sum(axis=(0, 3))[1:]
        counts = np.concatenate([[expected.roots.sum()], at_risk[:, 1], at_risk[:, 0]])
        classes = np.full(len(self._point.place) - len(counts), sites / 100)
        return np.asarray(0.5 / np.sqrt(np.concatenate([counts, classes]) + 0.01 * sites))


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
