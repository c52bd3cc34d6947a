"""The ways in which the words of a NEXUS matrix make up its rows."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from intronview.core.formats.records import Record


class Word(NamedTuple):
    text: str
    position: int
    line: int

    @property
    def name(self) -> str:
        """Without its quotes."""
        is_quoted = len(self.text) > 1 and self.text[0] == self.text[-1] in "'\""
        return self.text[1:-1].replace("''", "'") if is_quoted else self.text


Letters = Callable[[Word], str]
"""The cells that a word stands for."""


def name_key(name: str) -> str:
    """To NEXUS, case makes no difference, and an underscore is a space."""
    return name.casefold().replace("_", " ")


def sequential(words: Sequence[Word], letters: Letters, width: int) -> list[Record]:
    rows: list[tuple[Word, list[str]]] = []
    length, line = width, 0
    for word in words:
        if length >= width and not (word.line == line and word.text.isdigit()):
            rows.append((word, []))
            length = 0
        else:
            rows[-1][1].append(letters(word))
            length += len(rows[-1][1][-1])
        line = word.line
    return [_record(name, parts) for name, parts in rows]


def interleaved(words: Sequence[Word], letters: Letters) -> list[Record]:
    """A name is compared loosely only where it is not among those of the first block."""
    lines = _lines(words)
    first_key = name_key(lines[0][0].name)
    rows: dict[str, tuple[Word, list[str]]] = {}
    loose: dict[str, str] = {}
    in_first_block = True
    for number, (label, *cells) in enumerate(lines):
        key = name_key(label.name)
        in_first_block &= number == 0 or key != first_key
        name = label.name if in_first_block or label.name in rows else loose.get(key, label.name)
        loose.setdefault(key, name)
        rows.setdefault(name, (label, []))[1].extend(map(letters, cells))
    return [_record(label, parts) for label, parts in rows.values()]


def unlabelled(
    words: Sequence[Word], letters: Letters, count: int, width: int, is_interleaved: bool
) -> list[Record]:
    lines = ["".join(map(letters, line)) for line in _lines(words)]
    if is_interleaved:
        texts = ["".join(lines[row::count]) for row in range(min(count, len(lines)))]
    else:
        cells = "".join(lines)
        texts = [cells[start : start + width] for start in range(0, len(cells), width)]
    return [
        Record(f"row {number}", text.encode(), words[0].line, "")
        for number, text in enumerate(texts, 1)
    ]


def separated(words: Sequence[Word], letters: Letters) -> list[Record]:
    """Commas end the rows of an UNALIGNED block."""
    rows = [list(row) for comma, row in groupby(words, lambda word: word.text == ",") if not comma]
    return [_record(label, list(map(letters, cells))) for label, *cells in rows]


def _lines(words: Sequence[Word]) -> list[list[Word]]:
    return [list(line) for _, line in groupby(words, lambda word: word.line)]


def _record(label: Word, parts: Sequence[str]) -> Record:
    return Record(label.name, "".join(parts).encode(), label.line, "")
