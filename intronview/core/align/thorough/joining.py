"""Joining rows along a guide tree, so that the expected number of right pairs is highest."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.cluster import hierarchy

from intronview.core.align.multiple.merge_kernel import best_merge
from intronview.core.align.thorough.library import identities, made_consistent, pair_library
from intronview.core.align.thorough.library_kernel import Sparse, add_gains
from intronview.core.align.thorough.model import pair_model
from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, part_of, tracked
from intronview.core.data.alphabet import encode
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring

_ANY_PAIR = 0.002
"""The gain of a pair that the library lacks. Without it, unrelated stretches spread far apart."""


def thorough_columns(rows: Sequence[Row], scoring: Scoring, progress: Progress) -> list[Array]:
    """The column of each residue of two or more rows, which have no gaps and are not empty."""
    starts = np.cumsum([0, *(len(row.text) for row in rows)])
    model = pair_model(rows, scoring)
    library = pair_library(model, lambda done, total: progress(7 * done, 10 * total))
    alike = identities(library, encode(b"".join(row.text for row in rows)), starts)
    tree = hierarchy.average((1 - alike[np.triu_indices(len(rows), 1)]).clip(0))
    if len(rows) > 2:
        order = hierarchy.leaves_list(tree)
        library = made_consistent(library, starts, order, part_of(progress, 7, 10))

    columns = np.concatenate([np.arange(len(row.text)) for row in rows])
    groups = [np.arange(start, stop, dtype=np.int32) for start, stop in pairwise(starts)]
    for first, second in tracked(tree[:, :2].astype(int).tolist(), part_of(progress, 8, 10)):
        _join(library, groups[first], groups[second], columns)
        groups.append(np.concatenate([groups[first], groups[second]]))
    # Refining: cut each branch of the tree in turn, and join its two sides again.
    for group in tracked(groups[-2::-1], part_of(progress, 9, 10)):
        rest = np.delete(np.arange(len(columns), dtype=np.int32), group)
        _join(library, group, rest, columns)
    return np.split(columns, starts[1:-1])


def _join(library: Sparse, first: Array, second: Array, columns: Array) -> None:
    """Change the `columns` of two groups of residues. Each group stays aligned within itself."""
    groups = sorted((first, second), key=len)
    heights = []
    for group in groups:
        counts = np.bincount(columns[group])
        columns[group] = (np.cumsum(counts > 0) - 1)[columns[group]]
        heights.append(np.append(0, counts[counts > 0]).astype(np.float32))
    gains = np.outer(np.float32(_ANY_PAIR) * heights[0], heights[1])
    add_gains(library, groups[0], groups[1], columns, gains)
    for group, places in zip(groups, best_merge(gains), strict=True):
        columns[group] = places[columns[group]]
