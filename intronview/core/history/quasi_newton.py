"""The two parts of limited-memory BFGS, for a function that is to be maximised.

scipy's cannot be resumed or rescaled without forgetting the curvature, and each of its steps costs
as much as a likelihood.
"""

import math
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from intronview.core.base.arrays import Array

Found = TypeVar("Found")

_MOST_STEPS, _KEPT_WHEN_FULL = 120, 80
_MOST_TRIALS = 20
_ENOUGH_RISE, _STILL_STEEP = 1e-4, 0.9
"""Wolfe's conditions, as shares of the slope at the start of a step."""


class Point(NamedTuple, Generic[Found]):
    place: Array
    height: float
    gradient: Array
    found: Found
    """Whatever else the evaluation gave."""


class Curvature:
    """The last steps, and how far the gradient fell along each."""

    def __init__(self, size: int):
        self._count = 0
        self._steps, self._falls = np.empty((2, _MOST_STEPS, size))
        self._inverse = np.zeros((_MOST_STEPS, _MOST_STEPS))
        """Of the upper triangle of steps × falls. With it, the two loops are matrix products."""

    def __bool__(self) -> bool:
        return self._count > 0

    def forget(self) -> None:
        self._count = 0

    def learn(self, step: Array, fall: Array) -> None:
        bend = step @ fall
        if not bend > 0:
            return
        if self._count == _MOST_STEPS:
            kept = self._count = _KEPT_WHEN_FULL
            self._steps[:kept], self._falls[:kept] = self._steps[-kept:], self._falls[-kept:]
            self._inverse[:kept, :kept] = self._inverse[-kept:, -kept:]
        last = self._count
        self._inverse[:last, last] = (
            self._inverse[:last, :last] @ (self._steps[:last] @ fall) / -bend
        )
        self._inverse[last, last] = 1 / bend
        self._steps[last], self._falls[last] = step, fall
        self._count += 1

    def direction(self, gradient: Array, variances: Array) -> Array:
        """Newton's step. `variances` are a guess at the diagonal of the inverse curvature."""
        count = self._count
        if not count:
            guess: Array = gradient * variances
            return guess / max(math.sqrt(guess @ gradient) / 3, 1)
        steps, falls = self._steps[:count], self._falls[:count]
        inverse = self._inverse[:count, :count]
        bends = 1 / inverse.diagonal()
        shares = inverse @ (steps @ gradient)
        scale = bends[-1] / (falls[-1] ** 2 @ variances)
        guess = (gradient - shares @ falls) * (scale * variances)
        return np.asarray(guess + (bends * shares - falls @ guess) @ inverse @ steps)


def search_line(
    evaluate: Callable[[Array], Point[Found]], start: Point[Found], direction: Array
) -> Point[Found]:
    """A higher point in this direction; or the start itself, if none is found."""
    slope = float(start.gradient @ direction)
    best, length, short, long = start, 1.0, 0.0, math.inf
    for _ in range(_MOST_TRIALS if slope > 0 else 0):
        point = evaluate(start.place + length * direction)
        rise, promised = point.height - start.height, length * slope
        if rise >= _ENOUGH_RISE * promised:
            if point.gradient @ direction <= _STILL_STEEP * slope:
                return point
            best, short = point, length
            length = min(4 * length, (short + long) / 2)
        elif promised < np.spacing(abs(start.height)):
            break
        else:
            top_of_parabola = length * max(0.1, promised / (promised - rise) / 2)
            long, length = length, (short + length) / 2 if short else top_of_parabola
    return best
