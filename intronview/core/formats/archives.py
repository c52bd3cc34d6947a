"""The files behind a path: itself, or those in a folder or an archive. Nothing is unpacked."""

import io
import lzma
import tarfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from intronview.core.base.atomic_write import RESULTS_LIST, listed_results
from intronview.core.base.compression import (
    is_litter,
    is_zip,
    open_unpacked,
    open_zip,
    open_zip_member,
    reading,
    unpacking,
    zip_members,
)
from intronview.core.base.errors import InputError, located
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.base.read_text import read_bytes, read_limited
from intronview.core.formats.annotations.sniffing import annotation_format

MAX_ARCHIVE_BYTES = 8 << 30
MAX_ARCHIVE_FILES = 1_000_000

_ENOUGH_TO_RECOGNISE = 1 << 20


class EarlierResultError(InputError):
    """The file is one that intronview wrote into the folder of its inputs."""


class Source(NamedTuple):
    file: Path
    """The file on disk, which may be an archive."""
    label: str
    """Where it came from, for messages."""
    file_name: str
    content: bytes | InputError
    """Unzipped; or why it could not be read."""
    named_by_user: bool


def list_sources(path: Path, progress: Progress = no_progress) -> Iterator[Source]:
    with located(path), reading(path):
        if path.is_dir():
            yield from _folder(path, progress)
        elif not path.is_file():  # A pipe can be read only once, so it is not probed.
            yield Source(path, str(path), path.name, read_bytes(path), True)
        elif _starts_like_zip(path):
            yield from _checked(_zip(path, progress))
        elif _is_tar(path):
            yield from _checked(_tar(path, progress))
        else:
            yield _file(path, named_by_user=True)


def _content(stream: IO[bytes]) -> bytes:
    """Of a large annotation, only enough to know it by."""
    head = stream.read(_ENOUGH_TO_RECOGNISE)
    if len(head) == _ENOUGH_TO_RECOGNISE and annotation_format(head):
        return head[: head.rfind(b"\n") + 1]
    return read_limited(stream, head)


def _file(path: Path, named_by_user: bool) -> Source:
    try:
        with open_unpacked(path) as file:
            return Source(path, str(path), path.name, _content(file.stream), named_by_user)
    except InputError as error:
        if named_by_user:
            raise
        return Source(path, str(path), path.name, error, named_by_user)


def _folder(folder: Path, progress: Progress) -> Iterator[Source]:
    found = sorted(folder.rglob("*"))
    files = [
        path
        for path in found
        if not is_litter(path.relative_to(folder)) and (path.is_file() or not path.exists())
    ]
    results = {
        listing.parent / name
        for listing in found
        if listing.name == RESULTS_LIST
        for name in listed_results(listing)
    }
    if results.issuperset(files):  # The inputs are gone, so these are the data now.
        results = set()
    for path in tracked(files, progress):
        if path in results:
            yield Source(path, str(path), path.name, EarlierResultError("this is a result"), False)
        else:
            yield _file(path, named_by_user=False)


def _starts_like_zip(path: Path) -> bool:
    with path.open("rb") as stream:
        return is_zip(stream.read(4))


def _is_tar(path: Path) -> bool:
    try:
        return tarfile.is_tarfile(path)
    except (EOFError, lzma.LZMAError):
        return False


def _member(archive: Path, name: PurePosixPath, packed: IO[bytes]) -> Source:
    """Damage to the archive ends the reading; damage to a file in it skips that file."""
    label, data = f"{archive}:{name}", read_limited(packed)
    try:
        with located(label), reading(label), unpacking(io.BufferedReader(io.BytesIO(data))) as own:
            return Source(archive, label, name.name, read_limited(own), False)
    except InputError as error:
        return Source(archive, label, name.name, error, False)


def _zip(path: Path, progress: Progress) -> Iterator[Source]:
    with path.open("rb") as packed, open_zip(packed) as archive:
        members = zip_members(archive)
        _check_size(sum(member.file_size for _, member in members), len(members))
        if len(members) == 1:  # No more than a way to compress that file.
            yield _file(path, named_by_user=True)._replace(file_name=members[0][0].name)
            return
        for name, member in tracked(members, progress):
            with open_zip_member(archive, member) as stream:
                yield _member(path, name, stream)


def _tar(path: Path, progress: Progress) -> Iterator[Source]:
    total, stated = path.stat().st_size, 0
    with path.open("rb") as packed, tarfile.open(fileobj=packed) as archive:
        for count, member in enumerate(archive, 1):
            progress(packed.tell(), total)
            stated += member.size
            _check_size(stated, count)
            name = PurePosixPath(member.name)
            if member.isfile() and not is_litter(name) and (stream := archive.extractfile(member)):
                yield _member(path, name, stream)


def _checked(members: Iterator[Source]) -> Iterator[Source]:
    """The stated sizes say nothing of files that are packed once more."""
    size = 0
    for count, source in enumerate(members, 1):
        size += len(source.content) if isinstance(source.content, bytes) else 0
        _check_size(size, count)
        yield source


def _check_size(size: int, files: int) -> None:
    if size > MAX_ARCHIVE_BYTES or files > MAX_ARCHIVE_FILES:
        raise InputError(
            f"the archive holds more than {MAX_ARCHIVE_BYTES >> 20:,} MB "
            f"or {MAX_ARCHIVE_FILES:,} files",
            "Unpack it, and open a part of it.",
        )
