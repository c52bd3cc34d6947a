"""What is written and drawn at each node of the tree: for all sites together, or for one."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.data.coordinates import (
    column_of,
    phase_of,
)
from intronview.core.data.intron_table import UNKNOWN
from intronview.core.figures.palette import Palette
from intronview.core.figures.units import COUNTS, Unit, highest
from intronview.core.history.estimates import History, Interval
from intronview.core.history.posteriors import posteriors
from intronview.core.history.robustness import NET_GAIN, NET_LOSS

Words = tuple[tuple[str, str], ...]
"""Pieces of one line, each with its colour."""

_WORTH_MENTIONING = 0.1
_ANSWERS = ("no", "yes")


class NodeMark(NamedTuple):
    """Sizes are shares of the largest."""

    size: float
    value: str
    interval: str = ""
    size_span: Interval | None = None
    is_range: bool = False
    gains: Words = ()
    losses: Words = ()
    """Both on the branch above."""
    branch_colour: str | None = None
    undetermined_branch: bool = False

    @property
    def changes(self) -> Words:
        return self.gains + self.losses

    def value_words(self, palette: Palette) -> Words:
        words = (self.value, palette.ink), (self.interval, palette.muted)
        return words if self.interval else words[:1]


class TreeMarks(NamedTuple):
    nodes: list[NodeMark]
    caption: str
    """Of the discs."""
    legend: Words
    per_million_years: bool = False


def disc_fill(size: float, palette: Palette) -> str:
    return palette.tint(palette.accent, (0.15 + 0.85 * min(size, 1)) * (size > 0.005))


def history_marks(
    history: History, unit: Unit, palette: Palette, ages: Sequence[float] = ()
) -> TreeMarks:
    """With the age of each node, changes are given per million years."""
    top = max(map(highest, history.nodes)) or 1
    marks = []
    for index, node in enumerate(history.nodes):
        verdict = history.sensitivity.nodes[index].verdict if history.sensitivity else None
        span = node.introns_range or node.introns_ci
        years = ages[history.tree.parents[index]] - ages[index] if ages and index else None
        exact = span is not None and unit.number(span[0]) == unit.number(span[1])
        interval = f"({unit.span(node.introns_ci)})" if node.introns_ci and not exact else ""
        marks.append(
            NodeMark(
                (node.introns if node.introns is not None else span[0] if span else 0) / top,
                unit.value(node),
                f"{interval} {unit.over_fits(history, index)}".strip(),
                (span[0] / top, span[1] / top) if span else None,
                node.introns is None,
                *_changes(history, index, palette, years),
                {NET_GAIN: palette.gain, NET_LOSS: palette.loss}.get(verdict or ""),
                undetermined_branch=index > 0 and not node.changes_determined,
            )
        )
    per = " per million years" if ages else ""
    legend = [(f"+ introns gained{per}", palette.gain), (f"− introns lost{per}", palette.loss)]
    if history.resampling:
        replicates = history.resampling.replicates
        legend.append((f"( ) 95% interval, of {replicates:,} replicates", palette.muted))
    if history.sensitivity:
        fits = len(history.sensitivity.fits)
        legend.append((f"[ ] range over {fits} fits with other settings", palette.muted))
        legend.append(("thick branch: net gain, or net loss, in all of them", palette.muted))
    if history.disagreements:
        legend.append(("! blocks and flanks disagree", palette.warning))
    if history.has_unknowns:
        legend.append(("missing data at tips are estimated", palette.muted))
    if any(mark.undetermined_branch or mark.value.endswith("?") for mark in marks):
        signs = "dashed, ?" if any(mark.value.endswith("?") for mark in marks) else "dashed"
        legend.append((f"{signs}: not determined by the data", palette.muted))
    return TreeMarks(marks, unit.caption, tuple(legend), bool(ages))


def _changes(
    history: History, index: int, palette: Palette, years: float | None
) -> tuple[Words, Words]:
    node = history.nodes[index]
    if node.gains is None or node.losses is None or years == 0:
        return (), ()

    def number(count: float) -> str:
        return COUNTS.number(count) if years is None else _rate(count, years)

    def words(quantity: str, sign: str, colour: str) -> Words:
        disputed = any(
            (entry.branch, entry.quantity) == (node.name, quantity)
            for entry in history.disagreements
        )
        if _is_parsimony(history) and not getattr(node, quantity):
            return ()  # Most branches of a gene tree have no event, and would hide the few.
        doubt = "!" if disputed else "" if node.changes_determined else "?"
        text = f"{sign}{number(getattr(node, quantity))}{doubt}"
        found = [(text, palette.warning if disputed else colour)]
        if history.sensitivity and (span := getattr(history.sensitivity.nodes[index], quantity)):
            found.append((f"[{number(span[0])}–{number(span[1])}]", palette.muted))
        return tuple(found)

    return words("gains", "+", palette.gain), words("losses", "−", palette.loss)


def _is_parsimony(history: History) -> bool:
    return history.options.method == "dollo"


def _rate(count: float, years: float) -> str:
    """With two significant digits or more."""
    if count < _WORTH_MENTIONING:
        return "0"
    return f"{count / years:,.{max(1 - math.floor(math.log10(count / years)), 0)}f}"


def site_marks(history: History, site: int, palette: Palette) -> TreeMarks:
    """For one column of the history's table."""
    present, gained, lost = (part[:, 0].tolist() for part in posteriors(history, [site]))
    states = history.table.of_sites(np.array([site])).states()[:, 0]
    seen = dict(zip(history.tree.tips, states.tolist(), strict=True))
    has_chances, marks = not _is_parsimony(history), []
    for index, node in enumerate(history.nodes):
        if node.introns is None:
            marks.append(NodeMark(0, "?", size_span=(0, 1), is_range=True))
            continue
        value = f"{present[index]:.0%}" if has_chances else _ANSWERS[int(present[index])]
        if seen.get(index) == UNKNOWN:
            value = f"no data ({value})" if has_chances else "no data"
        elif index in seen:
            value = _ANSWERS[seen[index]]
        events = [("gained", gained[index], palette.gain), ("lost", lost[index], palette.loss)]
        events = [
            event for event in events if event[1] >= _WORTH_MENTIONING and node.gains is not None
        ]
        words = {
            word: ((f"{word} {chance:.0%}" if has_chances else word, colour),)
            for word, chance, colour in events
        }
        marks.append(
            NodeMark(
                float(present[index]),
                value,
                gains=words.get("gained", ()),
                losses=words.get("lost", ()),
                branch_colour=next((colour for _, chance, colour in events if chance >= 0.5), None),
                undetermined_branch=index > 0 and node.gains is None,
            )
        )
    caption = "probability of an intron" if has_chances else "by parsimony, an intron"
    if history.table.origins:
        family, position = history.table.origins[site]
        caption += f" in {family}, column {column_of(position) + 1}, phase {phase_of(position)}"
    else:
        caption += f" at site {site + 1}"
    legend = ("probably gained", palette.gain), ("probably lost", palette.loss)
    return TreeMarks(marks, caption, legend if has_chances else ())
