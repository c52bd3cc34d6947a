"""The decorator that compiles kernels. Importing it imports numba, so do that late."""

import hashlib
import io
import os
import re
import shutil
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import IndexDataCacheFile

from intronview.core.base.app_paths import cache_folder
from intronview.core.base.progress import compilations

Function = TypeVar("Function", bound=Callable[..., Any])

UNUSED_DAYS = 30
"""After these a cache is removed. Other installed versions share the folder, so only age tells."""

_CACHE_NAME = re.compile(r"kernels-[0-9a-f]{16}")
_CHOOSING_CACHE = threading.Lock()
"""The folder is a global setting. Another thread's reset would send a cache to the user's own."""

_CORE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^from intronview\.core\.([\w.]+) import (\([^)]*|.*)", re.MULTILINE)
_NAME = re.compile(r"\w+")

_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}

wide = cast(Callable[[Any], int], np.int64)
"""To a plain 64-bit integer. numba compiles a callee anew for each narrower type and literal."""
truth = cast(Callable[[Any], bool], np.bool_)


@cache
def sources_behind(module: Path) -> frozenset[Path]:
    """The file, and those of our modules that it imports at its top, directly or not."""
    found, waiting = set(), [module]
    while waiting:
        source = waiting.pop()
        if source not in found and source.is_file():
            found.add(source)
            for package, names in _IMPORT.findall(source.read_text("utf-8")):
                path = _CORE.joinpath(*package.split("."))
                waiting += [
                    path.with_suffix(".py"),
                    *(path / f"{n}.py" for n in _NAME.findall(names)),
                ]
    return frozenset(found)


@cache
def _kernel_cache(module: Path) -> str:
    """A folder per version of a kernel: numba alone misses a change in a file that it imports."""
    digest = hashlib.sha256()
    for source in sorted(sources_behind(module)):
        digest.update(source.read_bytes())
    folder = cache_folder() / f"kernels-{digest.hexdigest()[:16]}"
    try:
        os.utime(folder)
    except OSError:  # A new cache is about to be made, so this is the time to tidy.
        remove_unused_caches(folder.parent)
    return str(folder)


def remove_unused_caches(folder: Path) -> None:
    with suppress(OSError):
        for old in folder.iterdir():
            unused_seconds = time.time() - old.lstat().st_mtime
            if _CACHE_NAME.fullmatch(old.name) and unused_seconds > UNUSED_DAYS * 86_400:
                shutil.rmtree(old, ignore_errors=True)


def compiled(function: Function) -> Function:
    """Compile on first use, release the interpreter lock, and keep the result on disk."""
    kernel = numba.njit(nogil=True, error_model="numpy")(function)
    with _CHOOSING_CACHE:
        users_choice = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = _kernel_cache(Path(function.__code__.co_filename))
        try:
            kernel.enable_caching()
            kernel._cache = _OptionalCache(kernel._cache, Path(numba.config.CACHE_DIR).name)
        except (RuntimeError, AttributeError, OSError):
            pass  # No folder is writable, or NUMBA_DISABLE_JIT is set: work without a cache.
        finally:
            numba.config.CACHE_DIR = users_choice
    return cast(Function, kernel)


class _OptionalCache:
    """numba's cache of one kernel. Whatever is wrong with it costs a compilation, and no more."""

    def __init__(self, inner: Any, version: str):
        self._inner = inner
        # If our folder is read-only, numba takes another, whose name does not tell the version.
        stamp = inner._impl.locator.get_source_stamp(), version
        inner._cache_file = _CheckedFiles(inner.cache_path, inner._impl.filename_base, stamp)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._inner, name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            return self._inner.load_overload(signature, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError):
            self._inner.save_overload(signature, result)


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Each ends in a checksum, which pickle ignores: damaged machine code would crash or lie."""

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[io.BytesIO]:
        yield (content := io.BytesIO())
        with super()._open_for_write(path) as file:
            file.write(content.getvalue() + zlib.crc32(content.getvalue()).to_bytes(4))

    def _load_index(self) -> Any:
        return super()._load_index() if _is_whole(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_whole(self._data_path(name)) else None


def _is_whole(path: str) -> bool:
    try:
        data = Path(path).read_bytes()
    except OSError:
        return False
    return len(data) > 4 and zlib.crc32(data[:-4]).to_bytes(4) == data[-4:]


def allocating(function: Function) -> Function:
    """Compile a function that only kernels call. It is cached as a part of them."""
    return cast(Function, numba.njit(**_INNER)(function))


def helper(function: Function) -> Function:
    """The same for one that makes no arrays, and so need not count references to any."""
    return cast(Function, numba.njit(_nrt=False, **_INNER)(function))


def inlined(function: Function) -> Function:
    """A `helper` for inner loops, merged into its caller so that constant arguments fold away."""
    return cast(Function, numba.njit(_nrt=False, forceinline=True, **_INNER)(function))


class _CompilerWatch(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        compilations.append(None)

    def on_end(self, _: object) -> None:
        compilations.pop()


event.register("numba:compiler_lock", _CompilerWatch())
