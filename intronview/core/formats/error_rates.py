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
        rates = _parse(decode(read_bytes(Path(path)), warn))
        return rates if species is None else _matched(rates, species, warn)


def _parse(text: str) -> tuple[ErrorRate, ...]:
    rates: dict[str, ErrorRate] = {}
    header: list[str] = []
    for number, cells in _lines(text):
        with located(place=f"line {number}"):
            if not rates and not any(map(_RATE.fullmatch, cells[1:])):
                header = cells
            elif not cells[0].startswith("#"):
                rate = _rate(cells, header)
                if rates.setdefault(rate.species, rate) != rate:
                    raise InputError(f"{rate.species} has other rates above", "Keep one line.")
    if not rates:
        raise InputError("there are no error rates in it", _LAYOUT)
    return tuple(rates.values())


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each line is split on its own, as a title or a line added by hand may differ."""
    for number, whole in enumerate(text.split("\n"), 1):
        line = re.sub(r"\s#.*", "", whole).strip()
        separator = next((mark for mark in "\t;|" if line.count(mark) >= 2), None)
        last_words = line.split()[-2:]
        if not separator and line.count(",") >= 2 and not all(map(_RATE.fullmatch, last_words)):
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
    numbers = [_RATE.fullmatch(cell) for cell in cells[1:]]
    if len(cells) < 3 or not all(numbers[:2]) or any(numbers[2:]):
        raise InputError(f"'{' '.join(cells)[:60]}' is not a species with two rates", _LAYOUT)
    titles = [*header[1:3], "", ""]
    first, second = (
        float(found[1].replace(",", ".").replace("−", "-"))
        / (100 if "%" in found[2] + title else 1)
        for found, title in zip(filter(None, numbers), titles, strict=False)
    )
    if _MISSED.search(titles[0]) and _FALSE.search(titles[1]):
        first, second = second, first
    return checked_rate(cells[0], first, second)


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
