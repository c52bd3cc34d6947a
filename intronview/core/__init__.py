"""The embedded library: no Qt and no printing. `api` lists its public names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from intronview.core.api import *  # noqa: F403


def __getattr__(name: str) -> Any:
    """They load on first use: the launcher imports `base.errors` before numpy is installed."""
    api = import_module(f"{__name__}.api")
    if name != "__all__" and name not in api.__all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted(__getattr__("__all__"))
