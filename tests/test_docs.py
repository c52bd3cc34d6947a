"""The manual's examples run, and what it lists exists."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from docs import reference
from intronview import core
from intronview.cli.parser import parse
from intronview.gui.app.actions import ACTIONS

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}


def text(page):
    return PAGES[page].read_text("utf-8")


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)


def run_in_shell(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(["sh", "-ec", script], cwd=folder, env={**os.environ, "PATH": path}, check=True)


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
def test_the_examples_of_commands_run(tmp_path):
    run_in_shell("".join(examples("commands.md", "sh")), tmp_path)
    assert (tmp_path / "lineages.pdf").read_bytes().startswith(b"%PDF")
    assert len(list((tmp_path / "results" / "alignments").iterdir())) == 10


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
def test_the_tutorials_command_gives_the_tutorials_figure(tmp_path, data):
    for path in (data / "oomycetes").iterdir():
        (tmp_path / path.name).symlink_to(path)
    run_in_shell("".join(examples("tutorial.md", "sh")), tmp_path)
    sites = len((tmp_path / "results" / "sites.tsv").read_text().splitlines()) - 1
    assert f"down to {sites:,}." in text("tutorial.md")
    with (tmp_path / "results" / "nodes.tsv").open() as table:
        phin = next(n for n in csv.DictReader(table, delimiter="\t") if n["node"] == "phin")
    gains, losses = float(phin["gains"]), float(phin["losses"])
    assert f"| phin | {gains:.1f} | {losses:.0f} |" in text("tutorial.md")


def test_commands_on_the_users_own_files_are_valid():
    pages = text("own-genomes.md") + text("aligning.md")
    lines = re.findall(r"^    intronview (.*)", pages.replace("\\\n", ""), re.MULTILINE)
    assert len(lines) >= 6 and all(parse(line.split()).output for line in lines)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for example in examples("api.md", "python"):
        exec(example, {})
    assert core.load("example.intronview").history.resampling.replicates == 20


def test_the_api_reference_is_that_of_the_docstrings():
    assert text("api.md") == reference.page(), "run: python -m docs.reference"
    assert [name for names in reference.topics().values() for name in names] == core.__all__


def test_listed_shortcuts_exist():
    cells = re.findall(
        r"^\| (.+?) \|", text("window.md").split("## Keys")[1].split("\n## ")[0], re.MULTILINE
    )
    listed = {key.strip("`") for cell in cells for key in cell.split(", ")} - {"Keys"}
    assert len(listed) > 40 and listed <= {
        key for a in ACTIONS.values() for key in a.shortcut.split("; ")
    }


@pytest.mark.parametrize("page", PAGES)
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", text(page))
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []
