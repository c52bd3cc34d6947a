"""PHYLIP: strict or relaxed, interleaved or sequential.

The file does not say which, so each reading is tried against the counts in its first line.
"""

import re
from collections.abc import Callable, Sequence

from intronview.core.base.errors import InputError, Warn
from intronview.core.formats.interleaved import Piece, aligned_lines, first_lines
from intronview.core.formats.records import Record

_HEADER = re.compile(r"\s*(\d{1,9})\s+(\d{1,9})(\s+[ISis])?\s*")
_LAYOUT = str.maketrans("", "", " \t0123456789")

Splitter = Callable[[str], list[str]]
_NAME_STYLES: tuple[Splitter, ...] = (
    lambda line: re.split(r"\s{2,}|\t", line.strip(), maxsplit=1),
    lambda line: line.split(None, 1),
    lambda line: [line[:10].strip(), line[10:]],
)


def sniff(data: bytes) -> bool:
    lines = first_lines(data)
    return any(map(_HEADER.fullmatch, lines[:2])) and not lines[0].startswith(">")


def read(data: bytes, warn: Warn) -> list[Record]:
    pieces = [Piece(n, line) for n, line in enumerate(data.decode().split("\n"), 1) if line.strip()]
    headers = [
        (i, found) for i, piece in enumerate(pieces) if (found := _HEADER.fullmatch(piece.text))
    ]
    start, header = headers[0]
    count, width = int(header[1]), int(header[2])
    body = pieces[start + 1 : headers[1][0] if len(headers) > 1 else None]
    if len(headers) > 1:
        warn("of its several alignments, the first is used.")
    readings = [
        arrange(body, count, width, split)
        for split in _NAME_STYLES
        for arrange in (_interleaved, _sequential)
    ]
    fitting = [
        rows
        for rows in readings
        if len(rows) == count and all(len(r.sequence) == width for r in rows)
    ]
    if fitting and count:
        return _with_dots_resolved(max(fitting, key=_plausibility))
    closest = max(readings, key=lambda rows: sum(len(row.sequence) == width for row in rows))
    problem, line = f"it has {len(closest):,} rows", pieces[start].line
    for row in [row for row in closest if len(row.sequence) != width][:1]:
        problem = f"{row.title[:40]} has {len(row.sequence):,} columns"
        line = row.line
    raise InputError(
        f"{problem}, but the first line says {count:,} rows of {width:,} columns",
        "Check that the file is complete, and that two spaces follow each name.",
        place=f"line {line}",
    )


def write(names: Sequence[str], texts: Sequence[bytes]) -> bytes:
    """Relaxed and sequential."""
    return f"{len(names)} {len(texts[0])}\n{aligned_lines(names, texts)}".encode()


def _record(first: Piece, more: Sequence[Piece], split: Splitter) -> Record:
    name, *text = split(first.text)
    sequence = "".join([*text, *(piece.text for piece in more)]).translate(_LAYOUT)
    return Record(name, sequence.encode(), first.line, "")


def _interleaved(body: list[Piece], count: int, width: int, split: Splitter) -> list[Record]:
    return [_record(first, body[count + i :: count], split) for i, first in enumerate(body[:count])]


def _sequential(body: list[Piece], count: int, width: int, split: Splitter) -> list[Record]:
    rows, start = [], 0
    while start < len(body):
        length = len(_record(body[start], (), split).sequence)
        stop = start + 1
        while length < width and stop < len(body):
            length += len(body[stop].text.translate(_LAYOUT))
            stop += 1
        rows.append(_record(body[start], body[start + 1 : stop], split))
        start = stop
    return rows


def _plausibility(rows: list[Record]) -> tuple[int, int]:
    """A wrong reading shifts rows against each other, or cuts names so that they collide."""
    first = rows[0].sequence.upper()
    agreement = sum(
        a == b or b == ord(".")
        for row in rows[1:10]
        for a, b in zip(first, row.sequence.upper(), strict=True)
    )
    return agreement, len({row.title for row in rows})


def _with_dots_resolved(rows: list[Record]) -> list[Record]:
    """Dots are gaps, unless they stand wherever a row would repeat the first."""
    first = rows[0].sequence
    if b"." in first or not any(b"." in row.sequence for row in rows):
        return rows
    repeats = sum(
        a == b != ord("-") for row in rows[1:] for a, b in zip(first, row.sequence, strict=True)
    )
    dots = sum(row.sequence.count(b".") for row in rows)
    return rows if repeats > 0.05 * dots else [row.like(first, b".") for row in rows]
