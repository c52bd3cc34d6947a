"""The data that were opened or saved last."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSettings

_MOST_RECENT = 8


def recent(preferences: QSettings) -> list[list[Path]]:
    """Each entry is the paths that were opened together."""
    try:
        entries = json.loads(str(preferences.value("recent", "[]")))
        return [[Path(path) for path in entry] for entry in entries]
    except (ValueError, TypeError):
        return []


def remember(preferences: QSettings, paths: Sequence[Path]) -> None:
    entry = [path.absolute() for path in paths]
    entries = [entry, *(other for other in recent(preferences) if other != entry)][:_MOST_RECENT]
    preferences.setValue("recent", json.dumps(entries, default=str))


def last_family(preferences: QSettings, project_file: Path) -> str:
    """The one that was open when this project was last saved here."""
    return str(preferences.value(_family_key(project_file), ""))


def remember_family(preferences: QSettings, project_file: Path, name: str) -> None:
    preferences.setValue(_family_key(project_file), name)


def _family_key(project_file: Path) -> str:
    return f"last_family/{hashlib.sha256(bytes(project_file.resolve())).hexdigest()[:16]}"
