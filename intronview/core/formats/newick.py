"""Newick trees. Biopython's reader recurses, and knows neither `""` nor where a fault is."""

import math
import re
from collections.abc import Sequence

from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.data.tree import Tree
from intronview.core.formats.support_values import as_shares, stated_support

# Some programs wrap their lines in the middle of a word.
_TOKEN = re.compile(
    r"""\s+ | \[(?:[^\[\]]|\[[^\[\]]*+\])*+\] | \[[^\]]*\]
      | (?P<quoted>'(?:[^']|'')*+'|"(?:[^"]|"")*+"|[‘“][^’”]*[’”])
      | (?P<mark>[(),:;])
      | (?P<word>[^\s(),:;\['"](?:[^(),:;\[\n\t]|(?<=\S)\n(?=[\w.]))*+)
      | (?P<broken>.)""",
    re.VERBOSE,
)
_LEADING_COMMENTS = re.compile(rb"\A(?:\s*+\[[^\]]*+\])*+")
_START = re.compile(r"^[ \t]*(?:\[[^\]]*\]\s*)*\(", re.MULTILINE)
# Numbers and marks, as in 0.9/88, NA/100 or #1; a list of key=number; anything in square brackets.
_SUPPORT = re.compile(
    r"(?:\de[-+]?\d|[\W\d_]|(?<![^/])(?:na|nan)(?![^/]))++|(?:[\w-]+=[^\s;,:|/]*+[\s;,:|/]*+)++"
    r"|\[.*\]",
    re.IGNORECASE,
)
_SUPPORT_BEFORE_NAME = re.compile(r"^[\d.]+:")
_DECIMAL_COMMA = re.compile(
    r"""'[^']*' | "[^"]*" | \[[^\]]*\]
      | (?P<number>:\s*-?\d+,\d+(?=(?:[eE][-+]?\d+)?\s*(?:[,);\[]|$))
                 | (?<=[)/])\d+,\d+(?=[:/]) | (?<=\))0,\d+(?=[,);]))""",
    re.VERBOSE,
)
_PLAIN = re.compile(r"[^\s(),:;\[\]'\"=‘“{}]+")
_REMEDY = "Write it like ((A,B),C); and quote names that hold brackets, commas or colons."


def sniff(data: bytes) -> bool:
    """A bracket opens one of the first lines."""
    head = _LEADING_COMMENTS.sub(b"", data, count=1).lstrip()[:4096]
    lines = [line for line in head.splitlines() if line.strip() and line[:1] != b"#"]
    return _START.search(b"\n".join(lines[:3]).decode(errors="replace")) is not None


def read(data: bytes, warn: Warn = ignore_warning) -> Tree:
    text = data.decode()
    start = _START.search(text)
    if start is None:
        raise InputError("there is no tree in it", _REMEDY)
    tree, end = parse(text, start.start(), warn)
    if more := len(re.findall(r"\([^;]*+(?:;|$)", text[end:])):
        warn(f"of its {more + 1} trees, the first is used.")
    return tree.checked()


def parse(text: str, start: int = 0, warn: Warn = ignore_warning) -> tuple[Tree, int]:
    """The tree that begins at `start`, and where it ends."""
    pointed = text[:start] + _DECIMAL_COMMA.sub(
        lambda found: found[0].replace(",", ".") if found["number"] else found[0], text[start:]
    )
    if pointed != text:
        tree, end = _parse(pointed, start)
        if pointed[:end] != text[:end] and _has_no_stray_numbers(tree):
            warn("its numbers seem to use decimal commas, and were read so: 0,25 as 0.25.")
            return tree, end
    return _parse(text, start)


def _has_no_stray_numbers(tree: Tree) -> bool:
    """Whether the commas can have been decimal ones. In (1:5,2) they cannot: 2 is a tip."""
    numbered = any(name.isdigit() for name in tree.tip_names)
    measured = all(tree.lengths[tip] is not None for tip in tree.tips)
    return not numbered or (measured and all(len(below) != 1 for below in tree.children))


def _inner_name(label: str) -> str:
    return "" if _SUPPORT.fullmatch(label) else _SUPPORT_BEFORE_NAME.sub("", label)


def _parse(text: str, start: int) -> tuple[Tree, int]:
    parents, names = [-1], [""]
    lengths: list[float | None] = [None]
    supports: dict[int, float | None] = {}
    node, closed, wants_length = 0, False, False
    end = len(text)

    def fault(problem: str, position: int) -> InputError:
        line = text.count("\n", 0, position)
        character = position - text.rfind("\n", 0, position)
        return InputError(problem, _REMEDY, place=f"line {line + 1}, character {character}")

    for token in _TOKEN.finditer(text, start):
        kind, word = token.lastgroup, token[0].strip().replace("\n", "")
        if closed and kind != "mark" and not (wants_length and kind) and supports.get(node) is None:
            supports[node] = stated_support(word.strip("'\""))
        if kind is None:
            continue
        if kind == "broken":
            raise fault(f"the {word} is never closed", token.start())
        if wants_length:
            lengths[node], wants_length = branch_length(word), False
            if lengths[node] is None:
                raise fault(f"'{word[:30]}' is not a branch length", token.start())
        elif kind != "mark":
            if names[node] or lengths[node] is not None:
                raise fault(f"a comma is missing before {word[:30]}", token.start())
            if kind == "quoted":
                word = word[1:-1].replace(word[0] * 2, word[0])
            names[node] = _inner_name(word) if closed else word
        elif word == ":":
            wants_length = True
        elif word == ";" or (word == "(" and closed and node == 0):
            end = token.end() if word == ";" else token.start()
            break
        elif word == "(" and (closed or names[node]):
            raise fault("a comma is missing before this bracket", token.start())
        elif word != "(" and node == 0:
            raise fault(f"this '{word}' is outside all brackets", token.start())
        elif word == ")":
            node, closed = parents[node], True
        else:
            parents.append(node if word == "(" else parents[node])
            names.append("")
            lengths.append(None)
            node, closed = len(parents) - 1, False
    if node != 0 or wants_length:
        raise fault("the tree ends before all its brackets are closed", max(end - 1, 0))
    shares = as_shares([None, *map(supports.get, range(1, len(parents)))])
    return Tree(tuple(parents), tuple(names), tuple(lengths), shares), end


def write(tree: Tree, after_names: Sequence[str] = (), after_lengths: Sequence[str] = ()) -> str:
    """Comments, one for each node, are written as they are."""
    parts = []
    waiting: list[int | str] = [0]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            parts.append(node)
            continue
        length = tree.lengths[node]
        label = quoted(tree.names[node]) + (after_names[node] if after_names else "")
        label += "" if length is None else f":{length!r}"
        label += after_lengths[node] if after_lengths else ""
        if tree.children[node]:
            parts.append("(")
            waiting.append(")" + label)
            for child in reversed(tree.children[node]):
                waiting += [child, ","]
            waiting.pop()
        else:
            parts.append(label)
    return "".join(parts) + ";"


def quoted(name: str) -> str:
    return name if not name or _PLAIN.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def branch_length(word: str) -> float | None:
    try:
        length = float(word)
    except ValueError:
        return None
    return length if math.isfinite(length) else None
