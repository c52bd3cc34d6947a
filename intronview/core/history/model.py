"""The gain and loss model, and the free coordinates in which it is fitted."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from intronview.core.base.arrays import Array

_EDGE = 1e-13
"""Keeps every transition possible, so that no likelihood is exactly zero."""

_MAX_LOG_FACTOR = 12.0


@dataclass(frozen=True, eq=False)
class Model:
    """Probabilities along each branch, and classes of sites that scale the rates behind them.

    A class pairs one loss factor with one gain factor, and has the product of their weights.
    """

    root: float
    """The probability of an intron at the root."""
    gains: Array
    """[node]: p01 on the branch above it; 0 for the root."""
    losses: Array
    """[node]: p10. The two sum to less than 1."""
    loss_factors: tuple[float, ...] = (1.0,)
    loss_weights: tuple[float, ...] = (1.0,)
    gain_factors: tuple[float, ...] = (1.0,)
    gain_weights: tuple[float, ...] = (1.0,)

    @property
    def class_weights(self) -> Array:
        return np.outer(self.loss_weights, self.gain_weights).ravel()

    @property
    def priors(self) -> Array:
        """[class, the root's state]."""
        states = np.array([[1 - self.root, self.root]])
        return states if self.is_plain else self.class_weights[:, None] * states

    @property
    def parameter_count(self) -> int:
        classes = len(self.loss_factors) + len(self.gain_factors)
        return 2 * len(self.gains) - 1 + 2 * (classes - 2)

    @property
    def is_plain(self) -> bool:
        return self.loss_factors == self.gain_factors == (1.0,)

    def class_probabilities(self) -> tuple[Array, Array]:
        """Gains and losses, each [class, node]."""
        if self.is_plain:
            return self.gains[None], self.losses[None]
        return scaled(
            self.gains, self.losses, np.array(self.gain_factors), np.array(self.loss_factors)
        )

    @cached_property
    def transitions(self) -> Array:
        """[class, node, parent's state, own state]."""
        gains, losses = self.class_probabilities()
        table = np.empty((*gains.shape, 2, 2))
        table[..., 0, 0], table[..., 0, 1] = 1 - gains, gains
        table[..., 1, 0], table[..., 1, 1] = losses, 1 - losses
        return np.maximum(table, _EDGE**2, out=table)


def scaled(
    gains: Array, losses: Array, gain_factors: Array, loss_factors: Array
) -> tuple[Array, Array]:
    """The probabilities, [class, node], when the rates behind them are multiplied.

    Works on complex numbers too, which is how it is differentiated.
    """
    per_probability = 1 / _saturation(
        -_log1p(-np.where(gains.real + losses.real < 1, gains + losses, 1 - _EDGE))
    )
    gain_rates = np.tile(gain_factors, len(loss_factors))[:, None] * gains * per_probability
    loss_rates = loss_factors.repeat(len(gain_factors))[:, None] * losses * per_probability
    per_rate = _saturation(gain_rates + loss_rates)
    return gain_rates * per_rate, loss_rates * per_rate


def _log1p(value: Array) -> Array:
    # numpy's complex log1p loses the digits of small numbers.
    series = value - value**2 / 2 + value**3 / 3
    return np.asarray(np.where(abs(value) < 1e-5, series, np.log(1 + value)))


def _saturation(time: Array) -> Array:
    """(1 − exp(−t)) / t."""
    short = abs(time) < 1e-5
    safe = np.where(short, 1, time)
    return np.asarray(np.where(short, 1 - time / 2 + time**2 / 6, (1 - np.exp(-safe)) / safe))


class Coordinates:
    """Maps any vector to a valid model.

    A probability is the squared sine of an angle. That reaches 0 and 1 without bounds, and makes
    the likelihood about equally curved in all directions. The vector holds the root's angle, then
    those of the losses and of the gains, then log factors and log weights of the later classes.
    """

    def __init__(self, nodes: int, loss_classes: int = 1, gain_classes: int = 1):
        self._nodes = nodes
        self._extra = (loss_classes - 1, gain_classes - 1)

    def vector(self, model: Model) -> Array:
        gain_shares = model.gains[1:] / np.maximum(1 - model.losses[1:], _EDGE)
        shares = np.concatenate([[model.root], model.losses[1:], gain_shares])
        parts = [np.arcsin(np.sqrt(shares.clip(0, 1)))]
        for values in (
            model.loss_factors,
            model.loss_weights,
            model.gain_factors,
            model.gain_weights,
        ):
            logs = (np.log(values[1:]) - np.log(values[0])) / _MAX_LOG_FACTOR
            parts.append(_MAX_LOG_FACTOR * np.arctanh(logs.clip(-0.9999, 0.9999)))
        return np.concatenate(parts)

    def model(self, vector: Array) -> Model:
        shares = _EDGE + (1 - 2 * _EDGE) * np.sin(vector[: 2 * self._nodes - 1]) ** 2
        losses, gains = np.zeros((2, self._nodes))
        losses[1:] = shares[1 : self._nodes]
        gains[1:] = shares[self._nodes :] * (1 - losses[1:])
        if not any(self._extra):
            return Model(float(shares[0]), gains, losses)
        classes = []
        logs = _MAX_LOG_FACTOR * np.tanh(vector[len(shares) :] / _MAX_LOG_FACTOR)
        for factors, weights in (
            part.reshape(2, -1) for part in np.split(logs, [2 * self._extra[0]])
        ):
            weights = np.exp([0, *weights])
            classes += [
                tuple(np.exp([0, *factors]).tolist()),
                tuple((weights / weights.sum()).tolist()),
            ]
        return Model(float(shares[0]), gains, losses, *classes)

    def gradient(self, vector: Array, model: Model, roots: Array, changes: Array) -> Array:
        """Of the log-likelihood, from the expected root states and changes of each class."""
        slopes = changes / model.transitions
        by_gain = slopes[..., 0, 1] - slopes[..., 0, 0]
        by_loss = slopes[..., 1, 0] - slopes[..., 1, 1]
        angles = 2 * self._nodes - 1
        result = np.empty(len(vector))
        if any(self._extra):
            by_gain, by_loss, by_log = _through_classes(model, by_gain, by_loss, roots.sum(axis=1))
            result[angles:] = (
                by_log / np.cosh((vector[angles:] / _MAX_LOG_FACTOR).clip(-50, 50)) ** 2
            )
        absent, present = roots.sum(axis=0)
        kept = 1 - model.losses[1:]
        result[0] = present / model.root - absent / (1 - model.root)
        result[1 : self._nodes] = by_loss[0, 1:] - by_gain[0, 1:] * model.gains[1:] / kept
        result[self._nodes : angles] = by_gain[0, 1:] * kept
        result[:angles] *= np.sin(2 * vector[:angles])
        return result


def _through_classes(
    model: Model, by_gain: Array, by_loss: Array, sites: Array
) -> tuple[Array, Array, Array]:
    """From slopes for each class to slopes for the shared probabilities and the classes' logs."""
    step = 1e-30
    values = [model.gains, model.losses, np.array(model.gain_factors), np.array(model.loss_factors)]
    slopes = []
    for index, value in enumerate(values):
        nudged = list(values)
        nudged[index] = value + 1j * step * (value if index >= 2 else 1)
        gains, losses = scaled(*nudged)
        slopes.append((by_gain * gains.imag + by_loss * losses.imag) / step)
    shape = len(model.loss_factors), len(model.gain_factors)
    sites = sites.reshape(shape)
    by_log = [
        slopes[3].sum(axis=1).reshape(shape).sum(axis=1)[1:],
        (sites.sum(axis=1) - sites.sum() * np.array(model.loss_weights))[1:],
        slopes[2].sum(axis=1).reshape(shape).sum(axis=0)[1:],
        (sites.sum(axis=0) - sites.sum() * np.array(model.gain_weights))[1:],
    ]
    return slopes[0].sum(axis=0)[None], slopes[1].sum(axis=0)[None], np.concatenate(by_log)
