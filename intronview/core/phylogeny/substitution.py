"""How amino acids replace one another over time, by the Markov chain behind VTML240."""

from functools import cache

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import OTHER
from intronview.core.data.substitution_matrix import load_matrix

TIMES = np.geomspace(0.001, 8, 64)
"""The distances that are tried, in substitutions per site."""

_UNITS_PER_BIT = 60
_LEAST_EXCHANGE = 1e-3
"""The matrix is rounded, which takes its rarest exchanges below zero."""


@cache
def rate_matrix() -> tuple[Array, Array]:
    """The rates, for one substitution per unit of time; and the frequencies that they keep."""
    odds = 2 ** (load_matrix("VTML240").table[:OTHER, :OTHER] / _UNITS_PER_BIT)
    frequencies = np.linalg.solve(odds, np.ones(OTHER))
    roots = np.sqrt(np.outer(frequencies, frequencies))
    values, vectors = np.linalg.eigh(odds * roots)
    exchanges = np.maximum((vectors * np.log(values)) @ vectors.T / roots, _LEAST_EXCHANGE)
    frequencies /= frequencies.sum()
    rates = exchanges * frequencies
    rates -= np.diag(rates.sum(axis=1))
    return rates / -(frequencies @ rates.diagonal()), frequencies


@cache
def log_chances(shape: float | None) -> Array:
    """[time, 20 × letter + letter]: of the second letter, given the first.

    `shape` is that of the gamma distribution of rates among sites. With None, all have one rate.
    """
    rates, frequencies = rate_matrix()
    ratios = np.sqrt(frequencies[:, None] / frequencies)
    values, vectors = np.linalg.eigh(rates * ratios)
    exponents = np.outer(TIMES, values)
    decay = np.exp(exponents) if shape is None else (1 - exponents / shape) ** -shape
    chances = np.einsum("ak,tk,bk->tab", vectors, decay, vectors) / ratios
    return np.ascontiguousarray(np.log(chances).reshape(len(TIMES), -1))
