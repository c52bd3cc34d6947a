"""What Clustal, Stockholm and MSF share: blocks of lines, each a name and a piece of its row."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.base.unique_names import distinct
from intronview.core.formats.records import Record

_FILLED_LINE = re.compile(rb"\S.*")
_WIDE_SPACE = re.compile(r"\s{2,}|\t")


class Piece(NamedTuple):
    line: int
    text: str
    remarks: int = 0
    """Lines of remarks so far. They may stand between the rows of one block."""


def first_lines(data: bytes, count: int = 3) -> list[str]:
    """For sniffing: a title or two may come before a format's own first line."""
    lines = islice(_FILLED_LINE.finditer(data, 0, 1 << 16), count)
    return [line[0][:500].decode(errors="replace").strip() for line in lines]


def join_blocks(pieces: Sequence[Piece]) -> list[Record]:
    """`pieces` are the lines with sequence. Lines that were left out mark the ends of blocks."""
    named = _split_names(pieces)
    names = [name for name, _ in named]
    size = _block_size(names, [piece.line - piece.remarks for piece in pieces])
    in_order = all(name == names[index % size] for index, name in enumerate(names))
    rows: dict[str | int, tuple[int, list[str]]] = {}
    for index, (name, text) in enumerate(named):
        if not text:
            problem = f"'{name[:30]}' is not followed by a sequence"
            raise InputError(
                problem, "Check that the file is complete.", place=f"line {pieces[index].line}"
            )
        rows.setdefault(index % size if in_order else name, (index, []))[1].append(text)
    return [
        Record(names[i], "".join(parts).encode(), pieces[i].line, "") for i, parts in rows.values()
    ]


def _split_names(pieces: Sequence[Piece]) -> list[tuple[str, str]]:
    """Names may hold spaces, and so may sequences; but all sequences start in one column."""
    texts = [re.sub(r"\s+\d+$", "", piece.text.strip()) for piece in pieces]
    starts = Counter(found.end() for text in texts if (found := _WIDE_SPACE.search(text)))
    start = starts.most_common(1)[0][0] if starts else 0
    named = []
    for text in texts:
        if 0 < start < len(text) and text[start - 1].isspace() and not text[start].isspace():
            named.append((text[:start].strip(), text[start:]))
        else:
            name, *rest = text.split("\t", 1) if "\t" in text else text.split(None, 1)
            named.append((name.strip(), "".join(rest)))
    return named


def _block_size(names: list[str], lines: list[int]) -> int:
    """Names can repeat within a block, so the spacing of the lines is asked first."""
    steps = [later - earlier for earlier, later in pairwise(lines)]
    size = next((index + 1 for index, step in enumerate(steps) if step > min(steps)), len(names))
    for candidate in (size, *(i for i, name in enumerate(names) if name == names[0] and i > 1)):
        if candidate < len(names) and names[candidate:] == names[:-candidate]:
            return candidate
    return max(len(names), 1) if size == len(names) else size


def plain_names(names: Iterable[str]) -> list[str]:
    """Single words, never cut short, and still distinct."""
    return distinct(re.sub(r"\s|^(?=#|//)", "_", name) for name in names)


def aligned_lines(names: Sequence[str], texts: Sequence[bytes]) -> str:
    width = max(map(len, names)) + 3
    return "".join(
        f"{name:{width}}{text.decode()}\n" for name, text in zip(names, texts, strict=True)
    )
