"""A project in SQLite.

Rows and families are written once and never changed; a few keys say which of them make up the
project now. So an edit costs what it touches, and switching to it is one transaction.

SQLite does not notice a changed byte, so each record has a checksum. Format 1 had none.
"""

import json
import sqlite3
import string
import zlib
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Any, NamedTuple, TypeVar

import numpy as np

from intronview.core.base.errors import InputError
from intronview.core.data.family import Family
from intronview.core.data.intron import Intron
from intronview.core.data.row import INTRON_VIEWS, Row
from intronview.core.history.estimates import History
from intronview.core.project.json_values import Fields, decoder, encoder
from intronview.core.project.migrations import migrate
from intronview.core.project.project import Project

FORMAT_VERSION = 2
MAGIC = b"SQLite format 3\0"

_APPLICATION_ID = int.from_bytes(b"InVw")
_SCHEMA = f"""
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE rows (id INTEGER PRIMARY KEY, text BLOB NOT NULL, facts TEXT NOT NULL, crc INTEGER);
CREATE TABLE families (
    id INTEGER PRIMARY KEY, row_ids BLOB NOT NULL, facts TEXT NOT NULL, crc INTEGER
);
CREATE TABLE project (key TEXT PRIMARY KEY, value TEXT NOT NULL);
"""
_ROW_FACTS = Fields(Row, without=("text", "_records", *INTRON_VIEWS))
_FAMILY_FACTS = Fields(Family, without=("rows",))
_PROJECT_FACTS = Fields(Project, without=("families",))
_CHECKSUMS = "checksums"
"""The key that holds the checksum of each other key, so that a lost one is missed too."""
_COLUMNS_OF_FORMAT_1 = 3
_LETTERS = (string.ascii_letters + "*?-").encode()
_INTRONS = tuple[Intron, ...]
_ID = np.dtype("<u4")
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode

Value = TypeVar("Value")


class Stored(NamedTuple):
    project: Project
    history: History | None
    facts: Mapping[str, Any]
    """Whatever else the writer noted."""


class Writer:
    """Writes into an empty database. It knows rows and families by identity."""

    def __init__(self, connection: sqlite3.Connection):
        self._connection = connection
        self._ids: dict[int, int] = {}
        self._written: list[object] = []
        """Keeps the objects alive, for Python reuses the identity of a dead one."""
        self._values: dict[str, object] = {}
        self._checksums: dict[str, int] = {}
        connection.executescript(_SCHEMA)

    def add_rows(self, rows: Iterable[Row]) -> None:
        """Write them ahead of the families that will hold them."""
        self._add("rows", rows, lambda row: (row.text, _row_facts(row)))

    def add_families(self, families: Iterable[Family]) -> None:
        """Write them ahead of the project that will hold them."""

        def columns(family: Family) -> tuple[bytes, str]:
            row_ids = np.array(self._ids_of(family.rows), _ID).tobytes()
            return row_ids, _encode(_FAMILY_FACTS.write(family))

        new = [family for family in families if id(family) not in self._ids]
        self.add_rows(chain.from_iterable(family.rows for family in new))
        self._add("families", new, columns)

    def write(self, project: Project, **facts: object) -> None:
        self.add_families(project.families)
        values = {key: getattr(project, key) for key in _PROJECT_FACTS.types} | facts
        values["families"] = self._ids_of(project.families)
        changed = {k: v for k, v in values.items() if self._values.get(k, self) is not v}
        texts = {key: _encode(_plain(key, value)) for key, value in changed.items()}
        checksums = self._checksums | {key: _checksum(text) for key, text in texts.items()}
        texts[_CHECKSUMS] = _encode(checksums)
        with self._connection:
            self._connection.executemany("REPLACE INTO project VALUES (?, ?)", texts.items())
        self._checksums = checksums
        self._values |= changed

    def _add(
        self, table: str, values: Iterable[Value], columns: Callable[[Value], tuple[bytes, str]]
    ) -> None:
        known = self._ids
        new = {key: value for value in values if (key := id(value)) not in known}
        numbers = range(len(self._written), len(self._written) + len(new))
        records = [
            (number, data, facts, _checksum(facts, data, number))
            for number, (data, facts) in zip(numbers, map(columns, new.values()), strict=True)
        ]
        with self._connection:
            self._connection.executemany(f"INSERT INTO {table} VALUES (?, ?, ?, ?)", records)
        self._written += new.values()
        known.update(zip(new, numbers, strict=True))

    def _ids_of(self, objects: Iterable[object]) -> list[int]:
        return list(map(self._ids.__getitem__, map(id, objects)))


def _checksum(text: str, data: bytes = b"", number: int = 0) -> int:
    return zlib.crc32(text.encode(), zlib.crc32(data, number))


def _row_facts(row: Row) -> str:
    facts = _ROW_FACTS.write(row)
    if row.introns is not None:
        facts["introns"] = encoder(_INTRONS)(row.intron_records)
    return _encode(facts)


def _plain(key: str, value: object) -> Any:
    kind = History | None if key == "history" else _PROJECT_FACTS.types.get(key)
    return value if kind is None else encoder(kind)(value)


def check_version(connection: sqlite3.Connection) -> int:
    if connection.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise InputError(
            "this database is no intronview project, or a damaged one",
            "Choose a .intronview file, or a backup of it.",
        )
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise InputError(
            f"it was saved by a newer intronview (format {version}; this one reads "
            f"{FORMAT_VERSION})",
            "Update intronview. The file has not been changed.",
        )
    return version


def read_fact(connection: sqlite3.Connection, key: str) -> Any:
    found = connection.execute("SELECT value FROM project WHERE key = ?", [key]).fetchone()
    return found and json.loads(found[0])


def read(connection: sqlite3.Connection) -> Stored:
    try:
        return _read(connection, check_version(connection))
    except InputError:
        raise
    except (sqlite3.Error, AttributeError, LookupError, TypeError, ValueError, zlib.error) as error:
        raise damaged(str(error)[:200]) from None


def damaged(sign: str) -> InputError:
    return InputError(f"the project is damaged ({sign})", "Open a backup of it.")


def _read(connection: sqlite3.Connection, version: int) -> Stored:
    texts = dict(connection.execute("SELECT * FROM project"))
    if len(connection.execute("PRAGMA table_info(rows)").fetchall()) > _COLUMNS_OF_FORMAT_1:
        stated = json.loads(texts.pop(_CHECKSUMS))
        if version < 2 or stated != {key: _checksum(text) for key, text in texts.items()}:
            raise damaged("its settings, tree or results have changed on disk")
    elif connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise damaged("its tables are broken")
    facts = {key: json.loads(text) for key, text in texts.items()}
    families = tuple(_read_family(connection, key, version) for key in facts.pop("families"))
    own = {key: facts.pop(key) for key in _PROJECT_FACTS.types if key in facts}
    project = Project(families=families, **_PROJECT_FACTS.read(own))
    history = decoder(History | None)(facts.pop("history", None))
    return Stored(migrate(project, version), history, facts)


def _read_family(connection: sqlite3.Connection, key: int, version: int) -> Family:
    row_ids, stored = _record(connection, "families", key)
    rows = tuple(
        _read_row(version, *_record(connection, "rows", row_id))
        for row_id in np.frombuffer(row_ids, _ID).tolist()
    )
    return Family(rows=rows, **_FAMILY_FACTS.read(json.loads(stored)))


def _record(connection: sqlite3.Connection, table: str, number: int) -> tuple[bytes, str]:
    found = connection.execute(f"SELECT * FROM {table} WHERE id = ?", [number]).fetchone()
    if found is None:
        raise damaged(f"one of its {table} is missing")
    _, data, facts, *stated = found
    if stated and stated != [_checksum(facts, data, number)]:
        raise damaged(f"one of its {table} has changed on disk")
    return data, facts


def _read_row(version: int, text: bytes, stored: str) -> Row:
    facts = json.loads(stored)
    if version == 1:  # It kept offsets, sites and lengths apart, as the constructor takes them.
        if text.translate(None, _LETTERS):
            raise damaged("a row holds what is no residue")
        return Row(text=text, **facts)
    introns = facts.pop("introns", None)
    row = Row(text=text, **_ROW_FACTS.read(facts))
    return row if introns is None else row.with_introns(decoder(_INTRONS)(introns))
