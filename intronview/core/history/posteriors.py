"""What a history says about single sites."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.history.estimates import History
from intronview.core.history.likelihood import SitePosteriors, site_posteriors
from intronview.core.history.parsimony import dollo_states


class Event(NamedTuple):
    kind: str
    probability: float
    site: int
    """A column of the history's table."""


def posteriors(history: History, sites: Sequence[int] | None = None) -> SitePosteriors:
    """Node by node, for some columns of the history's table or for all of them."""
    states = (history.table if sites is None else history.table.of_sites(np.array(sites))).states()
    if history.model is None:
        return SitePosteriors(*dollo_states(history.tree, states))
    return site_posteriors(history.tree, history.model, states)


def branch_events(history: History, node: int, progress: Progress = no_progress) -> list[Event]:
    """The sites more likely than not gained, or lost, on the branch above a node."""
    events = []
    step = max((1 << 21) // len(history.tree), 1)
    for start in tracked(
        range(0, history.sites if history.nodes[node].gains is not None else 0, step), progress
    ):
        found = posteriors(history, range(start, min(start + step, history.sites)))
        for kind, chances in (("gained", found.gained[node]), ("lost", found.lost[node])):
            sites = np.flatnonzero(chances >= 0.5).tolist()
            events += [Event(kind, float(chances[site]), start + site) for site in sites]
    return sorted(events, key=lambda event: (event.kind, -round(event.probability, 3), event.site))
