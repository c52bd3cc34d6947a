"""Each intron's standing: whether other species have it, and whether its flanks are clean."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from intronview.core.curation.findings import Finding
from intronview.core.curation.intron_checks import sites_by_offset
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.intron import Intron
from intronview.core.data.intron_table import UNKNOWN
from intronview.core.data.settings import FLANKS, Settings
from intronview.core.sites.carriers import carriers
from intronview.core.sites.evidence import find_evidence

_UNSUPPORTED_PRIORITY = 15


class Standing(NamedTuple):
    row: int
    intron: Intron
    site: int | None
    """None before the first codon and after the last."""
    lone: bool
    """In no other species of its family."""
    supported: bool


@lru_cache(maxsize=1)
def by_flanks(settings: Settings) -> Settings:
    """The flank rule of these settings and no more, so that α does not outdate what it found."""
    return Settings(
        settings.scoring, evidence=FLANKS, flank=settings.flank, flank_score=settings.flank_score
    )


def standings(family: Family, flanks: Settings) -> Iterator[Standing]:
    """Of the introns of included rows, but for those marked as unknown."""
    evidence = find_evidence(family, flanks)
    shared = {
        site
        for site, rows in carriers(family).items()
        if any(family.rows[row].taxon != family.rows[rows[0]].taxon for row in rows)
    }
    for index, row in enumerate(family.rows):
        if row.introns and not row.excluded:
            sites = sites_by_offset(family, row)
            for intron in row.intron_records:
                if not row.is_unknown_at(intron.offset):
                    site = sites.get(intron.offset)
                    supported = site is not None and evidence.supports(index, site)
                    yield Standing(index, intron, site, site not in shared, supported)


def check_support(family: Family, settings: Settings) -> list[Finding]:
    """The lone introns that the flank rule does not support, whichever rule builds the table."""
    return _unsupported(family, by_flanks(settings))


@cached_per_family
def _unsupported(family: Family, flanks: Settings) -> list[Finding]:
    evidence, found = find_evidence(family, flanks), []
    for index, intron, site, lone, supported in standings(family, flanks):
        row = family.rows[index]
        if lone and not supported and not row.is_corrected(intron.offset):
            why = "outside the protein" if site is None else evidence.why_unsupported(index, site)
            reason = f"in this species alone, and unsupported: {why}"
            cells = () if site is None else ((site, UNKNOWN),)
            found.append(
                Finding.of(
                    family, row, intron.offset, "unsupported", _UNSUPPORTED_PRIORITY, reason, cells
                )
            )
    return found
