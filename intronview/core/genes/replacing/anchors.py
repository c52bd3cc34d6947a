"""Remembering how a protein was aligned, in terms that outlast the coming and going of columns."""

import zlib
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.cells import NEW_COLUMN
from intronview.core.data.family import Family
from intronview.core.data.original_gene import Anchor


def find_anchors(family: Family, index: int) -> tuple[Anchor, ...]:
    """For each of the row's residues that shares its column. Rows as annotated are asked first."""
    columns = family.rows[index].residue_columns()
    free, anchors = np.ones(len(columns), bool), list[Anchor]()
    others = [row for number, row in enumerate(family.rows) if number != index and family.aligned]
    for other in sorted(others, key=lambda row: bool(row.gene and row.gene.original)):
        if not free.any():
            break
        _, own, partners = np.intersect1d(columns, other.residue_columns(), True, True)
        own, partners = own[free[own]], partners[free[own]]
        if len(own):
            free[own], digest = False, zlib.crc32(other.residues)
            breaks = np.flatnonzero((np.diff(own) > 1) | (np.diff(partners) > 1)) + 1
            anchors += [
                Anchor(other.name, digest, own.item(start), partners.item(start), stop - start)
                for start, stop in pairwise([0, *breaks.tolist(), len(own)])
            ]
    return tuple(anchors)


def anchored_columns(family: Family, anchors: Sequence[Anchor], length: int) -> Array | None:
    """[residue]: its partner's column, or `NEW_COLUMN`. None if one is gone or has changed."""
    rows, names = {row.name: row for row in family.rows}, {anchor.row for anchor in anchors}
    if not anchors or not names <= rows.keys():
        return None
    digests = {name: zlib.crc32(rows[name].residues) for name in names}
    theirs = {name: rows[name].residue_columns() for name in names}
    columns = np.full(length, NEW_COLUMN)
    for name, digest, start, partner, count in anchors:
        if digest != digests[name]:
            return None
        columns[start : start + count] = theirs[name][partner : partner + count]
    return columns
