"""Families as byte matrices for the kernels, and back again."""

from collections.abc import Sequence

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import GAP, GAP_BYTE, LETTER_BITS, LETTER_CODES, PHASE_0
from intronview.core.data.coordinates import (
    NO_SITE,
    PHASES,
    column_of,
    phase_of,
    site_at,
)
from intronview.core.data.family import Family, Mask
from intronview.core.data.row import Row

NEW_COLUMN = -1
"""In an array of origins, which gives the old column that each new one comes from."""


def pack(rows: Sequence[Row], width: int) -> Array:
    """[row, column]: the letter and introns of each cell, as `alphabet` lays them out."""
    # Row by row: one call on a large family would keep the interpreter from the window.
    cells, start = memoryview(bytearray(len(rows) * width)), 0
    for row in rows:
        cells[start : start + width] = row.text.ljust(width, b"-").translate(LETTER_CODES)
        for site in row.sites:
            if site != NO_SITE:
                cells[start + column_of(site)] |= PHASE_0 << phase_of(site)
        start += width
    return np.frombuffer(cells, np.uint8).reshape(len(rows), width)


def drop_empty_columns(cells: Array) -> tuple[Array, Array]:
    """The cells without all-gap columns, and the origins of the columns that stay."""
    origins = ((cells & LETTER_BITS) != GAP).any(axis=0).nonzero()[0]
    if len(origins) == cells.shape[1]:
        return cells, origins
    kept = np.ascontiguousarray(cells[:, origins])
    rows, boundaries = (cells & PHASE_0).nonzero()
    heirs = origins.searchsorted(boundaries)
    inside = heirs < len(origins)
    kept[rows[inside], heirs[inside]] |= PHASE_0
    return kept, origins


def unpack(rows: Sequence[Row], cells: Array) -> list[Row]:
    """The rows, with their gaps and sites as in the cells."""
    width = cells.shape[1]
    flat = cells.ravel()
    letters = np.full(len(flat), GAP_BYTE, np.uint8)
    residues = b"".join([row.text for row in rows]).replace(b"-", b"")
    letters[(flat & LETTER_BITS) != GAP] = np.frombuffer(residues, np.uint8)
    text = letters.tobytes()

    marked = (flat >= PHASE_0).nonzero()[0]
    sites = iter(
        [
            site_at(position % width, phase)
            for position, cell in zip(marked.tolist(), flat[marked].tolist(), strict=True)
            for phase in PHASES
            if cell & PHASE_0 << phase
        ]
    )
    return [
        row.moved(
            text[index * width : (index + 1) * width],
            tuple([NO_SITE if site == NO_SITE else next(sites) for site in row.sites]),
        )
        for index, row in enumerate(rows)
    ]


def with_cells(family: Family, cells: Array, origins: Array) -> Family:
    """The family with its included rows laid out as in the cells.

    Excluded rows and masks follow their columns; a column that only an excluded row needs stays.
    """
    included = family.included_rows
    if len(included) == len(family.rows):
        rows = unpack(included, cells)
    else:
        excluded = [row for row in family.rows if row.excluded]
        cells, origins = _make_room(cells, origins, pack(excluded, family.width))
        moved = iter(unpack(included, cells))
        followed = iter(follow_columns(excluded, family.width, origins))
        rows = [next(followed if row.excluded else moved) for row in family.rows]
    masks = follow_masks(family.masks, origins)
    return family.with_layout(rows=tuple(rows), width=len(origins), masks=masks)


def follow_columns(rows: Sequence[Row], width: int, origins: Array) -> list[Row]:
    """Rows of the old layout in the new one, which must have kept all of their residues."""
    old = pack(rows, width)
    surviving = (origins != NEW_COLUMN).nonzero()[0]
    new = np.full((len(rows), len(origins)), GAP, np.uint8)
    new[:, surviving] = old[:, origins[surviving]]
    owners, boundaries = (old & PHASE_0).nonzero()
    new[owners, surviving[origins[surviving].searchsorted(boundaries)]] |= PHASE_0
    return unpack(rows, new)


def follow_masks(masks: Sequence[Mask], origins: Array) -> tuple[Mask, ...]:
    """Each mask from its first surviving column to its last."""
    followed = []
    for mask in masks:
        columns = ((origins >= mask.start) & (origins < mask.stop)).nonzero()[0]
        if len(columns):
            followed.append(Mask(int(columns[0]), int(columns[-1]) + 1, mask.include))
    return tuple(followed)


def _make_room(cells: Array, origins: Array, bystanders: Array) -> tuple[Array, Array]:
    """Put back, as empty columns, the dropped ones in which a bystander has a residue."""
    needed = ((bystanders & LETTER_BITS) != GAP).any(axis=0)
    needed[origins[origins != NEW_COLUMN]] = False
    restored = needed.nonzero()[0]
    places = np.maximum.accumulate(origins).searchsorted(restored)
    return np.insert(cells, places, GAP, axis=1), np.insert(origins, places, restored)
