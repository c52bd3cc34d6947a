"""The likelihood and the posteriors by summing over every assignment of states to the nodes."""

import math
from collections import Counter
from itertools import product

import numpy as np

from intronview.core.data.intron_table import ABSENT, PRESENT, UNKNOWN
from intronview.core.data.tree import Tree


def random_tree(rng, nodes):
    """With polytomies, and without single children."""
    while True:
        children = [[] for _ in range(nodes)]
        for node in range(1, nodes):
            children[rng.integers(node)].append(node)
        tree = Tree.from_children(0, children, [f"n{i}" for i in range(nodes)], [None] * nodes)
        if len(tree.tips) > 2:
            return tree.pruned(tree.tip_names)


def random_states(rng, tree, sites, unknown_share=0.2):
    shares = [0.6 - unknown_share, 0.4, unknown_share]
    states = rng.choice(3, (len(tree.tips), sites), p=shares).astype(np.uint8)
    return states[:, (states == PRESENT).any(axis=0)]


def class_steps(model, node):
    """(weight, [[p00, p01], [p10, p11]]) for each class, by way of the rates."""
    gain, loss = model.gains[node], model.losses[node]
    time = -math.log(1 - gain - loss)
    for (on_loss, first), (on_gain, second) in product(
        zip(model.loss_factors, model.loss_weights, strict=True),
        zip(model.gain_factors, model.gain_weights, strict=True),
    ):
        up, down = on_gain * time * gain / (gain + loss), on_loss * time * loss / (gain + loss)
        changed = (1 - math.exp(-up - down)) / (up + down)
        yield (
            first * second,
            [[1 - up * changed, up * changed], [down * changed, 1 - down * changed]],
        )


def site(tree, model, column, errors=None):
    """The site's probability, and [present, gained, lost] × node given the site.

    `errors` has the rates of false and of missed introns of some tips, by their nodes.
    """
    errors = errors or {}
    steps = [None, *(list(class_steps(model, node)) for node in range(1, len(tree)))]
    seen = dict(zip(tree.tips, column, strict=True))
    free = [n in errors or seen.get(n, UNKNOWN) == UNKNOWN for n in range(len(tree))]
    choices = [(0, 1) if free[n] else (seen[n],) for n in range(len(tree))]
    total, events = 0.0, np.zeros((3, len(tree)))
    for kind, states in product(range(len(steps[1])), product(*choices)):
        chance = steps[1][kind][0] * (model.root if states[0] else 1 - model.root)
        for node in range(1, len(tree)):
            chance *= steps[node][kind][1][states[tree.parents[node]]][states[node]]
        for tip, (false, missed) in errors.items():
            if seen[tip] != UNKNOWN:
                wrong = missed if states[tip] else false
                chance *= 1 - wrong if seen[tip] == states[tip] else wrong
        own = np.array(states, bool)
        above = own[[0, *tree.parents[1:]]]
        total += chance
        events += chance * np.array([own, own & ~above, above & ~own])
    return total, events / total


def table(tree, model, states, correction, errors=None):
    """The log-likelihood, the unobserved sites, and [introns, gains, losses] × node."""
    log_likelihood, unobserved, events = 0.0, 0.0, np.zeros((3, len(tree)))
    for column, count in Counter(map(tuple, states.T.tolist())).items():
        hidden = UNKNOWN if correction == "per-site" else ABSENT
        empty, empty_events = site(
            tree, model, [hidden if c == UNKNOWN else ABSENT for c in column], errors
        )
        chance, own_events = site(tree, model, column, errors)
        log_likelihood += count * math.log(chance / (1 - empty))
        unobserved += count * empty / (1 - empty)
        events += count * (own_events + empty / (1 - empty) * empty_events)
    return log_likelihood, unobserved, events


def plain_pruning(tree, transitions, column):
    """The chance of a column given each state of the root, for any alphabet."""
    count = transitions.shape[1]
    seen = dict(zip(tree.tips, column, strict=True))

    def below(node):
        if node in seen:
            return np.ones(count) if seen[node] >= count else np.eye(count)[seen[node]]
        return np.prod([transitions[child] @ below(child) for child in tree.children[node]], axis=0)

    return below(0)


def log_pruning(tree, model, states):
    """[site]: its log probability, with every sum taken in logarithms. No cell may be unknown."""
    steps = [None, *(list(class_steps(model, node)) for node in range(1, len(tree)))]
    by_class = []
    for kind, (weight, _) in enumerate(steps[1]):
        below = np.zeros((len(tree), 2, states.shape[1]))
        below[list(tree.tips)] = np.where(states[:, None] == [[ABSENT], [PRESENT]], 0, -np.inf)
        for node in range(len(tree) - 1, 0, -1):
            terms = np.log(steps[node][kind][1])[..., None] + below[node]
            below[tree.parents[node]] += np.logaddexp.reduce(terms, axis=1)
        prior = np.log([[weight * (1 - model.root)], [weight * model.root]])
        by_class.extend(prior + below[0])
    return np.logaddexp.reduce(by_class)


def fewest_losses(tree, column):
    """Over all histories with one origin. An intron at the root has its origin there."""
    seen = dict(zip(tree.tips, column, strict=True))
    choices = [(0, 1) if seen.get(n, UNKNOWN) == UNKNOWN else (seen[n],) for n in range(len(tree))]
    losses = []
    for states in product(*choices):
        above = [0, *(states[parent] for parent in tree.parents[1:])]
        changes = Counter(zip(above, states, strict=True))
        if changes[0, 1] == 1:
            losses.append(changes[1, 0])
    return min(losses)
