"""Every probable gain and loss, with the genes that show it."""

from typing import NamedTuple

import numpy as np

from intronview.core.base import checks
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.coordinates import column_of
from intronview.core.history.estimates import History
from intronview.core.history.posteriors import posteriors_in_parts
from intronview.core.project.fitting import check_is_fit_of
from intronview.core.project.project import Project
from intronview.core.project.site_introns import SiteIntrons, Witness, median_length

GAIN, LOSS = "gain", "loss"
LEAST_PROBABILITY = 0.05


class IntronEvent(NamedTuple):
    branch: str
    """Named after the node at its lower end."""
    kind: str
    probability: float
    number: int
    """The column of the history's table, from 0."""
    family: str | None
    site: int | None
    phase: int | None
    rows: tuple[Witness, ...]
    """Those below the branch that have the gained intron, or lack the lost one."""
    carriers: tuple[Witness, ...]
    """Where the intron itself can be seen: those rows, or for a loss their nearest relatives."""

    @property
    def column(self) -> int | None:
        """Of the alignment, from 1."""
        return None if self.site is None else column_of(self.site) + 1

    @property
    def length(self) -> float | None:
        """The median over the carriers, in nucleotides."""
        return median_length(self.carriers)


def list_events(
    project: Project,
    history: History,
    min_probability: float = LEAST_PROBABILITY,
    progress: Progress = no_progress,
) -> list[IntronEvent]:
    """List the gains and losses of single introns, branch by branch and the surest first.

    Branches whose changes are undetermined, as are the two of a root, have none.

    Args:
        project: The study.
        history: Its fit, from `fit_project`.
        min_probability: The least posterior probability, from 0 to 1.
        progress: Called with (done, total).

    Each event has a `branch`, a `kind` ("gain" or "loss"), a `probability`, a `family`, `site`,
    `column` and `phase`, and a `length` in nucleotides. Its `rows` show it, and its `carriers` have
    the intron; each of those has a `species`, `row`, `offset`, `residue`, `length` and `locus`.

    >>> project = example_project()
    >>> events = list_events(project, fit_project(project), 0.9)
    >>> {event.rows[0].species for event in events if event.branch == "Hsap"}
    {'Hsap'}
    """
    check_is_fit_of(project, history)
    least = checks.share(min_probability, "the least probability")
    introns = SiteIntrons(project, history)
    determined = np.array([node.gains is not None for node in history.nodes])[:, None]
    events = []
    for start, found in posteriors_in_parts(history, progress):
        for kind, part in ((GAIN, found.gained), (LOSS, found.lost)):
            chances = part.astype(float).round(6).clip(max=1)
            for node, index in np.argwhere(
                determined & (chances >= least) & (chances > 0)
            ).tolist():
                site = start + index
                rows = introns.having(site, node) if kind == GAIN else introns.lacking(site, node)
                carriers = rows if kind == GAIN else introns.relatives(site, node)
                (family, position), phase = introns.origin(site), introns.phase(site)
                name, chance = history.tree.names[node], chances.item(node, index)
                events.append(
                    IntronEvent(name, kind, chance, site, family, position, phase, rows, carriers)
                )
    order = {name: node for node, name in enumerate(history.tree.names)}
    return sorted(events, key=lambda e: (order[e.branch], -round(e.probability, 3), e.number))
