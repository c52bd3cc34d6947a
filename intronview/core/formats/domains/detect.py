"""Telling the formats of domains apart."""

from collections.abc import Callable
from pathlib import Path

from intronview.core.base.errors import InputError, Warn
from intronview.core.formats.annotations.sniffing import annotation_format
from intronview.core.formats.annotations.streams import read_head
from intronview.core.formats.domains import cd_search, hmmer, interproscan, plain
from intronview.core.formats.domains.hit import Hit
from intronview.core.formats.loose_table import table_lines

_FIRST_LINES = 60


def holds_domains(head: bytes, plain_too: bool = True) -> bool:
    """By the start of a text."""
    if head.lstrip()[:1] in (b">", b"(", b"<") or annotation_format(head):
        return False
    text = b"\n".join(head.split(b"\n", _FIRST_LINES)[:_FIRST_LINES]).decode(errors="replace")
    lines = table_lines(text, plain.COLUMNS)
    by_program = any(kind.recognises(lines) for kind in (interproscan, cd_search, hmmer))
    return by_program or (plain_too and plain.recognises(lines))


def is_domain_file(path: Path, plain_too: bool = True) -> bool:
    """A plain table is told less surely: leave it alone unless the user chose the file."""
    try:
        return path.is_file() and holds_domains(read_head(path), plain_too)
    except (InputError, OSError):
        return False  # Opening it will say what is wrong.


def read_hits(text: str, is_protein: Callable[[str], bool], warn: Warn) -> tuple[str, list[Hit]]:
    """With the program that found them, which is empty for a plain table."""
    lines = table_lines(text, plain.COLUMNS)
    head = lines[:_FIRST_LINES]
    if interproscan.recognises(head):
        return interproscan.PROGRAM, list(interproscan.read(lines))
    if cd_search.recognises(head):
        return cd_search.PROGRAM, list(cd_search.read(lines, warn))
    if hmmer.recognises(head):
        return hmmer.PROGRAM, list(hmmer.read(lines, is_protein, warn))
    if any("best 1 domain" in line.text for line in head):
        raise InputError("HMMER's --tblout has no positions", "Run it again with --domtblout.")
    return "", list(plain.read(lines))
