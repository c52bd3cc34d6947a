"""The table of the kept sites, and their totals."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from intronview.core.base import checks
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.data.coordinates import phase_of
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.intron_table import UNKNOWN, IntronTable
from intronview.core.data.settings import BLOCKS, FitOptions, Settings
from intronview.core.sites.carriers import carriers as carriers
from intronview.core.sites.carriers import count_sites as count_sites
from intronview.core.sites.carriers import shared_site as shared_site
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.wording import RULE_NAMES

_SYMBOLS_BY_PHASE = [bytes.maketrans(b"\0\1\2", symbols) for symbols in (b"03?", b"01?", b"02?")]
"""From `ABSENT`, `PRESENT` and `UNKNOWN`."""


_Wanted = tuple[Settings, tuple[str, ...]]
"""The settings and the species of a table."""


class Totals(NamedTuple):
    families: int = 0
    blocks: int = 0
    """Under the flank rule, the stretches of kept columns."""
    block_columns: int = 0
    sites: int = 0
    kept_sites: int = 0

    def describe(self, evidence: str = BLOCKS) -> str:
        columns = counted(self.block_columns, "column")
        extent = (
            f"{counted(self.blocks, 'block')} over {columns}"
            if evidence == BLOCKS
            else f"{RULE_NAMES[evidence]} keep {columns}"
        )
        return (
            f"{counted(self.families, 'family', 'families')}: {extent}; {self.kept_sites:,} of "
            f"{counted(self.sites, 'site')} kept"
        )


def kept_sites(family: Family, settings: Settings) -> list[int]:
    return list(find_evidence(family, settings).kept_introns)


@cached_per_family
def family_totals(family: Family, settings: Settings) -> Totals:
    evidence = find_evidence(family, settings)
    stretches, kept = evidence.stretches, len(evidence.kept_introns)
    return Totals(1, len(stretches.ranges), stretches.columns, len(carriers(family)), kept)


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
        settings: They decide which sites are kept: by blocks, by flanks or by both.
        species: The table's lines, in order. By default all species, as they first appear.
        progress: Called with (done, total).

    Returns a table with `species`, `site_count`, `origins` (the family and site of each column),
    `coding_length` (the kept positions) and `states()`: 0 absent, 1 present, 2 unknown.

    >>> table = build_table(example_project().families)
    >>> table.states().shape == (18, table.site_count)
    True
    """
    families = checks.instances(families, Family, "the families")
    settings = checks.optional(settings, Settings, "the settings") or Settings()
    names = tuple(list_species(families) if species is None else species)
    wanted = _without_fit(settings), names
    parts = [
        _part_of_table(family, wanted)
        for family in tracked(families, progress)
        if family.in_analysis
    ]
    origins = tuple(chain.from_iterable([part.origins for part in parts]))
    columns = np.frombuffer(b"".join([part.columns for part in parts]), np.uint8)
    symbols = np.ascontiguousarray(columns.reshape(len(origins), len(names)).T)
    return IntronTable(names, symbols, origins, sum([part.positions for part in parts]))


@lru_cache(maxsize=8)
def _without_fit(settings: Settings) -> Settings:
    """The same object for equal settings, which thousands of families then compare at a glance."""
    return replace(settings, fit=FitOptions())


class _Part(NamedTuple):
    """What one family adds to a table."""

    made_for: _Wanted
    columns: bytes
    origins: list[tuple[str, int]]
    positions: int


def _part_of_table(family: Family, wanted: _Wanted) -> _Part:
    last, rule = _last_parts(family), wanted[0].evidence
    part = last.get(rule)
    if part is None or part.made_for != wanted:
        part = last[rule] = _tabulate(family, wanted)
    return part


@cached_per_family
def _last_parts(family: Family) -> dict[str, _Part]:
    """One for each rule, because every fit is followed by one under the other rule."""
    return {}


def _tabulate(family: Family, wanted: _Wanted) -> _Part:
    settings, species = wanted
    evidence = find_evidence(family, settings)
    known = _known_columns(family, species, evidence.support_settings)
    columns, origins = [], []
    for site in evidence.kept_introns:
        if site not in known:
            # The last state serves the species without a row of their own.
            states = [*evidence.states(site), UNKNOWN]
            column = bytes([states[row] for row in _only_rows(family, species)])
            known[site] = column.translate(_SYMBOLS_BY_PHASE[phase_of(site)])
        if known[site].strip(b"0?"):
            columns.append(known[site])
            origins.append((family.name, site))
    return _Part(wanted, b"".join(columns), origins, evidence.positions)


@cached_per_family
def _only_rows(family: Family, species: tuple[str, ...]) -> list[int]:
    """The row of each species; -1 if it has none, or several."""
    found = [species_rows(family).get(name, ()) for name in species]
    return [rows[0] if len(rows) == 1 else -1 for rows in found]


@cached_per_family
def _known_columns(family: Family, species: tuple[str, ...], support: Hashable) -> dict[int, bytes]:
    """By site. They are filled in as they are needed, and serve for any α."""
    return {}
