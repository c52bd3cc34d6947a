"""The intron sites of a family, and the table of those that lie in blocks."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.base import checks
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.data.coordinates import (
    NO_SITE,
    column_of,
    nucleotides,
    phase_of,
    shift_site,
    site_at,
)
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.settings import Settings
from intronview.core.sites.blocks import Blocks, find_blocks

_PRESENT_BY_PHASE = b"312"


class Totals(NamedTuple):
    families: int = 0
    blocks: int = 0
    block_columns: int = 0
    sites: int = 0
    kept_sites: int = 0

    def describe(self) -> str:
        return (
            f"{counted(self.families, 'family', 'families')}: {counted(self.blocks, 'block')} over "
            f"{counted(self.block_columns, 'column')}; {self.kept_sites:,} of "
            f"{counted(self.sites, 'site')} kept"
        )


@cached_per_family
def carriers(family: Family) -> Mapping[int, list[int]]:
    """For each site, rising, the included rows that have an intron there.

    Boundaries that only empty columns separate are one site, named after the rightmost.
    """
    found: dict[int, list[int]] = {}
    for index, row in enumerate(family.rows if family.aligned else ()):
        if not row.excluded:
            for site in row.sites:
                found.setdefault(site, []).append(index)
    found.pop(NO_SITE, None)
    merged: dict[int, list[int]] = {}
    for site, rows in sorted(found.items()):
        in_a_residue = family.rows[rows[0]].has_residue(column_of(site))
        own = site if in_a_residue else shared_site(family, site)
        merged[own] = sorted(merged[own] + rows) if own in merged else rows
    return merged


def count_sites(families: Sequence[Family]) -> int:
    return sum(len(carriers(family)) for family in families if family.in_analysis)


def shared_site(family: Family, site: int) -> int:
    """The name under which `carriers` lists a row's site."""
    while (
        not phase_of(site) and site < site_at(family.width) and _is_empty(family, column_of(site))
    ):
        site = shift_site(site, 1)
    return site


def _is_empty(family: Family, column: int) -> bool:
    return not any(row.has_residue(column) and not row.excluded for row in family.rows)


def kept_sites(family: Family, settings: Settings) -> list[int]:
    return _sites_in(family, find_blocks(family, settings))


def _sites_in(family: Family, blocks: Blocks) -> list[int]:
    sites = list(carriers(family))
    kept = []
    for start, stop in blocks.ranges:
        kept += sites[bisect_right(sites, site_at(start)) : bisect_left(sites, site_at(stop))]
    return kept


def family_totals(family: Family, settings: Settings) -> Totals:
    return _totals(family, find_blocks(family, settings))


@cached_per_family
def _totals(family: Family, blocks: Blocks) -> Totals:
    kept = len(_sites_in(family, blocks))
    return Totals(1, len(blocks.ranges), blocks.columns, len(carriers(family)), kept)


def sum_totals(totals: Sequence[Totals]) -> Totals:
    return Totals(*map(sum, zip(*totals, strict=True)))


@cached_per_family
def species_rows(family: Family) -> Mapping[str, list[int]]:
    """The included rows of each species."""
    found: dict[str, list[int]] = {}
    for index, row in enumerate(family.rows):
        if not row.excluded:
            found.setdefault(row.taxon, []).append(index)
    return found


def has_paralogs(family: Family) -> bool:
    return any(len(rows) > 1 for rows in species_rows(family).values())


def list_species(families: Sequence[Family]) -> list[str]:
    """In the order in which they first appear in the analysis."""
    species: dict[str, object] = {}
    for family in families:
        if family.in_analysis:
            species.update(species_rows(family))
    return list(species)


def build_table(
    families: Sequence[Family],
    settings: Settings | None = None,
    species: Sequence[str] | None = None,
    progress: Progress = no_progress,
) -> IntronTable:
    """Tabulate which species has an intron at each kept site.

    Args:
        families: Those that are excluded or not aligned are passed over.
        settings: They decide which sites are kept.
        species: The table's lines, in order. By default all species, as they first appear.
        progress: Called with (done, total).

    Returns a table with `species`, `site_count`, `origins` (the family and site of each column),
    `coding_length` (in nucleotides) and `states()`: 0 absent, 1 present, 2 unknown.

    >>> table = build_table(example_project().families)
    >>> table.states().shape == (18, table.site_count)
    True
    """
    families = checks.instances(families, Family, "the families")
    settings = checks.optional(settings, Settings, "the settings") or Settings()
    names = tuple(list_species(families) if species is None else species)
    positions = {name: position for position, name in enumerate(names)}
    columns, origins, length = [], [], 0
    for family in tracked(families, progress):
        if family.in_analysis:
            length += nucleotides(find_blocks(family, settings).columns)
            known = _known_columns(family, names)
            for site in kept_sites(family, settings):
                if site not in known:
                    known[site] = _table_column(family, site, positions)
                if known[site].strip(b"0?"):
                    columns.append(known[site])
                    origins.append((family.name, site))
    symbols = np.frombuffer(b"".join(columns), np.uint8).reshape(len(columns), len(names))
    return IntronTable(names, np.ascontiguousarray(symbols.T), tuple(origins), length)


@cached_per_family
def _known_columns(family: Family, species: tuple[str, ...]) -> dict[int, bytes]:
    """By site. They are filled in as they are needed, and serve for any α."""
    return {}


def _table_column(family: Family, site: int, positions: Mapping[str, int]) -> bytes:
    column, phase = column_of(site), phase_of(site)
    left = column if phase else column - 1
    while _is_empty(family, left):
        left -= 1
    present = set(carriers(family)[site])
    symbols = bytearray(b"?" * len(positions))
    for name, indices in species_rows(family).items():
        position = positions.get(name)
        if position is None or len(indices) != 1:
            continue
        row = family.rows[indices[0]]
        if indices[0] in present:
            symbols[position] = _PRESENT_BY_PHASE[phase]
        elif row.introns is not None and row.has_residue(column) and row.has_residue(left):
            symbols[position] = ord("0")
    return bytes(symbols)
