"""A family as it is exported: without its excluded rows, and perhaps cut to its blocks."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import (
    NO_SITE,
    column_of,
    offset_in,
    phase_of,
    residue_of,
    site_at,
)
from intronview.core.data.family import Family
from intronview.core.data.intron_placement import place_introns
from intronview.core.data.row import Row
from intronview.core.data.settings import Settings
from intronview.core.data.unknown_marks import merged
from intronview.core.formats.name_ranges import names_after_cutting, without_range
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
    return Cleaned(_cut(family, rows, origins, blocks), origins)


def excerpt(family: Family, rows: Sequence[int], columns: range) -> Family:
    """Some rows in some columns, with the introns inside them."""
    part = (
        None
        if len(columns) == family.width
        else Blocks(((columns.start, columns.stop),), len(columns))
    )
    return _cut(family, [family.rows[index] for index in rows], np.array(columns), part)


def _cut(family: Family, rows: Sequence[Row], origins: Array, blocks: Blocks | None) -> Family:
    cut = [_cut_row(row, family.width, origins, blocks) for row in rows]
    if blocks is not None and any(without_range(row.name) != row.name for row in rows):
        names = names_after_cutting(rows, [_kept_residues(row, origins) for row in rows])
        cut = [replace(row, name=name) for row, name in zip(cut, names, strict=True)]
    return Family(family.name, place_introns(cut), len(origins), family.aligned)


def _cut_row(row: Row, width: int, origins: Array, blocks: Blocks | None) -> Row:
    def follow(site: int) -> int:
        column = int(origins.searchsorted(column_of(site)))
        return site if site == NO_SITE else site_at(column, phase_of(site))

    text = np.frombuffer(row.text.ljust(width, b"-"), np.uint8)[origins].tobytes()
    cut = row.moved(text, tuple(map(follow, row.sites)))
    if blocks is None or row.introns is None:
        return cut
    kept = [
        intron._replace(offset=cut.offset_at(site), site=site)
        for intron, old_site, site in zip(row.intron_records, row.sites, cut.sites, strict=True)
        if blocks.keeps(old_site)
    ]
    # Offsets in a cut protein fit neither the annotation nor the gene model.
    distinct = {intron.offset: intron for intron in kept}
    marks = _cut_marks(row, origins) if row.unknown_offsets else ()
    return cut.with_introns(
        distinct.values(), annotated_introns=None, gene=None, unknown_offsets=marks
    )


def _kept_residues(row: Row, origins: Array) -> list[int]:
    return np.flatnonzero(np.isin(row.residue_columns(), origins)).tolist()


def _cut_marks(row: Row, origins: Array) -> tuple[range, ...]:
    """A mark whose residues are all cut out stays on the seam."""
    kept = _kept_residues(row, origins)

    def follow(offset: int) -> int:
        place = bisect_left(kept, residue_of(offset))
        stays = kept[place : place + 1] == [residue_of(offset)]
        return offset_in(place) + (phase_of(offset) if stays else 0)

    return merged(range(follow(span[0]), follow(span[-1]) + 1) for span in row.unknown_offsets)
