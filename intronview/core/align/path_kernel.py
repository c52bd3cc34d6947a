"""The dynamic programme: the best path of one row through the columns of the rest.

Node (residue, column) has that many residues and columns behind it. Its state is the kind of the
last step, and whether the phase-0 intron waiting at that place has been put down.

Gap extensions and intron mismatches are charged in advance, as if nothing were aligned, and are
refunded on each match. Staying in a gap is then free, and a sweep along a row is a running
maximum. Path scores differ from doubled row scores by a constant.

Nodes that cannot reach a known path's score, even if every later step were the best possible, are
skipped. That leaves a band, and never costs the optimum.
"""

from typing import Any, NamedTuple

import numpy as np

from intronview.core.align import counts_kernel as features
from intronview.core.align.counts_kernel import Terms
from intronview.core.align.vector_kernel import (
    LANES,
    any_at_least,
    empty_vectors,
    filled,
    load,
    maximum,
    running_maximum,
    shifted,
    spot,
    store,
)
from intronview.core.base.arrays import Array
from intronview.core.base.jit import allocating, helper, inlined, wide
from intronview.core.data.alphabet import GAP, LETTER_BITS, OTHER, PHASE_0

MATCH = 0
INSERT = 1  # A gap in the rest, whose boundary is still to be placed.
INSERT_PLACED = 2
SKIP = 3  # A gap in the row, whose intron is still to be placed.
SKIP_PLACED = 4
STATES = 5

# A profile has these terms for each boundary, laid out by `spot`. First come the letters' gains.
REFUND = GAP  # For sharing an intron, in each of the three phases.
INTRON_GATE = REFUND + 3  # Very high where the rest has a phase-0 intron, and very low elsewhere.
BEST_BY_COLUMN = INTRON_GATE + 1  # A limit on what matches can add from there on.
# Half an opening penalty, times a count of the rest's rows:
RESIDUES_LEFT = BEST_BY_COLUMN + 1
RESIDUES_RIGHT = RESIDUES_LEFT + 1
INTRONS = RESIDUES_RIGHT + 1
OPENINGS = INTRONS + 1
CLOSINGS = OPENINGS + 1
INTRONS_AFTER_GAP = CLOSINGS + 1
INTRONS_BEFORE_GAP = INTRONS_AFTER_GAP + 1
TERMS = INTRONS_BEFORE_GAP + 1


class Problem(NamedTuple):
    profile: Array
    width: int
    sequence: Array
    """The row's cells without gaps, and one more to hold an intron after the last."""
    has_intron: Array
    """[vector]: whether the rest has a phase-0 intron on any of its boundaries."""
    best_by_residue: Array
    """[residue]: another limit on what matches can add."""
    best_by_introns: Array
    """[residue]: a limit on what shared introns can add."""
    start: tuple[int, int, int]
    """Residue, column and state."""
    unreached: int


class Boundary(NamedTuple):
    """Terms of the profile at one boundary, or as vectors at several."""

    zero: Any
    residues_left: Any
    residues_right: Any
    openings: Any
    closings: Any
    refund: Any
    introns: Any
    introns_after_gap: Any
    introns_before_gap: Any


@inlined
def can_follow(left: int, right: int, row_intron: bool, rest_intron: bool) -> bool:
    if (left == SKIP_PLACED and right == SKIP) or (left == INSERT_PLACED and right == INSERT):
        return False
    if not row_intron and (left == SKIP_PLACED or right == SKIP_PLACED):
        return False
    return rest_intron or (left != INSERT_PLACED and right != INSERT_PLACED)


@inlined
def crossing(terms: Boundary, left: int, right: int, row_intron: bool) -> Any:
    """The gain on the boundary between a step of state `left` and one of state `right`."""
    row_here = row_intron and left != SKIP_PLACED and right != SKIP
    rest_here = left != INSERT_PLACED and right != INSERT
    row_gap_left, row_gap_right = left >= SKIP, right >= SKIP
    inserted_left, inserted_right = MATCH < left < SKIP, MATCH < right < SKIP

    openings, closings = terms.openings, terms.closings
    if inserted_left and inserted_right:
        openings = closings = terms.introns if rest_here else terms.zero
    elif inserted_left:
        openings = terms.introns_before_gap if rest_here else terms.zero
        closings = terms.residues_right + openings
    elif inserted_right:
        closings = terms.introns_after_gap if rest_here else terms.zero
        openings = terms.residues_left + closings

    if row_gap_right:
        openings = terms.residues_right if row_here or not row_gap_left else terms.zero
    if row_gap_left:
        closings = terms.residues_left if row_here or not row_gap_right else terms.zero
    return (terms.refund if row_here and rest_here else terms.zero) - openings - closings


@inlined
def crossing_at(profile: Array, column: int, left: int, right: int, row_intron: bool) -> int:
    if left == MATCH and column == 0:
        return 0  # The outer boundary.
    at = spot(wide(TERMS), wide(0), column)
    terms = Boundary(
        wide(0),
        wide(profile[at + LANES * RESIDUES_LEFT]),
        wide(profile[at + LANES * RESIDUES_RIGHT]),
        wide(profile[at + LANES * OPENINGS]),
        wide(profile[at + LANES * CLOSINGS]),
        wide(profile[at + LANES * REFUND]),
        wide(profile[at + LANES * INTRONS]),
        wide(profile[at + LANES * INTRONS_AFTER_GAP]),
        wide(profile[at + LANES * INTRONS_BEFORE_GAP]),
    )
    return wide(crossing(terms, left, right, row_intron))


@allocating
def _build_profile(rest: Array, matrix: Array, terms: Terms, unreached: int) -> Array:
    """From the rest's counts, in the integer type of the matrix."""
    match, mismatch, gap_open, gap_extend = terms
    profile = empty_vectors(matrix, (len(rest) // LANES + 1) * TERMS)
    counts = empty_vectors(matrix, wide(features.FEATURES))
    half_open, before = filled(matrix, gap_open), filled(matrix, wide(0))
    for start in range(0, len(rest) + 1, LANES):
        at = start // LANES * TERMS
        for lane in range(LANES):
            inside = start + lane < len(rest)
            for feature in range(features.FEATURES):
                counts[feature * LANES + lane] = rest[start + lane, feature] if inside else 0
            has_intron = counts[features.INTRONS * LANES + lane] > 0
            profile[(at + INTRON_GATE) * LANES + lane] = -unreached if has_intron else unreached
        residues = load(counts, features.RESIDUES)
        for letter in range(GAP):
            gain = residues * filled(matrix, 2 * gap_extend)
            for other in range(OTHER):
                gain = gain + load(counts, other) * filled(matrix, matrix[letter, other])
            store(profile, at + letter, gain + gain)
        for phase in range(3):
            introns = load(counts, features.INTRONS + phase)
            store(profile, at + REFUND + phase, introns * filled(matrix, 2 * match + 4 * mismatch))
        store(profile, at + RESIDUES_LEFT, half_open * shifted(residues, before))
        store(profile, at + RESIDUES_RIGHT, half_open * residues)
        store(profile, at + INTRONS, half_open * load(counts, features.INTRONS))
        for term in range(4):
            store(profile, at + OPENINGS + term, half_open * load(counts, features.OPENINGS + term))
        before = residues
    profile[CLOSINGS * LANES] = 0
    return profile


@allocating
def pose(
    rest: Array, matrix: Array, terms: Terms, sequence: Array, start: tuple[int, int, int]
) -> Problem:
    """The profile, and the limits that let the search skip nodes."""
    unreached = -(1 << (8 * matrix.itemsize - 2))
    profile = _build_profile(rest, matrix, terms, unreached)
    best_of_term = empty_vectors(matrix, wide(INTRON_GATE))
    has_intron = np.empty(len(rest) // LANES + 1, np.bool_)
    zero = filled(matrix, wide(0))
    for term in range(INTRON_GATE):
        store(best_of_term, term, zero)
    for vector in range(len(has_intron)):
        at, best_of_column = vector * TERMS, zero
        for term in range(INTRON_GATE):
            gain = load(profile, at + term)
            store(best_of_term, term, maximum(gain, load(best_of_term, term)))
            best_of_column = maximum(best_of_column, gain) if term < GAP else best_of_column
        store(profile, at + BEST_BY_COLUMN, best_of_column)
        has_intron[vector] = any_at_least(load(profile, at + INTRON_GATE), zero)
    for term in range(INTRON_GATE):
        store(best_of_term, term, running_maximum(load(best_of_term, term), zero))
    best = best_of_term[LANES - 1 :: LANES]

    residues = len(sequence) - 1
    by_residue, by_introns = np.empty(residues + 2, np.int64), np.empty(residues + 2, np.int64)
    by_residue[residues] = by_introns[residues + 1] = 0
    for residue in range(residues, -1, -1):
        cell = sequence[residue]
        if residue < residues:
            by_residue[residue] = by_residue[residue + 1] + best[cell & LETTER_BITS]
        by_introns[residue] = by_introns[residue + 1]
        for phase in range(3 if cell >= PHASE_0 else 0):
            if cell & PHASE_0 << phase:
                by_introns[residue] += best[REFUND + phase]
    total = 0
    for column in range(len(rest), -1, -1):
        at = spot(wide(TERMS), wide(BEST_BY_COLUMN), column)
        profile[at] = total = min(total + profile[at], by_residue[0])
    return Problem(
        profile, len(rest), sequence, has_intron, by_residue, by_introns, start, unreached
    )


@helper
def path_score(problem: Problem, path: Array) -> int:
    """The score of a series of states that begins at the problem's start."""
    residue, column, left = problem.start
    profile, sequence, total = problem.profile, problem.sequence, 0
    for step in range(len(path)):
        cell, right = sequence[residue], wide(path[step])
        total += crossing_at(profile, column, left, right, cell & PHASE_0 != 0)
        if right == MATCH:
            at = spot(wide(TERMS), wide(0), column)
            total += profile[at + LANES * (cell & LETTER_BITS)]
            for phase in range(1, 3 if cell >= PHASE_0 else 1):
                total += profile[at + LANES * (REFUND + phase)] if cell & PHASE_0 << phase else 0
        residue += right < SKIP
        column += right == MATCH or right >= SKIP
        left = right
    return total
