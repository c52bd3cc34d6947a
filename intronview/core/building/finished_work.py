"""Results kept on disk as soon as they are finished, so that a stopped build can go on."""

import hashlib
import sqlite3
import time
import zlib
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from intronview.core.base.app_paths import state_folder
from intronview.core.base.atomic_write import write_file
from intronview.core.base.compression import reading
from intronview.core.base.errors import InputError, Warn
from intronview.core.data.family import Family
from intronview.core.project import database
from intronview.core.project.project import Project

DAYS_KEPT = 14

_LARGEST_TO_HASH = 1 << 26
"""A larger file is known by its size and by the times of its last changes."""


class Work(NamedTuple):
    families: Sequence[Family]
    notes: Any = None
    """Whatever else JSON can hold."""


class FinishedWork:
    """Each result is a file named after all that went into it, this program's code included."""

    def __init__(self, warn: Warn):
        self.folder = state_folder() / "builds"
        self._warn = warn
        self._has_failed = False

    def result(self, inputs: object, compute: Callable[[], Work]) -> Work:
        """The `repr` of the inputs must show everything that the result depends on."""
        path = self.folder / digest(inputs)
        # A missing or damaged file only costs the time to work it out again.
        with suppress(OSError, zlib.error, sqlite3.Error, InputError):
            found = _unpacked(path.read_bytes())
            with suppress(OSError):
                path.touch()
            return found
        work = compute()
        try:
            write_file(path, _packed(work), overwrite=True)
        except InputError as error:
            if not self._has_failed:
                self._warn(f"Finished work cannot be kept in {self.folder}: {error.problem}.")
            self._has_failed = True
        return work

    def forget_old(self) -> None:
        oldest = time.time() - DAYS_KEPT * 24 * 3600
        with suppress(OSError):
            for path in self.folder.iterdir():
                if path.stat().st_mtime < oldest:
                    path.unlink()


def digest(inputs: object) -> str:
    return hashlib.sha256(f"{_code()} {inputs!r}".encode(errors="backslashreplace")).hexdigest()


def fingerprint(path: Path) -> tuple[object, ...]:
    with reading(path):
        status = path.stat()
        if status.st_size > _LARGEST_TO_HASH:
            return str(path), status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
        return str(path), hashlib.sha256(path.read_bytes()).hexdigest()


@cache
def _code() -> str:
    modules = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in modules)).hexdigest()


def _packed(work: Work) -> bytes:
    with closing(sqlite3.connect(":memory:")) as connection:
        database.Writer(connection).write(Project("", tuple(work.families)), notes=work.notes)
        return zlib.compress(connection.serialize(), 1)


def _unpacked(data: bytes) -> Work:
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.deserialize(zlib.decompress(data))
        stored = database.read(connection)
    return Work(stored.project.families, stored.facts.get("notes"))
