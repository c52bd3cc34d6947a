"""Drawing sites from a model, given that some observed species has the intron.

Rejecting the empty ones would never end where nearly all sites are empty.
"""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled, helper
from intronview.core.data.intron_table import ABSENT, UNKNOWN

# What is settled about the observed tips of a clade:
_FREE = 0
_SOME = 1  # at least one has the intron;
_NONE = 2  # none has.


@helper
def _chances(
    parents: Array, rows: Array, column: Array, transitions: Array, own: Array, onward: Array
) -> None:
    """Fill [class, node, state] with chances that an observed tip has the intron.

    `own` is for the node's clade, given its state. `onward` is for its clade and those of its
    later sisters, given the parent's state.
    """
    for kind in range(len(transitions)):
        for node in range(len(parents)):
            own[kind, node, 0] = 0
            own[kind, node, 1] = rows[node] >= 0 and column[rows[node]] != UNKNOWN
        for node in range(len(parents) - 1, 0, -1):
            for upper in range(2):
                here = transitions[kind, node, upper, 0] * own[kind, node, 0]
                here += transitions[kind, node, upper, 1] * own[kind, node, 1]
                either = here + (1 - here) * own[kind, parents[node], upper]
                own[kind, parents[node], upper] = onward[kind, node, upper] = either


@compiled
def draw_sites(
    parents: Array,
    rows: Array,
    transitions: Array,
    prior: Array,
    like: Array,
    rng: np.random.Generator,
) -> Array:
    """[site, tip]: new states, unknown where `like` is.

    `rows` gives each tip's place, and -1 for inner nodes. `prior` is [class, root state].
    """
    drawn = np.empty_like(like)
    own, onward = np.empty(transitions.shape[:3]), np.empty(transitions.shape[:3])
    states, settled = np.empty(len(parents), np.int64), np.empty(len(parents), np.int64)
    for site in range(len(like)):
        same_unknowns = site > 0
        for tip in range(like.shape[1]):
            if same_unknowns and (like[site, tip] == UNKNOWN) != (like[site - 1, tip] == UNKNOWN):
                same_unknowns = False
        if not same_unknowns:
            _chances(parents, rows, like[site], transitions, own, onward)
        total, kind = 0.0, 0
        for candidate in range(len(prior)):
            for state in range(2):
                weight = prior[candidate, state] * own[candidate, 0, state]
                total += weight
                if rng.random() * total <= weight:
                    kind, states[0] = candidate, state
        settled[0] = _SOME
        for node in range(1, len(parents)):
            parent = parents[node]
            upper = states[parent]
            absent, present = transitions[kind, node, upper, 0], transitions[kind, node, upper, 1]
            settled[node] = settled[parent]
            if settled[node] == _SOME:
                absent, present = absent * own[kind, node, 0], present * own[kind, node, 1]
                if rng.random() * onward[kind, node, upper] < absent + present:
                    settled[parent] = _FREE
                else:
                    settled[node] = _NONE
            if settled[node] == _NONE:
                states[node] = ABSENT
            else:
                states[node] = rng.random() * (absent + present) < present
            if rows[node] >= 0:
                hidden = like[site, rows[node]] == UNKNOWN
                drawn[site, rows[node]] = UNKNOWN if hidden else states[node]
    return drawn
