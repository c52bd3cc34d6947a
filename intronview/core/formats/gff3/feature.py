"""One line of a GFF3."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from intronview.core.data.coordinates import CODON
from intronview.core.data.gene_model import Span

HEADER = "##gff-version 3"

_RESERVED_KEYS = {
    *("ID", "Name", "Alias", "Parent", "Target", "Gap", "Derives_from", "Note", "Dbxref"),
    *("Ontology_term", "Is_circular"),
}
_RESERVED_IN_VALUES = re.compile(r"[;=&,%\x00-\x1f\x7f]")
_RESERVED_IN_NAMES = re.compile(r"[^a-zA-Z0-9.:^*$@!+_?|-]")


class Feature(NamedTuple):
    sequence_name: str
    source: str
    type: str
    start: int
    """From 0, and without `stop`."""
    stop: int
    score: str
    strand: str
    phase: str
    attributes: dict[str, str]
    """As they are written: escaped, and with commas between several values."""

    @classmethod
    def read(cls, line: str) -> "Feature | None":
        """None for anything but a feature."""
        if (fields := columns(line)) is None:
            return None
        name, source, kind, first, last, score, strand, phase, text = fields
        pairs = (pair.strip().partition("=") for pair in text.split(";"))
        attributes: dict[str, str] = {}
        for key, _, value in pairs:
            if key and key != ".":
                attributes[key] = f"{attributes[key]},{value}" if key in attributes else value
        start, stop = sorted((int(first), int(last)))
        return cls(name, source, kind, start - 1, stop, score, strand, phase, attributes)

    @property
    def span(self) -> Span:
        return self.start, self.stop

    @property
    def id(self) -> str:
        return self.attributes.get("ID", "")

    @property
    def parents(self) -> list[str]:
        names = self.attributes.get("Parent", "").split(",")
        return [name.strip() for name in names if name]

    def at(self, span: Span) -> "Feature":
        return self._replace(start=span[0], stop=span[1])

    def having(self, **attributes: str | None) -> "Feature":
        """None removes an attribute."""
        merged = {**self.attributes, **attributes}
        return self._replace(attributes={k: v for k, v in merged.items() if v is not None})

    def line(self) -> str:
        text = ";".join(f"{key}={value}" for key, value in self.attributes.items()) or "."
        place = (str(self.start + 1), str(self.stop))
        return "\t".join((*self[:3], *place, self.score, self.strand, self.phase, text))


def columns(line: str) -> list[str] | None:
    """The nine of a feature's line, in GFF3 or GTF."""
    if line.startswith(("#", ">")):
        return None
    fields = line.split("\t", 8)
    if len(fields) < 8:
        fields = line.split(None, 8)
    if len(fields) < 8 or not (fields[3].strip().isdecimal() and fields[4].strip().isdecimal()):
        return None
    return [*fields, ""][:9]


def escaped(value: str) -> str:
    return _RESERVED_IN_VALUES.sub(_percent, value)


def escaped_name(sequence_name: str) -> str:
    return _RESERVED_IN_NAMES.sub(_percent, sequence_name)


def _percent(found: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in found[0].encode())


def attributes_from(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """GFF3 keeps keys with a capital first letter for its own."""
    values: dict[str, list[str]] = {}
    for key, value in pairs:
        key = key.lower() if key[:1].isupper() and key not in _RESERVED_KEYS else key
        values.setdefault(escaped(key), []).append(escaped(value))
    return {key: ",".join(dict.fromkeys(own)) for key, own in values.items()}


def phases(parts: Sequence[Span], first: int) -> list[str]:
    """For coding parts in the order of reading: the nucleotides before each one's first codon."""
    found, before = [], -first
    for start, stop in parts:
        found.append(str(-before % CODON))
        before += stop - start
    return found


def extent(spans: Iterable[Span]) -> Span:
    starts, stops = zip(*spans, strict=True)
    return min(starts), max(stops)


class Identifiers:
    """Hands out IDs that are not in use."""

    def __init__(self, taken: Iterable[str] = ()):
        self._taken = set(taken)

    def new(self, *wishes: str) -> str:
        """The first wish that is free, or else the last with a number."""
        name, number = next((w for w in wishes if w not in self._taken), wishes[-1]), 1
        while name in self._taken:
            number += 1
            name = f"{wishes[-1]}.{number}"
        self._taken.add(name)
        return name
