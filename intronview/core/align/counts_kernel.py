"""Sum-of-pairs scores from column counts.

Scores here are doubled ("halves"), because a gap's opening and closing cost half a penalty each.
Cells must have no empty column. A row counts as often as its weight says.
"""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled, helper, inlined, wide
from intronview.core.data.alphabet import GAP, LETTER_BITS, OTHER, PHASE_0

Terms = tuple[int, int, int, int]
"""Intron match, intron mismatch, gap open, gap extend."""

# Counts are [column, feature]. The first features are the letters. Then come the rows that...
RESIDUES = GAP  # have any residue;
INTRONS = RESIDUES + 1  # have an intron, for each of the three phases;
OPENINGS = INTRONS + 3  # open a gap on the boundary before the column;
CLOSINGS = OPENINGS + 1  # close one there;
INTRONS_AFTER_GAP = CLOSINGS + 1  # have an intron there and a gap to its left;
INTRONS_BEFORE_GAP = INTRONS_AFTER_GAP + 1  # have an intron there and a gap to its right.
FEATURES = INTRONS_BEFORE_GAP + 1


@inlined
def add_cell(counts: Array, column: int, left: int, cell: int, weight: int) -> None:
    letter = cell & LETTER_BITS
    gap_left = left & LETTER_BITS == GAP
    intron = cell & PHASE_0 != 0
    if letter != GAP:
        counts[column, letter] += weight
        counts[column, RESIDUES] += weight
    elif intron or not gap_left:
        counts[column, OPENINGS] += weight
    if gap_left and (intron or letter != GAP):
        counts[column, CLOSINGS] += weight
    if cell >= PHASE_0:
        for phase in range(3):
            if cell & PHASE_0 << phase:
                counts[column, INTRONS + phase] += weight
        if intron and gap_left:
            counts[column, INTRONS_AFTER_GAP] += weight
        if intron and letter == GAP:
            counts[column, INTRONS_BEFORE_GAP] += weight


@helper
def add_row(counts: Array, row_cells: Array, weight: int) -> None:
    left = wide(GAP)
    for column in range(len(row_cells)):
        add_cell(counts, column, left, wide(row_cells[column]), weight)
        left = wide(row_cells[column])


@compiled
def count_cells(cells: Array, weights: Array) -> Array:
    counts = np.zeros((cells.shape[1], FEATURES), np.int32)
    for row in range(len(cells)):
        add_row(counts, cells[row], weights[row])
    return counts


@compiled
def extremes(cells: Array) -> tuple[int, int]:
    """The most residues in any row, and the most cells with introns."""
    longest = most_introns = 0
    for row in range(len(cells)):
        residues = introns = 0
        for column in range(cells.shape[1]):
            residues += cells[row, column] & LETTER_BITS != GAP
            introns += cells[row, column] >= PHASE_0
        longest, most_introns = max(longest, residues), max(most_introns, introns)
    return longest, most_introns


@helper
def substitution_halves(counts: Array, matrix: Array) -> int:
    """Of all pairs of rows."""
    total = 0
    for column in range(len(counts)):
        for letter in range(OTHER):
            if counts[column, letter]:
                against = -matrix[letter, letter]
                for other in range(OTHER):
                    against += matrix[letter, other] * counts[column, other]
                total += counts[column, letter] * against
    return total


@helper
def gap_and_intron_halves(counts: Array, rows: int, known: int, terms: Terms) -> int:
    """Of all pairs of rows. With weights, it is off by a constant."""
    match, mismatch, gap_open, gap_extend = terms
    total = 0
    for column in range(len(counts)):
        here = counts[column]
        total -= 2 * gap_extend * here[RESIDUES] * (rows - here[RESIDUES])
        for phase in range(3):
            introns = here[INTRONS + phase]
            total += introns * (match * (introns - 1) - 2 * mismatch * (known - introns))
        if column:
            total -= gap_open * here[OPENINGS] * here[RESIDUES]
            total -= gap_open * here[CLOSINGS] * counts[column - 1, RESIDUES]
    return total


@helper
def row_halves(
    others: Array, row_cells: Array, rows: int, known: int, matrix: Array, terms: Terms
) -> int:
    """The score of one row against the counts of `rows` others, in the same columns.

    `known` is how many of them have known introns, or 0 if this row has not.
    """
    match, mismatch, gap_open, gap_extend = terms
    total = 0
    for column in range(len(others)):
        here = others[column]
        cell = row_cells[column]
        letter = cell & LETTER_BITS
        if letter == GAP:
            total -= 2 * gap_extend * here[RESIDUES]
        else:
            total -= 2 * gap_extend * (rows - here[RESIDUES])
            for other in range(OTHER):
                total += 2 * matrix[letter, other] * here[other]
        for phase in range(3 if known else 0):
            introns = here[INTRONS + phase]
            if cell & PHASE_0 << phase:
                total += 2 * (match * introns - mismatch * (known - introns))
            else:
                total -= 2 * mismatch * introns
        if column:
            gap_left = row_cells[column - 1] & LETTER_BITS == GAP
            intron = cell & PHASE_0 != 0
            if letter != GAP:
                total -= gap_open * here[OPENINGS]
            elif intron or not gap_left:
                total -= gap_open * here[RESIDUES]
            if not gap_left:
                total -= gap_open * here[CLOSINGS]
            elif intron or letter != GAP:
                total -= gap_open * others[column - 1, RESIDUES]
    return total


@compiled
def score_cells(
    cells: Array, known: Array, matrix: Array, terms: Terms
) -> tuple[int, int, int, Array]:
    """The alignment score, the protein score, the number of sites, and each row's score."""
    rows = len(cells)
    counts = np.zeros((cells.shape[1], FEATURES), np.int32)
    for row in range(rows):
        add_row(counts, cells[row], wide(1))
    known_count = wide(0)
    for row in range(rows):
        known_count += known[row]
    sites = 0
    for column in range(len(counts)):
        for phase in range(3):
            sites += counts[column, INTRONS + phase] > 0
    row_scores = np.empty(rows, np.int64)
    for row in range(rows):
        add_row(counts, cells[row], wide(-1))
        partners = (known_count - 1) * known[row]
        row_scores[row] = row_halves(counts, cells[row], rows - 1, partners, matrix, terms)
        add_row(counts, cells[row], wide(1))
    substitutions = substitution_halves(counts, matrix)
    total = substitutions + gap_and_intron_halves(counts, rows, known_count, terms)
    without_introns = (wide(0), wide(0), terms[2], terms[3])
    protein = substitutions + gap_and_intron_halves(counts, rows, known_count, without_introns)
    return total, protein, sites, row_scores
