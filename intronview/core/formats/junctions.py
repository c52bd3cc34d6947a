"""Splice junctions from RNA-seq: STAR's SJ.out.tab, BED, and AUGUSTUS' hints."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.compression import open_unpacked
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress
from intronview.core.base.read_text import wide_encoding
from intronview.core.data.name_matching import NameIndex

_FORMATS = "Give STAR's SJ.out.tab, junctions as BED12, or AUGUSTUS' intron hints."
_STRANDS = {"+": 1, "-": -1, ".": 0, "?": 0}
_STAR_STRANDS = {"0": 0, "1": 1, "2": -1}
_MULTIPLICITY = re.compile(r"\bmult?=(\d+)")
_FROM_PROTEINS = re.compile(r"\b(src|source)=[PC]\b")
_PREAMBLE = re.compile(r"#|(track|browser)\s")

_Junction = tuple[int, int, int, int]
"""Start, stop, strand (0 if unknown) and reads."""


@dataclass(frozen=True, eq=False)
class Junctions:
    by_sequence: Mapping[str, Array]
    """[junction]: start and stop from 0, strand and reads, in the order of their starts."""

    def __len__(self) -> int:
        return sum(map(len, self.by_sequence.values()))

    def covers(self, sequence_name: str) -> bool:
        return self._find(sequence_name) is not None

    def within(
        self, sequence_name: str, start: int, stop: int, strand: int
    ) -> dict[tuple[int, int], int]:
        """The reads of each intron that lies wholly in this stretch, and may be on this strand."""
        name = self._find(sequence_name)
        found: Counter[tuple[int, int]] = Counter()
        if name is not None:
            table = self.by_sequence[name]
            first, last = table[:, 0].searchsorted([start, stop])
            for begins, ends, own_strand, reads in table[first:last].tolist():
                if ends <= stop and own_strand != -strand:
                    found[begins, ends] += reads
        return dict(found)

    def _find(self, name: str) -> str | None:
        if name in self.by_sequence:
            return name
        found = self._names.same(name) or self._names.holding(name)
        return found[0].name if len(found) == 1 else None

    @cached_property
    def _names(self) -> NameIndex:
        return NameIndex(self.by_sequence)


def read_junctions(paths: Iterable[str | Path], progress: Progress = no_progress) -> Junctions:
    """The reads of a junction that is in several of the files are added up."""
    reads: dict[str, Counter[tuple[int, int, int]]] = {}
    for path in map(Path, paths):
        found = False
        for name, (start, stop, strand, count) in _read(path, progress):
            reads.setdefault(name, Counter())[start, stop, strand] += count
            found = True
        if not found:
            raise InputError("there are no splice junctions in it", _FORMATS, source=str(path))
    return Junctions(
        {
            name: np.array([(*key, count) for key, count in sorted(counts.items())], np.int64)
            for name, counts in reads.items()
        }
    )


def _read(path: Path, progress: Progress) -> Iterator[tuple[str, _Junction]]:
    with open_unpacked(path) as file:
        encoding = wide_encoding(file.stream.peek(400)[:400]) or "utf-8-sig"
        is_first = True
        for number, line in enumerate(io.TextIOWrapper(file.stream, encoding, "replace"), 1):
            if number % 20_000 == 0:
                progress(file.position(), file.size)
            if not line.strip() or _PREAMBLE.match(line):
                continue
            cells = (cell.strip().strip('"') for cell in line.split("\t" if "\t" in line else None))
            fields = list(filter(None, cells))
            is_heading, is_first = is_first and not any(map(str.isdecimal, fields)), False
            if is_heading:
                continue
            try:
                for junction in _parse(fields):
                    if not (0 <= junction[0] < junction[1] < 1 << 40 and 0 < junction[3] < 1 << 40):
                        raise ValueError
                    yield fields[0], junction
            except (ValueError, LookupError, OverflowError):
                problem = "this is no splice junction"
                raise InputError(problem, _FORMATS, place=f"line {number}") from None


def _parse(fields: list[str]) -> list[_Junction]:
    if len(fields) >= 8 and fields[6] in _STRANDS:
        return _hint(fields)
    if fields[5] in _STRANDS:
        return _bed(fields)
    # STAR lists annotated junctions, and those of reads with several places, with no unique read.
    start, stop, unique = _whole(fields[1]), _whole(fields[2]), _whole(fields[6])
    return [(start - 1, stop, _STAR_STRANDS[fields[3]], unique)] if unique else []


def _hint(fields: list[str]) -> list[_Junction]:
    """Hints from aligned proteins are no evidence beside the family's own."""
    attributes = " ".join(fields[8:])
    if fields[2].lower() != "intron" or _FROM_PROTEINS.search(attributes):
        return []
    stated = _MULTIPLICITY.search(attributes)
    reads = int(stated[1]) if stated else _reads(fields[5])
    return [(_whole(fields[3]) - 1, _whole(fields[4]), _STRANDS[fields[6]], max(reads, 1))]


def _bed(fields: list[str]) -> list[_Junction]:
    """The gaps between blocks. Without blocks, the line is the intron itself."""
    start, strand, reads = _whole(fields[1]), _STRANDS[fields[5]], _reads(fields[4])
    if len(fields) < 12:
        return [(start, _whole(fields[2]), strand, reads)]
    sizes, starts = ([int(n) for n in field.strip('",').split(",")] for field in fields[10:12])
    ends = [start + offset + size for offset, size in zip(starts, sizes, strict=True)]
    gaps = zip(ends, (start + offset for offset in starts[1:]), strict=False)
    return [(first, last, strand, reads) for first, last in gaps if first != last]


def _reads(score: str) -> int:
    return 1 if score == "." else max(round(float(score)), 1)


def _whole(text: str) -> int:
    """R writes 100000 as 1e+05."""
    number = float(text)
    if not number.is_integer():
        raise ValueError
    return int(number)
