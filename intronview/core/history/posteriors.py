"""What a history says about single sites."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.history.estimates import History
from intronview.core.history.likelihood import SitePosteriors, site_posteriors
from intronview.core.history.parsimony import dollo_states

PROBABLE = 0.5
"""More likely than not."""
_CELLS_AT_ONCE = 1 << 21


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
    return site_posteriors(history.tree, history.model, states, history.shown)


def posteriors_in_parts(
    history: History, progress: Progress = no_progress
) -> Iterator[tuple[int, SitePosteriors]]:
    """Runs of columns, each with its first: all at once might not fit in memory."""
    step = max(_CELLS_AT_ONCE // len(history.tree), 1)
    for start in tracked(range(0, history.sites, step), progress):
        yield start, posteriors(history, range(start, min(start + step, history.sites)))


def branch_events(history: History, node: int, progress: Progress = no_progress) -> list[Event]:
    """The sites more likely than not gained, or lost, on the branch above a node."""
    if history.nodes[node].gains is None:
        return []
    events = []
    for start, found in posteriors_in_parts(history, progress):
        for kind, chances in (("gained", found.gained[node]), ("lost", found.lost[node])):
            sites = np.flatnonzero(chances >= PROBABLE).tolist()
            events += [Event(kind, float(chances[site]), start + site) for site in sites]
    return sorted(events, key=lambda event: (event.kind, -round(event.probability, 3), event.site))
