"""Putting a changed protein into the alignment, where the old one stood."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from intronview.core.align.realign import realign_row
from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import GAP_BYTE
from intronview.core.data.cells import NEW_COLUMN, follow_columns, follow_masks
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.genes.replacing.codons import SharedCodons

MARGIN = 20
"""Residues beside a change that are realigned too: a wrong model misleads its aligner."""


class Placed(NamedTuple):
    after: Family
    shown: Family
    """With the old row, excluded, just above the new one."""


def place(
    family: Family,
    index: int,
    new: Row,
    shared: SharedCodons,
    scoring: Scoring,
    remembered: Array | None = None,
) -> Placed:
    """`new` has no gaps. Away from the changes, residues keep their columns. Nothing is logged.

    Near them they take the `remembered` columns, if those are still in order; or are realigned.
    """
    old = family.rows[index]
    if not family.aligned:
        rows = (*family.rows[:index], replace(old, excluded=True), new, *family.rows[index + 1 :])
        after = family.with_rows({index: new})
        return Placed(after, after.with_layout(rows=rows, width=max(family.width, after.width)))
    wanted, stretches = np.full(len(new.text), NEW_COLUMN), _stretches(shared)
    wanted[shared.new] = old.residue_columns()[shared.old]
    if remembered is not None:
        recalled = wanted.copy()
        for residues in stretches:
            part = slice(max(residues.start, 0), residues.stop)
            recalled[part] = remembered[part]
        if (np.diff(recalled[recalled != NEW_COLUMN]) > 0).all():
            wanted, stretches = recalled, []
    shown = _side_by_side(family, index, replace(new, excluded=False), wanted)
    for residues in stretches:
        columns = shown.rows[index + 1].residue_columns()
        start = int(columns[residues.start]) if residues.start > 0 else 0
        stop = int(columns[residues.stop]) if residues.stop < len(columns) else shown.width
        shown = realign_row(shown, index + 1, scoring, range(start, stop))
    shown = shown.with_layout(steps=family.steps)
    if new.excluded:
        shown = shown.with_rows({index + 1: replace(shown.rows[index + 1], excluded=True)})
    return Placed(_without_row(shown, index), shown)


def _side_by_side(family: Family, index: int, new: Row, wanted: Array) -> Family:
    """`wanted` has a column for each residue, or `NEW_COLUMN`."""
    is_new = wanted == NEW_COLUMN
    kept = wanted[~is_new]
    # A new column follows that of the residue before it; those at the start precede the first.
    edges = np.concatenate([kept[:1] if len(kept) else [0], kept + 1])
    origins = np.insert(np.arange(family.width), edges[np.cumsum(~is_new)[is_new]], NEW_COLUMN)
    rows = follow_columns(family.rows, family.width, origins)
    text = np.full(len(origins), GAP_BYTE, np.uint8)
    text[np.isin(origins, kept) | (origins == NEW_COLUMN)] = np.frombuffer(new.text, np.uint8)
    rows[index : index + 1] = [replace(rows[index], excluded=True)] * 2
    masks = follow_masks(family.masks, origins)
    widened = family.with_layout(rows=tuple(rows), width=len(origins), masks=masks)
    return widened.with_rows({index + 1: _with_sites(new.moved(text.tobytes(), ()), rows[index])})


def _with_sites(new: Row, old: Row) -> Row:
    """An intron that stays keeps its place within a gap."""
    sites = {intron.locus: intron.site for intron in old.intron_records}
    sites.pop(None, None)
    return new.with_introns(i._replace(site=sites.get(i.locus)) for i in new.intron_records)


def _stretches(shared: SharedCodons) -> list[range]:
    stretches: list[range] = []
    for _, new in shared.differences():
        start = new.start - MARGIN
        if stretches and start <= stretches[-1].stop:
            start = stretches.pop().start
        stretches.append(range(start, new.stop + MARGIN))
    return stretches


def _without_row(family: Family, index: int) -> Family:
    """And without the columns that only this row filled."""
    others = (*family.rows[:index], *family.rows[index + 1 :])
    emptied: Array = family.rows[index].residue_columns()
    for row in others:
        if len(emptied):
            text = np.frombuffer(row.text.ljust(family.width, b"-"), np.uint8)
            emptied = emptied[text[emptied] == GAP_BYTE]
    if not len(emptied):
        return family.with_layout(rows=others)
    origins = np.delete(np.arange(family.width), emptied)
    rows = tuple(follow_columns(others, family.width, origins))
    masks = follow_masks(family.masks, origins)
    return family.with_layout(rows=rows, width=len(origins), masks=masks)
