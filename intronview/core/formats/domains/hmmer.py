"""HMMER's --domtblout. In hmmscan's the protein is the query, and in hmmsearch's the target."""

import re
from collections.abc import Callable, Iterator, Sequence

from intronview.core.base.errors import Warn
from intronview.core.base.phrases import counted
from intronview.core.formats.domains.hit import Hit, cut_short, ends
from intronview.core.formats.loose_table import Line, position, real

PROGRAM = "HMMER"
LARGEST_EVALUE = 0.01
"""Of one domain by itself. HMMER's own threshold for inclusion has the same value."""

_COLUMNS = 22
_TARGET, _QUERY = 0, 3
"""Each name is followed by an accession and a length."""
_EVALUE, _ENVELOPE = 12, 19


def _fields(line: Line) -> list[str] | None:
    """Of a hit, with spaces between its fields or as a spreadsheet saved it."""
    for fields in (line.text.split(), line.cells):
        if len(fields) >= _COLUMNS and not fields[0].startswith("#"):
            whole = (fields[2], fields[5], *fields[15:21])
            if None not in map(position, whole) and real(fields[_EVALUE]) is not None:
                return fields
    return None


def recognises(lines: Sequence[Line]) -> bool:
    return any(_fields(line) or re.search(r"ali coord\s+env coord", line.text) for line in lines)


def read(lines: Sequence[Line], is_protein: Callable[[str], bool], warn: Warn) -> Iterator[Hit]:
    hits = []
    for line in lines:
        if fields := _fields(line):
            hits.append((line, fields))
        elif not line.is_comment and position("".join(line.text.split()[2:3])) is not None:
            raise cut_short(line, PROGRAM)
    protein = _protein_column(lines, [fields for _, fields in hits], is_protein)
    weak = 0
    for line, fields in hits:
        if (evalue := real(fields[_EVALUE]) or 0) > LARGEST_EVALUE:
            weak += is_protein(fields[protein])
            continue
        span, model = ends(line, *fields[_ENVELOPE : _ENVELOPE + 2]), _TARGET + _QUERY - protein
        length = position(fields[protein + 2])
        yield Hit(fields[protein], *span, fields[model], PROGRAM, (0, evalue), length)
    if weak:
        warn(f"left out {counted(weak, 'weak hit')}, with an E-value above {LARGEST_EVALUE}.")


def _protein_column(
    lines: Sequence[Line], hits: Sequence[Sequence[str]], is_protein: Callable[[str], bool]
) -> int:
    """The last lines name the program, unless they were cut off."""
    for line in reversed(lines):
        if found := re.match(r"#\s*Program:\s*(\w+)", line.text):
            return _QUERY if found[1] == "hmmscan" else _TARGET
    return max((_TARGET, _QUERY), key=lambda at: sum(is_protein(hit[at]) for hit in hits))
