"""The tags of a FASTA header: `/organism=pyul {i 405,636 i} /intron-length=107,80`."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.data.row import NO_SITE, Row

_INTRONS = re.compile(r"\{i(?![a-z])([^{}]*?)i\}", re.IGNORECASE)
_PIECE_OF_INTRONS = re.compile(r"\{\s*i(?:[\s\d]|$)|[\s\d]i\s*\}", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]+")
_NUMBERS = re.compile(r"[\s,;]*+(?:[0-9]{1,12}+(?:[\s,;]++|$))*+")
_EXAMPLE = "Write it as {i 405,636 i}, with whole numbers of coding nucleotides."

ORGANISM = "organism"
LENGTHS = "intron-length"
SITES = "intron-sites"
BEFORE_EDIT = "introns-before-edit"


class Tags(NamedTuple):
    species: str | None
    introns: tuple[int, ...] | None
    lengths: tuple[int, ...] | None
    sites: tuple[int, ...] | None
    annotated: tuple[int, ...] | None


def split_title(title: str) -> tuple[str, str]:
    """The name, and the description that follows it."""
    first = re.match(r"\s*((?:(?!\{i[\s\d])\S)*)\s*", title)
    assert first is not None
    return first[1], title[first.end() :].rstrip()


def read_tags(description: str, warn: Warn = ignore_warning) -> Tags:
    """Offsets come back sorted and distinct, with their lengths in the same order."""
    if not description:
        return Tags(None, None, None, None, None)
    listed = _read_introns(description)
    lengths = _read_numbers(description, LENGTHS, warn)
    introns = None if listed is None else tuple(sorted(set(listed)))
    if not listed:
        lengths = None
    elif lengths is not None and len(lengths) != len(listed):
        warn(f"/{LENGTHS}= does not give one length for each intron, and is ignored.")
        lengths = None
    if listed and introns and introns != listed:
        if len(introns) < len(listed):
            warn("an intron offset is listed twice; it counts once.")
        if lengths is not None:
            lengths = tuple(lengths[listed.index(offset)] for offset in introns)
    return Tags(
        _read_value(description, ORGANISM) or None,
        introns,
        lengths,
        _read_numbers(description, SITES, warn) if SITES in description else None,
        _read_numbers(description, BEFORE_EDIT, warn) if BEFORE_EDIT in description else None,
    )


def plain_description(text: str) -> str:
    """Free text on one line, which no reader will take for a tag."""
    return " ".join(text.translate(str.maketrans("{}=", "():")).split())


def free_text(description: str) -> str:
    """What a description says beside its tags."""
    for pattern in (_INTRONS, *map(_pattern, (ORGANISM, LENGTHS, SITES, BEFORE_EDIT))):
        description = pattern.sub("", description)
    return " ".join(description.split())


def write_description(row: Row, voted_sites: tuple[int, ...]) -> str:
    """The row's header after its name. Only tags that are no longer true are rewritten."""
    text = row.description
    old = read_tags(text)
    if row.species != old.species and not (old.species is None and _name_tells_species(row)):
        text = _set(text, _pattern(ORGANISM), _tag(ORGANISM, _quoted(row.species)))
    if row.introns != old.introns:
        listed = "" if row.introns is None else f"{{i {_joined(row.introns)} i}}"
        text = _set(text, _INTRONS, listed)
    if (row.intron_lengths or None) != old.lengths or row.introns != old.introns:
        text = _set(text, _pattern(LENGTHS), _tag(LENGTHS, _joined(row.intron_lengths or ())))
    if row.annotated_introns != old.annotated:
        before = "" if row.annotated_introns is None else _joined(row.annotated_introns) or "none"
        text = _set(text, _pattern(BEFORE_EDIT), _tag(BEFORE_EDIT, before))
    sites = () if row.sites == voted_sites else [site for site in row.sites if site != NO_SITE]
    if sites or SITES in text:
        text = _set(text, _pattern(SITES), _tag(SITES, _joined(sites)))
    return text


def _name_tells_species(row: Row) -> bool:
    """Such a species is found again from the tree, so the header can stay as it was."""
    species = row.species or ""
    return (
        row.name == species
        or row.name.startswith((f"{species}|", f"{species}_"))
        or row.name.endswith((f"|{species}", f"_{species}"))
    )


def _read_introns(description: str) -> tuple[int, ...] | None:
    found = _INTRONS.findall(description)
    if len(found) > 1:
        raise InputError("the header has two intron tags", "Merge them into one.")
    if not found:
        if _PIECE_OF_INTRONS.search(description):
            raise InputError("the intron tag is not opened or closed properly", _EXAMPLE)
        return None
    offsets = _numbers(found[0])
    if offsets is None:
        raise InputError(f"the intron tag holds '{found[0].strip()[:40]}'", _EXAMPLE)
    return () if offsets == (0,) and found[0].strip() == "00" else offsets


def _numbers(text: str) -> tuple[int, ...] | None:
    return tuple(map(int, _NUMBER.findall(text))) if _NUMBERS.fullmatch(text) else None


@cache
def _pattern(key: str) -> re.Pattern[str]:
    value = r'"((?:[^"]|"")*)"|([^\s{]*)' if key == ORGANISM else r"()(\d+(?:, ?\d+)+|[^\s{]*)"
    return re.compile(rf"/{key}=(?:{value})", re.IGNORECASE)


def _read_value(description: str, key: str) -> str | None:
    found = _pattern(key).search(description)
    return found and ((found[1] or "").replace('""', '"') or found[2] or "")


def _read_numbers(description: str, key: str, warn: Warn) -> tuple[int, ...] | None:
    value = _read_value(description, key)
    if value is None:
        return None
    numbers = () if value == "none" else _numbers(value)
    if numbers is None:
        warn(f"/{key}= does not hold whole numbers, and is ignored.")
    return numbers


def _joined(numbers: Iterable[int]) -> str:
    return ",".join(map(str, numbers))


def _quoted(value: str | None) -> str:
    if value and re.search(r'[\s{"]', value):
        return '"' + value.replace('"', '""') + '"'
    return value or ""


def _tag(key: str, value: str) -> str:
    return f"/{key}={value}" if value else ""


def _set(text: str, pattern: re.Pattern[str], tag: str) -> str:
    """Replace the tag, or add it at the end; an empty tag removes it."""
    found = pattern.search(text)
    if found is None:
        return f"{text} {tag}".strip()
    before, after = text[: found.start()], text[found.end() :]
    return before + tag + after if tag else (before.rstrip() + after).strip()
