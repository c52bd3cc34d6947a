"""What can go wrong, in words that a user can act on."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

Warn = Callable[[str], None]
"""Receives a sentence about input that was odd, but whose meaning was clear."""


def ignore_warning(message: str) -> None:
    """A `Warn` that drops the message."""


def python_warning(message: str) -> None:
    """A `Warn` for scripts and notebooks, which have the `warnings` module to handle it."""
    warnings.warn(message, stacklevel=2)


def prefixed(warn: Warn, where: str | Path) -> Warn:
    """A `Warn` that says first which file or row the message is about."""
    return lambda message: warn(f"{where}: {message}")


class InputError(ValueError):
    """Input that cannot be used. Its text says where, what is wrong, and how to mend it.

    Attributes:
        problem: What is wrong.
        remedy: What to do about it.
        place: The line or row, if known.
        source: The file or family, if known.

    >>> try:
    ...     Scoring(gap_open=-300)
    ... except InputError as error:
    ...     print(error.problem)
    gap open cannot be -300
    """

    def __init__(self, problem: str, remedy: str = "", *, place: str = "", source: str = ""):
        super().__init__(problem)
        self.problem = problem
        self.remedy = remedy
        self.place = place
        self.source = source

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.source, self.place) if part)
        sentence = f"{where}: {self.problem}." if where else f"{self.problem}."
        return f"{sentence} {self.remedy}".rstrip()


class CancelledError(Exception):
    """Raised by a progress callback to stop the work that called it."""


@contextmanager
def located(source: str | Path = "", place: str = "") -> Iterator[None]:
    """Fill in the file and place of any `InputError` that does not know them yet."""
    try:
        yield
    except InputError as error:
        error.source = error.source or str(source)
        error.place = error.place or place
        raise
