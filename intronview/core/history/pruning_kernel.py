"""Felsenstein's pruning over compressed labellings, and the pass back down the tree.

`states` is a tuple with an entry for each state. Its length is part of its type, so the loops
over states are unrolled. A letter beyond the last state means unknown.
"""

import math
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled
from intronview.core.history.patterns import Patterns, Weights

_SHIFT = 128
_SMALL, _LARGE = 2.0**-_SHIFT, 2.0**_SHIFT
_TINY = _SMALL**4
LOG_SHIFT = _SHIFT * math.log(2)
_RAREST_OBSERVATION = 1e-11
"""Below this, 1 − P(no intron) is rounding error."""

_index = np.uint64  # Spares numba its check for negative indices.


def _on_the_stack(_: Any, states: Any) -> Any:
    def generate(context: Any, builder: Any, *_: Any) -> Any:
        number = context.get_value_type(types.float64)
        return cgutils.alloca_once(builder, number, size=len(states) ** 2)

    return types.CPointer(types.float64)(states), generate


_registers = intrinsic(_on_the_stack)
"""(states): room for states × states numbers. Unlike an array's, they can stay in registers."""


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
    child_counts, starts, links, link_starts, letters, _ = patterns
    count = len(states)
    chances, steps = _registers(states), _registers(states)
    for node in range(len(child_counts) - 1, -1, -1):
        for upper in range(count):
            for lower in range(count):
                steps[count * upper + lower] = transitions[node, upper, lower]
        link, children = link_starts[node], child_counts[node]
        for own in range(_index(starts[node]), _index(starts[node + 1])):
            shift = 0
            for state in range(count):
                chances[state] = 1.0
            if children == 0 and letters[own] < count:
                for state in range(count):
                    chances[state] = shown[node, state, letters[own]]
            last = link + children
            while link < last:
                part, total = links[_index(link)], 0.0
                link += 1
                shift += shifts[part]
                for state in range(count):
                    chances[state] *= messages[part, state]
                    total += chances[state]
                while total < _SMALL and total > 0:
                    total *= _LARGE
                    shift += 1
                    for state in range(count):
                        chances[state] *= _LARGE
            shifts[own] = shift
            for upper in range(count):
                below[own, upper] = chances[upper]
                total = steps[count * upper] * chances[0]
                for lower in range(1, count):
                    total += steps[count * upper + lower] * chances[lower]
                messages[own, upper] = total


@compiled
def weigh_roots(
    priors: Array, below: Array, shifts: Array, weights: Weights, masses: Array, roots: Array
) -> tuple[float, float]:
    """The log-likelihood and the expected unobserved sites, from `climb` for each class.

    The classes must share their `shifts`. The sites of each labelling of the root, seen or
    expected, are divided among them and the two states in `masses`, and summed in `roots`. That
    and `priors` are [class, state].
    """
    powers, groups, products, shares = weights
    for own in range(_index(len(shares))):
        shares[own] = 0
    for kind in range(len(priors)):
        absent, present = priors[kind, 0], priors[kind, 1]
        for own in range(_index(len(shares))):
            shares[own] += absent * below[kind, own, 0] + present * below[kind, own, 1]

    # Logarithms are slow, so chances that have the same power are multiplied first.
    for group in range(len(products)):
        products[group] = 1
    log_likelihood = unobserved = shifted = 0.0
    for own in range(_index(len(shares))):
        factor, power = shares[own], powers[groups[own]]
        sites = power
        if power < 0:
            factor = 1.0 if shifts[own] else 1 - factor
            factor = factor if factor > _RAREST_OBSERVATION else _RAREST_OBSERVATION
            sites = power * (factor - 1) / factor
            unobserved += sites
        else:
            shifted += power * shifts[own]
        shares[own] = sites / shares[own]
        product = products[groups[own]] * factor
        if product < _TINY:
            log_likelihood += power * math.log(product)
            product = 1.0
        products[groups[own]] = product
    for group in range(len(products)):
        log_likelihood += powers[group] * math.log(products[group])

    for kind in range(len(priors)):
        absent, present = priors[kind, 0], priors[kind, 1]
        all_absent = all_present = 0.0
        for own in range(_index(len(shares))):
            masses[kind, own, 0] = first = absent * below[kind, own, 0] * shares[own]
            masses[kind, own, 1] = second = present * below[kind, own, 1] * shares[own]
            all_absent, all_present = all_absent + first, all_present + second
        roots[kind, 0], roots[kind, 1] = all_absent, all_present
    return log_likelihood - LOG_SHIFT * shifted, unobserved


@compiled
def descend(
    patterns: Patterns,
    states: tuple[int, ...],
    transitions: Array,
    below: Array,
    messages: Array,
    masses: Array,
    changes: Array,
) -> None:
    """Fill `masses`, [labelling, state], with expected numbers of sites.

    Those of the root are given, and the rest are 0. `changes` gets the expected numbers of
    [node, parent's state, own state]. Divided by the transitions, they are the gradient of the
    log-likelihood.
    """
    child_counts, starts, links, link_starts, _, _ = patterns
    count = len(states)
    steps, sums = _registers(states), _registers(states)
    ratios, sites = _registers(states), _registers(states)
    for node in range(len(child_counts)):
        for upper in range(count):
            for lower in range(count):
                steps[count * upper + lower] = transitions[node, upper, lower]
                sums[count * upper + lower] = 0.0
        link, children = link_starts[node], child_counts[node]
        for own in range(_index(starts[node]), _index(starts[node + 1])):
            for state in range(count):
                sites[state] = masses[own, state]
            if node:
                for upper in range(count):
                    ratios[upper] = sites[upper] / messages[own, upper]
                for lower in range(count):
                    total, chance = 0.0, below[own, lower]
                    for upper in range(count):
                        flow = ratios[upper] * steps[count * upper + lower] * chance
                        sums[count * upper + lower] += flow
                        total += flow
                    masses[own, lower] = sites[lower] = total
            last = link + children
            while link < last:
                part = links[_index(link)]
                link += 1
                for state in range(count):
                    masses[part, state] += sites[state]
        for upper in range(count):
            for lower in range(count):
                changes[node, upper, lower] = sums[count * upper + lower]
