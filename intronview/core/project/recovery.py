"""A copy of unsaved work that is always up to date, in case the program dies.

Its owner holds SQLite's exclusive lock on it. The system drops that lock with the process, so a
copy that can be opened has been abandoned.
"""

import sqlite3
import threading
import uuid
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from intronview.core.base.app_paths import state_folder
from intronview.core.base.atomic_write import writing
from intronview.core.base.errors import InputError, located
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.data.family import Family
from intronview.core.project import database
from intronview.core.project.project import Project
from intronview.core.project.project_file import sqlite_errors_as_os_errors

_AT_ONCE = 100


class Abandoned(NamedTuple):
    path: Path
    name: str
    last_edit: str
    time: datetime


def _folder() -> Path:
    return state_folder() / "recovery"


def _connect(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=0, check_same_thread=False)
    try:
        # The log makes each edit all or nothing, without waiting for the disk.
        connection.executescript(
            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous "
            "= NORMAL"
        )
    except sqlite3.Error:
        connection.close()
        raise
    return connection


class RecoveryCopy:
    """Any thread may use it."""

    def __init__(self) -> None:
        self.path = _folder() / f"{uuid.uuid4().hex}.recovery"
        self._lock = threading.Lock()
        self._open: tuple[sqlite3.Connection, database.Writer] | None = None
        self._closed = False

    def prepare(self, families: Sequence[Family], progress: Progress = no_progress) -> None:
        """Do the slow part of a later `record` now. A failure will show then."""
        rows = [row for family in families for row in family.rows]
        # In small parts, because an edit has to wait for the part in hand.
        with suppress(InputError):
            for start in tracked(range(0, len(rows), _AT_ONCE), progress):
                with self._writer() as writer:
                    writer.add_rows(rows[start : start + _AT_ONCE])
            for start in tracked(range(0, len(families), _AT_ONCE), progress):
                with self._writer() as writer:
                    writer.add_families(families[start : start + _AT_ONCE])

    def record(self, project: Project, unsaved: bool, **facts: object) -> None:
        with self._writer() as writer:
            writer.write(project, unsaved=unsaved, time=datetime.now().isoformat(), **facts)

    def close(self) -> None:
        """The work is saved or given up: delete the copy."""
        with self._lock:
            self._closed = True
            if self._open:
                self._open[0].close()
            discard(self.path)

    @contextmanager
    def _writer(self) -> Iterator[database.Writer]:
        with self._lock, writing(self.path), sqlite_errors_as_os_errors():
            if self._closed:
                raise InputError("the recovery copy is closed")
            if self._open is None:
                self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
                discard(self.path)
                connection = _connect(self.path)
                self._open = connection, database.Writer(connection)
            yield self._open[1]


def find_abandoned() -> list[Abandoned]:
    """Copies with unsaved work, newest first. Those without any are deleted."""
    found = []
    for path in _folder().glob("*.recovery"):
        try:
            with closing(_connect(path)) as connection:
                database.check_version(connection)
                unsaved, name, log, time = (
                    database.read_fact(connection, key)
                    for key in ("unsaved", "name", "log", "time")
                )
        except (sqlite3.Error, InputError):
            continue  # In use, or a newer version's.
        if unsaved:
            found.append(
                Abandoned(path, name, log[-1] if log else "", datetime.fromisoformat(time))
            )
        else:
            discard(path)
    return sorted(found, key=lambda copy: copy.time, reverse=True)


def recover(path: Path) -> database.Stored:
    with located(path):
        try:
            with closing(_connect(path)) as connection:
                return database.read(connection)
        except sqlite3.Error as error:
            raise InputError(
                f"it cannot be opened ({error})", "Another window may have it."
            ) from None


def discard(path: Path) -> None:
    for file in (path, path.with_name(f"{path.name}-wal")):
        with suppress(OSError):
            file.unlink()
