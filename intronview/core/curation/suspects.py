"""The places that need a person: suspect introns and rows, ranked, some with a fix."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from statistics import median
from typing import NamedTuple

import numpy as np

from intronview.core.align.realign import realign_row
from intronview.core.align.scoring import score_family
from intronview.core.base import checks
from intronview.core.base.arrays import Array
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, map_on_threads, no_progress
from intronview.core.curation.proposal import Proposal, propose_realignment, with_old_row
from intronview.core.data.alphabet import GAP, encode
from intronview.core.data.coordinates import (
    column_of,
    nucleotides,
    phase_of,
    residue_of,
)
from intronview.core.data.edits import correct_intron
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.editing import CorrectIntron
from intronview.core.sites.intron_sites import carriers, shared_site, species_rows

KINDS = {
    "short": "Short intron",
    "joinable": "Misaligned",
    "near-miss": "Near miss",
    "lone": "Lone intron",
    "misfit": "Poor row",
    "paralogs": "Several rows",
}

SHORTEST_INTRON = 20
NEAR_NUCLEOTIDES = 6

_JOINING_COLUMNS = 25
"""How far apart two sites may be for realignment to be tried, and its margin beyond them."""
_JOINING_COST = 300
"""The most protein score, for each other row, that joining may cost: that of one gap."""
_CELLS_TO_REALIGN = 50_000_000
_HIGHEST_REWARD = 100_000
_FLANK = 10
_POOR_ROW_SHARE = 0.35
"""A row is poor if it scores less than this share of the median row."""
_FEWEST_ROWS = 3
"""With fewer, no row is the odd one."""
_RARE_SHARE, _COMMON_SHARE = 0.25, 0.75
"""A residue is extra where few other rows have one, and missing where most do."""
_BESIDE, _AROUND = 2, 30
"""In columns: how near such an oddity must be to an intron, and how far its size is counted."""
_CONSERVED_SCORE = 30
_BAD_FIT_SHARE, _BAD_FIT_SCORE = 0.2, 10
"""A flank fits badly below both: this share of the others' mean score, and this score."""

# Priorities: each kind starts from a base, and moves with the strength of its evidence.
_SHORT_BASE = 92
_JOINABLE_BASE, _JOINABLE_FOR_SUPPORT, _JOINABLE_FOR_COST = 62, 36, 25
_MISFIT_BASE = 60
_PARALOGS_BASE = 55
_NEAR_MISS_BASE, _NEAR_MISS_FOR_SUPPORT, _NEAR_MISS_PER_NUCLEOTIDE = 48, 45, 2
_BAD_FLANK_BASE, _BAD_FLANK_MOST, _BAD_FLANK_SCORE_PER_POINT = 25, 20, 6
_BESIDE_GAP_BASE, _BESIDE_GAP_MOST = 20, 25


class Fix(NamedTuple):
    """Realigning some columns with this reward; or else moving the intron, or removing it."""

    columns: range | None = None
    intron_match: int = 0
    new_offset: int | None = None

    @property
    def kind(self) -> str:
        return "realign" if self.columns else "remove" if self.new_offset is None else "shift"


class Suspect(NamedTuple):
    priority: float
    """From 0 to 100. It orders the queue, and is no probability."""
    kind: str
    family: str
    row: str
    offset: int | None
    """Of the intron, where the suspect is one."""
    reason: str
    fix: Fix | None = None

    @property
    def key(self) -> str:
        """It stays the same through edits of the alignment."""
        return f"{self.kind}:{self.offset} {self.row}"

    @property
    def rank(self) -> tuple[float, str, str, int]:
        """Its place in the queue."""
        return -self.priority, self.family, self.row, self.offset or 0


def find_suspects(
    families: Sequence[Family],
    scoring: Scoring | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> list[Suspect]:
    """List the introns and rows that deserve a look, the most suspect first.

    Args:
        families: Suspects that were dismissed in them are left out.
        scoring: The scores, in 1/60 bit, with which realignments are tried.
        jobs: The number of cores to use.
        progress: Called with (done, total).

    Returns records of `priority` (0 to 100), `kind`, `family`, `row`, the intron's `offset`, the
    `reason` in words, and a `fix` if there is one.

    >>> row = Row("a", "MKWVHCFYDE", introns=[10], intron_lengths=[4])
    >>> find_suspects([Family.from_rows("f", [row, Row("b", "MKWVHCFYDE", [])])])[0].reason
    '4 nt is too short to be spliced; it may patch a frameshift'
    """
    families = checks.instances(families, Family, "the families")
    chosen = checks.optional(scoring, Scoring, "the scoring") or Scoring()

    def examine(family: Family, heartbeat: Progress) -> list[Suspect]:
        found = _all_suspects(family, chosen, heartbeat=heartbeat)
        return [suspect for suspect in found if suspect.key not in family.dismissed]

    found = map_on_threads(examine, [f for f in families if f.in_analysis], jobs, progress)
    return sorted((suspect for part in found for suspect in part), key=lambda s: s.rank)


@cached_per_family
def _all_suspects(family: Family, scoring: Scoring, *, heartbeat: Progress) -> list[Suspect]:
    return _Examiner(family, scoring, heartbeat).run()


def suspect_column(family: Family, suspect: Suspect) -> int | None:
    """Counted from 1. A suspect row has none."""
    site = family.rows[family.row_index(suspect.row)].site_of(suspect.offset)
    return None if site is None else column_of(site) + 1


def propose_fix(family: Family, suspect: Suspect, scoring: Scoring) -> Proposal:
    assert suspect.fix is not None
    index = family.row_index(suspect.row)
    (columns, reward, offset) = suspect.fix
    if columns is not None:
        return propose_realignment(family, index, replace(scoring, intron_match=reward), columns)
    after = correct_intron(family, index, suspect.offset, offset)
    name = CorrectIntron(suspect.row, suspect.offset, offset).label
    shown = with_old_row(after, index, family.rows[index])
    return Proposal.compare(name, family, after, index, shown, scoring)


class _Examiner:
    def __init__(self, family: Family, scoring: Scoring, heartbeat: Progress):
        self.family, self.scoring, self.heartbeat = family, scoring, heartbeat
        self.carriers = carriers(family)
        self.sites = list(self.carriers)
        self.rows = len(family.included_rows)
        self.trials_left = _CELLS_TO_REALIGN // (self.rows * family.width + 1)

    def run(self) -> list[Suspect]:
        found = [*self._paralogs(), *self._misfits()]
        for index, row in enumerate(self.family.rows):
            self.heartbeat(index, len(self.family.rows))
            if row.excluded or not row.introns:
                continue
            sites = {
                offset: shared_site(self.family, site) for offset, site in row.placed_introns()
            }
            for offset in row.introns:
                suspect = self._short(row, offset)
                if suspect is None and offset in sites and not row.is_corrected(offset):
                    rivals = self._rivals(index, sites[offset], set(sites.values()))
                    suspect = (
                        self._joinable(index, offset, sites[offset], rivals)
                        or self._near_miss(row, offset, sites[offset], rivals)
                        or self._lone(row, offset, sites[offset])
                    )
                found += [suspect] if suspect else []
        return found

    def _suspect(
        self,
        priority: float,
        kind: str,
        row: Row,
        offset: int | None,
        reason: str,
        fix: Fix | None = None,
    ) -> Suspect:
        return Suspect(round(priority, 1), kind, self.family.name, row.name, offset, reason, fix)

    def _paralogs(self) -> Iterator[Suspect]:
        for species, rows in species_rows(self.family).items():
            if len(rows) > 1:
                reason = f"{species} has {len(rows)} rows, so it counts as unknown in this family"
                yield self._suspect(
                    _PARALOGS_BASE, "paralogs", self.family.rows[rows[0]], None, reason
                )

    def _misfits(self) -> Iterator[Suspect]:
        scores = score_family(self.family, self.scoring.without_introns()).rows
        usual = (
            median(score for score in scores if score is not None)
            if self.rows >= _FEWEST_ROWS
            else 0
        )
        for row, score in zip(self.family.rows, scores, strict=True):
            if usual > 0 and score is not None and score < _POOR_ROW_SHARE * usual:
                share = max(score / usual, 0)
                reason = (
                    f"scores {share:.0%} of what the median row does"
                    if share
                    else "scores below zero"
                )
                yield self._suspect(
                    _MISFIT_BASE - _MISFIT_BASE * share, "misfit", row, None, reason
                )

    def _short(self, row: Row, offset: int) -> Suspect | None:
        length = row.intron_length(offset)
        if length is None or length >= SHORTEST_INTRON:
            return None
        reason = f"{length} nt is too short to be spliced; it may patch a frameshift"
        return self._suspect(_SHORT_BASE - length, "short", row, offset, reason, Fix())

    def _rivals(self, index: int, site: int, own_sites: set[int]) -> list[int]:
        """Nearby sites that the row lacks and that at least as many rows have, nearest first."""
        reach = nucleotides(_JOINING_COLUMNS)
        nearby = self.sites[
            bisect_left(self.sites, site - reach) : bisect_right(self.sites, site + reach)
        ]
        own = set(self.carriers[site])
        rivals = [
            other
            for other in nearby
            if other not in own_sites
            and (len(self.carriers[other]), other) > (len(own), site)
            and own.isdisjoint(self.carriers[other])  # No row has the same intron twice.
        ]
        return sorted(rivals, key=lambda other: abs(other - site))

    def _support(self, site: int, rival: int) -> float:
        """From 0 to 1: how much more one row against many says than one against one."""
        own, others = len(self.carriers[site]), len(self.carriers[rival])
        return (others - own) / (others + 1) / own

    def _joinable(self, index: int, offset: int, site: int, rivals: list[int]) -> Suspect | None:
        rival = next((other for other in rivals if phase_of(other) == phase_of(site)), None)
        if rival is None or self.trials_left <= 0:
            return None
        self.trials_left -= 1
        family, protein = self.family, self.scoring.without_introns()
        first, last = sorted((column_of(site), column_of(rival)))
        columns = range(
            max(first - _JOINING_COLUMNS, 0), min(last + _JOINING_COLUMNS, family.width)
        )
        partners = len(self.carriers[rival])
        # The reward that just pays for the largest cost that is still allowed.
        enough = math.ceil(_JOINING_COST * (self.rows - 1) / partners)
        for reward in dict.fromkeys(
            [self.scoring.intron_match, max(enough, self.scoring.intron_match)]
        ):
            scoring = replace(self.scoring, intron_match=min(reward, _HIGHEST_REWARD))
            after = realign_row(family, index, scoring, columns)
            new_site = after.rows[index].site_of(offset)
            assert new_site is not None
            if self.carriers[rival][0] in carriers(after)[shared_site(after, new_site)]:
                break
        else:
            return None
        old, new = (score_family(state, protein).rows[index] or 0 for state in (family, after))
        cost = (old - new) / (self.rows - 1)
        price = f"for {cost / 60:.1f} bits a pair" if cost > 0 else "and the protein score rises"
        former = len(self.carriers[site]) - 1
        parting = f" and parts it from {former:,}" if former else ""
        reason = f"realigning joins it with {counted(partners, 'other')}{parting}, {price}"
        priority = _JOINABLE_BASE + _JOINABLE_FOR_SUPPORT * self._support(site, rival)
        priority -= _JOINABLE_FOR_COST * min(max(cost / _JOINING_COST, 0), 1)
        fix = Fix(columns, scoring.intron_match)
        return self._suspect(priority, "joinable", family.rows[index], offset, reason, fix)

    def _near_miss(self, row: Row, offset: int, site: int, rivals: list[int]) -> Suspect | None:
        for rival in rivals:
            target = row.offset_at(rival)
            distance = abs(target - offset)
            movable = row.has_residue(column_of(rival)) and 0 < target < nucleotides(
                row.residue_count
            )
            if movable and 0 < distance <= NEAR_NUCLEOTIDES and target not in (row.introns or ()):
                reason = (
                    f"{distance} nt from an intron of "
                    f"{counted(len(self.carriers[rival]), 'other row')}"
                )
                priority = _NEAR_MISS_BASE + _NEAR_MISS_FOR_SUPPORT * self._support(site, rival)
                priority -= _NEAR_MISS_PER_NUCLEOTIDE * distance
                return self._suspect(
                    priority, "near-miss", row, offset, reason, Fix(new_offset=target)
                )
        return None

    def _lone(self, row: Row, offset: int, site: int) -> Suspect | None:
        if len(self.carriers[site]) > 1 or self.rows < _FEWEST_ROWS:
            return None
        column, filled = column_of(site), self._filled
        own = np.frombuffer(row.text.ljust(self.family.width, b"-"), np.uint8) != ord("-")
        odd = np.where(
            own, filled - 1 < _RARE_SHARE * self.rows, filled > _COMMON_SHARE * (self.rows - 1)
        )
        if odd[max(column - _BESIDE, 0) : column + _BESIDE + 1].any():
            size = int(odd[max(column - _AROUND, 0) : column + _AROUND].sum())
            reason = (
                f"in this row alone, beside {counted(size, 'column')} of gaps or extra residues"
            )
            return self._suspect(
                _BESIDE_GAP_BASE + min(size, _BESIDE_GAP_MOST), "lone", row, offset, reason
            )
        columns, residue = row.residue_columns(), residue_of(offset)
        for side in (
            columns[max(residue - _FLANK, 0) : residue],
            columns[residue : residue + _FLANK],
        ):
            fit, usual = self._fit_of(row, side)
            is_bad = fit < min(_BAD_FIT_SHARE * usual, _BAD_FIT_SCORE)
            if len(side) == _FLANK and is_bad and usual > _CONSERVED_SCORE:
                reason = "in this row alone, next to residues that fit a conserved stretch badly"
                points = min((usual - fit) / _BAD_FLANK_SCORE_PER_POINT, _BAD_FLANK_MOST)
                return self._suspect(_BAD_FLANK_BASE + points, "lone", row, offset, reason)
        return None

    @cached_property
    def _counts(self) -> Array:
        return self.family.tally().residues

    @cached_property
    def _filled(self) -> Array:
        return np.asarray(self._counts.sum(axis=0))

    def _fit_of(self, row: Row, columns: Array) -> tuple[float, float]:
        """The row's mean score against the others here, and theirs among themselves."""
        matrix = self.scoring.matrix.table
        letters = encode(row.text)[columns]
        others = self._counts[:, columns] - np.eye(GAP, dtype=int)[:, letters]
        against, count = matrix @ others, others.sum(axis=0)
        among = (against * others).sum() - (matrix.diagonal() @ others).sum()
        own = against[letters, np.arange(len(columns))].sum()
        return own / max(count.sum(), 1), among / max((count * (count - 1)).sum(), 1)
