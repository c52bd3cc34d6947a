"""One protein of an alignment, with its introns. `coordinates` explains the ways of counting."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, cast

import numpy as np

from intronview.core.base import checks
from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError
from intronview.core.data.alphabet import GAP_BYTE
from intronview.core.data.coordinates import NO_SITE as NO_SITE
from intronview.core.data.coordinates import column_of, nucleotides, offset_in, phase_of
from intronview.core.data.gene import Gene
from intronview.core.data.intron import ANNOTATED, CORRECTED, Intron

INTRON_VIEWS = ("introns", "sites", "intron_lengths")
"""The fields of a row that only repeat one part of each of its intron records."""

_new_intron = cast(Callable[[tuple[Any, ...]], Intron], partial(tuple.__new__, Intron))
"""From all its fields. It takes half as long as the constructor, for each intron that is read."""

_PRINTABLE = bytes(range(ord("!"), ord("~") + 1))
_LONG_TEXT = 1000
"""From here on numpy is the quicker, though it costs more to call."""


@dataclass(frozen=True, slots=True)
class Row:
    """One protein, with its gaps and its introns.

    Args:
        name: Its name, without spaces.
        text: Residues, and `-` for gaps. A family drops the gaps at the end.
        introns: Rising offsets: the coding nucleotides before each intron. None means that the
            introns are unknown, and `()` that there are none.
        sites: One for each intron, 3 × column + phase. A family fills them in.
        species: If None, the row stands for a species of its own name.
        description: The FASTA header after the name.
        intron_lengths: In nucleotides, one for each intron; 0 where one is not known.
        annotated_introns: The offsets as they were given, once they have been corrected.
        excluded: Whether it is left out of scores, blocks and sites.
        gene: Its gene model and the place of its genome, once an annotation is attached.
        unknown_offsets: Ranges of offsets within which the user doubts the gene model. The row
            counts as unknown there, whether it has an intron or not.

    `intron_records` has all that is known of each intron, as `Intron` records.

    >>> row = Row("pyul", "MK-WV", introns=[4], intron_lengths=[85])
    >>> row.residues, row.intron_records[0].length
    (b'MKWV', 85)
    """

    name: str
    text: bytes
    introns: tuple[int, ...] | None = None
    sites: tuple[int, ...] = ()
    species: str | None = None
    description: str = ""
    intron_lengths: tuple[int, ...] | None = None
    annotated_introns: tuple[int, ...] | None = None
    excluded: bool = False
    gene: Gene | None = field(default=None, repr=False)
    unknown_offsets: tuple[range, ...] = field(default=(), repr=False)
    _records: tuple[Intron, ...] = field(default=(), repr=False, kw_only=True)
    """`replace` passes them on, so an intron whose offset stays keeps all else too."""

    def __post_init__(self) -> None:
        try:
            self._check_arguments()
            if not self._is_bare():
                self._adopt(self._records_from_arguments())
        except InputError as error:
            error.place = f"row {self.name}"
            raise

    @property
    def intron_records(self) -> tuple[Intron, ...]:
        """Empty both for no introns and for unknown ones; `introns` tells which."""
        return self._records

    @property
    def residues(self) -> bytes:
        return self.text.replace(b"-", b"")

    @property
    def residue_count(self) -> int:
        return len(self.text) - (self.text.count(b"-") if GAP_BYTE in self.text else 0)

    @property
    def taxon(self) -> str:
        """A row without a species stands for one of its own name."""
        return self.species or self.name

    def residue_columns(self) -> Array:
        """The column of each residue."""
        filled: Array = np.frombuffer(self.text, np.uint8) != GAP_BYTE
        return np.ascontiguousarray(filled.nonzero()[0])

    def has_residue(self, column: int) -> bool:
        return 0 <= column < len(self.text) and self.text[column] != GAP_BYTE

    def residues_before(self, column: int) -> int:
        """How many residues lie left of the column: the index of its own, if it has one."""
        return min(column, len(self.text)) - self.text.count(b"-", 0, column)

    def placed_introns(self) -> list[tuple[int, int]]:
        """(offset, site) of each intron that has a site."""
        return [
            (intron.offset, intron.site)
            for intron in self._records
            if intron.site is not None and intron.site != NO_SITE
        ]

    def intron(self, offset: int) -> Intron:
        for intron in self._records:
            if intron.offset == offset:
                return intron
        known = ", ".join(map(str, self.introns or ())) or "none"
        raise InputError(f"{self.name} has no intron at offset {offset}", f"It has: {known}.")

    def site_of(self, offset: int | None) -> int | None:
        """None unless the row has an intron at this offset, and that has a site."""
        return next((site for own, site in self.placed_introns() if own == offset), None)

    def offset_at(self, site: int) -> int:
        """The offset that an intron at this site has, or would have."""
        return offset_in(self.residues_before(column_of(site)), phase_of(site))

    def intron_length(self, offset: int) -> int | None:
        return self.intron(offset).length if self.intron_lengths else None

    def is_corrected(self, offset: int) -> bool:
        """Whether the user put this intron here."""
        return any(own.offset == offset and own.origin == CORRECTED for own in self._records)

    def is_unknown_at(self, offset: int) -> bool:
        """Whether the row says nothing about an intron at this offset."""
        return self.introns is None or any(offset in span for span in self.unknown_offsets)

    def with_introns(self, introns: Iterable[Intron] | None, **changes: Any) -> "Row":
        """With these records, in any order, or with None for unknown; and other fields changed."""
        row = checks.unchecked_copy(self, **changes)
        records = None if introns is None else checks.instances(introns, Intron, "the introns")
        row._adopt(records and tuple(sorted(records, key=lambda intron: intron.offset)))
        return row

    def moved(self, text: bytes, sites: tuple[int, ...]) -> "Row":
        """The same protein with other gaps. With `()` for the sites, they are still to be found."""
        text = text.rstrip(b"-")
        if sites == self.sites:
            return self if text == self.text else checks.unchecked_copy(self, text=text)
        places: Sequence[int | None] = sites or [None] * len(self._records)
        records = [
            intron if intron.site == site else _new_intron((intron[0], site, *intron[2:]))
            for intron, site in zip(self._records, places, strict=True)
        ]
        return checks.unchecked_copy(self, text=text, sites=sites, _records=tuple(records))

    def _is_bare(self) -> bool:
        """Whether there is nothing about introns to check, as in half of all rows."""
        if self.introns is not None and (type(self.introns) is not tuple or self.introns):
            return False
        unset = self.intron_lengths is self.annotated_introns is None
        return unset and type(self.sites) is tuple and not (self.sites or self._records)

    def _check_arguments(self) -> None:
        if not (type(self.name) is type(self.description) is type(self.species or "") is str):
            checks.instance(self.name, str, "the name")
            checks.instance(self.description, str, "the description")
            checks.optional(self.species, str, "the species")
        if self.gene is not None:
            checks.instance(self.gene, Gene, "the gene")
        if self.unknown_offsets != ():
            spans = checks.instances(self.unknown_offsets, range, "the unknown offsets")
            object.__setattr__(self, "unknown_offsets", spans)
        if type(self.text) is not bytes:
            is_binary = hasattr(self.text, "__bytes__") or isinstance(self.text, bytearray)
            text = self.text if is_binary else checks.instance(self.text, str, "the text").encode()
            object.__setattr__(self, "text", bytes(text))
        if not _is_printable(self.text):
            raise InputError("the text holds spaces or odd characters", "Give letters and '-'.")

    def _records_from_arguments(self) -> tuple[Intron, ...] | None:
        if self.annotated_introns is not None:
            annotated = checks.whole_numbers(self.annotated_introns, "the annotated introns")
            object.__setattr__(self, "annotated_introns", annotated)
        if self.introns is None:
            return None
        offsets = checks.whole_numbers(self.introns, "the introns")
        unset = self.intron_lengths is self.annotated_introns is None and not self._records
        if unset and type(self.sites) is tuple and not self.sites:  # As a reader gives them.
            rest = Intron(0)[1:]
            return tuple([_new_intron((offset, *rest)) for offset in offsets])
        sites: Sequence[int | None] = checks.whole_numbers(self.sites, "the sites")
        if len(sites) != len(offsets):
            sites = [None] * len(offsets)
        earlier = {intron.offset: intron for intron in self._records}
        records = []
        for offset, site, length in zip(offsets, sites, self._lengths(offsets), strict=True):
            old = earlier.get(offset)
            origin = old.origin if old else ANNOTATED
            if self.annotated_introns is None or offset in self.annotated_introns:
                origin = ANNOTATED if origin == CORRECTED else origin
            elif origin == ANNOTATED:
                origin = CORRECTED
            records.append(Intron(offset, site, length or None, origin, *(old[4:] if old else ())))
        return tuple(records)

    def _lengths(self, offsets: tuple[int, ...]) -> Sequence[int]:
        if self.intron_lengths is None:
            return [0] * len(offsets)
        given = checks.whole_numbers(self.intron_lengths, "the intron lengths")
        if len(given) == len(offsets) and min(given, default=0) >= 0:
            return given
        earlier = {intron.offset: intron.length or 0 for intron in self._records}
        if given and given != tuple(earlier.values()):
            raise InputError(
                "the intron lengths do not fit the introns",
                "Give one for each intron, with 0 where it is not known.",
            )
        return [earlier.get(offset, 0) if given else 0 for offset in offsets]

    def _adopt(self, records: tuple[Intron, ...] | None) -> None:
        """The one place where the views are made, so that they cannot disagree."""
        offsets, sites, lengths = list(zip(*records, strict=True))[:3] if records else ((), (), ())
        if offsets and (offsets[0] < 0 or list(offsets) != sorted(set(offsets))):
            raise InputError(
                "intron offsets must be distinct, rising and not negative",
                "Sort them.",
                place=f"row {self.name}",
            )
        if records and None in sites and set(sites) != {None}:
            sites = tuple(NO_SITE if site is None else site for site in sites)
            records = tuple(r._replace(site=s) for r, s in zip(records, sites, strict=True))
        assign = object.__setattr__
        assign(self, "_records", records or ())
        assign(self, "introns", None if records is None else offsets)
        assign(self, "sites", () if None in sites else sites)
        assign(self, "intron_lengths", tuple([n or 0 for n in lengths]) if any(lengths) else None)


def _is_printable(text: bytes) -> bool:
    if len(text) < _LONG_TEXT:
        return not text.translate(None, _PRINTABLE)
    codes = np.frombuffer(text, np.uint8)
    return bool(codes[codes.argmin()] >= _PRINTABLE[0] and codes[codes.argmax()] <= _PRINTABLE[-1])


def check_offsets(row: Row) -> None:
    """Refuse offsets that cannot belong to the row's protein."""
    if row.introns and row.introns[-1] > (length := nucleotides(row.residue_count)):
        raise InputError(
            f"the intron at offset {row.introns[-1]} lies past the end of the protein "
            f"({row.residue_count} residues, {length} coding nucleotides)",
            "Count offsets in coding nucleotides, and check that the tag belongs to this isoform.",
            place=f"row {row.name}",
        )
