"""The forward and backward sums of a pair HMM, for one row against four partners at a time.

Node (residue, column) has that many residues of the row and of a partner behind it. Its states
are a match, and a short and a long gap in either protein. A gap lies between two matches, or at an
end. Each line of nodes is scaled by the sum of the line before, so that nothing overflows.
"""

import numpy as np

from intronview.core.align.thorough.float_kernel import LANES, any_at_least, filled, load, store
from intronview.core.align.thorough.model import EASE, IS_END, LONG_EXTEND, LONG_OPEN, TERMS
from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled, helper

# What a line hands to the next, for each column.
_ANY, _SHORT, _LONG = range(3)
_HANDED = 3

# Denormal numbers are very slow on some processors. These floors keep the sums above them.
_FORWARD_FLOOR = 1e-250
_BACKWARD_FLOOR = 1e-50


@helper
def _forward(
    odds: Array,
    kinds: Array,
    own: Array,
    partners: Array,
    short: tuple[float, float],
    matches: Array,
    scales: Array,
    line: Array,
) -> None:
    """Fill `matches` and `scales`. The last scale is the inverse of the sum over all paths."""
    lines, width = len(own), len(partners)
    zero, one, floor = filled(0.0), filled(1.0), filled(_FORWARD_FLOOR)
    short_open, short_extend = filled(short[0]), filled(short[1])
    scale = one
    for residue in range(lines):
        store(scales, residue, scale)
        own_ease = filled(own[residue, EASE])
        long_open, long_extend = filled(own[residue, LONG_OPEN]), filled(own[residue, LONG_EXTEND])
        diagonal, kind = zero if residue else one, kinds[residue] * width
        total = short_across = long_across = zero
        for column in range(width):
            node, at, terms = residue * width + column, column * _HANDED, column * TERMS
            match = diagonal * scale * load(odds, kind + column) + floor
            store(matches, node, match)
            diagonal = load(line, at + _ANY)
            short_down, long_down = load(line, at + _SHORT) * scale, load(line, at + _LONG) * scale
            ease = own_ease * load(partners, terms + EASE)
            in_any = match + ease * (short_down + long_down + short_across + long_across)
            opening = ease * match
            total = total + in_any
            store(line, at + _ANY, in_any)
            store(line, at + _SHORT, short_open * opening + short_extend * short_down)
            store(
                line,
                at + _LONG,
                load(partners, terms + LONG_OPEN) * opening
                + load(partners, terms + LONG_EXTEND) * long_down,
            )
            short_across = short_open * opening + short_extend * short_across
            long_across = long_open * opening + long_extend * long_across
        scale = one / total
    total = zero
    for column in range(width):
        total = total + load(line, column * _HANDED + _ANY) * load(
            partners, column * TERMS + IS_END
        )
    store(scales, lines, one / total)


@compiled
def likely_pairs(
    odds: Array,
    kinds: Array,
    own: Array,
    partners: Array,
    short: tuple[float, float],
    least: float,
    matches: Array,
) -> tuple[Array, Array]:
    """(residue, lane, partner's residue) and the probability of each pair that reaches `least`.

    `odds` is [kind, partner's residue + 1, lane], and `kinds` has that of each of the row's
    residues, after that of the start. Only the starts match each other, and nothing matches past a
    partner's end. `own` is [boundary, term], and `partners` [boundary, term, lane]. `short` has the
    odds of opening and extending a short gap. `matches` is room for a vector at each node.
    """
    lines, width = len(own), len(partners)
    scales, line = np.empty((lines + 1) * LANES), np.zeros(width * _HANDED * LANES)
    _forward(odds, kinds, own, partners, short, matches, scales, line)

    room = lines * LANES * (int(1 / least) + 1)  # A residue's probabilities sum to at most 1.
    places, chances, count = np.empty((room, 3), np.int32), np.empty(room, np.float32), 0
    lanes, line = np.empty(LANES), np.zeros(width * _HANDED * LANES)
    for column in range(width):
        store(line, column * _HANDED + _ANY, load(partners, column * TERMS + IS_END))
    zero, floor, enough = filled(0.0), filled(_BACKWARD_FLOOR), filled(least)
    short_open, short_extend = filled(short[0]), filled(short[1])
    for residue in range(lines - 1, 0, -1):
        scale, own_ease = load(scales, residue + 1), filled(own[residue, EASE])
        long_open, long_extend = filled(own[residue, LONG_OPEN]), filled(own[residue, LONG_EXTEND])
        short_across = long_across = entering = zero
        kind = kinds[residue] * width
        for column in range(width - 1, 0, -1):
            node, at, terms = residue * width + column, column * _HANDED, column * TERMS
            onward = load(line, at + _ANY) * scale + floor
            short_down, long_down = load(line, at + _SHORT) * scale, load(line, at + _LONG) * scale
            ease = own_ease * load(partners, terms + EASE)
            match = onward + ease * (
                short_open * (short_down + short_across)
                + load(partners, terms + LONG_OPEN) * long_down
                + long_open * long_across
            )
            closing = ease * onward
            store(line, at + _SHORT, closing + short_extend * short_down)
            store(line, at + _LONG, closing + load(partners, terms + LONG_EXTEND) * long_down)
            short_across = closing + short_extend * short_across
            long_across = closing + long_extend * long_across
            store(line, at + _ANY, entering)  # A match is entered from the column before its own.
            entering = match * load(odds, kind + column)
            chance = match * load(matches, node)
            if any_at_least(chance, enough):
                store(lanes, 0, chance)
                for lane in range(LANES):
                    inside = odds[kinds[residue], column, lane] > 0
                    if lanes[lane] >= least and inside and count < room:
                        places[count, 0], places[count, 1] = residue - 1, lane
                        places[count, 2], chances[count] = column - 1, lanes[lane]
                        count += 1
    return places[:count], chances[:count]
