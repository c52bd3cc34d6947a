"""NEXUS: the first matrix of proteins, and the first tree."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from intronview.core.base.errors import InputError, Warn
from intronview.core.data.tree import Tree
from intronview.core.formats import newick, nexus_matrix
from intronview.core.formats.interleaved import aligned_lines, first_lines
from intronview.core.formats.nexus_matrix import Word, name_key
from intronview.core.formats.records import Record

_WORD = re.compile(
    r"'(?:[^']|'')*+'|\"[^\"]*+\"|[;=,]|(?:[^\s;=,{(]++|[{(][A-Za-z\s,*?~-]*+[})]|[{(])++"
)
_QUOTE_OR_BRACKET = re.compile(r"(?<![^\s(,=])'(?:[^'\n]|'')*+'|[\[\]]")
_BRACKET = re.compile(r"[\[\]]")
_STATE_SET = re.compile(r"[{(]([A-Za-z\s,*?~-]*)[})]")
_EQUATE = re.compile(r"(\S)\s*=\s*([{(][^})]*[})]|\S)")
_PROTEIN = re.compile(r"prot(ein)?|aa|amino(acids?)?|mixed\((protein:[\d-]+,?)+\)")
_MATRIX_BLOCKS = ("data", "characters", "unaligned")
_SHORT_FORMS = {"match": "matchchar", "interleaved": "interleave", "transposed": "transpose"}
_COMPLETE = "Check that the file is complete."


class _Block(NamedTuple):
    kind: str
    commands: list[list[Word]]

    def command(self, name: str) -> list[Word]:
        """The words after its name; none if the block lacks it."""
        return [w for words in self.commands if words[0].text.lower() == name for w in words[1:]]


def sniff(data: bytes) -> bool:
    return any(line.upper().startswith("#NEXUS") for line in first_lines(data))


def has_matrix(data: bytes) -> bool:
    return _has_block(data, _MATRIX_BLOCKS)


def has_tree(data: bytes) -> bool:
    return _has_block(data, ("trees",))


def _has_block(data: bytes, kinds: Sequence[str]) -> bool:
    pattern = rf"begin\s+({'|'.join(kinds)})\s*;"
    return re.search(pattern, _without_comments(data.decode()), re.IGNORECASE) is not None


def read(data: bytes, warn: Warn) -> list[Record]:
    blocks = _blocks(_without_comments(data.decode()))
    matrices = [block for block in blocks if block.kind in _MATRIX_BLOCKS]
    proteins = [block for block in matrices if _PROTEIN.fullmatch(_data_type(block))]
    if not proteins:
        kind = _data_type(matrices[0]) if matrices else "not stated"
        raise InputError(f"the data type is {kind[:40]}", "Give an alignment of proteins.")
    if len(matrices) > 1:
        warn("of its several alignments, the first of proteins is used.")
    block = proteins[0]
    settings = _settings([*block.command("dimensions"), *block.command("format")])
    if _is_on(settings, "tokens"):
        raise InputError("the residues are words (TOKENS)", "Write each as one letter.")
    if block.command("eliminate"):
        warn("ELIMINATE is ignored, for intron offsets count every residue.")
    taxa = _taxon_labels([*blocks[: blocks.index(block)], block])
    rows = _rows(block, settings, taxa)
    if settings.get("ntax", str(len(rows))) != str(len(rows)):
        raise InputError(
            f"the matrix has {len(rows):,} rows, but NTAX is {settings['ntax']}", _COMPLETE
        )
    names = _names_by_key(taxa)
    return [
        _decoded(row, rows[0].sequence, settings)._replace(
            title=names.get(row.title, row.title) if row.title.isdigit() else row.title
        )
        for row in rows
    ]


def _rows(block: _Block, settings: dict[str, str], taxa: list[str]) -> list[Record]:
    words, letters = block.command("matrix"), _letter_reader(settings)
    if words and block.kind == "unaligned":
        return nexus_matrix.separated(words, letters)
    if not words or not re.fullmatch(r"[1-9][0-9]{0,8}", settings.get("nchar", "")):
        raise InputError("there is no MATRIX that ends in a semicolon, or no NCHAR", _COMPLETE)
    width, transposed = int(settings["nchar"]), _is_on(settings, "transpose")
    labelled = "nolabels" not in settings and settings.get("labels", "").lower() != "no"
    if (transposed or not labelled) and not taxa:
        raise InputError("nothing names the rows of the matrix", "Add a TAXLABELS command.")
    count, length = (width, len(taxa)) if transposed else (len(taxa), width)
    interleaved = _is_on(settings, "interleave")
    if not labelled:
        rows = nexus_matrix.unlabelled(words, letters, count, length, interleaved)
    elif interleaved:
        rows = nexus_matrix.interleaved(words, letters)
    else:
        rows = nexus_matrix.sequential(words, letters, length)
        # Some programs interleave without saying so.
        if any(len(row.sequence) != length for row in rows):
            other = nexus_matrix.interleaved(words, letters)
            rows = other if all(len(row.sequence) == length for row in other) else rows
    for row in rows:
        if len(row.sequence) != length:
            stated = f"there are {length:,} taxa" if transposed else f"NCHAR is {width:,}"
            raise InputError(
                f"{row.title} has {len(row.sequence):,} columns, but {stated}",
                f"{_COMPLETE} Quote names that hold spaces.",
                place=f"line {row.line}",
            )
    if (transposed or not labelled) and len(rows) != count:
        raise InputError(f"the matrix has {len(rows):,} rows instead of {count:,}", _COMPLETE)
    if transposed:
        columns = zip(*(row.sequence for row in rows), strict=True)
        return [Record(name, bytes(own), 0, "") for name, own in zip(taxa, columns, strict=True)]
    if labelled:
        return rows
    return [row._replace(title=name) for name, row in zip(taxa, rows, strict=True)]


def read_tree(data: bytes, warn: Warn) -> Tree:
    text = _without_comments(data.decode())
    blocks = _blocks(text)
    trees = [
        (index, words)
        for index, block in enumerate(blocks)
        for words in block.commands
        if block.kind == "trees" and words[0].text.lower() in ("tree", "utree")
    ]
    equals = next((word for word in trees[0][1] if word.text == "="), None) if trees else None
    if equals is None:
        raise InputError("there is no tree in it", "Give a file with a TREES block, or Newick.")
    if len(trees) > 1:
        warn(f"of its {len(trees)} trees, the first is used.")
    tree, _ = newick.parse(text, equals.position + 1, warn)
    index = trees[0][0]
    names = _names_by_key(_taxon_labels(blocks[:index]))
    pairs = [word for word in blocks[index].command("translate") if word.text != ","]
    if len(pairs) % 2:
        remedy = "Quote names that hold spaces."
        raise InputError(
            "the TRANSLATE table is not in pairs", remedy, place=f"line {pairs[0].line}"
        )
    names |= {key.name: value.name for key, value in zip(pairs[::2], pairs[1::2], strict=True)}
    loose = {name_key(key): name for key, name in names.items()}
    translated = (
        name if below else names.get(name) or loose.get(name_key(name), name)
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


def _blocks(text: str) -> list[_Block]:
    blocks: list[_Block] = []
    words: list[Word] = []
    inside, line, seen = False, 1, 0
    for found in _WORD.finditer(text):
        line = line + text.count("\n", seen, found.start())
        seen = found.start()
        if found[0] != ";":
            words.append(Word(found[0], found.start(), line))
            continue
        last = [word.text.lower() for word in words[-2:]]
        if len(last) == 2 and last[0] == "begin":
            inside = True
            blocks.append(_Block(last[1], []))
        elif last in (["end"], ["endblock"]):
            inside = False
        elif inside and words:
            blocks[-1].commands.append(words)
        words = []
    return blocks


def _settings(words: Sequence[Word]) -> dict[str, str]:
    texts = [word.text for word in words] + ["", ""]
    return {
        _SHORT_FORMS.get(text.lower(), text.lower()): (
            words[index + 2].name if texts[index + 1] == "=" and texts[index + 2] else ""
        )
        for index, text in enumerate(texts[:-2])
        if text != "=" and texts[index - 1] != "="
    }


def _is_on(settings: dict[str, str], key: str) -> bool:
    return settings.get(key, "no").lower() not in ("no", "false")


def _data_type(block: _Block) -> str:
    joined = " ".join(word.name for word in block.command("format")).lower()
    found = re.search(r"datatype = (mixed ?\([^)]*\)|\S+)", joined)
    return found[1].replace(" ", "") if found else "protein"


def _taxon_labels(blocks: Sequence[_Block]) -> list[str]:
    """The last that these blocks list."""
    lists = [labels for block in blocks if (labels := block.command("taxlabels"))]
    return [word.name for word in lists[-1]] if lists else []


def _names_by_key(taxa: Sequence[str]) -> dict[str, str]:
    """A taxon can be called by its number."""
    return {str(number): name for number, name in enumerate(taxa, 1)} | {n: n for n in taxa}


def _letter_reader(settings: dict[str, str]) -> nexus_matrix.Letters:
    """One letter for each cell of a word. A set of several residues is X."""

    def one_letter(states: re.Match[str]) -> str:
        letters = set(re.sub(r"[\s,]", "", states[1]))
        return letters.pop() if len(letters) == 1 else "X"

    equated: dict[int, str] = {}
    for symbol, meaning in _EQUATE.findall(settings.get("equate", "")):
        letter = _STATE_SET.sub(one_letter, meaning)
        if letter != "X" or symbol.upper() not in "BZJ":  # Those say more than X does.
            cases = symbol if "respectcase" in settings else symbol + symbol.swapcase()
            equated |= dict.fromkeys(map(ord, cases), letter)

    def letters(word: Word) -> str:
        text = _STATE_SET.sub(one_letter, word.text).translate(equated)
        return "" if text.isdigit() else text

    return letters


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
