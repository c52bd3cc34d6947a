"""Malin's intron table: a line for each species, and a `#MAP` line for each site."""

import re
from collections import Counter

import numpy as np

from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.phrases import listed
from intronview.core.base.read_text import typed_count
from intronview.core.data.intron_table import SYMBOLS, IntronTable
from intronview.core.formats.interleaved import first_lines

_ROW = re.compile(rb"[^>(\s][^\t]*\t[\s\"]*[0-3?][0-3?\s\"]*|[^>(\s]\S* +[0-3?]{4}[0-3?\s]*")
_SEPARATED_ROW = re.compile(
    r'^(?:"[^"\n]++"|[^#>(",;\n]++)([,;])[ "]*+[0-3?][0-3? ",;]*+$', re.MULTILINE
)
_CELL = {mark: re.compile(f'"[^"]*"|[^{mark}]+') for mark in ",;"}
_LENGTH = re.compile(
    r'"?#\s*coding[ _]nucleotides\s*[:=]?[\s"]*(.*?)\s*(nt|bp)?[\s",;]*', re.IGNORECASE
)
REMEDY = "Write a species, a tab, then one of 0, 1, 2, 3 or ? for each site."


def sniff(data: bytes) -> bool:
    head = _with_tabs(data[: 1 << 22].decode(errors="replace")).encode()
    lines = [line.strip()[:500] for line in head.split(b"\n") if line.strip()]
    rows = [line for line in lines if not line.startswith((b"#", b'"#'))]
    if rows and not _ROW.fullmatch(rows[0]) and rows[0].rstrip(b"\t").count(b"\t") < 2:
        del rows[0]  # A title.
    return bool(rows and _ROW.fullmatch(rows[0]))


def resembles(data: bytes) -> bool:
    """Whether its first lines have cells, as many in each."""
    lines = first_lines(data)
    counts = ({line.count(mark) for line in lines} for mark in "\t;,")
    return len(lines) > 1 and any(len(own) == 1 and own != {0} for own in counts)


def read(data: bytes, warn: Warn = ignore_warning) -> IntronTable:
    rows: dict[str, bytes] = {}
    lines: list[int] = []
    origins: dict[int, tuple[str, int]] = {}
    length, titled = None, False
    for number, line in enumerate(_with_tabs(data.decode()).split("\n"), 1):
        line = line.strip()
        if line.startswith(("#", '"#')):
            fields = [_unquoted(field) for field in line.split("\t")]
            if fields[0] == "#MAP" and len(fields) >= 4 and _are_numbers(fields[1], fields[3]):
                origins[int(fields[1])] = (fields[2], int(fields[3]))
            elif stated := _LENGTH.fullmatch(line):
                length = typed_count(stated[1])
                if length is None:
                    warn(f"line {number}: '{stated[1][:30]}' is no whole number, and is ignored.")
        elif (
            not rows and not titled and line and not re.search(r"\s[\s\"]*[0-3?]{2}|\t[0-3?]", line)
        ):
            warn(f"line {number} was taken for a title, and is ignored.")
            titled = True
        elif line:
            name, symbols = _read_row(line, f"line {number}")
            if name in rows:
                remedy = "Give each species one line."
                raise InputError(f"{name} has a second line", remedy, place=f"line {number}")
            rows[name] = symbols
            lines.append(number)
    if not rows:
        raise InputError("the table has no species", REMEDY)
    width = Counter(map(len, rows.values())).most_common(1)[0][0]
    for number, (name, symbols) in zip(lines, rows.items(), strict=True):
        if len(symbols) != width:
            raise InputError(
                f"{name} has {len(symbols):,} sites, but others have {width:,}",
                "Check that the file is complete; a spreadsheet drops leading zeros.",
                place=f"line {number}",
            )
    if origins and sorted(origins) != list(range(width)):
        warn(f"the #MAP lines do not cover sites 0 to {width - 1}, and are ignored.")
        origins = {}
    return IntronTable(
        tuple(rows),
        np.frombuffer(b"".join(rows.values()), np.uint8).reshape(len(rows), width),
        tuple(origins[site] for site in range(len(origins))),
        length or None,
    )


def write(table: IntronTable) -> bytes:
    if hidden := [name for name in table.species if name.startswith("#")]:
        raise InputError(f"species {listed(hidden)} would be read as a comment", "Rename it.")
    lines = ["# intron table: 0 absent; 1, 2, 3 present in phase 1, 2, 0; ? unknown"]
    if table.coding_length:
        lines.append(f"# coding nucleotides: {table.coding_length}")
    lines += [
        f"{name}\t{symbols.tobytes().decode()}"
        for name, symbols in zip(table.species, table.symbols, strict=True)
    ]
    lines += [f"#MAP\t{index}\t{name}\t{site}" for index, (name, site) in enumerate(table.origins)]
    return ("\n".join(lines) + "\n").encode()


def _with_tabs(text: str) -> str:
    """A spreadsheet saves commas or semicolons in their place."""
    found = (
        None
        if re.search(r'^[^#"\n].*\t|^"[^#].*\t', text, re.MULTILINE)
        else _SEPARATED_ROW.search(text)
    )
    if found is None:
        return text
    lines = []
    for line in text.split("\n"):
        is_comment = re.match(r'"?#(?!MAP"?[,;])', line)
        lines.append(line if is_comment else "\t".join(_CELL[found[1]].findall(line)))
    return "\n".join(lines)


def _read_row(line: str, place: str) -> tuple[str, bytes]:
    name, _, cells = line.partition("\t" if "\t" in line else " ")
    symbols = cells.encode().translate(None, b' \t"')
    if odd := symbols.translate(None, SYMBOLS):
        problem = f"site {symbols.index(odd[0]) + 1} is {odd.decode(errors='replace')[0]!r}"
        raise InputError(problem, REMEDY, place=place)
    if not symbols:
        raise InputError("there are no sites after the name", REMEDY, place=place)
    return _unquoted(name.strip()), symbols


def _unquoted(field: str) -> str:
    return field[1:-1] if len(field) > 2 and field[0] == field[-1] == '"' else field


def _are_numbers(*words: str) -> bool:
    return all(word.isascii() and word.isdigit() and len(word) < 13 for word in words)
