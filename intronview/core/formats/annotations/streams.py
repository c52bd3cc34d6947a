"""Reading a file of any size line by line, however it is compressed or encoded."""

import codecs
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from intronview.core.base.compression import open_unpacked
from intronview.core.base.progress import Progress, no_progress
from intronview.core.base.read_text import wide_encoding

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
    with open_unpacked(path) as file:
        encoding = wide_encoding(file.stream.peek(400)) or "utf-8-sig"
        with io.TextIOWrapper(file.stream, encoding, "intronview.western") as text:
            yield text, lambda: progress(file.position(), file.size)


def read_head(path: Path) -> bytes:
    """The start of the text, in UTF-8. Of a long run of comments, only the first part is kept."""
    with open_text(path) as (text, _):
        head = text.read(_HEAD)
        if head.lstrip().startswith("#"):
            head += text.readline(_HEAD)
            while (line := text.readline(_HEAD)) and line.lstrip()[:1] in ("#", ""):
                pass
            head += line + text.read(_HEAD)
        return head.replace("\xa0", " ").encode(errors="replace")


def read_sequences(
    path: Path, wanted: Callable[[str], bool], progress: Progress
) -> Iterator[tuple[str, str]]:
    """The name and sequence of each wanted FASTA record, one at a time."""
    with open_text(path, progress) as (text, report):
        name, sequence = None, io.StringIO()
        for number, line in enumerate(text):
            if number % 20_000 == 0:
                report()
            # Where GFF3 files were joined, features follow on the sequences of the one before.
            if line.startswith((">", "\ufeff>", "##")) or (name and line.count("\t") > 7):
                if name is not None:
                    yield name, sequence.getvalue()
                title = "".join(line.partition(">")[2].split()[:1]) if ">" in line[:2] else ""
                name, sequence = title if title and wanted(title) else None, io.StringIO()
            elif name is not None and not line.startswith((";", "#")):
                sequence.write("".join(line.split()))
        if name is not None:
            yield name, sequence.getvalue()
