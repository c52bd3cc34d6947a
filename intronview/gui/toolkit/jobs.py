"""Background work. Threads see only core values; their results come back on the main thread."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from intronview.core.base.errors import CancelledError, InputError
from intronview.core.base.progress import Progress

Result = TypeVar("Result")

_POLL_MILLISECONDS = (2, 20)
_LONGEST_YIELD_SECONDS = 0.05

_may_run = threading.Event()
_may_run.set()


@contextmanager
def jobs_paused() -> Iterator[None]:
    """Meanwhile, jobs pause at their next report of progress.

    Otherwise each call between Qt and Python queues for the interpreter behind every busy thread.
    """
    is_outermost = _may_run.is_set()
    _may_run.clear()
    try:
        yield
    finally:
        if is_outermost:
            _may_run.set()


@dataclass
class Job:
    title: str
    """Jobs with a title get a progress bar."""
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[InputError], object]
    cancellable: bool
    """By the user."""
    automatic: bool
    """The user did not ask for it."""
    thread: threading.Thread | None = None
    fraction: float = 0.0
    cancelled: bool = False
    result: Any = None
    error: Exception | None = None

    def run(self) -> None:
        try:
            self.result = self.work(self._report)
        except Exception as error:
            self.error = error

    def _report(self, done: int, total: int) -> None:
        if not _may_run.is_set():
            _may_run.wait(_LONGEST_YIELD_SECONDS)
        if self.cancelled:
            raise CancelledError
        self.fraction = done / max(total, 1)


class Jobs(QObject):
    """One job for each key. A newer request cancels the older, whose result is never delivered."""

    changed = Signal()
    failed = Signal(object)
    stopped = Signal(str)

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self._running: dict[str, Job] = {}
        self._waiting: dict[str, Job] = {}
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._collect)

    def start(
        self,
        key: str,
        work: Callable[[Progress], Result],
        done: Callable[[Result], object],
        failed: Callable[[InputError], object] | None = None,
        title: str = "",
        cancellable: bool = True,
        automatic: bool = False,
    ) -> None:
        self._drop(key)
        self._waiting[key] = Job(
            title, work, done, failed or self.failed.emit, cancellable, automatic
        )
        self._launch()
        self.changed.emit()

    def cancel(self, *keys: str) -> None:
        for key in keys:
            self._drop(key)
        self.changed.emit()

    def cancel_all(self) -> None:
        self.cancel(*self._running, *self._waiting)

    def live(self) -> dict[str, Job]:
        """The jobs whose results are still wanted."""
        return {key: job for key, job in self._running.items() if not job.cancelled} | self._waiting

    def titled(self) -> dict[str, Job]:
        """The live jobs that the user is shown; first those that they asked for."""
        jobs = {key: job for key, job in self.live().items() if job.title}
        return dict(sorted(jobs.items(), key=lambda item: item[1].automatic))

    def stop(self, key: str) -> None:
        """Cancel at the user's wish."""
        if job := self.live().get(key):
            self.cancel(key)
            self.stopped.emit(job.title)

    def is_idle(self) -> bool:
        return not self._running and not self._waiting

    def shut_down(self, timeout: float) -> bool:
        """Whether all threads ended within so many seconds. One that is compiling cannot."""
        self.cancel_all()
        deadline = time.monotonic() + timeout
        threads = [job.thread for job in self._running.values() if job.thread]
        for thread in threads:
            thread.join(max(deadline - time.monotonic(), 0))
        return not any(thread.is_alive() for thread in threads)

    def _drop(self, key: str) -> None:
        self._waiting.pop(key, None)
        if key in self._running:
            self._running[key].cancelled = True

    def _launch(self) -> None:
        for key in self._waiting.keys() - self._running.keys():
            job = self._running[key] = self._waiting.pop(key)
            job.thread = threading.Thread(target=job.run, name=f"job: {key}", daemon=True)
            job.thread.start()
            self._timer.start(_POLL_MILLISECONDS[0])
        if not self._running:
            self._timer.stop()

    def _collect(self) -> None:
        # Each look takes the interpreter from the jobs, so long ones are looked at less often.
        self._timer.setInterval(min(self._timer.interval() + 1, _POLL_MILLISECONDS[1]))
        for key, job in list(self._running.items()):
            if self._running.get(key) is not job or (job.thread and job.thread.is_alive()):
                continue
            del self._running[key]
            self._launch()
            with jobs_paused():
                _deliver(job)
                self.changed.emit()


def _deliver(job: Job) -> None:
    if job.error is None and not job.cancelled:
        job.done(job.result)
    elif isinstance(job.error, InputError) and not job.cancelled:
        job.failed(job.error)
    elif job.error and not isinstance(job.error, CancelledError | InputError):
        sys.excepthook(type(job.error), job.error, job.error.__traceback__)
