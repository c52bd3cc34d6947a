"""The decorator that compiles kernels. Importing it imports numba, so do that late."""

import hashlib
import re
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from intronview.core.base.app_paths import cache_folder
from intronview.core.base.progress import compilations

Function = TypeVar("Function", bound=Callable[..., Any])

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
    return str(cache_folder() / f"kernels-{digest.hexdigest()[:16]}")


def compiled(function: Function) -> Function:
    """Compile on first use, release the interpreter lock, and keep the result on disk."""
    kernel = numba.njit(nogil=True, error_model="numpy")(function)
    with _CHOOSING_CACHE:
        users_choice = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = _kernel_cache(Path(function.__code__.co_filename))
        try:
            kernel.enable_caching()
        except (RuntimeError, AttributeError):
            pass  # No folder is writable, or NUMBA_DISABLE_JIT is set: work without a cache.
        finally:
            numba.config.CACHE_DIR = users_choice
    return cast(Function, kernel)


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
