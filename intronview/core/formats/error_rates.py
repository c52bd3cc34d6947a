"""A table of error rates: a species, its rate of false introns, and its rate of missed ones."""

import csv
import re
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path

from intronview.core.base.errors import InputError, Warn, ignore_warning, located, prefixed
from intronview.core.base.phrases import listed
from intronview.core.base.read_text import decode, read_bytes
from intronview.core.data.error_rates import ErrorRate, checked_rate
from intronview.core.data.species import match_tips

_RATE = re.compile(r"([-+−]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(%?)")
_DECIMAL_COMMAS = re.compile(r"[^,\s](\s+\d+,\d+\s*%?){2}$")
_LAYOUT = "Give a line for each species, such as `phin 0.005 0.02`: false introns, then missed."
_FALSE = re.compile(r"false(?![ _-]?neg)|spurious|\bfpr?\b", re.IGNORECASE)
_MISSED = re.compile(r"miss|false[ _-]?neg|\bfnr?\b", re.IGNORECASE)


def read_error_rates(
    path: str | PathLike[str], species: Sequence[str] | None = None, warn: Warn = ignore_warning
) -> tuple[ErrorRate, ...]:
    """Read known rates of error, for `FitOptions(error_rates=...)`.

    Args:
        path: A text file with a line for each species: its name, the probability of a false intron
            at a site that has none, and the probability that a real intron is missed.
        species: Those of the study, such as `project.species`. The names are matched to them.
        warn: Called with a sentence on anything that was left out.

    >>> _ = open("rates.txt", "w").write("Hsap 0.001 2%")
    >>> read_error_rates("rates.txt")
    (ErrorRate(species='Hsap', false=0.001, missed=0.02),)
    """
    if not isinstance(path, str | PathLike):
        raise InputError("the error rates are not a file's name", "Give a path.")
    warn = prefixed(warn, Path(path))
    with located(Path(path)):
        rates = _parse(decode(read_bytes(Path(path)), warn), species or ())
        return rates if species is None else _matched(rates, species, warn)


def _parse(text: str, species: Sequence[str]) -> tuple[ErrorRate, ...]:
    rates: dict[str, ErrorRate] = {}
    header: list[str] = []
    for number, cells in _lines(text):
        with located(place=f"line {number}"):
            has_numbers = any(map(_RATE.fullmatch, cells[1:]))
            if not has_numbers and cells[0] in species:
                raise InputError(f"{cells[0]} has no rates", _LAYOUT)
            if not rates and (not has_numbers or (cells[0] not in species and _is_title(cells))):
                header = cells
            elif not cells[0].startswith("#"):
                rate = _rate(cells, header)
                if rates.setdefault(rate.species, rate) != rate:
                    raise InputError(f"{rate.species} has other rates above", "Keep one line.")
    if not rates:
        raise InputError("there are no error rates in it", _LAYOUT)
    return tuple(rates.values())


def _is_title(cells: list[str]) -> bool:
    """Its numbers, such as a year, are no rates."""
    found = [match for match in map(_RATE.fullmatch, cells[1:]) if match]
    return len(found) == 1 and not found[0][2] and _number(found[0]) >= 1


def _number(found: re.Match[str]) -> float:
    return float(found[1].replace(",", ".").replace("−", "-"))


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each line is split on its own, as a title or a line added by hand may differ."""
    for number, whole in enumerate(text.split("\n"), 1):
        line = re.sub(r"\s#.*", "", whole).strip()
        separator = next((mark for mark in "\t;|" if line.count(mark) >= 2), None)
        if not separator and line.count(",") >= 2 and not _DECIMAL_COMMAS.search(line):
            separator = ","
        if separator:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        else:
            cells = re.sub(r"\s+%", "%", line).rsplit(None, 2)
        if cells := list(filter(None, (cell.strip().strip("\"'") for cell in cells))):
            yield number, cells


def _rate(cells: list[str], header: list[str]) -> ErrorRate:
    if len(cells) > 3 and len(header) == 3 and cells[0].isdigit():
        cells = cells[1:]  # R and pandas number their lines.
    if (
        len(header) == len(cells) == 3
        and not _titles_a_rate(header[2])
        and _titles_a_rate(header[0])
    ):
        cells, header = [cells[2], *cells[:2]], [header[2], *header[:2]]
    numbers = [_RATE.fullmatch(cell) for cell in cells[1:]]
    has_third = any(numbers[2:]) or re.search(r"\s\d*[.,]\d+$", cells[0])
    if len(cells) < 3 or not all(numbers[:2]) or has_third:
        raise InputError(f"'{' '.join(cells)[:60]}' is not a species with two rates", _LAYOUT)
    titles = [*header[1:3], "", ""]
    first, second = (
        _number(found) / (100 if "%" in found[2] + title else 1)
        for found, title in zip(filter(None, numbers), titles, strict=False)
    )
    if _MISSED.search(titles[0]) and _FALSE.search(titles[1]):
        first, second = second, first
    return checked_rate(cells[0], first, second)


def _titles_a_rate(title: str) -> bool:
    return bool(_FALSE.search(title) or _MISSED.search(title))


def _matched(
    rates: Sequence[ErrorRate], species: Sequence[str], warn: Warn
) -> tuple[ErrorRate, ...]:
    matched = match_tips([rate.species for rate in rates], species, {})
    if strays := [rate.species for rate in rates if rate.species not in matched]:
        # While a species lacks rates, a stray name may be a slip of the pen for it.
        if lacking := [name for name in species if name not in matched.values()]:
            raise InputError(
                f"the study has no species called {listed(strays)}",
                f"Remove the line, or correct the name. These have no rates: {listed(lacking)}.",
            )
        warn(f"not in the study, and so left out: {listed(strays)}.")
    return tuple(
        rate._replace(species=matched[rate.species]) for rate in rates if rate.species in matched
    )
