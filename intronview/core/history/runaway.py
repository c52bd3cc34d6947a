"""Estimates that have run off beyond anything possible, which are undetermined instead."""

import math
from dataclasses import replace

from intronview.core.history.estimates import History, NodeEstimate

_MOST_PER_SITE = 10
"""Where the unobserved sites cannot be counted, a number of more than so many times the observed
ones only says where the search stopped."""


def without_runaways(history: History) -> History:
    """No node has more introns, and no branch more changes, than the sequences have room for."""
    most = history.table.coding_length or math.inf
    if not history.unobserved_determined:
        most = min(most, _MOST_PER_SITE * history.sites)
    return replace(history, nodes=tuple(_limited(node, most) for node in history.nodes))


def _limited(node: NodeEstimate, most: float) -> NodeEstimate:
    if max((node.introns or 0, *(node.introns_range or ()))) > most:
        node = replace(
            node, introns=None, introns_range=None, introns_ci=None, introns_determined=False
        )
    elif max(node.introns_ci or (0,)) > most:
        node = replace(node, introns_ci=None, introns_determined=False)
    if max(node.gains or 0, node.losses or 0) > most:
        node = replace(node, gains=None, losses=None)
    elif max((0, *(node.gains_ci or ()), *(node.losses_ci or ()))) <= most:
        return node
    return replace(node, gains_ci=None, losses_ci=None, changes_determined=False)
