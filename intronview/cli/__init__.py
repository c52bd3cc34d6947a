"""The `intronview` command."""

import codecs
import gc
import io
import os
import sys
import unicodedata
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import TextIO

from intronview.core.base.errors import InputError
from intronview.core.base.progress import switch_threads_quickly

_PLAIN_SPELLINGS = {
    "α": "alpha", "×": "x", "–": "-", "—": "-", "−": "-", "›": ">", "→": "->", "≥": ">=",
    "≤": "<=", "±": "+/-", "·": ".", "’": "'", "‘": "'", "“": '"', "”": '"',
}  # fmt: skip


def run() -> int:
    """`main`, for a process that does nothing else."""
    # Our matrices are small: BLAS threads would only fight our own for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    switch_threads_quickly()
    # Searching numba's many objects for garbage, during the work and at exit, is slow.
    gc.set_threshold(50_000)
    if not sys.warnoptions:
        warnings.showwarning = _show_library_warning
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        from intronview.cli.parser import parse

        try:
            options = parse(sys.argv[1:] if arguments is None else arguments)
            status: int | None = options.run(options)
        finally:
            sys.stdout.flush()
    except InputError as error:
        tell(f"intronview: {error}")
        return 1
    except KeyboardInterrupt:
        tell("intronview: interrupted.")
        return 130
    except MemoryError:
        tell("intronview: there is not enough memory. Give fewer families, or fewer --jobs.")
        return 1
    except BrokenPipeError:  # The reader has had enough, as `head` does.
        _silence(sys.stdout)
        return 0
    except OSError as error:
        _silence(sys.stdout)
        what = f"{error.filename}:" if error.filename else "the output could not be written:"
        tell(f"intronview: {what} {error.strerror or error}.")
        return 1
    return status or 0


def tell(message: str) -> None:
    """To standard error. The work goes on if nobody can listen."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        _silence(sys.stderr)


def _prepare_streams() -> None:
    codecs.register_error("intronview.plain", _spell_plainly)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # It was closed before we started.
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            with suppress(OSError, ValueError):
                stream.reconfigure(errors="intronview.plain")


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    """For a console that lacks a character: its nearest spelling in ASCII, or else its number."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start]
    plain = unicodedata.normalize("NFKD", missing).encode("ascii", "ignore")
    spelled = (plain or missing.encode("ascii", "backslashreplace")).decode()
    return _PLAIN_SPELLINGS.get(missing, spelled), error.start + 1


def _silence(stream: TextIO) -> None:
    """Python would try again to flush it on its way out, and complain."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _show_library_warning(
    message: Warning | str, category: type[Warning], *_: object, **__: object
) -> None:
    """Biopython's are about the user's files. The rest are for programmers, who can give -W."""
    if category.__name__ in ("BiopythonWarning", "BiopythonParserWarning"):
        tell(f"warning: {' '.join(str(message).split())}")
