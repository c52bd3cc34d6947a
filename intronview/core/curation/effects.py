"""What acting on a finding would change in the history, at the rates of the present fit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, no_progress
from intronview.core.curation.findings import Finding
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.intron_table import ABSENT, PRESENT, UNKNOWN, IntronTable
from intronview.core.data.settings import Settings
from intronview.core.history.estimates import History
from intronview.core.history.posteriors import posteriors
from intronview.core.project.project import Project
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import build_table, species_rows

NOTICEABLE_EVENTS = 0.25
"""A finding bears on a branch if it changes so many of its expected gains and losses."""

_CELLS_AT_ONCE = 1 << 21
_SYMBOL_OF_STATE = np.frombuffer(b"01?", np.uint8)


class Effect(NamedTuple):
    kept: bool = False
    """Whether it touches a site of the intron table."""
    events: float = 0.0
    """The expected gains and losses that would come or go."""
    branches: tuple[str, ...] = ()
    """Where they lie, the most affected first."""


class _Columns(NamedTuple):
    """One family's part of the intron table."""

    states: Array
    """[species, column]."""
    by_site: dict[int, int]
    present: Array
    """[column]: how many species have the intron."""
    absent: Array


class _Change(NamedTuple):
    """One cell of the table."""

    finding: int
    columns: _Columns
    column: int
    species: int
    state: int


def estimate_effects(
    project: Project,
    findings: Sequence[Finding],
    history: History | None,
    progress: Progress = no_progress,
) -> list[Effect]:
    """Without a history, the events at a site are the species in its minority."""
    positions = {name: position for position, name in enumerate(project.species)}
    kept, changes = [], []
    for number, finding in enumerate(findings):
        progress(number, len(findings))
        family = project.family(finding.suspect.family)
        columns = _columns_of(family, project.settings, project.species)
        cells = _kept_cells(finding, columns, family, project.settings)
        kept.append(bool(cells))
        # A species with several rows stays unknown, whatever happens to one of them.
        if len(species_rows(family)[finding.species]) == 1:
            species = positions[finding.species]
            changes += [
                _Change(number, columns, column, species, state)
                for column, state in cells
                if state != (old := columns.states[species, column])
                and (old, state) != (UNKNOWN, ABSENT)
            ]
    if history is None:
        totals = [0.0] * len(findings)
        for change in changes:
            totals[change.finding] += _minority_change(change)
        return list(map(Effect, kept, totals))
    effects = [Effect(is_kept) for is_kept in kept]
    for number, amounts in _branch_changes(changes, history, positions, progress):
        noticeable = np.flatnonzero(amounts >= NOTICEABLE_EVENTS)
        nodes = noticeable[np.argsort(-amounts[noticeable], kind="stable")].tolist()
        names = tuple(history.tree.names[node] for node in nodes)
        effects[number] = Effect(True, round(float(amounts.sum()), 1), names)
    return effects


@cached_per_family
def _columns_of(family: Family, settings: Settings, species: tuple[str, ...]) -> _Columns:
    table = build_table([family], settings, species)
    states = table.states()
    by_site = {site: column for column, (_, site) in enumerate(table.origins)}
    return _Columns(states, by_site, (states == PRESENT).sum(0), (states == ABSENT).sum(0))


def _kept_cells(
    finding: Finding, columns: _Columns, family: Family, settings: Settings
) -> list[tuple[int, int]]:
    """(column, state)."""
    by_site = columns.by_site
    if finding.cells is None or not by_site:
        return [(column, UNKNOWN) for column in by_site.values()]
    evidence = find_evidence(family, settings)
    states = {evidence.position(site): state for site, state in finding.cells}
    return [(by_site[site], state) for site, state in states.items() if site in by_site]


def _minority_change(change: _Change) -> int:
    columns, column = change.columns, change.column
    old = columns.states.item(change.species, column)
    present, absent = columns.present.item(column), columns.absent.item(column)
    after = min(
        present + (change.state == PRESENT) - (old == PRESENT),
        absent + (change.state == ABSENT) - (old == ABSENT),
    )
    return int(abs(after - min(present, absent)))


def _branch_changes(
    changes: Sequence[_Change], history: History, positions: dict[str, int], progress: Progress
) -> Iterator[tuple[int, Array]]:
    """For each finding that changes a cell, [node]: the events that come or go above the node."""
    # An earlier fit may have a species that the project no longer has: it gets the last line.
    tips = [positions.get(name, -1) for name in history.table.species]
    step = max(_CELLS_AT_ONCE // len(history.tree), 1)
    number, total = None, np.zeros(0)
    for start in range(0, len(changes), step):
        progress(start, len(changes))
        part = changes[start : start + step]
        before = np.full((len(positions) + 1, len(part)), UNKNOWN, np.uint8)
        before[:-1] = np.transpose([change.columns.states[:, change.column] for change in part])
        after = before.copy()
        after[[c.species for c in part], range(len(part))] = [c.state for c in part]
        difference = np.abs(_events(history, after[tips]) - _events(history, before[tips]))
        for change, amounts in zip(part, difference.sum(axis=0).T, strict=True):
            if change.finding != number and number is not None:
                yield number, total
            total = total + amounts if change.finding == number else amounts
            number = change.finding
    if number is not None:
        yield number, total


def _events(history: History, states: Array) -> Array:
    """[gain or loss, node, column]. A column without an intron leaves the table, and has none."""
    table = IntronTable(history.table.species, _SYMBOL_OF_STATE[states])
    found = posteriors(replace(history, table=table))
    events: Array = np.array([found.gained, found.lost], np.float32)
    events[:, :, ~(states == PRESENT).any(axis=0)] = 0
    return events
