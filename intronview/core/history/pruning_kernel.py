"""Felsenstein's pruning over compressed labellings, and the pass back down the tree.

`states` is a tuple with an entry for each state. Its length is part of its type, so the loops
over states are unrolled. A letter beyond the last state means unknown.
"""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled
from intronview.core.history.patterns import Patterns

_SHIFT = 128
_SMALL, _LARGE = 2.0**-_SHIFT, 2.0**_SHIFT
LOG_SHIFT = _SHIFT * float(np.log(2))

_index = np.uint64  # Spares numba its check for negative indices.


@compiled
def climb(
    patterns: Patterns,
    states: tuple[int, ...],
    transitions: Array,
    below: Array,
    messages: Array,
    shifts: Array,
    shown: Array,
) -> None:
    """Fill [labelling, state]: its chance given its node's state, and given the parent's.

    Both are too large by a factor of exp(`LOG_SHIFT` × `shifts[labelling]`). `shown` is
    [node, state, letter]: the chance that a tip in that state shows that letter.
    """
    parents, starts, links, link_starts, letters, _ = patterns
    count = len(states)
    below, messages = below.reshape(-1), messages.reshape(-1)
    shifts[:] = 0
    below[:] = 1
    for node in range(len(parents)):
        if starts[node] < starts[node + 1] and letters[starts[node]] >= 0:
            for own in range(starts[node], starts[node + 1]):
                if letters[own] < count:
                    for state in range(count):
                        below[count * own + state] = shown[node, state, letters[own]]
    for node in range(len(parents) - 1, 0, -1):
        for own in range(starts[node], starts[node + 1]):
            for upper in range(count):
                total = 0.0
                for lower in range(count):
                    total += transitions[node, upper, lower] * below[_index(count * own + lower)]
                messages[_index(count * own + upper)] = total
        link = link_starts[node] - starts[parents[node]]
        for whole in range(starts[parents[node]], starts[parents[node] + 1]):
            part = np.int64(links[_index(link + whole)])
            largest = 0.0
            for state in range(count):
                value = below[_index(count * whole + state)]
                value *= messages[_index(count * part + state)]
                below[_index(count * whole + state)] = value
                largest = max(largest, value)
            shifts[_index(whole)] += shifts[_index(part)]
            while 0 < largest < _SMALL:
                largest *= _LARGE
                shifts[whole] += 1
                for state in range(count):
                    below[count * whole + state] *= _LARGE


@compiled
def descend(
    patterns: Patterns,
    states: tuple[int, ...],
    transitions: Array,
    below: Array,
    messages: Array,
    masses: Array,
) -> Array:
    """Fill `masses`, [labelling, state], from those of the root: expected numbers of sites.

    Returns the expected changes, [node, parent's state, own state]. Divided by the transitions,
    they are the gradient of the log-likelihood.
    """
    parents, starts, links, link_starts, _, _ = patterns
    count = len(states)
    below, messages, masses = below.reshape(-1), messages.reshape(-1), masses.reshape(-1)
    changes = np.zeros(transitions.shape)
    for position in range(_index(count * starts[1]), _index(len(masses))):
        masses[position] = 0
    for node in range(1, len(parents)):
        link = link_starts[node] - starts[parents[node]]
        for whole in range(starts[parents[node]], starts[parents[node] + 1]):
            part = np.int64(links[_index(link + whole)])
            for state in range(count):
                masses[_index(count * part + state)] += masses[_index(count * whole + state)]
        for position in range(_index(count * starts[node]), _index(count * starts[node + 1])):
            messages[position] = masses[position] / messages[position]
        for own in range(starts[node], starts[node + 1]):
            for lower in range(count):
                total, chance = 0.0, below[_index(count * own + lower)]
                for upper in range(count):
                    flow = messages[_index(count * own + upper)] * transitions[node, upper, lower]
                    changes[node, upper, lower] += flow * chance
                    total += flow
                masses[_index(count * own + lower)] = total * chance
    return changes
