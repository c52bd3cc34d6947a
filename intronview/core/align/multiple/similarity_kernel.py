"""The best scores of one protein against sixteen others at a time, and the weights of rows."""

import numpy as np

from intronview.core.align.vector_kernel import LANES, empty_vectors, filled, load, maximum, store
from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled, wide
from intronview.core.data.alphabet import GAP, LETTER_BITS, LETTERS


@compiled
def pair_halves(
    own: Array, partners: Array, lengths: Array, matrix: Array, gap_open: int, gap_extend: int
) -> Array:
    """The doubled protein score of the best alignment with each partner, in the matrix's type.

    `own` has letter codes, and `partners` is [residue, lane]. As in `path_kernel`, extensions are
    charged in advance and refunded on each match. A gap costs half its penalty at each inner end.
    """
    letters, line = empty_vectors(matrix, wide(GAP)), empty_vectors(matrix, 2 * len(own))
    last, halves = empty_vectors(matrix, wide(1)), np.empty(LANES, np.int64)
    zero, half, whole = (
        filled(matrix, wide(0)),
        filled(matrix, gap_open),
        filled(matrix, 2 * gap_open),
    )
    # For each residue: the best score that a match may follow, and that in a gap of this protein.
    for residue in range(len(own)):
        store(line, 2 * residue, zero - half)
        store(line, 2 * residue + 1, zero - whole)
    for column in range(len(partners)):
        for lane in range(LANES):
            for letter in range(GAP):
                gain = matrix[partners[column, lane], letter] + 2 * gap_extend
                letters[letter * LANES + lane] = 2 * gain
        diagonal, down = zero - half if column else zero, zero - whole
        ended = zero
        for residue in range(len(own)):
            match, across = diagonal + load(letters, own[residue]), load(line, 2 * residue + 1)
            diagonal, gapped = load(line, 2 * residue), maximum(across, down)
            ended = maximum(match, gapped)
            best = maximum(match, gapped - half)
            store(line, 2 * residue, best)
            store(line, 2 * residue + 1, maximum(across, best - half))
            down = maximum(down, maximum(match - half, across - whole))
        store(last, 0, ended)
        for lane in range(LANES):
            if lengths[lane] == column + 1:
                halves[lane] = last[lane] - 2 * gap_extend * (len(own) + lengths[lane])
    return halves


@compiled
def rarities(cells: Array, stride: int) -> Array:
    """For each row, how rare its letters are on average, in the columns that most rows fill."""
    rows, width = len(cells), (cells.shape[1] + stride - 1) // stride
    shares = np.zeros((width, LETTERS))
    for row in range(rows):
        for column in range(width):
            shares[column, cells[row, column * stride] & LETTER_BITS] += 1
    for column in range(width):
        residues, kinds = rows - shares[column, GAP], 0
        shares[column, GAP] = 0
        for letter in range(GAP):
            kinds += shares[column, letter] > 0
        factor = residues / max(kinds, 1) if 2 * residues > rows else 0.0
        for letter in range(GAP):
            shares[column, letter] = factor / max(shares[column, letter], 1.0)
    means = np.empty(rows)
    for row in range(rows):
        total, count = 0.0, 0
        for column in range(width):
            share = shares[column, cells[row, column * stride] & LETTER_BITS]
            total += share
            count += share > 0
        means[row] = total / max(count, 1)
    return means
