"""Our immutable values as JSON values, and back.

Both ways follow the type annotations, so a new field of any value is saved without a change here.
A field that a file lacks gets its default.
"""

import base64
import dataclasses
import zlib
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.steps import Step, step_kinds

Convert = Callable[[Any], Any]

_NO_DEFAULT = object()
_SCALARS = (str, int, float, bool, NoneType)


class Fields:
    """Some of the fields of a dataclass or a named tuple."""

    def __init__(self, kind: Any, without: Collection[str] = ()):
        hints = get_type_hints(kind)
        if dataclasses.is_dataclass(kind):
            defaults = {f.name: f.default for f in dataclasses.fields(kind) if f.init}
        else:
            defaults = {name: kind._field_defaults.get(name, dataclasses.MISSING) for name in hints}
        self.types = {name: hints[name] for name in defaults if name not in without}
        # A default that is None or empty is not written. Any other might change one day.
        self._writers = [
            (name, encoder(hint), defaults[name] if _is_empty(defaults[name]) else _NO_DEFAULT)
            for name, hint in self.types.items()
        ]
        self._readers = {name: decoder(hint) for name, hint in self.types.items()}

    def write(self, value: object) -> dict[str, Any]:
        return {
            name: write(own)
            for name, write, empty in self._writers
            if (own := getattr(value, name)) is not empty
        }

    def read(self, stored: Mapping[str, Any]) -> dict[str, Any]:
        readers = self._readers
        return {name: readers[name](value) for name, value in stored.items()}


def _is_empty(value: object) -> bool:
    return value is None or value is False or (type(value) in (str, tuple) and not value)


def encoder(kind: Any) -> Convert:
    return _converters(kind)[0]


def decoder(kind: Any) -> Convert:
    return _converters(kind)[1]


def _same(value: Any) -> Any:
    return value


@cache
def _converters(kind: Any) -> tuple[Convert, Convert]:
    """To JSON, and back."""
    origin, parts = get_origin(kind), get_args(kind)
    if kind in _SCALARS:
        return _scalar, _same
    if kind in _SPECIAL:
        return _SPECIAL[kind]
    if origin in (Union, UnionType):
        if all(part in _SCALARS for part in parts):
            return _scalar, _same
        (present,) = set(parts) - {NoneType}
        return _optional(encoder(present)), _optional(decoder(present))
    if origin is frozenset:
        return sorted, frozenset
    if origin is Sequence or (origin is tuple and parts[-1] is ...):
        write, read = _converters(parts[0])
        return lambda items: list(map(write, items)), lambda items: tuple(map(read, items))
    if origin is tuple:
        return _each(list(map(encoder, parts))), _each(list(map(decoder, parts)))
    fields = Fields(kind)

    def read_record(stored: Any) -> Any:
        # Format 1 wrote a named tuple as a list.
        named = dict(zip(fields.types, stored, strict=False)) if type(stored) is list else stored
        return kind(**fields.read(named))

    return fields.write, read_record


def _scalar(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _optional(convert: Convert) -> Convert:
    return lambda value: None if value is None else convert(value)


def _each(converts: Sequence[Convert]) -> Convert:
    return lambda items: tuple([f(item) for f, item in zip(converts, items, strict=True)])


def _write_step(step: Step) -> dict[str, Any]:
    return {"step": type(step).__name__, **encoder(type(step))(step)}


def _read_step(stored: dict[str, Any]) -> Any:
    return decoder(step_kinds()[stored.pop("step")])(stored)


def _write_table(table: IntronTable) -> dict[str, Any]:
    symbols = base64.b64encode(zlib.compress(table.symbols.tobytes(), 1)).decode()
    return {**_TABLE.write(table), "symbols": symbols}


def _read_table(stored: dict[str, Any]) -> IntronTable:
    symbols = np.frombuffer(zlib.decompress(base64.b64decode(stored.pop("symbols"))), np.uint8)
    return IntronTable(symbols=symbols.reshape(len(stored["species"]), -1), **_TABLE.read(stored))


_SPECIAL: dict[Any, tuple[Convert, Convert]] = {
    bytes: (lambda data: data.decode("latin-1"), lambda text: text.encode("latin-1")),
    range: (lambda span: [int(span.start), int(span.stop)], lambda ends: range(*ends)),
    Path: (str, Path),
    Array: (np.ndarray.tolist, np.array),
    Step: (_write_step, _read_step),
    IntronTable: (_write_table, _read_table),
}
_TABLE = Fields(IntronTable, without=["symbols"])
