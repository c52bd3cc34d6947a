"""The likelihood of a table, corrected for the sites that no species shows."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.intron_table import ABSENT, UNKNOWN
from intronview.core.data.tree import Tree
from intronview.core.history.model import Model
from intronview.core.history.patterns import (
    Patterns,
    Weights,
    compress,
    distinct_columns,
    uncompressed,
)
from intronview.core.history.tip_errors import without_errors

_TWO_STATES = (0, 1)


class Expectations(NamedTuple):
    """Over the observed sites and the expected unobserved ones."""

    log_likelihood: float
    unobserved: float
    roots: Array
    """[class, state]."""
    changes: Array
    """[class, node, parent's state, own state]."""

    @property
    def gains(self) -> Array:
        return np.asarray(self.changes[..., 0, 1].sum(axis=0))

    @property
    def losses(self) -> Array:
        return np.asarray(self.changes[..., 1, 0].sum(axis=0))

    @property
    def introns(self) -> Array:
        introns: Array = self.changes[..., 1].sum(axis=(0, 2))
        introns[0] = self.roots[:, 1].sum()
        return introns


class SitePosteriors(NamedTuple):
    """Each [node, site]."""

    present: Array
    gained: Array
    lost: Array


class Likelihood:
    """Of one table on one tree. It keeps work space, so each thread needs its own."""

    def __init__(
        self,
        tree: Tree,
        states: Array,
        correction: str = "per-site",
        arrange: Callable[[Tree, Array], Patterns] = compress,
        shown: Array | None = None,
    ):
        """`states` is [tip, site], and every site must have an intron.

        With `shown` from `tip_errors`, a site is unobserved if no species *shows* an intron.
        """
        self.tree = tree
        self.sites: int = states.shape[1]
        unknown = states == UNKNOWN
        if correction == "global" or not unknown.any():
            masks = np.zeros((len(states), 1), bool)
            sharing = np.array([self.sites])
        else:
            masks, kinds = distinct_columns(unknown)
            sharing = np.bincount(kinds)
        empty_sites = np.where(masks, UNKNOWN, ABSENT).astype(states.dtype)
        patterns = arrange(tree, np.hstack([states, empty_sites]))
        powers = np.bincount(patterns.roots, np.concatenate([np.ones(self.sites), -sharing]))
        self._passes = _Passes(patterns, powers, without_errors(tree) if shown is None else shown)

    def evaluate(self, model: Model) -> Expectations:
        return self._passes.run(model)


def site_posteriors(
    tree: Tree, model: Model, states: Array, shown: Array | None = None
) -> SitePosteriors:
    """The probability of an intron at each node, and of a gain or loss on the branch above it."""
    result = np.zeros((3, len(tree), states.shape[1]), np.float32)
    shown = without_errors(tree) if shown is None else shown
    parents = list(tree.parents[1:])
    step = max((1 << 19) // len(tree), 1)
    for start in range(0, states.shape[1], step):
        part = states[:, start : start + step]
        passes = _Passes(uncompressed(tree, part), np.ones(part.shape[1]), shown)
        passes.run(model)
        shape = (-1, len(tree), part.shape[1], 2)
        masses = passes.masses.reshape(shape)
        below = passes.below.reshape(shape)[:, 1:]
        result[0, :, start : start + step] = masses[..., 1].sum(axis=0)
        for upper in _TWO_STATES:
            chances = model.transitions[:, 1:, None, upper] * below
            changed = (
                masses[..., upper][:, parents] * chances[..., 1 - upper] / chances.sum(axis=-1)
            )
            result[1 + upper, 1:, start : start + step] = changed.sum(axis=0)
    return SitePosteriors(*result)


class _Passes:
    """Runs the kernels once for each class of sites, and mixes the classes at the root."""

    def __init__(self, patterns: Patterns, powers: Array, shown: Array):
        self._weights = Weights.of(powers)
        self._patterns = patterns
        self._shown = shown
        self._allocate(1)

    def _allocate(self, classes: int) -> None:
        labellings = len(self._patterns.letters)
        self.below, self._messages, self.masses = np.empty((3, classes, labellings, 2))
        self._shifts = np.empty((classes, labellings), np.int32)

    def run(self, model: Model) -> Expectations:
        from intronview.core.history import pruning_kernel as kernel

        steps, classes = model.transitions, len(model.transitions)
        if classes != len(self.below):
            self._allocate(classes)
        below, masses, at_root = self.below, self.masses, len(self._weights.groups)
        shared = [
            (self._patterns, _TWO_STATES, steps[kind], below[kind], self._messages[kind])
            for kind in range(classes)
        ]
        for kind, arguments in enumerate(shared):
            kernel.climb(*arguments, self._shifts[kind], self._shown)
        least = self._shifts[0]
        if classes > 1 and (shifts := self._shifts[:, :at_root]).any():
            least = shifts.min(axis=0)
            below[:, :at_root] *= np.exp(kernel.LOG_SHIFT * (least - shifts))[..., None]
        roots, changes = np.empty((classes, 2)), np.empty(steps.shape)
        totals = kernel.weigh_roots(model.priors, below, least, self._weights, masses, roots)
        masses[:, at_root:] = 0
        for kind, arguments in enumerate(shared):
            kernel.descend(*arguments, masses[kind], changes[kind])
        return Expectations(*totals, roots, changes)
