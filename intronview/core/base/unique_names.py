"""Keeping names apart."""

from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path


def distinct(names: Iterable[str], spelling: Callable[[str], str] = str) -> list[str]:
    """Repeats get _2, _3 and so on. Names with the same `spelling` count as repeats."""
    result = list(names)
    taken, seen = set(map(spelling, result)), Counter[str]()
    for index, name in enumerate(result):
        key = spelling(name)
        seen[key] += 1
        if seen[key] > 1:
            while spelling(new := f"{name}_{seen[key]}") in taken:
                seen[key] += 1
            taken.add(spelling(new))
            result[index] = new
    return result


def in_folder(file: Path, name: str) -> str:
    """For what a file holds, where other folders have files of its name: `chr2/mouse`."""
    return f"{file.absolute().parent.name}/{name}"


def without_folder(name: str) -> str:
    return name.rpartition("/")[2]
