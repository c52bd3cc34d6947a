"""NEXUS: the matrix of a data or characters block, and the first tree of a trees block."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from intronview.core.base.errors import InputError, Warn
from intronview.core.data.tree import Tree
from intronview.core.formats import newick
from intronview.core.formats.interleaved import aligned_lines, first_lines
from intronview.core.formats.records import Record

_WORD = re.compile(r"'(?:[^']|'')*+'|\"[^\"]*+\"|[;=,]|[^\s;=,]+")
_QUOTE_OR_BRACKET = re.compile(r"(?<![^\s(,=])'(?:[^'\n]|'')*+'|[\[\]]")
_BRACKET = re.compile(r"[\[\]]")
_AMBIGUITY = re.compile(r"[{(][A-Za-z ]*[})]")
_COMPLETE = "Check that the file is complete."


class _Word(NamedTuple):
    text: str
    position: int
    line: int


def sniff(data: bytes) -> bool:
    return any(line.upper().startswith("#NEXUS") for line in first_lines(data))


def has_matrix(data: bytes) -> bool:
    return re.search(rb"begin\s+(data|characters)\s*;", data, re.IGNORECASE) is not None


def has_tree(data: bytes) -> bool:
    return re.search(rb"begin\s+trees\s*;", data, re.IGNORECASE) is not None


def read(data: bytes, warn: Warn) -> list[Record]:
    blocks = _blocks(_without_comments(data.decode()), ("data", "characters"))
    commands = {words[0].text.lower(): words[1:] for words in blocks[0]} if blocks else {}
    if len(blocks) > 1:
        warn("of its several alignments, the first is used.")
    settings = _settings([*commands.get("dimensions", ()), *commands.get("format", ())])
    if "matrix" not in commands or not re.fullmatch(r"[0-9]{1,9}", settings.get("nchar", "")):
        raise InputError("there is no MATRIX that ends in a semicolon, or no NCHAR", _COMPLETE)
    kind = settings.get("datatype", "protein").lower()
    if kind != "protein" or "transpose" in settings:
        problem = "the matrix is transposed" if kind == "protein" else f"the data type is {kind}"
        raise InputError(problem, "Give proteins, one to a row.")
    width = int(settings["nchar"])
    interleaved = settings.get("interleave", "no").lower() != "no"
    rows = (_interleaved_rows if interleaved else _sequential_rows)(commands["matrix"], width)
    for row in rows:
        if len(row.sequence) != width:
            problem = f"{row.title} has {len(row.sequence):,} columns, but NCHAR is {width:,}"
            raise InputError(
                problem, f"{_COMPLETE} Quote names that hold spaces.", place=f"line {row.line}"
            )
    if settings.get("ntax", str(len(rows))) != str(len(rows)):
        raise InputError(
            f"the matrix has {len(rows):,} rows, but NTAX is {settings['ntax']}", _COMPLETE
        )
    return [_decoded(row, rows[0].sequence, settings) for row in rows]


def read_tree(data: bytes, warn: Warn) -> Tree:
    text = _without_comments(data.decode())
    commands = [words for block in _blocks(text, ("trees",)) for words in block]
    trees = [words for words in commands if words[0].text.lower() in ("tree", "utree")]
    equals = next((word for word in trees[0] if word.text == "="), None) if trees else None
    if equals is None:
        raise InputError("there is no tree in it", "Give a file with a TREES block, or Newick.")
    if len(trees) > 1:
        warn(f"of its {len(trees)} trees, the first is used.")
    tree, _ = newick.parse(text, equals.position + 1)
    names: dict[str, str] = {}
    for words in [words for block in _blocks(text, ("taxa",)) for words in block]:
        if words[0].text.lower() == "taxlabels":
            labels = [_unquoted(word.text) for word in words[1:]]
            names = {str(n): label for n, label in enumerate(labels, 1)} | {
                label: label for label in labels
            }
    for words in [words for words in commands if words[0].text.lower() == "translate"][:1]:
        pairs = [_unquoted(word.text) for word in words[1:] if word.text != ","]
        if len(pairs) % 2:
            remedy = "Quote names that hold spaces."
            raise InputError(
                "the TRANSLATE table is not in pairs", remedy, place=f"line {words[0].line}"
            )
        names |= dict(zip(pairs[::2], pairs[1::2], strict=True))
    translated = (
        name if below else names.get(name, name)
        for name, below in zip(tree.names, tree.children, strict=True)
    )
    return replace(tree, names=tuple(translated)).checked()


def write(names: Sequence[str], texts: Sequence[bytes]) -> bytes:
    return (
        f"#NEXUS\nbegin data;\n\tdimensions ntax={len(names)} nchar={len(texts[0])};\n"
        "\tformat datatype=protein gap=-;\nmatrix\n"
        f"{aligned_lines(list(map(quoted, names)), texts)};\nend;\n"
    ).encode()


def quoted(name: str) -> str:
    """NEXUS has more punctuation than Newick."""
    return name if re.fullmatch(r"[\w.|]+", name, re.ASCII) else "'" + name.replace("'", "''") + "'"


def _without_comments(text: str) -> str:
    """Comments nest. Their line ends stay, so that lines keep their numbers."""
    parts, position = [], 0
    while found := _QUOTE_OR_BRACKET.search(text, position):
        if found[0] != "[":
            parts.append(text[position : found.end()])
            position = found.end()
            continue
        parts.append(text[position : found.start()])
        depth, position = 1, found.end()
        while depth:
            if (bracket := _BRACKET.search(text, position)) is None:
                line = text.count("\n", 0, found.start()) + 1
                raise InputError("the [ is never closed", _COMPLETE, place=f"line {line}")
            depth = depth + (1 if bracket[0] == "[" else -1)
            position = bracket.end()
        parts.append("\n" * text.count("\n", found.start(), position))
    return "".join([*parts, text[position:]])


def _blocks(text: str, kinds: Sequence[str]) -> list[list[list[_Word]]]:
    """The commands of each block of these kinds."""
    blocks: list[list[list[_Word]]] = []
    words: list[_Word] = []
    inside, line, seen = False, 1, 0
    for found in _WORD.finditer(text):
        line = line + text.count("\n", seen, found.start())
        seen = found.start()
        if found[0] != ";":
            words.append(_Word(found[0], found.start(), line))
            continue
        last = [word.text.lower() for word in words[-2:]]
        if len(last) == 2 and last[0] == "begin":
            inside = last[1] in kinds
            blocks += [[]] if inside else []
        elif last in (["end"], ["endblock"]):
            inside = False
        elif inside and words:
            blocks[-1].append(words)
        words = []
    return blocks


def _settings(words: Sequence[_Word]) -> dict[str, str]:
    texts = [word.text for word in words] + ["", ""]
    return {
        text.lower(): _unquoted(texts[index + 2]) if texts[index + 1] == "=" else ""
        for index, text in enumerate(texts[:-2])
        if text != "=" and texts[index - 1] != "="
    }


def _unquoted(word: str) -> str:
    return word[1:-1].replace("''", "'") if len(word) > 1 and word[0] == word[-1] in "'\"" else word


def _letters(word: _Word) -> str:
    return "" if word.text.isdigit() else _AMBIGUITY.sub("X", word.text)


def _sequential_rows(words: Sequence[_Word], width: int) -> list[Record]:
    rows: list[tuple[_Word, list[str]]] = []
    length, line = width, 0
    for word in words:
        if length >= width and not (word.line == line and word.text.isdigit()):
            rows.append((word, []))
            length = 0
        else:
            rows[-1][1].append(_letters(word))
            length += len(rows[-1][1][-1])
        line = word.line
    return [
        Record(_unquoted(name.text), "".join(parts).encode(), name.line, "") for name, parts in rows
    ]


def _interleaved_rows(words: Sequence[_Word], width: int) -> list[Record]:
    rows: dict[str, tuple[int, list[str]]] = {}
    line, parts = 0, list[str]()
    for word in words:
        if word.line == line:
            parts.append(_letters(word))
        else:
            line = word.line
            parts = rows.setdefault(_unquoted(word.text), (word.line, []))[1]
    return [Record(name, "".join(parts).encode(), line, "") for name, (line, parts) in rows.items()]


def _decoded(row: Record, first: bytes, settings: dict[str, str]) -> Record:
    """Missing data at either end only pad the row; within it they are unknown residues."""
    gap, missing, match = (
        settings.get(key, "").encode()[:1] for key in ("gap", "missing", "matchchar")
    )
    text = row.like(first, match).sequence if match else row.sequence
    text = text.replace(gap or b"-", b"-")
    if missing.upper() not in (b"", b"X", b"-"):
        inner = text.lstrip(missing + b"-").rjust(len(text), b"-").rstrip(missing + b"-")
        text = inner.ljust(len(text), b"-").replace(missing, b"X")
    return row._replace(sequence=text)
