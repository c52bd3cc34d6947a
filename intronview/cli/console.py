"""Results to standard output; progress and warnings to standard error."""

import json
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from intronview.cli import tell
from intronview.core.base.atomic_write import Files, write_files
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress
from intronview.core.exports.stale_files import describe_leftovers, leftovers
from intronview.core.project.project import Project


def warn(message: str) -> None:
    tell(f"warning: {message}")


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield no_progress
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(desc=title, total=1, leave=False, delay=0.3, bar_format=layout) as bar:

        def show(done: int, total: int) -> None:
            bar.update(done / max(total, 1) - bar.n)

        yield show


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns that start with digits line up on the right."""
    cells = [
        [f"{cell:,}" if isinstance(cell, int | float) else str(cell) for cell in row]
        for row in rows
    ]
    columns = list(zip(header, *cells, strict=True))
    widths = [max(map(len, column)) for column in columns]
    numeric = [
        index > 0 and all(cell.lstrip("+-")[:1].isdigit() for cell in column[1:] if cell)
        for index, column in enumerate(columns)
    ]
    for row in (header, *cells):
        padded = zip(row, widths, numeric, strict=True)
        print("  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in padded).rstrip())


@contextmanager
def _termination_as_interrupt() -> Iterator[None]:
    """So that drafts are removed too when a cluster's time limit ends the job."""
    is_main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if is_main else None
    try:
        yield
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)


def write_output(
    options: Namespace, project: Project, files: Files, title: str = "Writing"
) -> list[Path]:
    overwrite = getattr(options, "overwrite", False)
    with _termination_as_interrupt(), progress_bar(title) as progress:
        paths = write_files(options.output, files, project.sources, progress, overwrite)
    if others := leftovers(options.output, files):
        warn(describe_leftovers(options.output, others))
    return paths


def report_written(
    options: Namespace, paths: Sequence[Path], summary: str = "", **facts: Any
) -> None:
    if options.json:
        print_json({**facts, "files": [str(path) for path in paths]})
    else:
        what = "" if list(paths) == [options.output] else f"{counted(len(paths), 'file')} to "
        print(f"{summary}\nWrote {what}{options.output}".lstrip())
