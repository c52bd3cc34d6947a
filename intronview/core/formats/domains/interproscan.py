"""InterProScan's TSV: protein, MD5, length, database, accession, description, start, stop…"""

import re
from collections.abc import Iterator, Sequence

from intronview.core.formats.domains.hit import Hit, cut_short, ends
from intronview.core.formats.loose_table import Line, position

PROGRAM = "InterProScan"

_BEST_FIRST = ("pfam", "smart", "cdd", "prositeprofiles", "gene3d", "cathgene3d", "superfamily")
"""These describe domains. The others describe whole families, short motifs or mere structure."""
_NO_DOMAINS = ("mobidblite", "phobius", "antifam")
"""Disorder, the side of the membrane, and false genes."""
_COLUMNS = 8


def _is_hit(line: Line) -> bool:
    cells = line.cells
    if len(cells) < _COLUMNS or position(cells[2]) is None or position(cells[3]) is not None:
        return False
    return bool(re.fullmatch(r"[0-9A-Fa-f]{16,32}", cells[1]))


def recognises(lines: Sequence[Line]) -> bool:
    return any(map(_is_hit, lines))


def read(lines: Sequence[Line]) -> Iterator[Hit]:
    """A hit is named as InterPro names it, so that all databases agree."""
    for line in lines:
        if not _is_hit(line):
            if len(line.cells) > 1 and re.fullmatch(r"[0-9A-Fa-f]{32}", line.cells[1]):
                raise cut_short(line, PROGRAM)
            continue
        protein, _, length, source, accession, description, first, last, *rest = line.cells
        database = re.sub(r"[\W_]", "", source).casefold()
        if database in _NO_DOMAINS:
            continue
        names = (*rest[4:5], description, accession)
        name = next((name for name in names if name not in ("", "-", "NULL")), source)
        start, stop = ends(line, first, last)
        # Its scores are E-values in some databases and bits in others, so length decides.
        rank = _BEST_FIRST.index(database) if database in _BEST_FIRST else len(_BEST_FIRST)
        yield Hit(protein, start, stop, name, source, (rank, start - stop), position(length))
