"""The names under which a row may be known to an annotation, and the other way round."""

import re
from collections.abc import Iterator

from intronview.core.data.gene_model import GeneModel
from intronview.core.data.row import Row

_PREFIX = re.compile(
    r"^(?:(?:cds|rna|mrna|gene|transcript|protein)[-:]|gnl\|[^|]*\||lcl\|)+", re.IGNORECASE
)
_VERSION = re.compile(r"\.p?\d+$|\.p$")
_STATED = re.compile(
    r"\b(?:protein_id|transcript(?:_id)?|parent|locus_tag|gene)[:=]([^\s;\]]+)", re.IGNORECASE
)
_SEPARATOR = re.compile(r"[|_]")


def _bare(name: str) -> str:
    return _PREFIX.sub("", name)


def _unversioned(name: str) -> str:
    return _VERSION.sub("", name)


def row_names(row: Row) -> list[str]:
    """The most specific first."""
    names = [row.name, *row.name.split("|")]
    for cut in _SEPARATOR.finditer(row.name):
        # Beside an underscore, a short word or a bare number is rarely an identifier.
        sides = row.name[cut.end() :], row.name[: cut.start()]
        names += [side for side in sides if len(side) > 3 and not side.isdecimal()]
    stated = [name for value in _STATED.findall(row.description) for name in value.split(",")]
    exact = [_bare(name) for name in names if name != row.species or name == row.name]
    likely = [*exact, *map(_unversioned, exact), *map(_bare, stated[::-1])]
    return list(dict.fromkeys(filter(None, [*likely, *map(_unversioned, likely)])))


def model_names(model: GeneModel) -> Iterator[tuple[str, int]]:
    """Each with a rank. Where a name stands for several things, the lowest rank is meant."""
    for kind, names in enumerate((model.proteins, model.transcripts, model.genes)):
        for name in map(_bare, names):
            yield name, kind
            if (short := _unversioned(name)) != name:
                yield short, 3
