"""The intron sites of a family, and the table of those that lie in blocks."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.data.family import Family
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.row import NO_SITE
from intronview.core.data.settings import Settings
from intronview.core.sites.blocks import find_blocks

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


def carriers(family: Family) -> dict[int, list[int]]:
    """For each site, rising, the included rows that have an intron there.

    Boundaries that only empty columns separate are one site, named after the rightmost.
    """

    def compute() -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for index, row in enumerate(family.rows):
            if not row.excluded:
                for site in row.sites:
                    found.setdefault(site, []).append(index)
        found.pop(NO_SITE, None)
        merged: dict[int, list[int]] = {}
        for site, rows in sorted(found.items()):
            own = site if family.rows[rows[0]].has_residue(site // 3) else shared_site(family, site)
            merged[own] = sorted(merged[own] + rows) if own in merged else rows
        return merged

    return family.derived("carriers", None, compute) if family.aligned else {}


def count_sites(families: Sequence[Family]) -> int:
    return sum(len(carriers(family)) for family in families if family.in_analysis)


def shared_site(family: Family, site: int) -> int:
    """The name under which `carriers` lists a row's site."""
    while site % 3 == 0 and site // 3 < family.width and _is_empty(family, site // 3):
        site += 3
    return site


def _is_empty(family: Family, column: int) -> bool:
    return not any(row.has_residue(column) and not row.excluded for row in family.rows)


def kept_sites(family: Family, settings: Settings) -> list[int]:
    sites = list(carriers(family))
    kept = []
    for start, stop in find_blocks(family, settings).ranges:
        kept += sites[bisect_right(sites, 3 * start) : bisect_left(sites, 3 * stop)]
    return kept


def family_totals(family: Family, settings: Settings) -> Totals:
    blocks = find_blocks(family, settings)
    return family.derived(
        "totals",
        blocks,
        lambda: Totals(
            1,
            len(blocks.ranges),
            blocks.columns,
            len(carriers(family)),
            len(kept_sites(family, settings)),
        ),
    )


def sum_totals(totals: Sequence[Totals]) -> Totals:
    return Totals(*map(sum, zip(*totals, strict=True)))


def species_rows(family: Family) -> dict[str, list[int]]:
    """The included rows of each species."""

    def compute() -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, row in enumerate(family.rows):
            if not row.excluded:
                found.setdefault(row.taxon, []).append(index)
        return found

    return family.derived("species", None, compute)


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
    """One column for each kept site of the families that take part in the analysis."""
    settings = settings or Settings()
    names = tuple(list_species(families) if species is None else species)
    positions = {name: position for position, name in enumerate(names)}
    columns, origins, length = [], [], 0
    for family in tracked(families, progress):
        if family.in_analysis:
            length += 3 * find_blocks(family, settings).columns
            known: dict[int, bytes] = family.derived("table columns", names, dict)
            for site in kept_sites(family, settings):
                if site not in known:
                    known[site] = _table_column(family, site, positions)
                if known[site].strip(b"0?"):
                    columns.append(known[site])
                    origins.append((family.name, site))
    symbols = np.frombuffer(b"".join(columns), np.uint8).reshape(len(columns), len(names))
    return IntronTable(names, np.ascontiguousarray(symbols.T), tuple(origins), length)


def _table_column(family: Family, site: int, positions: Mapping[str, int]) -> bytes:
    column, phase = divmod(site, 3)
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
