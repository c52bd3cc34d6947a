"""Checks before Qt starts, which aborts the process where a display or a library is missing.

The launcher uses this before anything is installed, so it needs the standard library alone.
"""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from intronview.core.base.errors import InputError

MAY_INSTALL = "INTRONVIEW_MAY_INSTALL"
"""The launcher sets this variable. An installed program only names what is missing."""

_MANAGERS = {
    "apt-get": "apt-get install -y",
    "dnf": "dnf install -y",
    "pacman": "pacman -S --needed --noconfirm",
}
_FONT = "a font"
_FOR_DRAWING = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libX11", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    _FONT: ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu"),
}
"""What Qt needs, and its package for each of the managers."""
_FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": (
        "libxcb-render-util0",
        "xcb-util-renderutil",
        "xcb-util-renderutil",
    ),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    **{
        f"libxcb-{name}.so.{version}": (f"libxcb-{name}{version}", "libxcb", "libxcb")
        for name, version in (
            *((name, 0) for name in ("randr", "render", "shape", "shm", "xfixes")),
            *((name, 1) for name in ("sync", "xkb")),
        )
    },
}
_PACKAGES = _FOR_DRAWING | _FOR_X11


def platform_plugin() -> str:
    """The one that Qt will load on Linux."""
    chosen = os.environ.get("QT_QPA_PLATFORM", "").split(":")[0].split(";")[0]
    return chosen or ("xcb" if os.environ.get("DISPLAY") else "wayland")


def display_problem() -> str | None:
    """Why no window can open, if that is so."""
    plugin = platform_plugin()
    if sys.platform != "linux" or plugin not in ("xcb", "wayland"):
        return None
    display = os.environ.get("DISPLAY" if plugin == "xcb" else "WAYLAND_DISPLAY")
    if not display:
        return "There is no display."
    if plugin == "xcb":
        answers = _x_server_answers()
    else:
        answers = Path(os.environ.get("XDG_RUNTIME_DIR", "/"), display).exists()
    return None if answers else f"The display {display} does not answer."


def missing_libraries(plugin: str) -> list[str]:
    if sys.platform != "linux":
        return []
    return [
        name for name in (_PACKAGES if plugin == "xcb" else _FOR_DRAWING) if not _is_present(name)
    ]


def install_command(missing: list[str]) -> str | None:
    for index, (manager, install) in enumerate(_MANAGERS.items()):
        if shutil.which(manager):
            sudo = "sudo " if os.geteuid() else ""
            packages = sorted({_PACKAGES[name][index] for name in missing})
            command = f"{sudo}{install} {shlex.join(packages)}"
            return f"{sudo}apt-get update && {command}" if manager == "apt-get" else command
    return None


def require_libraries(plugin: str) -> None:
    """Return only if Qt can start."""
    missing = missing_libraries(plugin)
    if not missing:
        return
    problem = f"Qt needs {', '.join(missing)}"
    command = install_command(missing)
    if command and os.environ.get(MAY_INSTALL) and _agrees(f"{problem}.\n  {command}"):
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(command, shell=True, check=False, stdout=sys.stderr, env=environment)
        if not missing_libraries(plugin):
            return
    remedy = (
        f"Install them with:\n  {command}" if command else "Install them from your distribution."
    )
    raise InputError(f"{problem}, which this system lacks", remedy)


def _agrees(offer: str) -> bool:
    """Root without a terminal is a container or a build, where nobody can be asked."""
    if not sys.stdin.isatty():
        return os.geteuid() == 0
    print(offer, file=sys.stderr)
    try:
        return input("Run this now? [Y/n] ").strip().lower() in ("", "y", "yes")
    except EOFError:
        return False


def _is_present(name: str) -> bool:
    if name == _FONT:
        folders = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
        # Distributions without these folders keep their fonts where only fontconfig knows.
        return not shutil.which("apt-get") or any(
            next(Path(folder).expanduser().rglob("*.[ot]t[fc]"), None) for folder in folders
        )
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True


def _x_server_answers() -> bool:
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # The check of the libraries will say what is wrong.
    xcb.xcb_connect.restype = ctypes.c_void_p
    # It stays open: a server such as Xvfb resets when its last client leaves.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return not xcb.xcb_connection_has_error(connection)
