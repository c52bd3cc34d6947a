"""Reading a file as a stream, whatever it is packed in. The content decides, never the name."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePath, PurePosixPath
from typing import IO, Any, NamedTuple

from intronview.core.base.errors import InputError, located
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

_UNPACK = "Unpack it{}, or pack it with gzip, bzip2, xz or zip instead."
_AS_TEXT = "Save it as plain text from the program that made it."
_SHEET = "Save the sheet as tab-separated text."
_DOWNLOAD = "Download the file itself."
_SOURCE = "Give the text file that it was made from."
_NOT_READS = "Give sequences or gene models, as text."

_SIGNATURES = (
    (rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", "packed by zstd", _UNPACK.format(" (unzstd)")),
    (rb"\x04\x22\x4d\x18", "packed by lz4", _UNPACK.format(" (unlz4)")),
    (rb"\x1f\x9d", "packed by Unix compress", _UNPACK.format(" (gunzip)")),
    (rb"LZIP\x01", "packed by lzip", _UNPACK.format(" (lzip -d)")),
    (rb"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", _UNPACK.format("")),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK.format("")),
    (rb"\xd0\xcf\x11\xe0", "an Excel spreadsheet or a Word document (.xls, .doc)", _AS_TEXT),
    (rb"\{\\rtf", "a rich-text document (RTF)", _AS_TEXT),
    (rb"%PDF-", "a PDF document", _SOURCE),
    (rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "a picture", _SOURCE),
    (rb"BAM\x01", "a BAM file of aligned reads", _NOT_READS),
    (
        rb"CRAM[\x01-\x04]",
        "a CRAM file of aligned reads",
        _NOT_READS,
    ),
    (rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43", "a 2bit genome", "Convert it with twoBitToFa."),
    (rb"\xeb\xf2\x89\x87", "a bigBed file", _SOURCE),
    (rb"\x26\xfc\x8f\x88", "a bigWig file", _SOURCE),
    (rb"(TBI|CSI|BAI)\x01", "an index of another file", "Give the file that it belongs to."),
    (rb"ABIF\0", "a sequencing trace (.ab1)", "Export its sequence as FASTA."),
    (rb"\t\0\0\0\x0eSnapGene", "a SnapGene file", "Export it as GenBank or FASTA."),
    (rb"\x89HDF\r\n", "an HDF5 file", _AS_TEXT),
    (rb"RD[AX][23]\n|X\n\0\0\0[\x02\x03]", "a file of R objects", _AS_TEXT),
    (
        rb"SQLite format 3\0",
        "a saved project or another SQLite database",
        "Open a project by itself, and not packed.",
    ),
    (rb"(?i:\s*<(!doctype html|html[\s>]))", "a web page", _DOWNLOAD),
    (rb"version https://git-lfs", "a Git LFS pointer to a file", "Fetch it with `git lfs pull`."),
)
_KNOWN = re.compile(b"|".join(b"(?P<k%d>%b)" % (n, s[0]) for n, s in enumerate(_SIGNATURES)))
_ZIPPED_DOCUMENTS = (
    ("xl/workbook.xml", "an Excel spreadsheet", _SHEET),
    ("xl/workbook.bin", "an Excel spreadsheet", _SHEET),
    ("word/document.xml", "a Word document", _AS_TEXT),
    ("ppt/presentation.xml", "a PowerPoint presentation", _SOURCE),
    ("META-INF/manifest.xml", "a LibreOffice spreadsheet or document", _AS_TEXT),
    ("Index/Document.iwa", "a Numbers spreadsheet or a Pages document", _AS_TEXT),
)


class ForeignFileError(InputError):
    """The file is of a kind that no reader takes. In a folder that is no fault."""


def refuse_foreign(head: bytes) -> None:
    """`head` is the start of a file."""
    if found := foreign_kind(head):
        raise ForeignFileError(f"this is {found[0]}, which intronview cannot read here", found[1])


def foreign_kind(head: bytes) -> tuple[str, str] | None:
    """What the file is, and what to do about it."""
    found = _KNOWN.match(head)
    return found and _SIGNATURES[int((found.lastgroup or "")[1:])][1:]


def refuse_zipped_document(member_names: Collection[str]) -> None:
    """Office programs save their documents as zip archives."""
    for member, what, remedy in _ZIPPED_DOCUMENTS:
        if member in member_names:
            raise ForeignFileError(f"this is {what}, which intronview cannot read", remedy)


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
