"""The files behind a path: itself, or those in a folder or an archive. Nothing is unpacked."""

import lzma
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from intronview.core.base.errors import InputError, located
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.base.read_text import read_bytes, read_limited, reading, unzipped
from intronview.core.formats.annotations.sniffing import annotation_format
from intronview.core.formats.annotations.streams import read_head

MAX_ARCHIVE_BYTES = 8 << 30
MAX_ARCHIVE_FILES = 1_000_000

_LITTER = {"__macosx", "thumbs.db", "desktop.ini"}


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
            yield Source(path, str(path), path.name, _content(path), True)


def _content(path: Path) -> bytes:
    """Of a large annotation, only enough to know it by."""
    with reading(path):
        is_large = path.stat().st_size > 1 << 20
    head = read_head(path) if is_large else b""
    return head if annotation_format(head) else read_bytes(path)


def _is_litter(relative: PurePosixPath | Path) -> bool:
    return relative.name.endswith("~") or any(
        (part.startswith(".") and part != "..") or part.lower() in _LITTER
        for part in relative.parts
    )


def _folder(folder: Path, progress: Progress) -> Iterator[Source]:
    files = [
        path
        for path in sorted(folder.rglob("*"))
        if not _is_litter(path.relative_to(folder)) and (path.is_file() or not path.exists())
    ]
    for path in tracked(files, progress):
        try:
            with located(path):
                content: bytes | InputError = _content(path)
        except InputError as error:
            content = error
        yield Source(path, str(path), path.name, content, False)


def _starts_like_zip(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")


def _is_tar(path: Path) -> bool:
    try:
        return tarfile.is_tarfile(path)
    except EOFError:
        return False


def _member(archive: Path, name: PurePosixPath, data: bytes) -> Source:
    label = f"{archive}:{name}"
    try:
        with located(label), reading(label):
            return Source(archive, label, name.name, unzipped(data), False)
    except InputError as error:
        return Source(archive, label, name.name, error, False)


def _zip(path: Path, progress: Progress) -> Iterator[Source]:
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        _check_size(sum(member.file_size for member in members), len(members))
        for member in tracked(members, progress):
            name = PurePosixPath(member.filename.replace("\\", "/"))
            if not member.is_dir() and not _is_litter(name):
                with archive.open(member) as stream:
                    yield _member(path, name, read_limited(stream))


def _tar(path: Path, progress: Progress) -> Iterator[Source]:
    total, stated = path.stat().st_size, 0
    with path.open("rb") as packed, tarfile.open(fileobj=packed) as archive:
        for member in archive:
            progress(packed.tell(), total)
            stated += member.size
            _check_size(stated, 0)
            name = PurePosixPath(member.name)
            if member.isfile() and not _is_litter(name) and (stream := archive.extractfile(member)):
                yield _member(path, name, stream.read())


def _checked(members: Iterator[Source]) -> Iterator[Source]:
    size = 0
    try:
        for count, source in enumerate(members, 1):
            size += len(source.content) if isinstance(source.content, bytes) else 0
            _check_size(size, count)
            yield source
    # zipfile raises RuntimeError for a password, and NotImplementedError for an odd method.
    except (tarfile.TarError, zipfile.BadZipFile, lzma.LZMAError, RuntimeError) as error:
        raise InputError(
            f"the archive cannot be read ({error})", "Unpack it, and open the folder."
        ) from None


def _check_size(size: int, files: int) -> None:
    if size > MAX_ARCHIVE_BYTES or files > MAX_ARCHIVE_FILES:
        raise InputError(
            f"the archive holds more than {MAX_ARCHIVE_BYTES >> 20:,} MB "
            f"or {MAX_ARCHIVE_FILES:,} files",
            "Unpack it, and open a part of it.",
        )
