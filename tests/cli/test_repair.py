import shutil
from pathlib import Path

import pytest

from intronview.core.exports.bundle import alignment_files
from intronview.core.project.loading import load
from intronview.core.project.project_file import save_project
from tests.support.repairs import check_gff3, gffread_proteins, needs_gffread, wrong_study


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    project, genomes = wrong_study(folder / "genomes", 6, 0.5)
    (folder / "in").mkdir()
    for name, make in alignment_files(project).items():
        (folder / "in" / name).write_bytes(make())
    save_project(project, folder / "study.intronview")
    return folder, project, genomes


def labelled(genomes, field):
    return [f"{source.species}={getattr(source, field)}" for source in genomes.annotations]


@needs_gffread
def test_gffread_translates_the_annotations_to_the_proteins_written(run, study):
    folder, _, genomes = study
    files = ["--annotation", *labelled(genomes, "path"), "--genome", *labelled(genomes, "genome")]
    files += ["--junctions", *(f"{name}={path}" for name, path in genomes.junctions.items())]
    repairs = run("repair --accept all --json -o out", folder / "in", *files).json["repairs"]
    assert {repair["strand"] for repair in repairs if repair["applied"]} == {"+", "-"}
    loaded = load([Path("out")])
    for source in genomes.annotations:
        written = Path("out", source.path.name)
        features = check_gff3(written.read_text())
        own = [repair for repair in repairs if repair["species"] == source.species]
        assert {f["ID"] for f in features if "repaired" in f} == {r["transcript"] for r in own}
        assert own or written.read_bytes() == source.path.read_bytes()
        rows = [r for f in loaded.project.families for r in f.rows if r.species == source.species]
        proteins = gffread_proteins(written, source.genome)
        assert {row.residues for row in rows} == set(proteins.values())
    right = 0
    for repair in repairs:
        true = genomes.true_models[repair["family"], repair["row"]].gaps()
        right += all((first - 1, last) in true for first, last in repair["added"])
    assert right == len(repairs)
    assert len(Path("out/repairs.tsv").read_text().splitlines()) == len(repairs) + 1


def test_a_project_knows_its_genes_and_keeps_its_repairs(run, study):
    folder, project, _ = study
    listed = run("repair --accept none --json -o none", folder / "study.intronview").json["repairs"]
    assert listed
    assert not any(repair["applied"] for repair in listed)
    repairs = run("repair --json -o new.intronview", folder / "study.intronview").json["repairs"]
    assert all(repair["applied"] == (repair["tier"] == "sure") for repair in repairs)
    saved = load([Path("new.intronview")]).project
    mended = {(f.name, row.name) for f in saved.families for row in f.rows if row.gene.original}
    assert mended == {(r["family"], r["row"]) for r in repairs if r["applied"]} != set()
    assert saved.log == (*project.log, saved.log[-1])


def test_a_moved_genome_is_asked_for_and_checked(run, tmp_path):
    project, genomes = wrong_study(tmp_path / "old", 1)
    save_project(project, tmp_path / "study.intronview")
    shutil.move(tmp_path / "old", tmp_path / "new")
    first, second = (tmp_path / "new" / a.genome.name for a in genomes.annotations[:2])
    assert "the genome is not there" in run("repair study.intronview -o out").err
    other = tmp_path / "other.fa"
    other.write_text(first.read_text().replace("A", "C"))
    assert "other DNA" in run("repair study.intronview -o out --genome", other).err
    assert run("repair study.intronview -o out --genome", second).status == 0
    assert len(list(Path("out").glob("*.gff3"))) == len(genomes.annotations)


def test_without_genomes_it_says_what_to_give(run, study):
    status, _, error = run("repair -o out", study[0] / "in")
    assert status == 1
    assert "together with its genome" in error


def test_an_annotation_is_never_overwritten(run, study):
    folder, _, _ = study
    assert "input file" in run("repair -o", folder / "genomes", folder / "study.intronview").err
