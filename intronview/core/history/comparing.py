"""Setting histories of one study side by side, though their tables differ in length."""

import math
from collections.abc import Sequence

import numpy as np

from intronview.core.data.intron_table import PRESENT, UNKNOWN
from intronview.core.history.estimates import History, NodeEstimate
from intronview.core.history.likelihood import Likelihood
from intronview.core.history.robustness import (
    NET_GAIN,
    NET_LOSS,
    Disagreement,
    NodeSensitivity,
    Range,
)

LEAST_FACTOR = 2
"""Two rules disagree on a branch if its changes per nucleotide differ by this factor,"""
LEAST_ERRORS = 4
"""and by this many standard errors of counting."""
_LEAST_NET_CHANGE = 0.5
"""Gains and losses that differ by less than half an intron give no verdict."""


def disagreements(history: History, other: History) -> tuple[Disagreement, ...]:
    """The branches whose gains or losses differ materially, the worst first.

    Where the likelihood is nearly flat, two fits of much the same sites can share the changes out
    very differently among neighbouring branches. That is no fault of either rule, so a difference
    counts only if it is still there when one of the two models reads both tables.
    """
    length, other_length = history.table.coding_length, other.table.coding_length
    assert length and other_length
    share = length / (length + other_length)
    theirs_by_our_model, ours_by_their_model = _reread(history, other), _reread(other, history)
    found = []
    for node, twin in zip(history.nodes, _counterparts(history, other), strict=True):
        if twin is None or not (node.changes_determined and twin.changes_determined):
            continue
        for quantity in ("gains", "losses"):
            ours, theirs = getattr(node, quantity), getattr(twin, quantity)
            if ours is None or theirs is None:
                continue
            low, high = sorted((ours / length, theirs / other_length))
            errors = _standard_errors(ours, theirs, share)
            by_one_model = (
                _standard_errors(
                    ours, theirs_by_our_model.get((node.name, quantity), theirs), share
                ),
                _standard_errors(
                    ours_by_their_model.get((node.name, quantity), ours), theirs, share
                ),
            )
            remaining = max(by_one_model) if errors > 0 else -min(by_one_model)
            if high >= LEAST_FACTOR * low and min(abs(errors), remaining) >= LEAST_ERRORS:
                found.append((abs(errors), Disagreement(node.name, quantity, ours, theirs)))
    return tuple(entry for _, entry in sorted(found, reverse=True))


def _reread(reader: History, other: History) -> dict[tuple[str, str], float]:
    """The gains and losses of each branch in the other's table, by the reader's model."""
    if reader.model is None:
        return {}
    lines = dict(zip(other.table.species, other.table.states(), strict=True))
    blank = np.full(other.sites, UNKNOWN, np.uint8)
    states = np.array([lines.get(name, blank) for name in reader.table.species])
    states = states[:, (states == PRESENT).any(axis=0)]
    if not states.size:
        return {}
    likelihood = Likelihood(reader.tree, states, reader.options.correction, shown=reader.shown)
    found = likelihood.evaluate(reader.model)
    return {
        (name, quantity): count
        for quantity, counts in (("gains", found.gains), ("losses", found.losses))
        for name, count in zip(reader.tree.names, counts.tolist(), strict=True)
    }


def _standard_errors(count: float, other_count: float, share: float) -> float:
    """How far the first count is above its share of the two, by the binomial likelihood ratio.

    Unlike the normal approximation, it holds where one table is far shorter than the other.
    """
    total = count + other_count
    parts = ((count, share * total), (other_count, (1 - share) * total))
    deviance = 2 * sum(seen * math.log(seen / expected) for seen, expected in parts if seen > 0)
    return math.copysign(math.sqrt(max(deviance, 0)), count - share * total)


def node_ranges(history: History, others: Sequence[History]) -> tuple[NodeSensitivity, ...]:
    """For each node of the history, over it and the others that have the same node and branch."""
    fits = [history, *others]
    lengths = [fit.table.coding_length for fit in fits]
    ranges = []
    for twins in zip(*(_counterparts(history, fit) for fit in fits), strict=True):
        nodes = [node for node in twins if node]
        own_lengths = [length for node, length in zip(twins, lengths, strict=True) if node]
        values = (
            [node.introns_range or _point(node.introns) for node in nodes],
            [_point(node.gains) for node in nodes],
            [_point(node.losses) for node in nodes],
        )
        introns, gains, losses = map(_widest, values)
        density, gain_density, loss_density = (
            _widest(list(map(_per_thousand, spans, own_lengths))) for spans in values
        )
        verdicts = set(map(_verdict, nodes))
        verdict = verdicts.pop() if len(verdicts) == 1 else None
        ranges.append(
            NodeSensitivity(introns, gains, losses, density, gain_density, loss_density, verdict)
        )
    return tuple(ranges)


def _counterparts(history: History, other: History) -> list[NodeEstimate | None]:
    """For each node, the other's estimate; None where pruning has made it another branch."""

    def branches(fit: History) -> list[tuple[str, str | None]]:
        names = fit.tree.names
        return [(names[n], names[up] if n else None) for n, up in enumerate(fit.tree.parents)]

    known = dict(zip(branches(other), other.nodes, strict=True))
    return [known.get(branch) for branch in branches(history)]


def _point(value: float | None) -> Range | None:
    return None if value is None else (value, value)


def _per_thousand(span: Range | None, length: int | None) -> Range | None:
    return (1000 * span[0] / length, 1000 * span[1] / length) if span and length else None


def _widest(spans: Sequence[Range | None]) -> Range | None:
    ends = [end for span in spans for end in span or ()]
    return None if None in spans else (min(ends), max(ends))


def _verdict(node: NodeEstimate) -> str | None:
    if node.gains is None or node.losses is None or not node.changes_determined:
        return None
    net = node.gains - node.losses
    return None if abs(net) < _LEAST_NET_CHANGE else NET_GAIN if net > 0 else NET_LOSS
