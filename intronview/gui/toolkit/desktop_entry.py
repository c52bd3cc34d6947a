"""Making the program known to a Linux desktop, by the freedesktop.org conventions."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from intronview.core.base.app_paths import resource
from intronview.core.base.atomic_write import write_file

IS_SUPPORTED = sys.platform not in ("win32", "darwin")

_FILE_TYPE = "application/x-intronview"
_ENTRY = """\
[Desktop Entry]
Type=Application
Name=intronview
Comment=Protein alignments with introns, and their history on a tree
Exec={command} %F
Icon=intronview
Terminal=false
Categories=Science;Biology;
MimeType={file_type};
StartupWMClass=intronview
"""
_TYPE_DEFINITION = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{_FILE_TYPE}">
    <comment>intronview project</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="intronview"/>
    <glob pattern="*.intronview"/>
  </mime-type>
</mime-info>
"""


def install() -> Path:
    """For this user alone. Returns the entry's file."""
    folder = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    entry = folder / "applications" / "intronview.desktop"
    # -P keeps files in the user's folder from standing in for modules.
    command = f"{_quoted(sys.executable)} -P -m intronview"
    files = {
        entry: _ENTRY.format(command=command, file_type=_FILE_TYPE).encode(),
        folder / "mime" / "packages" / "intronview.xml": _TYPE_DEFINITION.encode(),
        folder / "icons/hicolor/scalable/apps/intronview.svg": resource("icon.svg").read_bytes(),
    }
    for path, content in files.items():
        write_file(path, content, overwrite=True)
    for tool, part in (
        ("update-mime-database", "mime"),
        ("update-desktop-database", "applications"),
    ):
        if program := shutil.which(tool):
            subprocess.run([program, folder / part], capture_output=True, check=False)
    return entry


def _quoted(argument: str) -> str:
    """Escaped once as an argument, and once more as the value of a key."""
    escaped = re.sub(r'(["`$\\])', r"\\\1", argument)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%") + '"'
