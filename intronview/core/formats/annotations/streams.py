"""Reading a file of any size line by line, however it is compressed or encoded."""

import codecs
import gzip
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TextIO, cast

from intronview.core.base.errors import located
from intronview.core.base.progress import Progress, no_progress
from intronview.core.base.read_text import GZIP_MAGIC, reading, wide_encoding

_HEAD = 1 << 16


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("intronview.western", _as_western)


@contextmanager
def open_text(
    path: Path, progress: Progress = no_progress
) -> Iterator[tuple[TextIO, Callable[[], None]]]:
    """The text, and a function that reports how far it has been read."""
    with located(path), reading(path), path.open("rb") as raw:
        size = path.stat().st_size
        stream = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(GZIP_MAGIC) else raw
        encoding = wide_encoding(stream.peek(400)) or "utf-8-sig"
        with io.TextIOWrapper(cast(IO[bytes], stream), encoding, "intronview.western") as text:
            yield text, lambda: progress(raw.tell() if size else 0, size)


def read_head(path: Path) -> bytes:
    """The start of the text, in UTF-8."""
    with open_text(path) as (text, _):
        return text.read(_HEAD).encode(errors="replace")


def read_sequences(
    path: Path, wanted: Callable[[str], bool], progress: Progress
) -> Iterator[tuple[str, str]]:
    """The name and sequence of each wanted FASTA record, one at a time."""
    with open_text(path, progress) as (text, report):
        name, sequence = None, io.StringIO()
        for number, line in enumerate(text):
            if number % 20_000 == 0:
                report()
            if line.startswith(">"):
                if name is not None:
                    yield name, sequence.getvalue()
                title = "".join(line[1:].split()[:1])
                name, sequence = title if wanted(title) else None, io.StringIO()
            elif name is not None:
                sequence.write("".join(line.split()))
        if name is not None:
            yield name, sequence.getvalue()
