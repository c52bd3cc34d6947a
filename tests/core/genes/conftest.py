import pytest

from tests.core.genes.genomes import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
