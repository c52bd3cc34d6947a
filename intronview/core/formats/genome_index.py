"""Finding where each sequence of a genome lies in its file, or in a copy of its DNA."""

import codecs
import re
import string
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import IO, NamedTuple

from intronview.core.base.compression import Unpacked, open_unpacked
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress
from intronview.core.base.read_text import wide_encoding

_CHUNK = 1 << 22
_LONGEST_HEADER = 1 << 16
_LETTERS = string.ascii_letters.encode() + b"-*."
_NOT_SEQUENCE = bytes(set(range(256)) - set(_LETTERS))
_LANDMARK = re.compile(rb"\n((?:[>;#]|ORIGIN|//|(?:LOCUS|ACCESSION|VERSION|ID|AC|SV|SQ)  ).*)")
_ONLY_IN_PROTEINS = b"EFILPQefilpq"


class Record(NamedTuple):
    """As in a .fai file."""

    length: int
    offset: int
    line_bases: int
    line_bytes: int

    def byte_of(self, position: int) -> int:
        lines, rest = divmod(position, self.line_bases)
        return self.offset + lines * self.line_bytes + rest


def read_fai(path: Path) -> dict[str, Record]:
    """Nothing unless samtools' index is there, and every sequence begins and ends where it says."""
    index = path.with_name(f"{path.name}.fai")
    try:
        if index.stat().st_mtime < path.stat().st_mtime:
            return {}
        lines = (line.split("\t") for line in index.read_text("utf-8").splitlines())
        records = {name: Record(*map(int, numbers)) for name, *numbers in lines}
        with path.open("rb", 0) as file:
            end = 0
            for name, record in records.items():
                if not 0 < record.offset - end < _LONGEST_HEADER:
                    return {}
                file.seek(end)
                header = file.read(record.offset - end).strip()
                if header[:1] != b">" or b"\n" in header or _name(header) != name:
                    return {}
                end = record.byte_of(record.length - 1) + 1
            file.seek(end - 1)
            return records if len(file.read(_LONGEST_HEADER).strip()) == 1 else {}
    except (OSError, ValueError, TypeError, ZeroDivisionError):
        return {}


def index_in_place(path: Path, progress: Progress) -> dict[str, Record]:
    """Nothing unless this is plain FASTA, and each sequence's lines are of one length."""
    with open_unpacked(path) as file:
        if file.is_packed or file.stream.peek(1)[:1] != b">":
            return {}
        records: dict[str, Record] = {}
        for start, stop in pairwise([*_header_offsets(file, progress), file.size]):
            file.stream.seek(start)
            header = file.stream.readline(_LONGEST_HEADER)
            record = _regular_record(file.stream, stop)
            if record is None or _name(header) in records or b"\r" in header.rstrip():
                return {}
            records[_name(header)] = record
        return records


def _header_offsets(file: Unpacked, progress: Progress) -> list[int]:
    offsets, done = [], 0
    while chunk := file.stream.read(_CHUNK):
        progress(done, file.size)
        at = chunk.find(b">")
        while at >= 0:
            offsets.append(done + at)
            at = chunk.find(b"\n", at)
            at = chunk.find(b">", at) if at >= 0 else at
        done += len(chunk)
    return offsets


def _regular_record(stream: IO[bytes], stop: int) -> Record | None:
    offset = stream.tell()
    line = stream.readline(_CHUNK)
    bases = len(line.rstrip(b"\r\n"))
    if offset >= stop or not bases or _is_protein(line):
        return None
    is_one_line = not line.endswith(b"\n")
    stream.seek(offset)
    length, has_ended = 0, False
    while chunk := stream.read(min(_CHUNK // len(line) * len(line), stop - stream.tell())):
        body = chunk.rstrip()
        breaks = b"" if is_one_line else body[bases :: len(line)]
        others = body.translate(None, _LETTERS)
        expected = line[bases:] * len(breaks)
        if (has_ended and body) or others != expected or breaks != line[bases:][:1] * len(breaks):
            return None
        length += len(body) - len(others)
        has_ended = len(body) != len(chunk) - len(line) + bases or not chunk.endswith(line[bases:])
    return Record(length, offset, *((length, length) if is_one_line else (bases, len(line))))


def copy_dna(path: Path, copy: Path, progress: Progress) -> dict[str, Record]:
    """Write the sequences one after the other, without names or line ends."""
    with tempfile.TemporaryDirectory(dir=copy.parent) as folder:
        partial = Path(folder) / copy.name
        starts: dict[str, int] = {}
        aliases: dict[str, str] = {}
        with partial.open("wb", 0) as target:
            for names, bases in _pieces(path, progress):
                if names:
                    _check_record(path, names[-1], bases, starts)
                    starts[names[-1]] = target.tell()
                    aliases |= dict.fromkeys(names, names[-1])
                _write(target, bases, copy)
            spans = pairwise([*starts.values(), target.tell()])
        if not starts:
            remedy = "Give the genome as FASTA, or a GenBank, EMBL or GFF3 file with its DNA."
            raise InputError("there is no DNA in it", remedy, source=str(path))
        partial.replace(copy)
    records = {
        name: Record(stop - start, start, stop - start, stop - start)
        for name, (start, stop) in zip(starts, spans, strict=True)
    }
    return {alias: records[name] for alias, name in aliases.items()} | records


def _write(target: IO[bytes], bases: bytes, copy: Path) -> None:
    try:
        while bases:
            bases = bases[target.write(bases) :]
    except OSError as error:
        problem = f"the genome cannot be unpacked here ({error.strerror})"
        remedy = "Make room, or set INTRONVIEW_CACHE to another folder."
        raise InputError(problem, remedy, source=str(copy.parent)) from None


def _check_record(path: Path, name: str, bases: bytes, earlier: dict[str, int]) -> None:
    if name in earlier:
        problem = f"two sequences are called {name}"
        raise InputError(problem, "Give each a name of its own.", source=str(path))
    if _is_protein(bases):
        raise InputError(f"{name} is a protein", "Give the genome's DNA.", source=str(path))


def _is_protein(letters: bytes) -> bool:
    head = letters[:1000]
    return len(head.translate(None, _ONLY_IN_PROTEINS)) < 0.9 * len(head)


def _name(header: bytes) -> str:
    return b"".join(header[1:].split()[:1]).decode(errors="replace")


def _pieces(path: Path, progress: Progress) -> Iterator[tuple[list[str], bytes]]:
    """Runs of bases. The first of each sequence comes with its names, the most exact one last."""
    names: list[str] = []
    in_dna = False
    for chunk in _chunks(path, progress):
        for number, text in enumerate(_LANDMARK.split(chunk)):
            if number % 2 == 0:
                if in_dna and (bases := text.translate(None, _NOT_SEQUENCE)):
                    yield names, bases
                    names = []
            elif text.startswith(b">"):
                names, in_dna = [_name(text)], True
            elif text.startswith((b"ORIGIN", b"SQ")):
                in_dna = bool(names)
            elif text.startswith(b"//"):
                names, in_dna = [], False
            elif not text.startswith((b";", b"#")):
                in_dna = False
                names = sorted([*names, *_flat_file_names(text)], key=lambda name: "." in name)


def _flat_file_names(line: bytes) -> list[str]:
    """From a line that names a GenBank or EMBL record, or gives its accession or version."""
    names = [word.rstrip(b";") for word in line.split()[1:2]]
    if version := re.search(rb"; SV (\d+);", line):
        names.append(names[0] + b"." + version[1])
    return [name.decode(errors="replace") for name in names]


def _chunks(path: Path, progress: Progress) -> Iterator[bytes]:
    """The text. A line that may be a landmark is whole in a chunk, with the line end before it."""
    with open_unpacked(path) as file:
        encoding = wide_encoding(file.stream.peek(400)[:400])
        decoder = codecs.getincrementaldecoder(encoding or "utf-8")("replace")
        rest, is_first = b"\n", True
        while chunk := file.stream.read(_CHUNK):
            progress(file.position(), file.size)
            chunk = decoder.decode(chunk).encode() if encoding else chunk
            chunk = rest + chunk.removeprefix(codecs.BOM_UTF8 * is_first).replace(b"\r", b"\n")
            cut = chunk.rfind(b"\n", -_LONGEST_HEADER)
            chunk, rest, is_first = (
                *((chunk, b"") if cut < 0 else (chunk[:cut], chunk[cut:])),
                False,
            )
            yield chunk
        yield rest
