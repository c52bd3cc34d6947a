"""What every alignment format comes down to, and the checks that make a family of it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from intronview.core.base.errors import InputError, Warn
from intronview.core.base.phrases import listed
from intronview.core.base.unique_names import distinct
from intronview.core.data.coordinates import NO_SITE
from intronview.core.data.family import Family
from intronview.core.data.intron_placement import reaches
from intronview.core.data.row import Row, check_offsets
from intronview.core.formats.tags import (
    ORGANISM,
    SITES,
    Tags,
    read_tags,
    split_title,
    warn_of_lost_tag,
    word_after_species,
)

MAX_CELLS = 1_000_000_000

_GAP_SPELLINGS = bytes.maketrans(b".~", b"--")
LAYOUT_BYTES = b" \t\n\v\f0123456789"
_RESIDUE_BYTES = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*?-"
_CLEANING = bytes(byte if byte in _RESIDUE_BYTES else 0 for byte in _GAP_SPELLINGS)
"""Spells gaps one way, and turns what is no residue into a zero byte."""
_FEWEST_LETTERS_TO_CALL_DNA = 30


class Record(NamedTuple):
    title: str
    """The name; followed by the description, unless that is given apart."""
    sequence: bytes
    """As written: it may hold spaces, digits and line ends."""
    line: int = 0
    """Where the record starts, from 1; 0 if the reader cannot tell."""
    description: str | None = None

    def like(self, first: bytes, mark: bytes) -> "Record":
        """With the letter of the first row wherever this mark stands."""
        pairs = zip(first, self.sequence, strict=True)
        return self._replace(
            sequence=bytes(above if own == mark[0] else own for above, own in pairs)
        )


def build_family(name: str, records: Sequence[Record], warn: Warn) -> Family:
    if not records:
        raise InputError("there are no sequences in it", "Give a protein alignment.")
    rows: list[Row] = []
    places, widths, stated_sites = [], [], []
    remarks: list[str] = []
    remarked: dict[str, list[int]] = {}
    for record, (row_name, description) in zip(records, _names(records, warn), strict=True):
        place = f"line {record.line}, row {row_name}" if record.line else f"row {row_name}"
        try:
            text = _clean(record.sequence)
            tags = read_tags(description, remarks.append)
            if tags.introns is None:
                warn_of_lost_tag(row_name, remarks.append)
            residues = _without_stop(text.rstrip(b"-"))
            if not residues:  # As trimming leaves it. It would bar every column from the blocks.
                remarks.append("left out of the analysis, having no residues.")
                tags = Tags(tags.species)
            row = Row(
                row_name,
                residues,
                tags.introns,
                species=tags.species,
                description=description,
                intron_lengths=tags.lengths,
                annotated_introns=tags.annotated,
                unknown_offsets=tags.unknown,
                excluded=not residues,
            )
            check_offsets(row)
        except InputError as error:  # As `located` does, which would add a tenth to the reading.
            error.place = place
            raise
        while remarks:
            remarked.setdefault(remarks.pop(0), []).append(len(rows))
        rows.append(row)
        places.append(place)
        widths.append((len(text), len(text) - text.endswith(b"*")))
        stated_sites.append(tags.sites)
    _refuse_non_protein(rows)
    for remark, indices in remarked.items():
        several = f"rows {listed([rows[index].name for index in indices])}"
        warn(f"{several if len(indices) > 1 else places[indices[0]]}: {remark}")
    _warn_of_merged_species(rows, warn)
    filled = [index for index, row in enumerate(rows) if row.text]
    width = _common_width(
        [rows[i] for i in filled], [widths[i] for i in filled], [places[i] for i in filled]
    )
    if width is None:
        return Family(name, tuple(rows), max(len(row.text) for row in rows), aligned=False)
    check_size(len(rows), width)
    for index, sites in enumerate(stated_sites):
        if sites is not None:
            rows[index] = _with_stated_sites(rows[index], sites, places[index], warn)
    return Family(name, tuple(rows), width)


def check_size(rows: int, width: int) -> None:
    if rows * width > MAX_CELLS:
        raise InputError(
            f"{rows:,} rows × {width:,} columns is more than {MAX_CELLS:,} cells",
            "Split the alignment, or leave out some rows.",
        )


def _names(records: Sequence[Record], warn: Warn) -> list[tuple[str, str]]:
    """A distinct name for each record, and its description."""
    titles = [
        split_title(r.title) if r.description is None else (r.title, r.description) for r in records
    ]
    counts = Counter(name for name, _ in titles)
    if len(counts) == len(titles) and "" not in counts:
        return titles
    # "Homo sapiens" and "Homo erectus" differ in the words before their tags.
    for index, (name, _) in enumerate(titles):
        if counts[name] > 1 and records[index].description is None:
            title = records[index].title.strip()
            longer = re.split(r"\s/[\w-]+=|\{i[\s\d]", title, maxsplit=1)[0].rstrip()
            titles[index] = (longer, title[len(longer) :].strip())
    names = distinct(name or "unnamed" for name, _ in titles)
    if renamed := [new for new, (old, _) in zip(names, titles, strict=True) if new != old]:
        warn(f"rows with a duplicate or missing name were renamed: {listed(renamed)}.")
    return [(name, description) for name, (_, description) in zip(names, titles, strict=True)]


def _warn_of_merged_species(rows: Sequence[Row], warn: Warn) -> None:
    counts = Counter(row.species for row in rows)
    next_words: dict[str, set[str]] = {}
    for row in rows:
        if row.species and counts[row.species] > 1:
            next_words.setdefault(row.species, set()).add(word_after_species(row.description))
    for species, words in next_words.items():
        if len(words - {""}) > 1:
            warn(
                f"rows with /{ORGANISM}={species} are one species, though different words follow "
                f"({listed(sorted(words - {''}), 3)}). Put a longer name in quotes."
            )


def _clean(sequence: bytes) -> bytes:
    text = sequence.translate(_CLEANING, LAYOUT_BYTES)
    if 0 in text:
        position = text.index(0)
        odd = sequence.translate(None, LAYOUT_BYTES)[position:].decode(errors="replace")[0]
        raise InputError(
            f"{odd!r} at column {position + 1} is neither a residue nor a gap",
            "Write residues as letters and gaps as '-'.",
        )
    return text


def _without_stop(text: bytes) -> bytes:
    """A final `*` marks the stop codon, which is no residue."""
    return text[:-1].rstrip(b"-") if text.endswith(b"*") else text


def _refuse_non_protein(rows: Sequence[Row]) -> None:
    if not any(row.text for row in rows):
        raise InputError("the rows have no residues", "Put each sequence under its name.")
    sample = b"".join([row.text[:2000] for row in rows[:50]]).upper().translate(None, b"-?X")
    others = sample.translate(None, b"ACGTUN")
    if len(sample) >= _FEWEST_LETTERS_TO_CALL_DNA and len(others) <= 0.03 * len(sample):
        raise InputError(
            "the sequences are DNA or RNA, not protein",
            "Translate them, and align the proteins.",
            place=f"row {rows[0].name}",
        )


def _common_width(
    rows: Sequence[Row], spans: list[tuple[int, int]], places: list[str]
) -> int | None:
    """From each row's width with a final stop and without. None for proteins not yet aligned."""
    widths = [width for _, width in spans]
    if len(set(widths)) == 1 or (len({whole for whole, _ in spans}) == 1):
        return max(widths)
    if all(row.residue_count == width for row, width in zip(rows, widths, strict=True)):
        return None
    usual = Counter(widths).most_common(1)[0][0]
    odd = next(index for index, width in enumerate(widths) if width != usual)
    raise InputError(
        f"the row has {widths[odd]:,} columns, but {rows[widths.index(usual)].name} has {usual:,}",
        "Check that the file is complete, or remove all gaps and align it again.",
        place=places[odd],
    )


def _with_stated_sites(row: Row, stated: tuple[int, ...], place: str, warn: Warn) -> Row:
    spans = reaches(row)
    placed = [span for span in spans if span[0] != NO_SITE]
    if len(placed) != len(stated) or not all(
        first <= site <= last and (site - first) % 3 == 0
        for (first, last), site in zip(placed, stated, strict=True)
    ):
        warn(f"{place}: /{SITES}= no longer fits the row, and is ignored.")
        return row
    sites = iter(stated)
    return replace(row, sites=tuple(NO_SITE if f == NO_SITE else next(sites) for f, _ in spans))
