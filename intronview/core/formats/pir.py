"""PIR: like FASTA, with a type before each name and a line of description after it."""

import re

from intronview.core.base.errors import Warn
from intronview.core.formats import fasta
from intronview.core.formats.interleaved import first_lines
from intronview.core.formats.records import Record

_HEADER = re.compile(r">(P1|F1|D1|DL|DC|RL|RC|N1|N3|XX);", re.IGNORECASE)
_DOUBLE_SPACED = re.compile(rb"\n\n[^\n]+\n\n[^\n*]")


def sniff(data: bytes) -> bool:
    return any(map(_HEADER.match, first_lines(data)))


def read(data: bytes, warn: Warn) -> list[Record]:
    records = []
    for record in fasta.split_records(data, warn):
        text = record.sequence
        if _DOUBLE_SPACED.match(text):
            text = text.replace(b"\n\n", b"\n")
        description, _, sequence = text[1:].partition(b"\n")
        residues, stop, _ = sequence.rpartition(b"*")
        name = record.title.partition(";")[2].strip()
        records.append(
            Record(name, residues if stop else sequence, record.line, description.decode().strip())
        )
    return records
