"""Suspect rows: those that fit badly, and species that have several."""

from collections.abc import Iterator
from statistics import median

from intronview.core.align.scoring import score_family
from intronview.core.curation.findings import FEWEST_ROWS, Finding
from intronview.core.data.coordinates import nucleotides
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.sites.intron_sites import species_rows

_POOR_ROW_SHARE = 0.35
"""A row is poor if it scores less than this share of the median row."""
_MISFIT_BASE, _PARALOGS_BASE = 60, 55


def check_rows(family: Family, scoring: Scoring) -> list[Finding]:
    return [*_paralogs(family), *_misfits(family, scoring)]


def _paralogs(family: Family) -> Iterator[Finding]:
    for species, rows in species_rows(family).items():
        if len(rows) > 1:
            reason = f"{species} has {len(rows)} rows, so it counts as unknown in this family"
            row = family.rows[rows[0]]
            yield Finding.of(family, row, None, "paralogs", _PARALOGS_BASE, reason, None)


def _misfits(family: Family, scoring: Scoring) -> Iterator[Finding]:
    if len(family.included_rows) < FEWEST_ROWS:
        return
    scores = score_family(family, scoring.without_introns()).rows
    usual = median(score for score in scores if score is not None)
    for row, score in zip(family.rows, scores, strict=True):
        is_poor = usual > 0 and score is not None and score < _POOR_ROW_SHARE * usual
        if is_poor and not _is_marked_throughout(row):
            share = max((score or 0) / usual, 0)
            reason = (
                f"scores {share:.0%} of what the median row does" if share else "scores below zero"
            )
            priority = _MISFIT_BASE - _MISFIT_BASE * share
            yield Finding.of(family, row, None, "misfit", priority, reason, None)


def _is_marked_throughout(row: Row) -> bool:
    length = nucleotides(row.residue_count)
    return any(span.start <= 1 and span.stop >= length for span in row.unknown_offsets)
