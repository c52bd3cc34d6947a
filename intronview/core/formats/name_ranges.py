"""The range in a name such as `ACT1/101-110`, by which Pfam and Jalview number its residues."""

import re
from collections.abc import Sequence

from intronview.core.base.unique_names import distinct
from intronview.core.data.row import Row

_RANGE = re.compile(r"(?<=.)/([0-9]{1,9})-([0-9]{1,9})$")


def without_range(name: str) -> str:
    return _RANGE.sub("", name)


def first_residue_number(name: str) -> int:
    """From 1. Jalview ignores a range that starts at 0 or runs backwards."""
    found = _RANGE.search(name)
    return int(found[1]) if found and 0 < int(found[1]) <= int(found[2]) else 1


def names_after_cutting(rows: Sequence[Row], kept: Sequence[Sequence[int]]) -> list[str]:
    """`kept` are the residues that stay in each row, from 0.

    A range is corrected where they are one stretch, and dropped where they are several.
    """
    names = []
    for row, own in zip(rows, kept, strict=True):
        name, start = without_range(row.name), first_residue_number(row.name)
        if name == row.name or len(own) == row.residue_count:
            name = row.name
        elif len(own) and own[-1] - own[0] + 1 == len(own):
            name = f"{name}/{start + own[0]}-{start + own[-1]}"
        names.append(name)
    return distinct(names)
