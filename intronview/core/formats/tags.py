"""The tags of a FASTA header: `/organism=pyul {i 405,636 i} /intron-length=107,80`."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.read_text import typed_count
from intronview.core.data.coordinates import NO_SITE
from intronview.core.data.row import Row
from intronview.core.data.unknown_marks import merged

_INTRONS = re.compile(r"\{i(?![a-z])([^{}]*?)i\}", re.IGNORECASE)
_PIECE_OF_INTRONS = re.compile(r"\{\s*i(?:[\s\d]|$)|[\s\d]i\s*\}", re.IGNORECASE)
_MISTYPED_INTRONS = re.compile(
    r"[\[({<\uff5b]\s*i(?:[\s:=]*+(\d[\d\s,;]*+)|\s+)i\s*[\])}>\uff5d]", re.IGNORECASE
)
_LIKE_INTRONS = re.compile(
    r"[\[({<\uff5b][\s_]*i(?:ntrons?)?[\s_:=]*\d[\w,; .]*[\])}>\uff5d]?"
    r"|(?<![^\s_])i[\s_]+\d[\d\s_,;]*i\b"
    r"|\{\s*\d[\d\s,;]*(?:i\s*)?\}|\d\s+i\s*[\])>]|/introns?=\S*",
    re.IGNORECASE,
)
_START_OF_TAG = r"\{[iI][\s\d]|[\[(][iI]\s"
_TITLE = re.compile(rf"\s*((?:(?!{_START_OF_TAG})\S)*)\s*")
_THOUSANDS = re.compile(r"(?<!\d)[1-9]\d?,(\d{3})(?!\d)")
# An epithet ends as Latin does, and not as the English words that describe proteins do.
_EPITHET = r"[a-z][a-z-]+(?:[aeiosx]|um|er|or|on)(?<!ase|ive|tor|ene|ike|ome|ble|ide|nce)(?<!orter)"
_STRAIN = rf"{_EPITHET}|strain|[a-z]+\.|[A-Za-z.-]*[A-Z0-9][\w.-]*"
_BINOMIAL = (
    rf"(?-i:[A-Z](?:[a-z]+|\.) +(?:{_EPITHET}|spp?\.)(?![^\s{{])"
    rf"(?:(?: +(?:{_STRAIN})){{1,4}}(?= *(?:$|[{{\[(]|/[\w-]+=)))?)"
)
_QUOTED = r""""((?:[^"]|"")*)"|(?:['‘’]|[“„])(.*?)['’“”](?![^\s{/])"""
_NUMBER = re.compile(r"[0-9]+")
_NUMBERS = re.compile(r"[\s,;]*+(?:[0-9]{1,12}+(?:[\s,;]++|$))*+")
_EXAMPLE = "Write it as {i 405,636 i}, with whole numbers of coding nucleotides."

ORGANISM = "organism"
LENGTHS = "intron-length"
SITES = "intron-sites"
BEFORE_EDIT = "introns-before-edit"
UNKNOWN = "unknown-offsets"
MARKED_INTRONS = "introns"
"""It stands for {i … i} beside `UNKNOWN`. Programs that know neither then read the whole row as
unknown, instead of taking the doubted stretch for evidence."""
_KEYS = (ORGANISM, LENGTHS, SITES, BEFORE_EDIT, UNKNOWN)
_SPANS = re.compile(r"[0-9]{1,12}(-[0-9]{1,12})?(,[0-9]{1,12}(-[0-9]{1,12})?)*")


class Tags(NamedTuple):
    species: str | None = None
    introns: tuple[int, ...] | None = None
    lengths: tuple[int, ...] | None = None
    sites: tuple[int, ...] | None = None
    annotated: tuple[int, ...] | None = None
    unknown: tuple[range, ...] = ()


def split_title(title: str) -> tuple[str, str]:
    """The name, and the description that follows it."""
    first = _TITLE.match(title)
    assert first is not None
    return first[1], title[first.end() :].rstrip()


def read_tags(description: str, warn: Warn = ignore_warning) -> Tags:
    """Offsets come back sorted and distinct, with their lengths in the same order."""
    if not description:
        return Tags()
    listed, unknown = _read_marked_introns(description, warn)
    lengths = _read_lengths(description, len(listed or ()), warn)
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
        _read_species(description, warn),
        introns,
        lengths,
        _read_numbers(description, SITES, warn) if SITES in description else None,
        _read_numbers(description, BEFORE_EDIT, warn) if BEFORE_EDIT in description else None,
        unknown,
    )


def plain_description(text: str) -> str:
    """Free text on one line, which no reader will take for a tag."""
    text = text.translate(str.maketrans("{}=", "():"))
    return " ".join(_MISTYPED_INTRONS.sub("", text).split())


def warn_of_lost_tag(text: str, warn: Warn) -> None:
    """For a name or description that gave no introns, though it may have been meant to."""
    if found := _LIKE_INTRONS.search(text):
        tag = found[0].strip()[:40]
        warn(f"'{tag}' is no intron tag, so the introns are unknown. {_EXAMPLE}")


def word_after_species(description: str) -> str:
    """The word that follows an unquoted species, unless that starts another tag."""
    found = _pattern(ORGANISM).search(description)
    after = found and found[3] and re.match(r" +(\w[\w.-]*)(?!\S*=)", description[found.end() :])
    return after[1] if after else ""


def free_text(description: str) -> str:
    """What a description says beside its tags."""
    keyed = map(_pattern, (*_KEYS, MARKED_INTRONS) if UNKNOWN in description else _KEYS)
    for pattern in (_intron_pattern(description), *keyed):
        description = pattern.sub("", description)
    return " ".join(description.split())


def write_description(row: Row, voted_sites: tuple[int, ...]) -> str:
    """The row's header after its name. Only tags that are no longer true are rewritten."""
    text = row.description
    old = read_tags(text)
    if row.species != old.species and not (old.species is None and _name_tells_species(row)):
        text = _with_species(text, row.species)
    if (row.introns, row.unknown_offsets) != (old.introns, old.unknown):
        text = _with_introns(text, row)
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


def _with_species(text: str, species: str | None) -> str:
    """In quotes only where it would not be read back without them."""
    pattern, value = _pattern(ORGANISM), species or ""
    plain = _set(text, pattern, _tag(ORGANISM, value))
    if not value or not (re.search(r"""[\s{"]""", value) or _read_species(plain) != value):
        return plain
    return _set(text, pattern, _tag(ORGANISM, '"' + value.replace('"', '""') + '"'))


def _intron_pattern(description: str) -> re.Pattern[str]:
    return _INTRONS if _INTRONS.search(description) else _MISTYPED_INTRONS


def _with_introns(text: str, row: Row) -> str:
    marks = row.unknown_offsets if row.introns is not None else ()
    listed = "" if row.introns is None or marks else f"{{i {_joined(row.introns)} i}}"
    text = _set(text, _intron_pattern(text), listed)
    if marks or UNKNOWN in text:
        offsets = (_joined(row.introns or ()) or "none") if marks else ""
        spans = (f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in marks)
        text = _set(text, _pattern(MARKED_INTRONS), _tag(MARKED_INTRONS, offsets))
        text = _set(text, _pattern(UNKNOWN), _tag(UNKNOWN, ",".join(spans)))
    return text


def _read_marked_introns(
    description: str, warn: Warn
) -> tuple[tuple[int, ...] | None, tuple[range, ...]]:
    """The introns, and the stretches in which they are doubted."""
    value = _read_value(description, UNKNOWN) if UNKNOWN in description else None
    if value is None:
        return _read_introns(description, warn), ()
    if _INTRONS.search(description):
        listed = _read_introns(description, warn)
    else:
        listed = _read_numbers(description, MARKED_INTRONS, ignore_warning)
    ends = [part.split("-") for part in value.split(",")] if _SPANS.fullmatch(value) else []
    spans = [range(int(pair[0]), int(pair[-1]) + 1) for pair in ends]
    if listed is None or not spans or not all(spans):
        warn(
            f"the introns are unknown, for these tags are not written like "
            f"/{MARKED_INTRONS}=405,636 /{UNKNOWN}=405,600-660."
        )
        return None, ()
    return listed, merged(spans)


def _read_introns(description: str, warn: Warn) -> tuple[int, ...] | None:
    found = _INTRONS.findall(description)
    if not found and (found := _MISTYPED_INTRONS.findall(description)):
        warn("the intron tag is mistyped, and was read as if it were written {i … i}.")
    if len(found) > 1:
        raise InputError("the header has two intron tags", "Merge them into one.")
    if not found:
        if _PIECE_OF_INTRONS.search(description):
            raise InputError("the intron tag is not opened or closed properly", _EXAMPLE)
        warn_of_lost_tag(description, warn)
        return None
    text = found[0].strip()
    offsets = _numbers(text)
    if offsets is None:
        raise InputError(f"the intron tag holds '{text[:40]}'", _EXAMPLE)
    if (pair := _THOUSANDS.search(text)) and (
        pair[1][0] == "0" or (pair.start() and list(offsets) != sorted(offsets))
    ):
        warn(f"{pair[0]} was read as two offsets. If it is one, write it without the comma.")
    return () if offsets == (0,) and text == "00" else offsets


def _numbers(text: str) -> tuple[int, ...] | None:
    return tuple(map(int, _NUMBER.findall(text))) if _NUMBERS.fullmatch(text) else None


@cache
def _pattern(key: str) -> re.Pattern[str]:
    """The last group that takes part in a match holds the value."""
    if key == ORGANISM:
        value = rf"\s*=(?:\s+(?![/{{\[(]))?(?:{_QUOTED}|({_BINOMIAL}|[^\s{{]*))"
    elif key == UNKNOWN:
        value = r"=((?:[^\s{]|(?<=,) )*)"
    else:
        value = r"=(\d+(?:[,;] ?\d+)+|[^\s{]*)"
    return re.compile(f"/{key}{value}", re.IGNORECASE)


def _read_value(description: str, key: str) -> str | None:
    found = _pattern(key).search(description)
    return found and found[1]


def _read_species(description: str, warn: Warn = ignore_warning) -> str | None:
    found = _pattern(ORGANISM).search(description)
    if found is None:
        return None
    if found[3] is None:
        return (found[1] or "").replace('""', '"') or found[2] or None
    if " " not in found[3]:
        return found[3] or None
    warn(
        f"/{ORGANISM}= is followed by several words, which were read as one Latin name. Put the "
        f'species in quotes to be sure: /{ORGANISM}="Mus musculus".'
    )
    return " ".join(found[3].split())


def _read_lengths(description: str, count: int, warn: Warn) -> tuple[int, ...] | None:
    """Commas set off thousands only where that gives one length for each intron."""
    lengths = _read_numbers(description, LENGTHS, warn)
    if lengths is not None and len(lengths) > count:
        typed = re.split(r", |; ?", _read_value(description, LENGTHS) or "")
        whole = tuple(length for text in typed if (length := typed_count(text)) is not None)
        if len(whole) == len(typed) == count and all(length < 100_000 for length in whole):
            warn(f"the commas within /{LENGTHS}= were read as setting off thousands.")
            return whole
    return lengths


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


def _tag(key: str, value: str) -> str:
    return f"/{key}={value}" if value else ""


def _set(text: str, pattern: re.Pattern[str], tag: str) -> str:
    """Replace the tag, or add it at the end; an empty tag removes it."""
    found = pattern.search(text)
    if found is None:
        return f"{text} {tag}".strip()
    before, after = text[: found.start()], text[found.end() :]
    return before + tag + after if tag else (before.rstrip() + after).strip()
