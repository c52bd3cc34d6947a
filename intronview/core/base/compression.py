"""Reading a file as a stream, whatever it is packed in. The content decides, never the name."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePath, PurePosixPath
from typing import IO, Any, NamedTuple

from intronview.core.base.errors import InputError, located
from intronview.core.base.foreign_files import (
    ForeignFileError,
    refuse_foreign,
    refuse_zipped_document,
)
from intronview.core.base.phrases import listed

MAX_LAYERS = 4
"""Files do get packed twice, as by a browser; but an archive can be made to hold itself."""

_BUFFER = 1 << 16
_HEAD = 512
_COMPRESSORS: tuple[tuple[re.Pattern[bytes], Callable[[IO[bytes]], Any]], ...] = (
    (re.compile(rb"\x1f\x8b"), gzip.open),
    (re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"), bz2.open),
    (re.compile(rb"\xfd7zXZ\0|\x5d\0\0"), lzma.open),
)
_ENDINGS = re.compile(
    r"(\.(gz|gzip|bgz|bgzf|bz2|bzip2|xz|lzma|zip|zst|lz4|7z|rar|tar|tgz|tbz2?|txz)|(?-i:\.Z))+$",
    re.IGNORECASE,
)
_LITTER = {"__macosx", "thumbs.db", "desktop.ini"}


class Unpacked(NamedTuple):
    stream: "io.BufferedReader[Any]"
    """The content. It has `peek`; only that of a plain file can be relied on to seek."""
    is_packed: bool
    size: int
    """Bytes on disk; 0 for a pipe."""
    position: Callable[[], int]
    """How many of those have been read."""


@contextmanager
def open_unpacked(path: Path) -> Iterator[Unpacked]:
    """A plain file, one packed by gzip, bzip2 or xz, or the only file in a zip or tar archive.

    Damage, and files such as spreadsheets, raise an `InputError` that names the path.
    """
    with located(path), reading(path), path.open("rb", _BUFFER) as raw, unpacking(raw) as stream:
        size = path.stat().st_size if raw.seekable() else 0
        yield Unpacked(stream, stream is not raw, size, lambda: raw.tell() if size else 0)


@contextmanager
def unpacking(stream: Any) -> Iterator["io.BufferedReader[Any]"]:
    """The same for an open stream that has `peek`."""
    with ExitStack() as layers:
        for _ in range(MAX_LAYERS + 1):
            head = stream.peek(_HEAD)
            if decompress := next((f for magic, f in _COMPRESSORS if magic.match(head)), None):
                inner = decompress(stream)
            elif is_zip(head):
                inner = layers.enter_context(_only_file_of_zip(stream))
            elif is_tar(head):
                inner = _OnlyFileOfTar(stream)
            else:
                refuse_foreign(head)
                yield stream
                return
            stream = layers.enter_context(io.BufferedReader(inner, _BUFFER))
    raise InputError(f"it is packed more than {MAX_LAYERS} times over", "Unpack it first.")


@contextmanager
def reading(path: str | Path) -> Iterator[None]:
    """Turn the failures of the file system and of decompression into `InputError`."""

    def damaged(error: Exception) -> InputError:
        problem = f"the compressed data are damaged or cut short ({error})"
        return InputError(problem, "Download or copy it again.", source=str(path))

    try:
        yield
    except FileNotFoundError:
        raise InputError("there is no such file", "Check the path.", source=str(path)) from None
    except (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError) as error:
        raise damaged(error) from None
    except OSError as error:
        if error.errno is None:  # As gzip and bz2 raise it.
            raise damaged(error) from None
        problem = f"it cannot be read ({error.strerror})"
        raise InputError(problem, "Check the path and its permissions.", source=str(path)) from None


def without_packing(file_name: str) -> str:
    """`genome.fa.tar.bz2` is genome.fa."""
    return _ENDINGS.sub("", file_name) or file_name


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_tar(head: bytes) -> bool:
    return head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:157]


def is_litter(relative: PurePath) -> bool:
    """Hidden files, backups, and what file managers leave behind."""
    return relative.name.endswith("~") or any(
        (part.startswith(".") and part != "..") or part.lower() in _LITTER
        for part in relative.parts
    )


def zip_members(archive: zipfile.ZipFile) -> list[tuple[PurePosixPath, zipfile.ZipInfo]]:
    """Its files, without litter."""
    refuse_zipped_document(archive.namelist())
    named = [(PurePosixPath(m.filename.replace("\\", "/")), m) for m in archive.infolist()]
    return [(name, member) for name, member in named if not (member.is_dir() or is_litter(name))]


def open_zip(stream: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(stream if stream.seekable() else io.BytesIO(stream.read()))
    except (NotImplementedError, ValueError) as error:
        raise zipfile.BadZipFile(error) from None


def open_zip_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    try:
        return archive.open(member)
    except (RuntimeError, ValueError) as error:  # A password, or a method that Python lacks.
        cause = "it has a password" if member.flag_bits & 1 else error
        raise InputError(f"the archive cannot be read ({cause})", "Unpack it first.") from None


@contextmanager
def _only_file_of_zip(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    with open_zip(stream) as archive:
        members = zip_members(archive)
        if len(members) != 1:
            raise _not_one_file([str(name) for name, _ in members])
        with open_zip_member(archive, members[0][1]) as content:
            yield content


class _OnlyFileOfTar(io.RawIOBase):
    """A tar has no list of its files, so a second one shows only when the first has been read."""

    def __init__(self, stream: IO[bytes]) -> None:
        archive = tarfile.open(fileobj=stream, mode="r|")  # noqa: SIM115
        self._members = (m for m in archive if m.isfile() and not is_litter(PurePosixPath(m.name)))
        first = next(self._members, None)
        if first is None or (content := archive.extractfile(first)) is None:
            raise _not_one_file([])
        self._name, self._content = first.name, content

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._content.read(len(buffer))
        if not data and (second := next(self._members, None)):
            raise _not_one_file([self._name, second.name])
        buffer[: len(data)] = data
        return len(data)


def _not_one_file(names: list[str]) -> ForeignFileError:
    held = f"several files ({listed(names, 3)})" if names else "no file"
    return ForeignFileError(
        f"this is an archive that holds {held}, where one file is needed",
        "Unpack it, and choose among its files.",
    )
