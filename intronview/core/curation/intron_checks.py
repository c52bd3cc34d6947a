"""Suspect introns: too short, beside the site of others, or alone in a doubtful stretch."""

from bisect import bisect_left, bisect_right
from functools import cached_property

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress
from intronview.core.curation.findings import FEWEST_ROWS, Cells, Finding
from intronview.core.curation.fixes import MARK_UNKNOWN, IntronFix
from intronview.core.curation.joining import JOINING_COLUMNS, JOINING_COST, Joiner
from intronview.core.data.alphabet import GAP, encode
from intronview.core.data.coordinates import column_of, nucleotides, phase_of, residue_of
from intronview.core.data.family import Family
from intronview.core.data.intron import Intron
from intronview.core.data.intron_table import ABSENT, PRESENT, UNKNOWN
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.sites.carriers import carriers

SHORTEST_INTRON = 20
NEAR_NUCLEOTIDES = 6

_FLANK = 10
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
_NEAR_MISS_BASE, _NEAR_MISS_FOR_SUPPORT, _NEAR_MISS_PER_NUCLEOTIDE = 48, 45, 2
_BAD_FLANK_BASE, _BAD_FLANK_MOST, _BAD_FLANK_SCORE_PER_POINT = 25, 20, 6
_BESIDE_GAP_BASE, _BESIDE_GAP_MOST = 20, 25


def is_short(intron: Intron) -> bool:
    return intron.length is not None and intron.length < SHORTEST_INTRON


def check_introns(family: Family, scoring: Scoring, heartbeat: Progress) -> list[Finding]:
    """At most one finding for each intron. Those marked as unknown have had their verdict."""
    examiner, found = _Examiner(family, scoring), []
    for index, row in enumerate(family.rows):
        heartbeat(index, len(family.rows))
        if row.introns and not row.excluded:
            found += examiner.examine(index)
    return found


def sites_by_offset(family: Family, row: Row) -> dict[int, int]:
    """The names under which `carriers` lists a row's introns, without a look at the other rows."""
    listed = carriers(family)
    return {
        offset: site if site in listed else min(other for other in listed if other > site)
        for offset, site in row.placed_introns()
        if not row.is_unknown_at(offset)
    }


class _Examiner:
    def __init__(self, family: Family, scoring: Scoring):
        self.family, self.scoring = family, scoring
        self.carriers = carriers(family)
        self.sites = list(self.carriers)
        self.rows = len(family.included_rows)
        self._joiner = Joiner(family, scoring)
        self._known_rivals: dict[int, list[int]] = {}

    def examine(self, index: int) -> list[Finding]:
        row, found = self.family.rows[index], []
        sites = sites_by_offset(self.family, row)
        for intron in row.intron_records:
            offset, site = intron.offset, sites.get(intron.offset)
            if row.is_unknown_at(offset):
                continue
            if is_short(intron):
                found.append(self._short(row, intron, site))
            elif site is not None and not row.is_corrected(offset):
                finding = (
                    self._joinable(index, offset, site)
                    or self._near_miss(row, offset, site)
                    or self._lone(row, offset, site)
                )
                found += [finding] if finding else []
        return found

    def _short(self, row: Row, intron: Intron, site: int | None) -> Finding:
        reason = f"{intron.length} nt is too short to be spliced; it may patch a frameshift"
        cells = () if site is None else ((site, UNKNOWN),)
        priority = _SHORT_BASE - (intron.length or 0)
        # Without the intron the gene model is still wrong, so the row cannot say "absent".
        return Finding.of(
            self.family, row, intron.offset, "short", priority, reason, cells, MARK_UNKNOWN
        )

    def _rivals(self, site: int) -> list[int]:
        """Nearby sites that at least as many rows have, and none of this site's; nearest first."""
        if site not in self._known_rivals:
            reach = nucleotides(JOINING_COLUMNS)
            nearby = self.sites[
                bisect_left(self.sites, site - reach) : bisect_right(self.sites, site + reach)
            ]
            own = self._carrier_sets[site]
            rivals = [
                other
                for other in nearby
                if (len(self.carriers[other]), other) > (len(own), site)
                and own.isdisjoint(self._carrier_sets[other])  # No row has the same intron twice.
            ]
            self._known_rivals[site] = sorted(rivals, key=lambda other: abs(other - site))
        return self._known_rivals[site]

    def _lacked(self, row: Row, site: int) -> list[int]:
        """The rivals of its site, but for those where the row is marked as unknown."""
        rivals = self._rivals(site)
        if not row.unknown_offsets:
            return rivals
        return [rival for rival in rivals if not row.is_unknown_at(row.offset_at(rival))]

    def _support(self, site: int, rival: int) -> float:
        """From 0 to 1: how much more one row against many says than one against one."""
        own, others = len(self.carriers[site]), len(self.carriers[rival])
        return (others - own) / (others + 1) / own

    def _joinable(self, index: int, offset: int, site: int) -> Finding | None:
        row = self.family.rows[index]
        rival = next((r for r in self._lacked(row, site) if phase_of(r) == phase_of(site)), None)
        if rival is None or (joining := self._joiner.join(index, offset, site, rival)) is None:
            return None
        cost = joining.cost
        price = f"for {cost / 60:.1f} bits a pair" if cost > 0 else "and the protein score rises"
        former = len(self.carriers[site]) - 1
        parting = f" and parts it from {former:,}" if former else ""
        partners = counted(len(self.carriers[rival]), "other")
        reason = f"realigning joins it with {partners}{parting}, {price}"
        priority = _JOINABLE_BASE + _JOINABLE_FOR_SUPPORT * self._support(site, rival)
        priority -= _JOINABLE_FOR_COST * min(max(cost / JOINING_COST, 0), 1)
        fix = IntronFix(joining.columns, joining.intron_match)
        return Finding.of(
            self.family, row, offset, "joinable", priority, reason, _moved(site, rival), fix
        )

    def _near_miss(self, row: Row, offset: int, site: int) -> Finding | None:
        for rival in self._lacked(row, site):
            target = row.offset_at(rival)
            distance = abs(target - offset)
            if (
                0 < distance <= NEAR_NUCLEOTIDES
                and row.has_residue(column_of(rival))
                and 0 < target < nucleotides(row.residue_count)
                and target not in (row.introns or ())
            ):
                others = counted(len(self.carriers[rival]), "other row")
                reason = f"{distance} nt from an intron of {others}"
                priority = _NEAR_MISS_BASE + _NEAR_MISS_FOR_SUPPORT * self._support(site, rival)
                priority -= _NEAR_MISS_PER_NUCLEOTIDE * distance
                cells, fix = _moved(site, rival), IntronFix(new_offset=target)
                return Finding.of(
                    self.family, row, offset, "near-miss", priority, reason, cells, fix
                )
        return None

    def _lone(self, row: Row, offset: int, site: int) -> Finding | None:
        if len(self.carriers[site]) > 1 or self.rows < FEWEST_ROWS:
            return None
        doubt = self._beside_gaps(row, site) or self._beside_bad_fit(row, offset)
        if doubt is None:
            return None
        return Finding.of(self.family, row, offset, "lone", *doubt, ((site, UNKNOWN),))

    def _beside_gaps(self, row: Row, site: int) -> tuple[float, str] | None:
        """The priority and the reason."""
        column, filled = column_of(site), self._filled
        own = np.frombuffer(row.text.ljust(self.family.width, b"-"), np.uint8) != ord("-")
        odd = np.where(
            own, filled - 1 < _RARE_SHARE * self.rows, filled > _COMMON_SHARE * (self.rows - 1)
        )
        if not odd[max(column - _BESIDE, 0) : column + _BESIDE + 1].any():
            return None
        size = int(odd[max(column - _AROUND, 0) : column + _AROUND].sum())
        reason = f"in this row alone, beside {counted(size, 'column')} of gaps or extra residues"
        return _BESIDE_GAP_BASE + min(size, _BESIDE_GAP_MOST), reason

    def _beside_bad_fit(self, row: Row, offset: int) -> tuple[float, str] | None:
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
                return _BAD_FLANK_BASE + points, reason
        return None

    @cached_property
    def _carrier_sets(self) -> dict[int, set[int]]:
        return {site: set(rows) for site, rows in self.carriers.items()}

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


def _moved(site: int, rival: int) -> Cells:
    return (site, ABSENT), (rival, PRESENT)
