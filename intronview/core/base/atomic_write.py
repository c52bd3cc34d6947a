"""Writing files: whole or not at all, and never over an input or a file of another kind."""

import errno
import os
import re
import signal
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from intronview.core.base.errors import InputError
from intronview.core.base.file_kinds import protect_other_kind
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.base.unique_names import distinct

Files = dict[str, Callable[[], bytes]]
"""By path within a folder. Contents are made as they are written."""

RESULTS_LIST = ".intronview-results"
"""In a folder of inputs: the results that were written inside it, a relative path on each line."""

_ORPHAN_SECONDS = 86_400
_OPEN_STREAM = re.compile(r"/dev/std(out|err)|/(dev|proc/self)/fd/\d+")
_DRAFT = re.compile(r"\.intronview-[0-9a-f]{12}\.part")
_UNSAFE = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^\.|[. ]$')
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_MAX_STEM_BYTES = 200


def file_stems(names: Iterable[str]) -> list[str]:
    """For each name a plain file name, distinct even on a file system that ignores case."""
    stems = []
    for name in names:
        plain = _UNSAFE.sub("_", name).encode(errors="replace")[:_MAX_STEM_BYTES]
        stem = plain.decode(errors="ignore") or "_"
        stems.append(f"_{stem}" if _DEVICES.fullmatch(stem) else stem)
    return distinct(stems, str.casefold)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write into an `InputError` with its cause."""
    try:
        yield
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = "Free some space, or choose another disk." if full else "Choose another place."
        problem = f"it cannot be written ({error.strerror or error})"
        raise InputError(problem, remedy, source=str(path)) from None


@contextmanager
def draft_beside(path: Path) -> Iterator[Path]:
    """A new, empty file in the same folder. It is deleted unless it gets renamed."""
    draft = _draft_name(path)
    with writing(path):
        if not path.parent.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.touch()
            yield draft
        finally:
            with suppress(OSError):
                draft.unlink()


def protect_inputs(targets: Iterable[Path], inputs: Iterable[str]) -> None:
    existing = {identity: target for target in targets if (identity := _identity(target))}
    for source in inputs if existing else ():
        if target := existing.get(_identity(Path(source)) or (0, 0)):
            raise InputError(
                "this is an input file, and those are never overwritten",
                "Choose another folder or name for the output.",
                source=str(target),
            )


def write_file(
    path: Path, content: bytes, inputs: Iterable[str] = (), overwrite: bool = False
) -> None:
    with writing(path):
        is_special = path.exists() and not (path.is_file() or path.is_dir())
    if is_special or _OPEN_STREAM.fullmatch(path.as_posix()):
        protect_inputs([path], inputs)
        with writing(path):  # A pipe or a device must not be replaced.
            path.write_bytes(content)
    else:
        write_files(path.parent, {path.name: lambda: content}, inputs, overwrite=overwrite)


def write_files(
    folder: Path,
    files: Mapping[str, Callable[[], bytes]],
    inputs: Iterable[str] = (),
    progress: Progress = no_progress,
    overwrite: bool = False,
) -> list[Path]:
    """All of them or none: a folder must not hold half of one export and half of another.

    `inputs` are the files and folders that were read. With `overwrite`, files of another kind are
    replaced too; inputs never are.
    """
    paths, inputs = [folder / name for name in files], list(inputs)
    protect_inputs(paths, inputs)
    drafts: dict[Path, Path] = {}

    def draft(path: Path, content: bytes) -> None:
        with writing(path):
            if not path.name or path.is_dir():
                raise IsADirectoryError(errno.EISDIR, "a folder has this name")
            if not path.parent.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = _draft_name(path)
            drafts[path].write_bytes(content)

    with _new_folders_removed_if_empty(paths):
        try:
            for path, make in tracked(list(zip(paths, files.values(), strict=True)), progress):
                content = make()
                if not overwrite:
                    with writing(path):
                        protect_other_kind(path, content)
                draft(path, content)
            for path, content in _results_lists(folder, list(files), inputs):
                draft(path, content)
            with _interrupts_held():
                _replace_all(drafts)
        except BaseException:
            with _interrupts_held():
                _remove(drafts.values())
            raise
    for parent in {path.parent for path in paths}:
        _remove_orphans(parent)
    return paths


def listed_results(results_list: Path) -> list[str]:
    try:
        return [os.fsdecode(line) for line in results_list.read_bytes().splitlines() if line]
    except OSError:
        return []


def _results_lists(
    folder: Path, names: Sequence[str], inputs: Iterable[str]
) -> Iterator[tuple[Path, bytes]]:
    """The list lies with the inputs, so that the results can still be opened by their own path."""
    target = Path(os.path.realpath(folder))
    # Unlike Path.is_dir, this does not raise for a path that is out of reach by now.
    folders = filter(os.path.isdir, inputs)
    for source in {Path(os.path.realpath(source)) for source in folders}:
        if target.is_relative_to(source) and os.access(source, os.W_OK):
            old = [n for n in listed_results(source / RESULTS_LIST) if os.path.lexists(source / n)]
            new = [(target / name).relative_to(source).as_posix() for name in names]
            yield (
                source / RESULTS_LIST,
                os.fsencode("".join(f"{n}\n" for n in sorted({*old, *new}))),
            )


def _replace_all(drafts: Mapping[Path, Path]) -> None:
    """If one fails, as it does on Windows for a file that is open, the old files come back."""
    spares: dict[Path, Path | None] = {}
    try:
        for path, draft in drafts.items():
            with writing(path):
                spare = spares[path] = _draft_name(path) if os.path.lexists(path) else None
                if spare:
                    try:
                        os.link(path, spare, follow_symlinks=False)
                    except (OSError, NotImplementedError):
                        path.replace(spare)
                draft.replace(path)
    except BaseException:
        for path, spare in spares.items():
            with suppress(OSError):
                if spare:
                    spare.replace(path)
                    spare.unlink(missing_ok=True)  # Renaming a link onto its twin leaves both.
                else:
                    path.unlink()
        raise
    _remove(filter(None, spares.values()))


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl+C takes effect when the block ends. Only the main thread is ever interrupted."""
    numbers = [n for n in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(n) is not None]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    held: list[int] = []
    handlers = {n: signal.signal(n, lambda number, _: held.append(number)) for n in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])


def _draft_name(path: Path) -> Path:
    return path.with_name(f".intronview-{uuid.uuid4().hex[:12]}.part")


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _remove_orphans(folder: Path) -> None:
    """Drafts that a killed process left. A young one may belong to a process that still runs."""
    with suppress(OSError):
        drafts = [path for path in folder.iterdir() if _DRAFT.fullmatch(path.name)]
        _remove(path for path in drafts if time.time() - path.stat().st_ctime > _ORPHAN_SECONDS)


@contextmanager
def _new_folders_removed_if_empty(paths: Iterable[Path]) -> Iterator[None]:
    folders = {
        above for folder in {path.parent for path in paths} for above in (folder, *folder.parents)
    }
    new = sorted((folder for folder in folders if not os.path.lexists(folder)), reverse=True)
    try:
        yield
    finally:
        for folder in new:
            with suppress(OSError):
                folder.rmdir()


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino
