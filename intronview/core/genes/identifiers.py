"""The names under which a row may be known to an annotation, and the other way round.

Names are compared as `name_matching` spells them. This module adds what is special to genes.
"""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from intronview.core.data.gene_model import GeneModel
from intronview.core.data.name_matching import Rule, parts, spelling, words
from intronview.core.data.row import Row

WITHOUT_VERSION = "by the name without its version"
BY_TRANSCRIPT = "by the name of the protein's transcript"
BY_DESCRIPTION = "by an id in the description"
BY_TARGET = "by the name of the protein that was aligned to the genome"
BY_SEQUENCE = "by sequence"

_TYPE = re.compile(
    r"^(?:(?:cds|rna|mrna|gene|transcript|protein)[-:]|gnl\|[^|]*\||lcl\|)+", re.IGNORECASE
)
_VERSION = re.compile(r"\.p?\d+$|\.p$")
_PROTEIN_MARK = re.compile(r"_p([a-z]{1,2}|\d+)$")
"""abc-PA is the protein of abc-RA, and abc_P01 that of abc_T01."""
_LETTERED = re.compile(r"-[A-Z]$")
"""YBL039C-A is a gene of its own, beside YBL039C."""
_STATED = re.compile(
    r"\b(?:protein_id|transcript(?:_id)?|parent|locus_tag|gene)[:=]([^\s;\]]+)", re.IGNORECASE
)
_BETWEEN_FIELDS = re.compile(r"[@:#/;,\s|]")
_SERIAL = re.compile(r"[a-z]\d+")
_SHORTEST_PART = 4
"""Within a name, a shorter run of words, or a bare number, is rarely an identifier."""


class Rank(IntEnum):
    """What a name is to a model. Where it stands for several things, the lowest is meant."""

    PROTEIN = 0
    TRANSCRIPT = 1
    GENE = 2
    UNVERSIONED = 3
    TARGET = 4


class Key(NamedTuple):
    spelling: str
    rule: str


def bare(name: str) -> str:
    """Without the kind of feature or the database before it."""
    return _TYPE.sub("", name) or name


def _unversioned(name: str) -> str:
    return _VERSION.sub("", name) or name


def row_keys(row: Row) -> Iterator[list[Key]]:
    """Groups of keys, the most telling group first; within each, the longest key."""
    name = bare(row.name)
    whole = spelling(name)
    yield [Key(whole, Rule.WHOLE.value)]
    yield [Key(spelling(_unversioned(name)), WITHOUT_VERSION)]
    yield _of_transcript(whole)
    fields = {spelling(field) for field in name.split("|")}
    fields |= {spelling(field) for field in _BETWEEN_FIELDS.split(name) if not field.isdecimal()}
    fields.add(without_species(row))
    fields.update(_serial_beside_a_word(whole))
    species = spelling(row.species or "")
    neighbour = whole[:-2] if _LETTERED.search(name) else ""
    yield [
        key
        for part in parts(name)
        if part.spelling not in (species, neighbour)
        and (part.spelling in fields or _is_telling(part.spelling))
        for key in (Key(part.spelling, part.rule.value), *_of_transcript(part.spelling))
    ]
    stated = [bare(name) for value in _STATED.findall(row.description) for name in value.split(",")]
    yield [Key(spelling(name), BY_DESCRIPTION) for name in stated]
    yield [Key(spelling(_unversioned(name)), BY_DESCRIPTION) for name in stated]


def without_species(row: Row) -> str:
    """The spelling of its name, less its species at either end."""
    whole, species = spelling(bare(row.name)), spelling(row.species or "")
    return whole.removeprefix(f"{species}_").removesuffix(f"_{species}") if species else whole


def _of_transcript(key: str) -> list[Key]:
    if not (mark := _PROTEIN_MARK.search(key)):
        return []
    return [Key(f"{key[: mark.start()]}_{letter}{mark[1]}", BY_TRANSCRIPT) for letter in "rt"]


def _serial_beside_a_word(key: str) -> list[str]:
    """The t1 of Hsap_t1 or t1_protein. That of g7.t1 only counts the transcripts of g7."""
    own = key.split("_")
    serials = [word for word in own if _SERIAL.fullmatch(word)]
    is_at_an_end = len(serials) == 1 and serials[0] in (own[0], own[-1])
    return serials if is_at_an_end and not any(map(str.isdecimal, own)) else []


def _is_telling(key: str) -> bool:
    return len(key) >= _SHORTEST_PART and not key.replace("_", "").isdecimal()


def model_keys(model: GeneModel) -> Iterator[tuple[str, Rank, str]]:
    """The spelling of each of its names, with its rank and as it is written."""
    for rank, names in (
        (Rank.PROTEIN, model.proteins),
        (Rank.TRANSCRIPT, model.transcripts),
        (Rank.GENE, model.genes),
        (Rank.TARGET, model.targets),
    ):
        for name in set(map(bare, names)):
            yield spelling(name), rank, name
            if (short := _unversioned(name)) != name:
                yield spelling(short), max(rank, Rank.UNVERSIONED), short


def inner_keys(model: GeneModel) -> set[str]:
    """The names that its protein and transcript may have had before words were added to them."""
    keys = set()
    for name in {*model.proteins, *model.transcripts}:
        own = words(name)
        for cut in range(1, len(own)):
            keys.add("_".join(own[:cut]))
            keys.add("_".join(own[cut:]))
    return keys
