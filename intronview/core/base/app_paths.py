"""Where the program finds its resources and keeps its own files."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parents[2]


def resource(name: str) -> Path:
    """A shipped file: inside the package when installed, beside it in a checkout."""
    installed = _PACKAGE / "resources"
    return (installed if installed.is_dir() else _PACKAGE.parent / "resources") / name


def cache_folder() -> Path:
    """Compiled kernels. Safe to delete."""
    return Path(os.environ.get("INTRONVIEW_CACHE") or platformdirs.user_cache_dir("intronview"))


def state_folder() -> Path:
    """Preferences, the log, and the recovery copies of unsaved work."""
    return Path(os.environ.get("INTRONVIEW_STATE") or platformdirs.user_state_dir("intronview"))
