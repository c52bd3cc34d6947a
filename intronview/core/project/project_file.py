"""Saving and opening `.intronview` files."""

import errno
import json
import os
import shutil
import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path, PurePath

from intronview.core.base import checks
from intronview.core.base.atomic_write import draft_beside, protect_inputs, writing
from intronview.core.base.compression import reading
from intronview.core.base.errors import InputError, located
from intronview.core.base.file_kinds import protect_other_kind
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.base.read_text import as_path
from intronview.core.history.estimates import History
from intronview.core.project import database
from intronview.core.project.project import Project

ENDING = ".intronview"

_FAMILIES_AT_ONCE = 100


class ConflictError(InputError):
    """The file has been saved by someone else since it was opened."""


def is_project_file(path: Path) -> bool:
    with reading(path):
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return stream.read(len(database.MAGIC)) == database.MAGIC


def sqlite_uri(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so that of a Windows share goes into the path."""
    rest = path.as_uri().removeprefix("file://")
    return f"file://{rest}" if rest.startswith("/") else f"file:////{rest}"


def open_project(path: Path) -> database.Stored:
    """The `revision` among its facts is for `save_project`."""
    # A save replaces the file and never writes into it, so it can be read without locks.
    address = f"{sqlite_uri(path.resolve())}?immutable=1"
    with located(path), closing(sqlite3.connect(address, uri=True)) as connection:
        stored = database.read(connection)
    sources = (str(path.absolute()), *stored.project.sources)
    return stored._replace(project=replace(stored.project, name=path.stem, sources=sources))


def save_project(
    project: Project,
    path: str | Path,
    history: History | None = None,
    revision: str | None = None,
    progress: Progress = no_progress,
    overwrite: bool = False,
) -> str:
    """Write the whole project to one file, or leave that file as it was.

    Args:
        project: The families, tree, settings and log.
        path: The file; its name should end in `.intronview`.
        history: A fit to keep with it.
        revision: That of the file when it was opened. If someone has saved it since, this refuses.
        progress: Called with (done, total).
        overwrite: Whether a file that is no project may be replaced. An input never is.

    Returns the new revision.

    >>> revision = save_project(example_project(), "study.intronview")
    >>> load("study.intronview").revision == revision
    True
    """
    checks.instance(project, Project, "the project")
    checks.optional(history, History, "the history")
    checks.optional(revision, str, "the revision")
    path, new_revision = as_path(path, "the path").resolve(), uuid.uuid4().hex
    sources = tuple(source for source in project.sources if not source.endswith(ENDING))
    if revision is None:
        protect_inputs([path], sources)
        if not overwrite:
            with writing(path):
                protect_other_kind(path, database.MAGIC)
    with located(path), draft_beside(path) as draft, sqlite_errors_as_os_errors():
        with closing(sqlite3.connect(draft)) as connection:
            connection.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
            writer = database.Writer(connection)
            for start in tracked(range(0, len(project.families), _FAMILIES_AT_ONCE), progress):
                writer.add_families(project.families[start : start + _FAMILIES_AT_ONCE])
            writer.write(replace(project, sources=sources), history=history, revision=new_revision)
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        with _claim(path, revision):
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
    return new_revision


@contextmanager
def sqlite_errors_as_os_errors() -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        full = error.sqlite_errorcode in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE)
        raise OSError(errno.ENOSPC if full else errno.EIO, str(error)) from None


@contextmanager
def _claim(path: Path, revision: str | None) -> Iterator[None]:
    """Hold the old file's lock while it is checked and replaced, so that saves take turns."""
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only")
    if not is_project_file(path):
        yield
        return
    identity = path.stat().st_ino
    with closing(sqlite3.connect(path, timeout=10, isolation_level=None)) as connection:
        try:
            connection.execute("BEGIN IMMEDIATE")
            database.check_version(connection)
            found = database.read_fact(connection, "revision")
        except sqlite3.OperationalError:
            raise
        except (sqlite3.DatabaseError, json.JSONDecodeError):
            found = revision  # A damaged file holds nobody's work.
        if revision is not None and (found != revision or path.stat().st_ino != identity):
            raise ConflictError(
                "another window has saved this project since you opened it",
                "Save your version under another name, so that neither is lost.",
            )
        if os.name == "nt":  # Windows cannot replace an open file.
            connection.close()
        yield
