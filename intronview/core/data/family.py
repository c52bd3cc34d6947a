"""A gene family: an immutable alignment, with the user's decisions about it."""

import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar, cast

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import applying, listed
from intronview.core.data.column_counts import Tally, count_rows
from intronview.core.data.intron_placement import place_introns
from intronview.core.data.row import Row

Value = TypeVar("Value")

CELLS_WORTH_A_KEPT_TALLY = 300_000
"""A smaller family is counted in a millisecond, and its tally can outweigh its rows."""

_COUNTING = threading.Lock()
"""Several threads want a new family's tally at once, and one count serves them all."""


class Mask(NamedTuple):
    """Columns that the user forced into the blocks, or out of them."""

    start: int
    stop: int
    include: bool


@dataclass(frozen=True)
class Family:
    name: str
    rows: tuple[Row, ...]
    width: int
    aligned: bool = True
    """False for proteins that still wait to be aligned. They take no part in the analysis."""
    masks: tuple[Mask, ...] = ()
    """Where masks overlap, the later one holds."""
    alpha: int | None = None
    max_gap_share: float | None = None
    """This and `alpha` override the project's settings."""
    excluded: bool = False
    reviewed: bool = False
    note: str = ""
    dismissed: frozenset[str] = frozenset()
    """Keys of the suspects that the user waved through. Each ends in a space and a row's name."""
    _derived: dict[str, tuple[Hashable, Any]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @classmethod
    def from_rows(cls, name: str, rows: Iterable[Row], width: int = 0) -> "Family":
        """Build a family, and find the sites of its introns.

        >>> Family.from_rows("f", [Row("a", b"MK-V", (6,)), Row("b", b"MKLV", (6,))]).rows[0].sites
        (6,)
        """
        rows = tuple(rows)
        for row in rows:
            check_offsets(row)
        width = max([width, *(len(row.text) for row in rows)])
        return cls(name, place_introns(rows), width)

    @property
    def in_analysis(self) -> bool:
        return self.aligned and not self.excluded

    @property
    def included_rows(self) -> list[Row]:
        return [row for row in self.rows if not row.excluded]

    @property
    def status(self) -> list[str]:
        """What is worth saying beside its name."""
        return applying(
            {"not aligned": not self.aligned, "excluded": self.excluded, "reviewed": self.reviewed}
        )

    def row_index(self, name: str) -> int:
        for index, row in enumerate(self.rows):
            if row.name == name:
                return index
        raise InputError(
            f"there is no row called {name}",
            f"Choose one of {listed([row.name for row in self.rows])}.",
            source=self.name,
        )

    def derived(self, topic: str, settings: Hashable, compute: Callable[[], Value]) -> Value:
        """Remember one result per topic, for as long as the settings behind it stay the same."""
        known = self._derived.get(topic)
        if known is None or known[0] != settings:
            known = self._derived[topic] = (settings, compute())
        return cast(Value, known[1])

    def has_derived(self, topic: str) -> bool:
        return topic in self._derived

    def tally(self) -> Tally:
        if len(self.rows) * self.width < CELLS_WORTH_A_KEPT_TALLY:
            return count_rows(self.rows, self.width)
        with nullcontext() if self.has_derived("tally") else _COUNTING:
            return self.derived("tally", None, lambda: count_rows(self.rows, self.width))

    def with_rows(self, changed: Mapping[int, Row]) -> "Family":
        """Replace some rows, by index, widening the family if they need it."""
        changed = {index: row for index, row in changed.items() if row != self.rows[index]}
        if not changed:
            return self
        rows = list(self.rows)
        for index, row in changed.items():
            rows[index] = row
        width = max(self.width, *(len(row.text) for row in changed.values()))
        family = replace(self, rows=tuple(rows), width=width)
        if self.has_derived("tally") and 2 * len(changed) < len(rows):
            removed = [self.rows[index] for index in changed]
            tally = self.tally().updated(removed, list(changed.values()), width)
            family._derived["tally"] = (None, tally)
        return family

    def resized(self, width: int) -> "Family":
        """With empty columns added or dropped at the right end."""
        family = replace(self, width=width)
        if self.has_derived("tally"):
            family._derived["tally"] = (None, self.tally().updated([], [], width))
        return family

    def with_marks(self, **changes: Any) -> "Family":
        """Like `replace`, for changes that leave the columns alone: the tally carries over."""
        family = replace(self, **changes)
        if self.has_derived("tally"):
            family._derived["tally"] = self._derived["tally"]
        return family


def check_offsets(row: Row) -> None:
    """Refuse offsets that cannot belong to the row's protein."""
    if not row.introns:
        return
    place = f"row {row.name}"
    if row.introns[0] < 0 or list(row.introns) != sorted(set(row.introns)):
        raise InputError(
            "intron offsets must be distinct, rising and not negative", "Sort them.", place=place
        )
    if row.introns[-1] > 3 * row.residue_count:
        raise InputError(
            f"the intron at offset {row.introns[-1]} lies past the end of the protein "
            f"({row.residue_count} residues, {3 * row.residue_count} coding nucleotides)",
            "Count offsets in coding nucleotides, and check that the tag belongs to this isoform.",
            place=place,
        )
