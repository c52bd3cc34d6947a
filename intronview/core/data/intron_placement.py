"""From offsets to sites, and the vote that places a phase-0 intron within a gap."""

from collections.abc import Sequence

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import (
    NO_SITE,
    column_of,
    nucleotides,
    phase_of,
    residue_of,
    shift_site,
    site_at,
)
from intronview.core.data.row import Row

Reach = tuple[int, int]
"""The first and last site that an intron may take. They differ only for phase 0 in a gap."""


def reaches(row: Row) -> list[Reach]:
    """The reach of each of the row's introns."""
    if not row.introns:
        return []
    # Up to its first gap, a row's residues are in the columns of their own numbers.
    has_gaps = row.text.find(b"-", 0, residue_of(row.introns[-1]) + 1) >= 0
    columns = row.residue_columns().data if has_gaps else range(len(row.text))
    found = []
    for offset in row.introns:
        residue, phase = residue_of(offset), phase_of(offset)
        if offset == 0 or residue >= len(columns):
            found.append((NO_SITE, NO_SITE))
        else:
            site = site_at(columns[residue], phase)
            found.append((site if phase else site_at(columns[residue - 1] + 1), site))
    return found


def is_placed(row: Row) -> bool:
    """Whether `place_introns` would leave the row as it is. This is the quicker of the two."""
    if row.text.endswith(b"-"):
        return False
    for offset, site, *_ in row.intron_records:
        if site is None:
            return False
        if site == NO_SITE:
            fits = offset in (0, nucleotides(row.residue_count))
        else:
            column = column_of(site)
            in_a_codon = row.has_residue(column) if phase_of(site) else column < len(row.text)
            fits = in_a_codon and 0 < offset == row.offset_at(site)
        if not fits:
            return False
    return True


def place_introns(rows: Sequence[Row], electorate: Sequence[Row] = ()) -> tuple[Row, ...]:
    """Give every intron a site: its present one if still in reach, otherwise by vote.

    Each phase-0 intron of `electorate` (by default of `rows`) votes for all that it can reach.
    """
    row_reaches = [reaches(row) for row in rows]
    votes: Array | None = None
    placed = []
    for row, spans in zip(rows, row_reaches, strict=True):
        if all(first == last for first, last in spans):
            placed.append(row.moved(row.text, tuple([first for first, _ in spans])))
            continue
        present = row.sites if len(row.sites) == len(spans) else (NO_SITE,) * len(spans)
        sites = []
        for (first, last), site in zip(spans, present, strict=True):
            if first == last:
                site = first
            elif not first <= site <= last or phase_of(site):
                if votes is None:
                    voters = [reaches(voter) for voter in electorate] or row_reaches
                    votes = _count_votes(voters, max(len(row.text) for row in [*rows, *electorate]))
                from_the_right = votes[column_of(first) : column_of(last) + 1][::-1]
                site = shift_site(last, -int(from_the_right.argmax()))
            sites.append(site)
        placed.append(row.moved(row.text, tuple(sites)))
    return tuple(placed)


def voted_sites(rows: Sequence[Row]) -> list[tuple[int, ...]]:
    """The sites that a reader who knew only the offsets would give to these rows."""
    return [row.sites for row in place_introns([row.moved(row.text, ()) for row in rows])]


def _count_votes(row_reaches: list[list[Reach]], width: int) -> Array:
    steps = np.zeros(width + 1, np.int64)
    for spans in row_reaches:
        for first, last in spans:
            if first != NO_SITE and phase_of(first) == 0:
                steps[column_of(first)] += 1
                steps[column_of(last) + 1] -= 1
    return steps.cumsum()
