"""FASTA, with intron tags in its headers: our native format. Also A2M and A3M."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from intronview.core.base.errors import Warn
from intronview.core.base.phrases import listed
from intronview.core.data.family import Family
from intronview.core.data.intron_placement import voted_sites
from intronview.core.data.row import Row
from intronview.core.formats.interleaved import first_lines
from intronview.core.formats.records import LAYOUT_BYTES, Record, check_size
from intronview.core.formats.tags import read_tags, split_title, write_description

_FIRST_HEADER = re.compile(rb"^[ \t]*>", re.MULTILINE)
_COMMENT = re.compile(rb"^[;#].*", re.MULTILINE)
_PREDICTION = re.compile(r"(ss_(pred|conf|dssp)|sa_dssp)\b")
_INSERT = re.compile(rb"[a-z]+")
_NOT_A_COLUMN = b"abcdefghijklmnopqrstuvwxyz." + LAYOUT_BYTES
_TRANSLATORS_MARKS = bytes.maketrans(b".-", b"*X")
_LINE_WIDTH = 60


def sniff(data: bytes) -> bool:
    header = _FIRST_HEADER.search(data, 0, 1 << 16)
    return header is not None and len(first_lines(_COMMENT.sub(b"", data[: header.start()]), 4)) < 4


def read(data: bytes, warn: Warn) -> list[Record]:
    records = [
        record._replace(sequence=_COMMENT.sub(b"", record.sequence))
        if b";" in record.sequence or b"#" in record.sequence
        else record
        for record in split_records(data, warn)
    ]
    proteins = [record for record in records if not _PREDICTION.match(record.title)]
    if len(proteins) < len(records):
        warn("the rows of secondary structure are left out.")
    return _with_inserts_aligned(_with_translators_marks_read(proteins, warn))


def split_records(data: bytes, warn: Warn) -> list[Record]:
    """Each sequence is all that follows its title, from the line end on."""
    start = _FIRST_HEADER.search(data)
    if start is None:
        return []
    if _COMMENT.sub(b"", data[: start.start()]).strip():
        warn("the text before the first '>' is ignored.")
    records = []
    line = 1 + data.count(b"\n", 0, start.start())
    position = start.end()
    while position:
        title_end = data.find(b"\n", position)
        title_end = len(data) if title_end < 0 else title_end
        following = data.find(b">", title_end)
        sequence = data[title_end : len(data) if following < 0 else following]
        records.append(Record(data[position:title_end].decode(), sequence, line))
        line += sequence.count(b"\n")
        position = following + 1
    return records


def write(family: Family) -> bytes:
    """All rows of the family, the excluded ones too."""
    lines = []
    names = written_names(family.rows)
    for row, name, voted in zip(family.rows, names, voted_sites(family.rows), strict=True):
        lines.append(f">{name} {write_description(row, voted)}".rstrip().encode())
        text = row.text.ljust(family.width, b"-") if family.aligned else row.residues
        lines += [text[start : start + _LINE_WIDTH] for start in range(0, len(text), _LINE_WIDTH)]
    return b"\n".join(lines) + b"\n"


def written_names(rows: Sequence[Row]) -> list[str]:
    """A name ends at its first space, unless that would make it another row's too."""
    first_words = Counter(row.name.split()[0] for row in rows)
    return [
        row.name if first_words[row.name.split()[0]] > 1 else "_".join(row.name.split())
        for row in rows
    ]


def _with_translators_marks_read(records: list[Record], warn: Warn) -> list[Record]:
    """Outside an alignment, `.` is a stop codon, and a leading `-` an untranslated first codon."""
    texts = []
    for record in records:
        texts.append(record.sequence.translate(None, LAYOUT_BYTES))
        if texts[-1].find(b"-", 1) > 0 or b"~" in texts[-1]:
            return records
    if not any(b"." in text or text.startswith(b"-") for text in texts) or _seem_aligned(texts):
        return records
    if len(records) == 1 and read_tags(records[0].title).introns:
        return records  # A row cut out of an alignment: its offsets do not count gaps.
    names = [split_title(record.title)[0] for record in records]
    if stopped := [name for name, text in zip(names, texts, strict=True) if b"." in text[:-1]]:
        warn(f"the proteins are not aligned, so '.' was read as a stop codon in {listed(stopped)}.")
    if headless := [name for name, text in zip(names, texts, strict=True) if text[:1] == b"-"]:
        warn(f"the proteins are not aligned, so a leading '-' was read as X in {listed(headless)}.")
    return [
        record._replace(sequence=text.translate(_TRANSLATORS_MARKS))
        for record, text in zip(records, texts, strict=True)
    ]


def _seem_aligned(texts: list[bytes]) -> bool:
    """Whether dots and dashes behave as gaps do: they come in runs, or even out the lengths."""
    dots = sum(text.count(b".") for text in texts)
    if 4 * sum(text.count(b"..") for text in texts) > dots:
        return True
    if all(text.endswith(b".") for text in texts):
        return False
    texts = [text.removesuffix(b"*") for text in texts]
    width, rows = Counter(map(len, texts)).most_common(1)[0]
    residues = {len(text.translate(None, b".-")) for text in texts if len(text) == width}
    if rows == len(texts) > 1 or (2 * rows > len(texts) and len(residues) > 1):
        return True
    columns = {len(text.translate(None, _NOT_A_COLUMN)) for text in texts}
    has_inserts = any(text != text.upper() for text in texts)  # As in A3M.
    return len(texts) > 1 and has_inserts and len(columns) == 1 and columns != {0}


def _with_inserts_aligned(records: list[Record]) -> list[Record]:
    """In A3M, lower-case residues lie between the columns, and other rows have no gap for them."""
    if len({len(r.sequence) for r in records}) < 2 or all(r.sequence.isupper() for r in records):
        return records
    columns = [record.sequence.translate(None, _NOT_A_COLUMN) for record in records]
    texts = [record.sequence.translate(None, LAYOUT_BYTES) for record in records]
    if (
        len(set(map(len, columns))) > 1
        or len(set(map(len, texts))) == 1
        or not columns[0].isupper()
    ):
        return records
    inserts: list[dict[int, bytes]] = []
    longest: dict[int, int] = {}
    for text in texts:
        inserts.append({})
        inserted = 0
        for run in _INSERT.finditer(text.replace(b".", b"")):
            boundary = run.start() - inserted
            inserts[-1][boundary], inserted = run[0], inserted + len(run[0])
            longest[boundary] = max(longest.get(boundary, 0), len(run[0]))
    check_size(len(records), len(columns[0]) + sum(longest.values()))
    edges = [0, *sorted(longest), len(columns[0])]
    aligned = []
    for record, text, own in zip(records, columns, inserts, strict=True):
        parts = [text[: edges[1]]]
        for start, stop in pairwise(edges[1:]):
            parts += [own.get(start, b"").ljust(longest[start], b"-"), text[start:stop]]
        aligned.append(record._replace(sequence=b"".join(parts)))
    return aligned
