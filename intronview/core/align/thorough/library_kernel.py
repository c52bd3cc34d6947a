"""Kernels on a library: the probabilities that residues of different rows belong in one column.

The residues of all rows are numbered through. A library is a symmetric sparse matrix, given as
(starts, partners, chances): those of residue r lie from starts[r] to starts[r + 1], in order.
"""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled

Sparse = tuple[Array, Array, Array]


@compiled
def relax(
    library: Sparse,
    residues: tuple[int, int],
    direct_weight: float,
    weights: Array,
    least: float,
    relaxed: Array,
) -> None:
    """For these residues, mix each probability with those of the detours through a third row.

    `weights` is by residue, for the detours through it. Those whose first leg is less likely than
    `least` are left out. Only pairs that the library has are written to `relaxed`.
    """
    starts, partners, chances = library
    sums = np.zeros(len(weights), np.float32)
    for residue in range(residues[0], residues[1]):
        entries = range(starts[residue], starts[residue + 1])
        for entry in entries:
            sums[partners[entry]] = chances[entry] * direct_weight
        for entry in entries:
            third = partners[entry]
            if weights[third] > 0 and chances[entry] >= least:
                share = weights[third] * chances[entry]
                # Unsigned indices spare numba's test for negative ones.
                for onward in range(np.uint64(starts[third]), np.uint64(starts[third + 1])):
                    sums[np.uint32(partners[onward])] += share * chances[onward]
        for entry in entries:
            relaxed[entry] = sums[partners[entry]]


@compiled
def symmetrise(library: Sparse) -> None:
    """Give both entries of each pair their mean."""
    starts, partners, chances = library
    mirrors = starts.copy()
    for residue in range(len(starts) - 1):
        for entry in range(mirrors[residue], starts[residue + 1]):
            mirror = mirrors[partners[entry]]
            chances[entry] = chances[mirror] = (chances[entry] + chances[mirror]) / 2
            mirrors[partners[entry]] += 1


@compiled
def add_gains(library: Sparse, first: Array, second: Array, columns: Array, gains: Array) -> None:
    """Add to [1 + column of the first group, 1 + that of the second] the chances of their residues.

    The groups are lists of residues. Column 0 of `gains` collects those of any others.
    """
    starts, partners, chances = library
    targets = np.zeros(len(columns), np.uint32)
    for residue in second:
        targets[residue] = columns[residue] + 1
    for residue in first:
        line = gains[columns[residue] + 1]
        for entry in range(np.uint64(starts[residue]), np.uint64(starts[residue + 1])):
            line[targets[np.uint32(partners[entry])]] += chances[entry]
