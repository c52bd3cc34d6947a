"""Reading any piece of a genome without reading the rest.

A FASTA file with lines of one length is read in place. The DNA of any other file (packed, ragged,
GenBank, EMBL, or after a GFF3's ##FASTA) is copied once to the cache folder. Nothing is ever
written beside the user's file.
"""

import hashlib
import json
import os
import string
import tempfile
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from intronview.core.base.app_paths import cache_folder
from intronview.core.base.compression import reading
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.name_matching import NameIndex
from intronview.core.formats.genome_index import Record, copy_dna, index_in_place, read_fai

UNUSED_DAYS = 30
"""After these, an index and its copy of the DNA are deleted."""

_PLAIN = bytes(
    ord({"A": "A", "C": "C", "G": "G", "T": "T", "U": "T"}.get(chr(byte).upper(), "N"))
    for byte in range(256)
)
_SPACE = string.whitespace.encode()


class GenomeChangedError(InputError):
    """The genome is no longer where it was, or no longer holds a gene's DNA."""


@dataclass(frozen=True, eq=False)
class IndexedGenome:
    """Any thread may read from it."""

    path: Path
    records: Mapping[str, Record]
    holder: Path
    """The file that the records point into: the genome, or our copy of its DNA."""
    stamp: tuple[int, int] | None

    def find(self, name: str) -> str | None:
        """The genome's own name for a sequence, such as lcl|c1 for c1."""
        if name in self.records:
            return name
        found = self._names.matches(name) or self._names.holding(name)
        return found[0].name if len(found) == 1 else None

    def length(self, name: str) -> int:
        return self.records[name].length

    def fetch(self, name: str, start: int, stop: int) -> bytes:
        """The forward strand, from 0, in A, C, G, T and N; cut short at the sequence's ends."""
        record = self.records[name]
        start, stop = max(start, 0), min(stop, record.length)
        if start >= stop:
            return b""
        if _stamp(self.path) != self.stamp:
            raise _changed(self.path, "the genome has been moved or changed since it was opened")
        first = record.byte_of(start)
        with reading(self.holder), self.holder.open("rb", 0) as file:
            file.seek(first)
            bases = file.read(record.byte_of(stop - 1) + 1 - first).translate(_PLAIN, _SPACE)
        if len(bases) != stop - start:
            raise _changed(self.path, f"the index of {name} does not fit the file")
        return bases

    @cached_property
    def _names(self) -> NameIndex:
        return NameIndex(self.records)


_opened: dict[Path, IndexedGenome] = {}
_OPENING = threading.Lock()


def open_genome(path: str | Path, progress: Progress = no_progress) -> IndexedGenome:
    """The first call for a file reads it through, unless it has a valid .fai; later ones do not."""
    path = Path(path).absolute()
    stamp = _stamp(path)
    if stamp is None:
        raise _changed(path, "the genome is not there")
    with _OPENING:
        genome = _opened.get(path)
        if genome is None or genome.stamp != stamp or not genome.holder.exists():
            genome = _opened[path] = _open(path, stamp, progress)
        return genome


def _changed(path: Path, problem: str) -> GenomeChangedError:
    remedy = "Give the genome that the annotation was made on."
    return GenomeChangedError(problem, remedy, source=str(path))


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def _open(path: Path, stamp: tuple[int, int], progress: Progress) -> IndexedGenome:
    if not path.is_file():
        problem = "a genome must be a file that can be read more than once"
        raise InputError(problem, "Give a file, not a folder or a pipe.", source=str(path))
    if records := read_fai(path):
        return IndexedGenome(path, records, path, stamp)
    key = hashlib.sha256(os.fsencode(path)).hexdigest()[:24]
    index = _folder() / f"{key}-{stamp[0]}-{stamp[1]}.json"
    copy = index.with_suffix(".dna")
    with suppress(OSError, ValueError, KeyError, TypeError):
        saved = json.loads(index.read_text())
        if not saved["copied"] or copy.stat().st_size == saved["copied"]:
            for used in (index, copy)[: 1 + bool(saved["copied"])]:
                used.touch()
            records = {name: Record(*values) for name, values in saved["records"].items()}
            return IndexedGenome(path, records, copy if saved["copied"] else path, stamp)
    _forget_old(index)
    records = index_in_place(path, progress)
    copied = 0
    if not records:
        records = copy_dna(path, copy, progress)
        copied = copy.stat().st_size
    with suppress(OSError):  # The next run will index it again.
        index.write_text(json.dumps({"copied": copied, "records": records}))
    return IndexedGenome(path, records, copy if copied else path, stamp)


def _folder() -> Path:
    folder = cache_folder() / "genomes"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else Path(_spare_folder().name)


@cache
def _spare_folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="intronview-")


def _forget_old(index: Path) -> None:
    same_genome = index.name.partition("-")[0]
    for file in index.parent.iterdir():
        with suppress(OSError):
            is_outdated = file.name.startswith(same_genome) and file.stem != index.stem
            if is_outdated or time.time() - file.stat().st_mtime > UNUSED_DAYS * 86400:
                file.unlink()
