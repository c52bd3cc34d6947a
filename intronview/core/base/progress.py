"""Long work: reporting progress, being cancelled, and using several cores."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TypeVar

from intronview.core.base.errors import CancelledError

Item = TypeVar("Item")
Result = TypeVar("Result")

Progress = Callable[[int, int], None]
"""Called with (done, total), from any thread. It cancels the work by raising `CancelledError`."""

compilations: list[None] = []
"""Not empty while a kernel is being compiled, or loaded from disk."""


def no_progress(done: int, total: int) -> None:
    """A `Progress` that shows nothing and never cancels."""


def do_nothing(*_: object) -> None:
    """For any other callback that nobody needs."""


def part_of(progress: Progress, index: int, parts: int) -> Progress:
    """The progress of one of several equal stages, reported as that of the whole."""
    return lambda done, total: progress(index * max(total, 1) + done, parts * max(total, 1))


def available_cores() -> int:
    """The cores that this process may use, which on a cluster are fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def switch_threads_quickly() -> None:
    """Neither the window nor a thread back from a kernel should wait long for the interpreter."""
    sys.setswitchinterval(0.0005)


def tracked(items: Sequence[Item], progress: Progress) -> Iterator[Item]:
    """The items, with progress reported before each."""
    for done, item in enumerate(items):
        progress(done, len(items))
        yield item
    progress(len(items), len(items))


def in_order(
    pool: Executor, function: Callable[[Item], Result], items: Iterable[Item], ahead: int
) -> Iterator[Result]:
    """Like `pool.map`, but with few items in flight, so that stopping early is quick."""
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > ahead:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def map_on_threads(
    function: Callable[[Item, Progress], Result],
    items: Sequence[Item],
    jobs: int,
    progress: Progress,
) -> list[Result]:
    """Apply a function whose time goes into kernels that release the interpreter lock.

    The function gets a progress callback of its own, so that a long item can be cancelled too.
    """
    results: list[Result] = []
    abandoned = False

    def heartbeat(done: int, total: int) -> None:
        if abandoned:
            raise CancelledError
        progress(*((done, total) if len(items) == 1 else (len(results), len(items))))

    if jobs <= 1 or len(items) <= 1:
        for item in tracked(items, progress):
            results.append(function(item, heartbeat))
        return results
    with ThreadPoolExecutor(jobs) as pool:
        try:
            for result in in_order(pool, lambda item: function(item, heartbeat), items, 16 * jobs):
                results.append(result)
                progress(len(results), len(items))
        finally:
            abandoned = True
            pool.shutdown(cancel_futures=True)
    return results
