"""GCG's MSF."""

import re

from intronview.core.base.errors import InputError, Warn
from intronview.core.formats.records import Record

_HEADER = re.compile(rb"MSF:\s*\d+.*\.\.\s*$", re.MULTILINE)
_NAME = re.compile(r"\s*Name:\s*(.+?)(?:\s+oo)?\s+Len:\s*(\d{1,9})", re.IGNORECASE)


def sniff(data: bytes) -> bool:
    return _HEADER.search(data, 0, 8192) is not None


def read(data: bytes, warn: Warn) -> list[Record]:
    """Rows that are stated to be short are filled up with gaps, as GCG does."""
    lines = data.decode().split("\n")
    end = next((number for number, line in enumerate(lines) if line.strip() == "//"), None)
    if end is None:
        raise InputError("no // follows the list of names", "Check that the file is complete.")
    stated = [
        (found[1], int(found[2]), n)
        for n, line in enumerate(lines[:end], 1)
        if (found := _NAME.match(line))
    ]
    places: dict[str, list[int]] = {}
    for index, (name, _, _) in enumerate(stated):
        places.setdefault(name, []).append(index)
    most_words = max((len(name.split()) for name in places), default=1)
    parts: list[list[str]] = [[] for _ in stated]
    for number, line in enumerate(lines[end + 1 :], end + 2):
        words = line.split()
        count = next((n for n in range(most_words, 0, -1) if " ".join(words[:n]) in places), 0)
        if count:
            index = min(places[" ".join(words[:count])], key=lambda index: len(parts[index]))
            parts[index].append("".join(word for word in words[count:] if not word.isdigit()))
        elif not all(word.isdigit() for word in words):
            problem = f"{words[0][:30]} is not in the list of names"
            raise InputError(problem, "Add a Name: line for it.", place=f"line {number}")
    texts = ["".join(row) for row in parts]
    for (name, length, number), text in zip(stated, texts, strict=True):
        if len(text) < length:
            problem = f"{name} has {len(text):,} of its {length:,} columns"
            raise InputError(problem, "Check that the file is complete.", place=f"line {number}")
    width = max(map(len, texts), default=0)
    return [
        Record(name, text.ljust(width, "-").encode(), number, "")
        for (name, _, number), text in zip(stated, texts, strict=True)
    ]
