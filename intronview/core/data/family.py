"""A gene family: an immutable alignment, with the user's decisions about it."""

import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

from intronview.core.base import checks
from intronview.core.base.errors import InputError, located
from intronview.core.base.phrases import applying, listed
from intronview.core.data.column_counts import ColumnCounts, count_rows
from intronview.core.data.coordinates import NO_SITE
from intronview.core.data.domain import Domain
from intronview.core.data.intron_placement import is_placed, place_introns
from intronview.core.data.row import Row
from intronview.core.data.row import check_offsets as check_offsets
from intronview.core.data.steps import Step
from intronview.core.data.tree import Tree

Value = TypeVar("Value")
Function = TypeVar("Function", bound=Callable[..., Any])

CELLS_WORTH_CACHING = 300_000
"""A smaller family is counted in a millisecond, and its counts can outweigh its rows."""

_COUNTS = (__name__, "counts")
_COUNTING = threading.Lock()
"""Several threads want a new family's counts at once, and one count serves them all."""


class Mask(NamedTuple):
    """Columns that the user forced into the blocks, or out of them."""

    start: int
    stop: int
    include: bool


@dataclass(frozen=True)
class Family:
    """An alignment of related proteins. `Family.from_rows` works out the width for you.

    Args:
        name: Also the name of its file in an export.
        rows: Its proteins. Their introns are given sites, where they have none that fit.
        width: The number of columns. It grows if a row needs more.
        aligned: False for proteins that wait to be aligned. They take no part in the analysis.
        masks: (start, stop, include) of columns forced into the blocks or out of them. Where
            masks overlap, the later one holds.
        alpha: Its own block penalty, in 1/60 bit, instead of the project's.
        max_gap_share: Its own share of rows that may have a gap in a block.
        excluded: Whether it is left out of the analysis and of exports.
        reviewed: Whether the user has marked it so.
        note: The user's free text.
        dismissed: The keys of the suspects that the user waved through.
        steps: What was done to it, with the parameters. Functions that change it add to these.
        tree: Its gene tree, whose tips are named as its rows are. It may lack some rows.
        domains: (row name, first residue, last residue, name, source), counted from 1.
        groups: (row name, group), by which figures colour the rows.

    >>> family = Family("f", [Row("a", "MK-V", [7]), Row("b", "MKLV", [10])], 4)
    >>> [row.sites for row in family.rows]
    [(10,), (10,)]
    """

    name: str
    rows: tuple[Row, ...]
    width: int
    aligned: bool = True
    masks: tuple[Mask, ...] = ()
    alpha: int | None = None
    max_gap_share: float | None = None
    excluded: bool = False
    reviewed: bool = False
    note: str = ""
    dismissed: frozenset[str] = frozenset()
    """Each key ends in a space and a row's name."""
    steps: tuple[Step, ...] = field(default=(), repr=False, compare=False)
    tree: Tree | None = field(default=None, repr=False)
    domains: tuple[Domain, ...] = field(default=(), repr=False)
    groups: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    _cache: dict[Hashable, tuple[Hashable, Any]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    def __post_init__(self) -> None:
        with located(checks.instance(self.name, str, "a family's name")):
            rows = checks.instances(self.rows, Row, "the rows")
            if not rows:
                raise InputError("a family needs a row", "Give at least one.")
            longest = max([len(row.text.rstrip(b"-")) for row in rows])
            width = max(checks.whole_number(self.width, "the width", 0), longest)
            if self.alpha is not None:
                checks.whole_number(self.alpha, "α", 0)
            if self.max_gap_share is not None:
                checks.share(self.max_gap_share, "the gap share")
            if not all(map(is_placed, rows)):
                rows = place_introns(rows)
                for row in rows:
                    if row.sites and row.sites[-1] == NO_SITE:
                        check_offsets(row)
            masks = checks.instances(self.masks, tuple, "the masks")
            if any(len(mask) != len(Mask._fields) for mask in masks):
                raise InputError("a mask has three parts", "Give (start, stop, include).")
            checks.optional(self.tree, Tree, "the gene tree")
            vars(self)["domains"] = checks.instances(self.domains, Domain, "the domains")
            vars(self)["groups"] = checks.instances(self.groups, tuple, "the groups")
        vars(self).update(rows=rows, width=width, masks=tuple(Mask(*mask) for mask in masks))

    @classmethod
    def from_rows(cls, name: str, rows: Iterable[Row], width: int = 0) -> "Family":
        """Build a family that is as wide as its longest row, or as `width` if that is more.

        >>> Family.from_rows("f", [Row("a", b"MK-V", (6,)), Row("b", b"MKLV", (6,))]).rows[0].sites
        (6,)
        """
        rows = checks.instances(rows, Row, "the rows")
        return cls(name, rows, max([width, *(len(row.text) for row in rows)]))

    @property
    def in_analysis(self) -> bool:
        return self.aligned and not self.excluded

    @property
    def included_rows(self) -> list[Row]:
        return [row for row in self.rows if not row.excluded]

    @property
    def has_genes(self) -> bool:
        """Whether any row has a gene model."""
        return _has_genes(self)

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
        """For scripts: remember a result per topic. The library's own are out of its reach."""
        return self._cached(str(topic), settings, compute)

    def has_derived(self, topic: str) -> bool:
        return str(topic) in self._cache

    @property
    def is_quick_to_count(self) -> bool:
        """Whether `tally` will answer at once."""
        return _COUNTS in self._cache or len(self.rows) * self.width < CELLS_WORTH_CACHING

    def tally(self) -> ColumnCounts:
        """The letters and introns of the included rows, column by column."""
        if len(self.rows) * self.width < CELLS_WORTH_CACHING:
            return count_rows(self.rows, self.width)
        with nullcontext() if _COUNTS in self._cache else _COUNTING:
            return self._cached(_COUNTS, None, lambda: count_rows(self.rows, self.width))

    def with_rows(self, changed: Mapping[int, Row]) -> "Family":
        """Replace some rows, by index, widening the family if they need it."""
        changed = {index: row for index, row in changed.items() if row != self.rows[index]}
        if not changed:
            return self
        rows = list(self.rows)
        for index, row in changed.items():
            rows[index] = row
        if misplaced := {index: row for index, row in changed.items() if not is_placed(row)}:
            for row in misplaced.values():
                check_offsets(row)
            placed = place_introns(list(misplaced.values()), rows)
            for index, row in zip(misplaced, placed, strict=True):
                rows[index] = changed[index] = row
        width = max(self.width, *(len(row.text) for row in changed.values()))
        family = self.with_layout(rows=tuple(rows), width=width)
        if _COUNTS in self._cache and 2 * len(changed) < len(rows):
            removed = [self.rows[index] for index in changed]
            counts = self.tally().updated(removed, list(changed.values()), width)
            family._cache[_COUNTS] = (None, counts)
        return family

    def resized(self, width: int) -> "Family":
        """With empty columns added or dropped at the right end."""
        family = self.with_layout(width=width)
        if _COUNTS in self._cache:
            family._cache[_COUNTS] = (None, self.tally().updated([], [], width))
        return family

    def with_layout(self, **changes: Any) -> "Family":
        """Like `replace`, but it trusts the new rows, and so need not look at each."""
        return checks.unchecked_copy(self, _cache={}, **changes)

    def with_marks(self, **changes: Any) -> "Family":
        """The same, for changes that leave the columns alone: their counts carry over."""
        family = self.with_layout(**changes)
        if _COUNTS in self._cache:
            family._cache[_COUNTS] = self._cache[_COUNTS]
        return family

    def after(self, step: Step, result: "Family") -> "Family":
        """The result, with this one step logged since this family; or this, if it is the same."""
        if result is self:
            return self
        return checks.unchecked_copy(result, steps=(*self.steps, step), _cache=dict(result._cache))

    def _repr_svg_(self) -> str:
        """A notebook shows this."""
        from intronview.core.figures.notebook import family_svg

        return family_svg(self)

    def _cached(self, owner: Hashable, arguments: Hashable, compute: Callable[[], Value]) -> Value:
        known = self._cache.get(owner)
        if known is None or known[0] != arguments:
            known = self._cache[owner] = (arguments, compute())
        return cast(Value, known[1])


def cached_per_family(function: Function) -> Function:
    """Keep the last result of `function(family, ...)` with the family, for the same arguments.

    Keyword arguments are not compared: use them only for what cannot change the result.
    """
    owner = (function.__module__, function.__qualname__)

    @wraps(function)
    def cached(family: Family, *arguments: Hashable, **others: object) -> Any:
        # As `_cached`, without its two extra calls: an edit comes here for each family.
        known = family._cache.get(owner)
        if known is None or known[0] != arguments:
            known = family._cache[owner] = (arguments, function(family, *arguments, **others))
        return known[1]

    return cast(Function, cached)


@cached_per_family
def _has_genes(family: Family) -> bool:
    return any(row.gene for row in family.rows)
