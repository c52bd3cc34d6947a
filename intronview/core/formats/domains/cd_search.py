"""The table of hits from NCBI's Batch CD-Search, hitdata.txt: concise, standard or full."""

import re
from collections.abc import Iterator, Sequence

from intronview.core.base.errors import Warn
from intronview.core.formats.domains.hit import Hit, cut_short, ends
from intronview.core.formats.loose_table import Line, real, titled_columns

PROGRAM = "NCBI CD-Search"

_TITLES = ("query", "hittype", "from", "to", "evalue", "shortname")
_USUAL_COLUMNS = [0, 1, 3, 4, 5, 8]
_QUERY = re.compile(r"Q#\d+\s*-\s*>?\s*(\S+)")
_BEST_FIRST = ("specific", "superfamily")
_FAMILY_MODELS = re.compile(r"(COG|KOG|PRK|PLN|PTZ|PHA|CHL|MTH|TIGR|NF)\d+")
"""These tend to span several domains."""


def _columns(lines: Sequence[Line]) -> list[int] | None:
    for line in lines:
        if None not in (found := titled_columns(line.cells, _TITLES)):
            return [column for column in found if column is not None]
        if _QUERY.match(line.cells[0]):
            return _USUAL_COLUMNS
    return None


def recognises(lines: Sequence[Line]) -> bool:
    return _columns(lines) is not None


def read(lines: Sequence[Line], warn: Warn) -> Iterator[Hit]:
    columns = _columns(lines) or _USUAL_COLUMNS
    for line in lines:
        if line.cells[0].startswith("#status") and "may be incomplete" in line.text:
            warn("CD-Search says that this result may be incomplete.")
        if line.is_comment or not any(cell[:2] == "Q#" or real(cell) for cell in line.cells[:6]):
            continue
        if len(line.cells) <= max(columns):
            if _QUERY.match(line.cells[0]):
                raise cut_short(line, PROGRAM)
            continue
        query, kind, first, last, evalue, name = (line.cells[column] for column in columns)
        protein = found[1] if (found := _QUERY.match(query)) else query.lstrip(">")
        rank = _BEST_FIRST.index(kind) if kind in _BEST_FIRST else len(_BEST_FIRST)
        rank += 3 * any(map(_FAMILY_MODELS.fullmatch, line.cells[1:]))
        yield Hit(protein, *ends(line, first, last), name, "CDD", (rank, real(evalue) or 0))
