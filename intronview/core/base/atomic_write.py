"""Writing files: whole or not at all, never over an input, never outside the chosen folder."""

import errno
import os
import re
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.base.unique_names import distinct

Files = dict[str, Callable[[], bytes]]
"""By path within a folder. Contents are made as they are written."""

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
    draft = path.with_name(f".intronview-{uuid.uuid4().hex[:12]}.part")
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


def write_file(path: Path, content: bytes, inputs: Iterable[str] = ()) -> None:
    protect_inputs([path], inputs)
    if path.exists() and not path.is_file():  # A pipe or a device must not be replaced.
        with writing(path):
            path.write_bytes(content)
        return
    with draft_beside(path) as draft:
        draft.write_bytes(content)
        draft.replace(path)


def write_files(
    folder: Path,
    files: Mapping[str, Callable[[], bytes]],
    inputs: Iterable[str] = (),
    progress: Progress = no_progress,
) -> list[Path]:
    """All of them or none: a folder must not hold half of one export and half of another."""
    paths = [folder / name for name in files]
    protect_inputs(paths, inputs)
    with ExitStack() as cleaning:
        cleaning.enter_context(_new_folders_removed_if_empty(paths))
        drafts = []
        for path, make in tracked(list(zip(paths, files.values(), strict=True)), progress):
            content = make()
            drafts.append(cleaning.enter_context(draft_beside(path)))
            with writing(path):
                if path.is_dir():
                    raise IsADirectoryError(errno.EISDIR, "a folder has this name")
                drafts[-1].write_bytes(content)
        for path, draft in zip(paths, drafts, strict=True):
            with writing(path):
                draft.replace(path)
    return paths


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
