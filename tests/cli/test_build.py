import json

import pytest

from intronview.cli import main
from intronview.core.project.loading import load
from tests.support.genomes import SPECIES, introns, study_files, write


@pytest.fixture
def folder(tmp_path):
    return write(tmp_path / "insects", study_files())


def test_named_files_become_a_folder_that_opens_with_its_tree(folder, tmp_path, capsys):
    flags = ["--annotation", *(f"{name.upper()}={folder / name}.gff3" for name in SPECIES)]
    flags += ["--genome", *(f"{folder / name}.fa.gz" for name in SPECIES)]
    flags += ["--orthogroups", f"{folder}/Orthogroups.tsv", "--tree", f"{folder}/tree.nwk"]
    assert main(["build", *flags, "-o", str(tmp_path / "out"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["families"] == ["OG0", "OG1", "OG2", "OG3"] and result["history"]["sites"] == 8
    project = load(tmp_path / "out").project
    assert project.tree.tip_names == ("BEE", "ANT", "FLY")
    found = {row.species: row.introns for row in project.family("OG2").rows}
    assert found == {name.upper(): introns(2, name) for name in SPECIES}


def test_a_folder_becomes_a_project_and_results_in_it_are_not_read_back(folder, capsys):
    for output in ("out", "out", "out/study.intronview"):
        assert main(["build", str(folder), "-o", str(folder / output)]) == 0
        assert "4 families with all 3 species" in capsys.readouterr().out
    assert load(folder / output).history.sites == 8


def test_a_check_writes_nothing_and_a_file_of_the_wrong_kind_is_named(folder, tmp_path, capsys):
    output = ["-o", str(tmp_path / "out")]
    assert main(["build", str(folder), "--check", *output]) == 0
    assert main(["build", "--annotation", str(folder / "fly.fa.gz"), *output]) == 1
    assert "this is no annotation (it looks like DNA)" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
