"""A family as it is exported: without its excluded rows, and perhaps cut to its blocks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.family import Family
from intronview.core.data.intron_placement import place_introns
from intronview.core.data.row import NO_SITE, Row
from intronview.core.data.settings import Settings
from intronview.core.sites.blocks import Blocks, column_scores, find_blocks


class Cleaned(NamedTuple):
    family: Family
    origins: Array
    """The old column behind each new one."""


def clean(family: Family, settings: Settings, blocks_only: bool = False) -> Cleaned:
    rows = family.included_rows
    if not family.aligned or not (blocks_only or len(rows) < len(family.rows)):
        return Cleaned(replace(family, rows=tuple(rows)), np.arange(family.width))
    wanted = column_scores(family, settings.scoring).residues > 0
    blocks = find_blocks(family, settings) if blocks_only else None
    if blocks is not None:
        wanted &= blocks.column_mask(family.width)
    origins = wanted.nonzero()[0]
    cut = place_introns([_cut_row(row, family.width, origins, blocks) for row in rows])
    return Cleaned(Family(family.name, cut, len(origins)), origins)


def excerpt(family: Family, rows: Sequence[int], columns: range) -> Family:
    """Some rows in some columns, with the introns inside them."""
    part = (
        None
        if len(columns) == family.width
        else Blocks(((columns.start, columns.stop),), len(columns))
    )
    cut = [_cut_row(family.rows[index], family.width, np.array(columns), part) for index in rows]
    return Family(family.name, place_introns(cut), len(columns), family.aligned)


def _cut_row(row: Row, width: int, origins: Array, blocks: Blocks | None) -> Row:
    def follow(site: int) -> int:
        return site if site == NO_SITE else 3 * int(origins.searchsorted(site // 3)) + site % 3

    text = np.frombuffer(row.text.ljust(width, b"-"), np.uint8)[origins].tobytes()
    cut = row.moved(text, tuple(map(follow, row.sites)))
    if blocks is None or row.introns is None:
        return cut
    kept = {}
    for offset, site in row.placed_introns():
        if blocks.keeps(site):
            kept[cut.offset_at(follow(site))] = (follow(site), row.intron_length(offset) or 0)
    return replace(
        cut,
        introns=tuple(kept),
        sites=tuple(site for site, _ in kept.values()),
        intron_lengths=row.intron_lengths and (tuple(n for _, n in kept.values()) or None),
        annotated_introns=None,
    )
