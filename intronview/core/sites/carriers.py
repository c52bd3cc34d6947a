"""The intron sites of a family, and the rows that have an intron at each."""

from collections.abc import Mapping, Sequence

from intronview.core.data.coordinates import NO_SITE, column_of, phase_of, shift_site, site_at
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.row import Row


@cached_per_family
def carriers(family: Family) -> Mapping[int, list[int]]:
    """For each site, rising, the included rows that have an intron there.

    Boundaries that only empty columns separate are one site, named after the rightmost. An intron
    that is marked as unknown is left out.
    """
    found: dict[int, list[int]] = {}
    for index, row in enumerate(family.rows if family.aligned else ()):
        if not row.excluded:
            for site in _trusted_sites(row) if row.unknown_offsets else row.sites:
                found.setdefault(site, []).append(index)
    found.pop(NO_SITE, None)
    merged: dict[int, list[int]] = {}
    for site, rows in sorted(found.items()):
        in_a_residue = family.rows[rows[0]].has_residue(column_of(site))
        own = site if in_a_residue else shared_site(family, site)
        merged[own] = sorted(merged[own] + rows) if own in merged else rows
    return merged


def _trusted_sites(row: Row) -> list[int]:
    return [site for offset, site in row.placed_introns() if not row.is_unknown_at(offset)]


def count_sites(families: Sequence[Family]) -> int:
    return sum(len(carriers(family)) for family in families if family.in_analysis)


def shared_site(family: Family, site: int) -> int:
    """The name under which `carriers` lists a row's site."""
    while not phase_of(site) and site < site_at(family.width) and is_empty(family, column_of(site)):
        site = shift_site(site, 1)
    return site


def is_empty(family: Family, column: int) -> bool:
    return not any(row.has_residue(column) and not row.excluded for row in family.rows)
