"""The likelihood of a table, corrected for the sites that no species shows."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.intron_table import ABSENT, UNKNOWN
from intronview.core.data.tree import Tree
from intronview.core.history.model import Model
from intronview.core.history.patterns import Patterns, compress, distinct_columns, uncompressed
from intronview.core.history.tip_errors import without_errors

_TWO_STATES = (0, 1)
_RAREST_OBSERVATION = 1e-11
"""Below this, 1 − P(no intron) is rounding error."""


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
        self._passes = _Passes(patterns, without_errors(tree) if shown is None else shown)
        self._counts = np.bincount(patterns.roots[: self.sites], minlength=patterns.starts[1]) * 1.0
        self._empty = patterns.roots[self.sites :]
        self._sharing = sharing * 1.0

    def evaluate(self, model: Model) -> Expectations:
        logs = self._passes.climb(model)
        seen = np.maximum(-np.expm1(logs[self._empty]), _RAREST_OBSERVATION)
        unobserved = self._sharing * (1 - seen) / seen
        weights = self._counts.copy()
        weights[self._empty] = unobserved
        log_likelihood = self._counts @ logs - self._sharing @ np.log(seen)
        roots, changes = self._passes.descend(model, weights)
        return Expectations(float(log_likelihood), float(unobserved.sum()), roots, changes)


def site_posteriors(
    tree: Tree, model: Model, states: Array, shown: Array | None = None
) -> SitePosteriors:
    """The probability of an intron at each node, and of a gain or loss on the branch above it."""
    result = np.zeros((3, len(tree), states.shape[1]), np.float32)
    parents = list(tree.parents[1:])
    step = max((1 << 19) // len(tree), 1)
    for start in range(0, states.shape[1], step):
        part = states[:, start : start + step]
        passes = _Passes(uncompressed(tree, part), without_errors(tree) if shown is None else shown)
        passes.climb(model)
        passes.descend(model, np.ones(part.shape[1]))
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

    def __init__(self, patterns: Patterns, shown: Array):
        self._patterns = patterns
        self._shown = shown
        self._roots = int(patterns.starts[1])
        self._allocate(1)

    def _allocate(self, classes: int) -> None:
        labellings = len(self._patterns.letters)
        self.below, self._messages, self.masses = np.empty((3, classes, labellings, 2))
        self._shifts = np.empty((classes, labellings), np.int32)

    def climb(self, model: Model) -> Array:
        """The log probability of each labelling of the root."""
        from intronview.core.history import pruning_kernel as kernel

        classes = len(model.transitions)
        if classes != len(self.below):
            self._allocate(classes)
        parts = zip(model.transitions, self.below, self._messages, self._shifts, strict=True)
        for steps, below, messages, shifts in parts:
            kernel.climb(self._patterns, _TWO_STATES, steps, below, messages, shifts, self._shown)
        joint, below = self.masses[:, : self._roots], self.below[:, : self._roots]
        np.multiply(below[..., 0], 1 - model.root, out=joint[..., 0])
        np.multiply(below[..., 1], model.root, out=joint[..., 1])
        shifts = self._shifts[:, : self._roots]
        if classes > 1:
            least = shifts.min(axis=0)
            scales = np.exp(kernel.LOG_SHIFT * (least - shifts)) * model.class_weights[:, None]
            joint *= scales[..., None]
            self._totals = (joint[..., 0] + joint[..., 1]).sum(axis=0)
        else:
            least, self._totals = shifts[0], joint[0, :, 0] + joint[0, :, 1]
        return np.asarray(np.log(self._totals) - kernel.LOG_SHIFT * least)

    def descend(self, model: Model, weights: Array) -> tuple[Array, Array]:
        """After `climb`: root states and changes, with so many sites of each root labelling."""
        from intronview.core.history import pruning_kernel as kernel

        joint, scale = self.masses[:, : self._roots], weights / self._totals
        roots = scale @ joint
        for state in _TWO_STATES:
            joint[..., state] *= scale
        work = zip(model.transitions, self.below, self._messages, self.masses, strict=True)
        return roots, np.array(
            [kernel.descend(self._patterns, _TWO_STATES, *part) for part in work]
        )
