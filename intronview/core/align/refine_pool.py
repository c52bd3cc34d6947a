"""Refining families on other threads while this one reads and writes them."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache

from intronview.core.align.realign import refine_unaudited
from intronview.core.base.errors import CancelledError
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring

_refined = cached_per_family(refine_unaudited)


@cache
def _load_kernels() -> None:
    """On the reading thread. Beside it, this would keep the other cores idle for twice as long."""
    refine_unaudited(Family.from_rows("", [Row("a", b"MK"), Row("b", b"-K")]), Scoring())


class RefinePool(AbstractContextManager["RefinePool"]):
    """With one job there are no threads, and a family is refined when it is asked for."""

    def __init__(self, jobs: int):
        self._pool = ThreadPoolExecutor(jobs) if jobs > 1 else None
        self._begun: dict[int, tuple[Family, Scoring, Future[Family]]] = {}
        self._closed = False

    def __exit__(self, *_: object) -> None:
        self._closed = True
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)

    def begin(self, family: Family, scoring: Scoring) -> None:
        if self._pool is not None and family.in_analysis and id(family) not in self._begun:
            _load_kernels()
            future = self._pool.submit(refine_unaudited, family, scoring, self._check)
            self._begun[id(family)] = family, scoring, future

    def keep_only(self, families: Sequence[Family], scoring: Scoring) -> None:
        """Begin these, and drop what was begun for others: reading may yet have changed them."""
        wanted = set(map(id, families))
        for key, (_, own_scoring, future) in list(self._begun.items()):
            if key not in wanted or own_scoring != scoring:
                future.cancel()
                del self._begun[key]
        for family in families:
            self.begin(family, scoring)

    def refined(self, family: Family, scoring: Scoring) -> Family:
        if id(family) in self._begun:
            return self._begun[id(family)][2].result()
        if not family.in_analysis:
            return family
        return _refined(family, scoring)

    def _check(self, done: int, total: int) -> None:
        if self._closed:
            raise CancelledError
