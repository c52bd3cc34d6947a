import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from intronview.core.project.loading import load
from intronview.core.simulation.example import example_project

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(autouse=True)
def own_state_folder(tmp_path_factory, monkeypatch):
    """No test sees the user's preferences or recovery files, or those of another test."""
    monkeypatch.setenv("INTRONVIEW_STATE", str(tmp_path_factory.mktemp("state")))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("desktop")))


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        pytest.skip("the public data are not in ../shared/data")
    return DATA


@pytest.fixture(scope="session")
def oomycetes(data):
    folder = data / "oomycetes"
    return load(folder / "oo_orthologs.tar.gz", folder / "oomycetes.tre").project


@pytest.fixture(scope="session")
def ciliates(data):
    folder = data / "ciliates"
    return load(folder / "intron_table", folder / "modified_tree.newick").project


@pytest.fixture(scope="session")
def coronin(data):
    return load(data / "coronin" / "coronin.fasta").project.families[0]


@pytest.fixture(scope="session")
def example():
    return example_project()


@pytest.fixture
def open_text(tmp_path):
    """Opens text or bytes as the content of a file."""

    def opened(content, name="family.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path)

    return opened
