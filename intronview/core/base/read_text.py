"""From a file's bytes to clean text, however it was compressed, encoded or broken into lines."""

import codecs
import os
import re
import unicodedata
from pathlib import Path
from typing import IO

from intronview.core.base.compression import open_unpacked
from intronview.core.base.errors import InputError, Warn, ignore_warning

MAX_FILE_BYTES = 2 << 30

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD_OF_HIGH_BYTES = re.compile(rb"[\x80-\xff]{3}")
_COUNT = re.compile(r"[0-9]{1,15}|[1-9][0-9]{0,2}([,.'’_\s])[0-9]{3}(\1[0-9]{3}){0,3}")
_OTHER_SCRIPTS = ["gb18030", "cp1251", "cp932", "cp949", "big5", "cp1253"]


def as_path(value: object, what: str) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise InputError(f"{what} cannot be {value!r:.40}", "Give the name of a file, or a Path.")
    return Path(value)


def read_bytes(path: Path) -> bytes:
    """A file's content, unpacked if it is packed."""
    with open_unpacked(path) as file:
        return read_limited(file.stream)


def read_limited(stream: IO[bytes], head: bytes = b"") -> bytes:
    """`head` is what has been read from it already."""
    parts, size = [head], len(head)
    while part := stream.read(1 << 18):
        parts.append(part)
        size += len(part)
        if size > MAX_FILE_BYTES:
            raise InputError(
                f"the file holds more than {MAX_FILE_BYTES >> 20:,} MB",
                "Split it into one file for each family.",
            )
    return b"".join(parts)


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes of a file say so, with or without a mark."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    head = head[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.4 * len(head) and min(even, odd) < 0.05 * len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def as_utf8(data: bytes, warn: Warn = ignore_warning) -> bytes:
    """The text in UTF-8, with no byte-order marks, and with plain line ends and spaces."""
    if encoding := wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError:
            problem = f"the {encoding.upper()} text is damaged or cut short"
            raise InputError(problem, "Save it again as UTF-8.") from None
    if b"\0" in data:
        raise InputError("this is not a text file", "Save or export it as plain text.")
    if not data.isascii():
        # Joining files leaves marks in the middle too.
        data = data.replace(codecs.BOM_UTF8, b"")
        try:
            text = data.decode()
        except UnicodeDecodeError:
            text = _decode_legacy(data, warn)
        # A Mac may write an accent apart from its letter, and the name would then match nothing.
        text = unicodedata.normalize("NFC", text)
        data = text.replace("\xa0", " ").replace("\u200b", "").encode()
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a")


def decode(data: bytes, warn: Warn = ignore_warning) -> str:
    return as_utf8(data, warn).decode()


def typed_count(text: str) -> int | None:
    """A whole number, with or without marks between its thousands.

    >>> [typed_count(text) for text in ("2400", "2,400", "1 002 400", "2,40")]
    [2400, 2400, 1002400, None]
    """
    return int(re.sub(r"\D", "", text)) if _COUNT.fullmatch(text.strip()) else None


def _decode_legacy(data: bytes, warn: Warn) -> str:
    encoding = "cp1252"
    # Lone accents give a detector too little to go on, and are nearly always Western European.
    if _WORD_OF_HIGH_BYTES.search(data):
        from charset_normalizer import from_bytes

        words = b" ".join(word for word in data[: 1 << 20].split() if not word.isascii())
        guess = from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best()
        encoding = guess.encoding if guess else encoding
    warn(f"not UTF-8, so it was read as {encoding}. If names look wrong, save it as UTF-8.")
    return data.decode(encoding, "replace")
