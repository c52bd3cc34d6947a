import json
import zipfile

import pytest

from intronview.core.base.errors import InputError
from intronview.core.building.planning import holds_genomes, plan_study
from intronview.core.building.study import build_study
from tests.support.genomes import SPECIES, genome, introns, orthogroups, write


@pytest.fixture
def download(tmp_path, monkeypatch):
    monkeypatch.setenv("INTRONVIEW_STATE", str(tmp_path / "state"))
    path, report = write(tmp_path / "in", {"N.tsv": orthogroups()}) / "ncbi_dataset.zip", ""
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("README.md", "NCBI Datasets")
        for number, name in enumerate(SPECIES):
            own, assembly = genome(name), f"GCF_00000000{number}.1"
            archive.writestr(f"ncbi_dataset/data/{assembly}/genomic.gff", own.gff)
            archive.writestr(f"ncbi_dataset/data/{assembly}/{assembly}_x_genomic.fna", own.dna)
            report += json.dumps({"accession": assembly, "organism": {"organismName": name}}) + "\n"
        archive.writestr("ncbi_dataset/data/assembly_data_report.jsonl", report)
    return path


def test_a_download_is_built_as_it_is(download):
    assert holds_genomes([download]) and holds_genomes([download.parent])
    rows = build_study(download.parent).project.family("OG2").rows
    assert {row.species: row.introns for row in rows} == {s: introns(2, s) for s in SPECIES}
    assert sorted(path.name for path in download.parent.iterdir()) == ["N.tsv", download.name]


def test_it_is_unpacked_once_and_again_where_files_have_gone(download):
    first, second = (file.path for file in plan_study(download).used("genome")[:2])
    stamp = first.stat().st_mtime_ns
    assert plan_study(download).used("genome")[0].path.stat().st_mtime_ns == stamp
    second.unlink()
    assert len(plan_study(download).used("genome")) == len(SPECIES)


def test_beside_its_own_files_it_is_passed_over(download, tmp_path):
    with zipfile.ZipFile(download) as archive:
        archive.extractall(download.parent)
    assert len(plan_study(download.parent).used("annotation")) == len(SPECIES)
    assert not (tmp_path / "state" / "downloads").exists()


def test_a_damaged_download_leaves_nothing_behind(download, tmp_path):
    download.write_bytes(download.read_bytes().replace(b"\tCDS\t", b"\tCDs\t", 1))
    with pytest.raises(InputError, match=r"ncbi_dataset\.zip: the compressed data are damaged"):
        plan_study(download)
    assert not list((tmp_path / "state" / "downloads").iterdir())
