"""Clustal, and the programs that write it under a title of their own."""

import re
from collections.abc import Sequence

from intronview.core.base.errors import Warn
from intronview.core.formats.interleaved import Piece, aligned_lines, first_lines, join_blocks
from intronview.core.formats.records import Record

_TITLE = re.compile(
    r"clustal|(muscle|probcons|msaprobs|kalign|promals|t-?coffee|biopython)\b.*\d|[^>#].*multiple "
    r"(sequence )?alignment",
    re.IGNORECASE,
)
_COLUMNS = 60


def sniff(data: bytes) -> bool:
    lines = first_lines(data)
    return any(map(_TITLE.match, lines)) and not any(line.startswith(">") for line in lines)


def read(data: bytes, warn: Warn) -> list[Record]:
    lines = data.decode().split("\n")
    filled = [number for number, line in enumerate(lines) if line.strip()]
    titles = [number for number in filled[:3] if _TITLE.match(lines[number].strip())]
    # The user's own title may speak of an alignment too.
    title = next((n for n in titles if lines[n].strip().lower().startswith("clustal")), titles[0])
    pieces = []
    for number, line in enumerate(lines[title + 1 :], title + 2):
        if line == lines[title]:
            warn("of its several alignments, the first is used.")
            break
        if line.strip(" \t*:.0123456789"):
            pieces.append(Piece(number, line))
    return join_blocks(pieces)


def write(names: Sequence[str], texts: Sequence[bytes]) -> bytes:
    blocks = [
        aligned_lines(names, [text[start : start + _COLUMNS] for text in texts])
        for start in range(0, len(texts[0]), _COLUMNS)
    ]
    return "\n".join(["CLUSTAL multiple sequence alignment by intronview\n\n", *blocks]).encode()
