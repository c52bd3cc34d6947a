"""A change to one row, worked out but not yet made, and how to show it."""

from dataclasses import dataclass, replace
from functools import cached_property

from intronview.core.align.realign import realign_row
from intronview.core.align.scoring import Score, score_family
from intronview.core.base.arrays import Array
from intronview.core.base.phrases import span
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.data.coordinates import (
    column_of,
)
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.sites.intron_sites import carriers, shared_site

_MOST_ROWS_TO_TRY = 60


@dataclass(frozen=True, eq=False)
class Proposal:
    name: str
    """What the undo step will be called."""
    before: Family
    after: Family
    row: int
    shown: Family
    """The old row, excluded, just above the new one, in columns that have room for both."""
    row_gain: Score
    score_gain: Score
    protein_gain: Score
    sites_before: int
    sites_after: int

    @classmethod
    def compare(
        cls, name: str, before: Family, after: Family, row: int, shown: Family, scoring: Scoring
    ) -> "Proposal":
        old = score_family(before, scoring)
        new = score_family(after, scoring)
        gains = (
            (new.rows[row] or 0) - (old.rows[row] or 0),
            new.score - old.score,
            new.protein_score - old.protein_score,
        )
        return cls(name, before, after, row, shown, *gains, old.sites, new.sites)

    @property
    def changes_something(self) -> bool:
        return self.after is not self.before

    @cached_property
    def moved(self) -> tuple[Array, Array]:
        """The columns of `shown` that residues left, and those that they went to."""
        old, new = (row.residue_columns() for row in self.shown.rows[self.row : self.row + 2])
        return old[old != new], new[old != new]

    @cached_property
    def joined(self) -> list[int]:
        """The sites of `shown` at which the row comes to share an intron with others."""
        return self._shared_only_by(self.row + 1, self.row)

    @cached_property
    def left(self) -> list[int]:
        return self._shared_only_by(self.row, self.row + 1)

    @property
    def focus(self) -> int:
        """The column of `shown` most worth looking at."""
        old, new = self.shown.rows[self.row : self.row + 2]
        sites = [*self.joined, *self.left]
        sites = sites or sorted(set(old.sites) ^ set(new.sites))
        marked = [s for o, s in new.placed_introns() if new.is_unknown_at(o) > old.is_unknown_at(o)]
        columns = [column_of(site) for site in sites or marked]
        return int([*columns, *self.moved[1][:1], 0][0])

    def _shared_only_by(self, row: int, other: int) -> list[int]:
        def sites(row: Row) -> set[int]:
            return {shared_site(self.shown, site) for _, site in row.placed_introns()}

        rows = carriers(self.shown)
        own = sites(self.shown.rows[row]) - sites(self.shown.rows[other])
        return sorted(site for site in own if set(rows.get(site, ())) - {self.row + 1})


def with_old_row(family: Family, index: int, old: Row) -> Family:
    rows = (*family.rows[:index], replace(old, excluded=True), *family.rows[index:])
    return family.with_marks(rows=rows)


def propose_realignment(
    family: Family, row: int, scoring: Scoring, columns: range | None = None
) -> Proposal:
    after = realign_row(family, row, scoring, columns)
    shown = with_old_row(family, row, family.rows[row])
    if after is not family:
        shown = realign_row(shown, row + 1, scoring, columns)
    where = f" in {span(columns)}" if columns else ""
    name = f"Realign {family.rows[row].name}{where} ({scoring.describe()})"
    return Proposal.compare(name, family, after, row, shown, scoring)


def best_realignment(
    family: Family, scoring: Scoring, progress: Progress = no_progress
) -> Proposal:
    """Of the rows that fit worst, the one that merges the most sites, or else gains the most."""
    scores = score_family(family, scoring).rows
    ranked = sorted((score, row) for row, score in enumerate(scores) if score is not None)
    count = max(min(_MOST_ROWS_TO_TRY, 5_000_000 // (len(family.rows) * family.width + 1)), 1)
    proposals = [
        propose_realignment(family, row, scoring) for _, row in tracked(ranked[:count], progress)
    ]
    return max(proposals, key=lambda p: (p.sites_before - p.sites_after, p.row_gain))
