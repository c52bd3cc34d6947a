import configparser
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from intronview import __version__
from intronview.gui.toolkit import desktop_entry


def entry_command():
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(Path(os.environ["XDG_DATA_HOME"], "applications", "intronview.desktop"))
    assert parser["Desktop Entry"]["MimeType"] == "application/x-intronview;"
    return parser["Desktop Entry"]["Exec"]


@pytest.fixture(autouse=True)
def on_linux(monkeypatch):
    monkeypatch.setattr(desktop_entry, "IS_SUPPORTED", True)


def test_the_menu_item_writes_an_entry_that_starts_the_program(empty):
    empty.trigger("desktop")
    *command, files = shlex.split(entry_command())
    assert files == "%F" and __version__ in subprocess.getoutput(
        shlex.join([*command, "--version"])
    )
    folder = Path(os.environ["XDG_DATA_HOME"])
    assert "*.intronview" in (folder / "mime" / "packages" / "intronview.xml").read_text()
    assert b"<svg" in (folder / "icons/hicolor/scalable/apps/intronview.svg").read_bytes()


def test_odd_characters_in_the_path_of_python_are_escaped(monkeypatch):
    monkeypatch.setattr(sys, "executable", '/my "lab"/100%/$x/python')
    desktop_entry.install()
    assert entry_command().startswith(r'"/my \\"lab\\"/100%%/\\$x/python" -P')
