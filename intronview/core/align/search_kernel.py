"""Solving a `path_kernel.Problem`: the sweep over its nodes, and the traceback.

A line holds the nodes of one residue, and is swept a vector at a time. Only every so-manyth line
is kept. The traceback sweeps again between two of them, so memory grows as columns × √residues.
"""

from typing import NamedTuple

import numpy as np

from intronview.core.align import path_kernel as terms
from intronview.core.align.path_kernel import (
    INSERT,
    INSERT_PLACED,
    MATCH,
    SKIP,
    SKIP_PLACED,
    STATES,
    Boundary,
    Problem,
    can_follow,
    crossing,
    crossing_at,
)
from intronview.core.align.vector_kernel import (
    LANES,
    Vector,
    any_at_least,
    empty_vectors,
    filled,
    load,
    maximum,
    minimum,
    running_maximum,
    shifted,
    spot,
    store,
)
from intronview.core.base.arrays import Array
from intronview.core.base.jit import allocating, helper, inlined, truth, wide
from intronview.core.data.alphabet import LETTER_BITS, PHASE_0

States = tuple[Vector, Vector, Vector, Vector, Vector]


class _Carry(NamedTuple):
    """From one vector of a line to the next. Only the last lanes matter."""

    to_match: Vector
    to_skip: Vector
    skip: Vector
    to_skip_placed: Vector
    skip_placed: Vector


@inlined
def _better(
    best: Vector,
    value: Vector,
    boundary: Boundary,
    left: int,
    right: int,
    introns: tuple[bool, bool],
) -> Vector:
    if can_follow(left, right, introns[0], introns[1]):
        return maximum(best, value + crossing(boundary, left, right, introns[0]))
    return best


@inlined
def _entering(right: int, values: States, boundary: Boundary, introns: tuple[bool, bool]) -> Vector:
    """The best way into a state. Staying in a gap of the row is left to the running maximum."""
    best = values[MATCH] + crossing(boundary, wide(MATCH), right, introns[0])
    best = _better(best, values[INSERT], boundary, wide(INSERT), right, introns)
    best = _better(best, values[INSERT_PLACED], boundary, wide(INSERT_PLACED), right, introns)
    if right != SKIP:
        best = _better(best, values[SKIP], boundary, wide(SKIP), right, introns)
    if right < SKIP:
        best = _better(best, values[SKIP_PLACED], boundary, wide(SKIP_PLACED), right, introns)
    return best


@inlined
def _sweep_vector(
    profile: Array,
    lines: Array,
    place: tuple[int, int, int],
    cell: int,
    rest_intron: bool,
    carry: _Carry,
    seed: Vector,
    unreached: Vector,
) -> tuple[_Carry, Vector]:
    """Finish these nodes, and start those below. Returns the best state of each node too.

    Called with a cell and a `rest_intron` that are plainly free of introns, it shrinks to the
    three states that are left.
    """
    here, below, at = place
    zero, introns = unreached - unreached, (cell & PHASE_0 != 0, rest_intron)
    boundary = Boundary(
        zero,
        load(profile, at + terms.RESIDUES_LEFT),
        load(profile, at + terms.RESIDUES_RIGHT),
        load(profile, at + terms.OPENINGS),
        load(profile, at + terms.CLOSINGS),
        load(profile, at + terms.REFUND) if rest_intron else zero,
        load(profile, at + terms.INTRONS) if rest_intron else zero,
        load(profile, at + terms.INTRONS_AFTER_GAP) if rest_intron else zero,
        load(profile, at + terms.INTRONS_BEFORE_GAP) if rest_intron else zero,
    )
    match, insert = load(lines, here + MATCH), load(lines, here + INSERT)
    best = maximum(match, insert)
    placed = to_skip_placed = skip_placed = unreached
    if rest_intron:
        placed = load(lines, here + INSERT_PLACED)
        best = maximum(best, placed)

    to_skip = _entering(
        wide(SKIP), (match, insert, placed, unreached, unreached), boundary, introns
    )
    skip = running_maximum(maximum(shifted(to_skip, carry.to_skip), seed), carry.skip)
    store(lines, here + SKIP, skip)
    if introns[0]:
        to_skip_placed = _entering(
            wide(SKIP_PLACED), (match, insert, placed, skip, unreached), boundary, introns
        )
        skip_placed = running_maximum(
            shifted(to_skip_placed, carry.to_skip_placed), carry.skip_placed
        )
        store(lines, here + SKIP_PLACED, skip_placed)
        best = maximum(best, skip_placed)

    values = (match, insert, placed, skip, skip_placed)
    to_match = _entering(wide(MATCH), values, boundary, introns) + load(
        profile, at + (cell & LETTER_BITS)
    )
    for phase in range(1, 3):
        if cell & PHASE_0 << phase:
            to_match = to_match + load(profile, at + terms.REFUND + phase)
    store(lines, below + MATCH, shifted(to_match, carry.to_match))
    store(lines, below + INSERT, _entering(wide(INSERT), values, boundary, introns))
    if rest_intron:
        placed = _entering(wide(INSERT_PLACED), values, boundary, introns)
        store(lines, below + INSERT_PLACED, minimum(placed, load(profile, at + terms.INTRON_GATE)))
    return _Carry(to_match, to_skip, skip, to_skip_placed, skip_placed), maximum(best, skip)


@inlined
def _seed(problem: Problem, lines: Array, here: int, unreached: Vector) -> Vector:
    """Put the start into the first line. Returns what it adds to the gap in the row."""
    residue, column, state = problem.start
    for kind in range(STATES):
        store(lines, here + kind, unreached)
    lines[(here + state) * LANES + column] = 0
    if residue == 0:
        lines[(here + SKIP) * LANES + 1] = 0  # A gap opens for free on the outer boundary.
    return load(lines, here + SKIP)


@helper
def sweep(
    problem: Problem,
    lines: Array,
    bands: Array,
    first: int,
    last: int,
    limit: int,
    target: int,
    to_end: bool,
) -> None:
    """Fill the lines of residues `first` to `last`, up to column `limit`.

    The lines take turns in `lines`, laid out by `spot`. The states that come from above are
    there for the vectors from `bands[residue, 0]` to `bands[residue, 1]`.
    Unless the target is that of a path `to_end`, only the limit by residues holds.
    """
    profile, has_intron = problem.profile, problem.has_intron
    line, room = STATES * len(has_intron), len(lines) // LANES
    unreached, below = filled(profile, problem.unreached), line * first % room
    least_hope = filled(profile, 0 if to_end else -problem.unreached)
    for residue in range(first, last + 1):
        here, below = below, below + line if below + line < room else 0
        cell = wide(problem.sequence[residue])
        ceiling = filled(profile, problem.best_by_residue[residue])
        needed = filled(profile, target - problem.best_by_introns[residue])
        carry = _Carry(unreached, unreached, unreached, unreached, unreached)
        is_first = residue == problem.start[0]
        seed = _seed(problem, lines, here, unreached) if is_first else unreached
        vector, high = bands[residue, 0], bands[residue, 1]
        low, last_alive, end = limit, -2, limit // LANES
        while vector <= end and (vector <= high or last_alive == vector - 1):
            place = (here + vector * STATES, below + vector * STATES, vector * terms.TERMS)
            if vector > high:
                for state in range(SKIP):
                    store(lines, place[0] + state, unreached)
            rest_intron = has_intron[vector]
            if cell >= PHASE_0 or is_first or rest_intron:
                carry, best = _sweep_vector(
                    profile, lines, place, cell, rest_intron, carry, seed, unreached
                )
                seed = unreached
            else:
                letter = cell & LETTER_BITS
                carry, best = _sweep_vector(
                    profile, lines, place, letter, rest_intron, carry, unreached, unreached
                )
            hope = minimum(
                maximum(load(profile, place[2] + terms.BEST_BY_COLUMN), least_hope), ceiling
            )
            if any_at_least(best + hope, needed):
                low, last_alive = min(low, vector), vector
            vector += 1
        bands[residue + 1, 0], bands[residue + 1, 1] = low, min(last_alive + 1, end)


@helper
def _copy_line(
    source: Array, start: int, destination: Array, place: int, bands: Array, residue: int
) -> None:
    for vector in range(bands[residue, 0], bands[residue, 1] + 1):
        for at in range(vector * STATES, vector * STATES + SKIP):
            store(destination, place + at, load(source, start + at))


@allocating
def best_path(
    problem: Problem, present: Array, present_score: int, pinned: bool
) -> tuple[Array, int]:
    """The best series of states and what it gains; `present` itself if none scores higher.

    If `pinned`, the last step stays as it is. On a tie the path keeps to the present one.
    """
    profile, sequence, width = problem.profile, problem.sequence, problem.width
    residues, (first_residue, first_column, _) = len(sequence) - 1, problem.start
    stride = max(int(np.sqrt(0.6 * residues)), 1)
    strips = (residues - first_residue) // stride + 1
    line = STATES * len(problem.has_intron)
    saved, lines = empty_vectors(profile, strips * line), empty_vectors(profile, 2 * line)
    bands = np.empty((residues + 2, 2), np.int64)
    bands[first_residue, 0] = bands[first_residue, 1] = 0
    for strip in range(strips):
        top = first_residue + strip * stride
        _copy_line(lines, top % 2 * line, saved, strip * line, bands, top)
        sweep(
            problem,
            lines,
            bands,
            top,
            min(top + stride - 1, residues),
            width,
            present_score,
            truth(1),
        )

    state, end = wide(present[-1]), residues % 2 * line * LANES + spot(wide(STATES), wide(0), width)
    for candidate in (MATCH, INSERT, SKIP):
        if not pinned and lines[end + LANES * candidate] > lines[end + LANES * state]:
            state = candidate
    optimum = wide(lines[end + LANES * state])
    if optimum <= present_score:
        return present, 0

    # The present path's node on each antidiagonal, as STATES × residue + state.
    present_nodes = np.empty(residues + width + 1, np.int64)
    for diagonal in range(len(present_nodes)):
        present_nodes[diagonal] = -1
    residue, column = first_residue, first_column
    for step in present:
        residue += step < SKIP
        column += step == MATCH or step >= SKIP
        present_nodes[residue + column] = STATES * residue + step

    lines = empty_vectors(profile, (stride + 1) * line)
    path = np.empty(residues + width, np.uint8)
    position, top, score = len(path), residues + 1, optimum
    while True:
        position -= 1
        path[position] = state
        # Within a strip, only what can reach this node of the best path needs to be swept again.
        target = score + problem.best_by_residue[residue] + problem.best_by_introns[residue + 1]
        residue -= state < SKIP
        column -= state == MATCH or state >= SKIP
        if residue == first_residue and column == first_column:
            return path[position:], optimum - present_score
        if residue < top:
            strip = (residue - first_residue) // stride
            top = first_residue + strip * stride
            _copy_line(saved, strip * line, lines, top % (stride + 1) * line, bands, top)
            sweep(problem, lines, bands, top, residue, column, target, truth(0))
        row_intron = sequence[residue] & PHASE_0 != 0
        rest_intron = profile[spot(wide(terms.TERMS), wide(terms.INTRON_GATE), column)] > 0
        node = residue % (stride + 1) * line * LANES + spot(wide(STATES), wide(0), column)
        best, right = problem.unreached, state
        for left in range(STATES):
            if can_follow(left, right, row_intron, rest_intron):
                value = lines[node + LANES * left] + crossing_at(
                    profile, column, left, right, row_intron
                )
                familiar = present_nodes[residue + column] == STATES * residue + left
                if value > best or (value == best and familiar):
                    best, state, score = value, left, wide(lines[node + LANES * left])
