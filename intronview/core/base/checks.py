"""Checks of what a script passes to the library, so that a slip gets a message."""

import operator
from collections.abc import Callable, Iterable
from functools import cache
from numbers import Real
from typing import Any, TypeVar

from intronview.core.base.errors import InputError

Value = TypeVar("Value")


def _wrong(what: str, value: object, wanted: str) -> InputError:
    shown = repr(value)
    shown = shown if len(shown) <= 40 else f"a {type(value).__name__}"
    return InputError(f"{what} cannot be {shown}", f"Give {wanted}.")


def instance(value: object, kind: type[Value], what: str) -> Value:
    if not isinstance(value, kind):
        raise _wrong(what, value, "a text" if kind is str else f"a {kind.__name__}")
    return value


def optional(value: object, kind: type[Value], what: str) -> Value | None:
    return None if value is None else instance(value, kind, what)


def instances(values: object, kind: type[Value], what: str) -> tuple[Value, ...]:
    wanted = f"a list of {kind.__name__} objects"
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise _wrong(what, values, wanted)
    items = tuple(values)
    for item in items:
        if not isinstance(item, kind):
            raise _wrong(f"one of {what}", item, wanted)
    return items


def whole_numbers(values: Any, what: str) -> tuple[int, ...]:
    try:
        if isinstance(values, str | bytes):
            raise TypeError
        return tuple(map(operator.index, values))
    except TypeError:
        raise _wrong(what, values, "a list of whole numbers") from None


def whole_number(value: Any, what: str, least: int, most: int | None = None) -> int:
    """300.0 counts as one."""
    if type(value) is int and least <= value and (most is None or value <= most):
        return value
    fits = isinstance(value, Real) and least <= float(value) < float("inf") and value == int(value)  # type: ignore[call-overload]
    if not fits or (most is not None and value > most):
        limits = f"of at least {least:,}" if most is None else f"from {least:,} to {most:,}"
        raise _wrong(what, value, f"a whole number {limits}")
    return int(value)


def share(value: Any, what: str) -> float:
    if not (isinstance(value, Real) and 0 <= float(value) <= 1):
        raise _wrong(what, value, "a share from 0 to 1, such as 0.25")
    return float(value)


def one_of(value: object, choices: Iterable[str]) -> None:
    if value not in (names := list(choices)):
        either = " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
        raise InputError(f"'{value}' is not known", f"Choose {either}.")


@cache
def _slots(kind: Any) -> tuple[Callable[[Any], Any], dict[str, Callable[..., None]]]:
    """What reads all the fields, and what sets each."""
    setters = {name: getattr(kind, name).__set__ for name in kind.__slots__}
    return operator.attrgetter(*setters), setters


def unchecked_copy(value: Value, **changes: object) -> Value:
    """Like `dataclasses.replace`, without the checks of the constructor, which cost time."""
    kind: Any = type(value)
    for name in changes:
        if name not in kind.__dataclass_fields__:
            raise TypeError(f"{kind.__name__} has no field {name}")
    copy: Value = object.__new__(kind)
    if hasattr(kind, "__slots__"):
        read, setters = _slots(kind)
        for assign, old in zip(setters.values(), read(value), strict=True):
            assign(copy, old)
        for name, new in changes.items():
            setters[name](copy, new)
    else:
        old = vars(value)
        vars(copy).update({name: old[name] for name in kind.__dataclass_fields__}, **changes)
    return copy
