"""A distance tree with bootstrap support, which needs no other program."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, map_on_threads, no_progress
from intronview.core.data.alphabet import GAP, OTHER, encode
from intronview.core.data.row import Row
from intronview.core.data.tree import Tree
from intronview.core.phylogeny.substitution import TIMES, log_chances

LEAST_OVERLAP = 10
"""Columns that two rows must share for a distance of their own."""
GAMMA_SHAPE = 1.0
"""Of the rates among sites. Of those tried, it found the most splits of simulated trees."""

_CHANGES_PER_TIP = 2
_DIGITS = 6


def letter_table(rows: Sequence[Row]) -> Array:
    """[row, column]: letter codes, in the columns where at least two rows have an amino acid."""
    letters = np.full((len(rows), max(len(row.text) for row in rows)), GAP, np.uint8)
    for line, row in zip(letters, rows, strict=True):
        line[: len(row.text)] = encode(row.text)
    return np.ascontiguousarray(letters[:, (letters < OTHER).sum(axis=0) > 1])


def least_overlap(letters: Array) -> int:
    return min(LEAST_OVERLAP, max(int(letters.shape[1]) // 2, 1))


def distances(
    letters: Array, weights: Array | None = None, shape: float | None = GAMMA_SHAPE
) -> Array:
    """[row, row], in substitutions per site. `weights` says how often each column counts."""
    from intronview.core.phylogeny.distance_kernel import pair_distances

    weights = np.ones(letters.shape[1], np.int64) if weights is None else weights
    used = np.ascontiguousarray(letters[:, weights > 0])
    least = least_overlap(letters)
    found = pair_distances(used, weights[weights > 0], log_chances(shape), TIMES, least)
    # Two fragments that do not overlap are judged by the row that is nearest to both.
    missing = np.isnan(found)
    known = np.where(missing, np.nanmax(found), found)
    for row in np.flatnonzero(missing.any(axis=1)):
        found[row, missing[row]] = np.maximum(known[row], known[missing[row]]).min(axis=1)
    return found


def distance_tree(between: Array, names: Sequence[str], shortened: bool = True) -> Tree:
    """Unrooted: its root has three children, unless it has only two tips."""
    from intronview.core.phylogeny.joining_kernel import bionj, shorten

    if len(names) == 2:
        half = round(float(between[0, 1]) / 2, _DIGITS)
        return Tree((-1, 0, 0), ("", *names), (None, half, half))
    pairs = bionj(between)
    lengths = shorten(pairs, between, _CHANGES_PER_TIP * len(names) * shortened)
    children: list[list[int]] = [pair if pair[0] >= 0 else [] for pair in pairs.tolist()]
    children[-1].append(0)
    return Tree.from_children(
        len(children) - 1,
        children,
        [*names, *[""] * (len(names) - 2)],
        [*np.maximum(lengths[:-1], 0).round(_DIGITS).tolist(), None],
    )


def splits(tree: Tree, names: Sequence[str]) -> dict[int, int]:
    """For each inner branch, the side without the first name: a bit for each of the names."""
    bits = {name: 1 << place for place, name in enumerate(names)}
    below = [0] * len(tree)
    for node in range(len(tree) - 1, 0, -1):
        below[node] = below[node] or bits[tree.names[node]]
        below[tree.parents[node]] |= below[node]
    return {
        node: side ^ below[0] if side & 1 else side
        for node, side in enumerate(below)
        if 1 < side.bit_count() < len(names) - 1
    }


def quick_tree(
    rows: Sequence[Row],
    replicates: int = 0,
    seed: int = 1,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> Tree:
    """Unrooted, and the same for any order of the rows and any number of jobs."""
    rows = sorted(rows, key=lambda row: row.name)
    names, letters = [row.name for row in rows], letter_table(rows)
    progress(0, 1)
    tree = distance_tree(distances(letters), names)
    own, width = splits(tree, names), letters.shape[1]
    if not (replicates and own):
        return tree

    def replicate(number: int, _: Progress) -> set[int]:
        rng = np.random.default_rng([seed, number])
        weights = np.bincount(rng.integers(max(width, 1), size=width), minlength=width)
        # In one order, ties would always fall one way and pass for support.
        order = rng.permutation(len(names))
        other = distance_tree(distances(letters[order], weights), [names[i] for i in order])
        return set(splits(other, names).values()).intersection(own.values())

    found = map_on_threads(replicate, range(replicates), jobs, progress)
    counts = Counter(split for each in found for split in each)
    supports = [
        counts[own[node]] / replicates if node in own else None for node in range(len(tree))
    ]
    return Tree(tree.parents, tree.names, tree.lengths, tuple(supports))
