import subprocess
import sys
from dataclasses import replace
from importlib.util import find_spec

import pytest

from intronview.core.base.app_paths import state_folder
from intronview.core.base.errors import CancelledError, InputError
from intronview.core.building import species_genes, study
from intronview.core.building.planning import plan_study
from intronview.core.building.study import build_study
from intronview.core.building.survey import check_plan
from intronview.core.data.settings import FitOptions, Scoring, Settings
from intronview.core.exports.methods import methods
from intronview.core.project.loading import load
from intronview.core.project.project_file import save_project
from tests.support.genomes import (
    SPECIES,
    genome,
    introns,
    orthogroups,
    protein,
    study_files,
    write,
)

QUICK = Settings(fit=FitOptions(method="dollo"))


@pytest.fixture
def folder(tmp_path):
    return write(tmp_path / "insects", study_files())


def contents(built):
    return [
        {row.species: (row.residues.decode(), row.introns) for row in family.included_rows}
        for family in built.project.families
    ]


TRUTH = [{name: (protein(n, name), introns(n, name)) for name in SPECIES} for n in range(4)]


def said(plan, level):
    return "\n".join(map(str, check_plan(plan).at(level)))


def test_a_folder_becomes_a_fitted_study_whose_rows_remember_their_genes(folder, tmp_path):
    built = build_study(folder, QUICK)
    assert contents(built) == TRUTH and built.warnings == () and built.history.sites == 8
    save_project(built.project, tmp_path / "saved.intronview", built.history)
    project = load(tmp_path / "saved.intronview").project
    gene = project.family("OG2").rows[0].gene
    assert (gene.model.genes[0], gene.genome) == ("ant_g2", str(folder / "ant.fa.gz"))
    text = methods(project, built.history)
    assert "Of 4 groups found by OrthoFinder" in text and "aligned with intronview" in text


def test_proteomes_and_a_genome_in_several_files_serve_too(folder):
    (folder / "fly.fa.gz").unlink()
    (folder / "bee.fa.gz").unlink()
    bee, rest = genome("bee"), genome("bee", [7], "more_", "plasmid")
    files = {"bee_chr1.fa": rest.dna, "bee_chr2.fa": bee.dna, "bee.gff3": bee.gff + rest.gff}
    write(folder, files | {"fly.faa": genome("fly").proteins})
    assert "bee: 5 genes, introns known for all, all found" in said(plan_study(folder), "fine")
    built = build_study(folder, QUICK)
    assert contents(built) == TRUTH and built.warnings == ()


@pytest.mark.parametrize(
    ("named", "taken"),
    [("fly_g0.t2", "t2"), ("fly_g0", "t1"), ("fly_g0.t2, fly_g0.t1", "t1"), ("x|fly_g0.t2", "t2")],
)
def test_the_isoform_is_the_one_that_the_groups_name(folder, named, taken):
    groups = orthogroups().replace("fly_g0.t1", named)
    write(folder, {"fly.gff3": genome("fly", isoform=True).gff, "Orthogroups.tsv": groups})
    rows = check_plan(plan_study(folder)).selected.families[0].rows
    assert [row.name for row in rows if row.species == "fly"] == [f"fly_g0.{taken}"]


def test_a_gene_whose_isoforms_are_in_two_groups_stays_in_the_fuller_one(folder):
    groups = orthogroups().replace("fly_g0.t1", "fly_g0.t2") + "OG9\tfly_g0.t1\n"
    write(folder, {"fly.gff3": genome("fly", isoform=True).gff, "Orthogroups.tsv": groups})
    assert len(check_plan(plan_study(folder)).selected.families) == 4


def test_paralogs_missing_species_and_groups_without_genes(folder):
    groups = orthogroups().replace("fly_g0.t1", "fly_g4.t1, fly_g0.t1").replace("bee_g1.t1", "")
    groups = groups.replace("ant_g2.t1", "ant_g2.t1, elsewhere") + "OG9\tx\ty\tz\n"
    write(folder, {"Orthogroups.tsv": groups})
    fly = genome("fly", [0, 1, 2, 3, 9])
    plan = plan_study(write(folder, {"fly.gff3": fly.gff, "fly.fa.gz": fly.dna}))
    selected = check_plan(plan).selected
    statuses = ["paralogs", "too few species", "paralogs", "taken", "no genes"]
    assert [fate.status for fate in selected.fates] == statuses
    assert "1 with no gene in these files" in selected.describe()
    assert list(map(len, contents(build_study(replace(plan, min_species=2), QUICK)))) == [
        2,
        2,
        2,
        3,
    ]
    best = build_study(replace(plan, paralogs="best"), QUICK)
    assert contents(best) == [TRUTH[0], *TRUTH[2:]] and len(best.project.families[0].rows) == 4
    assert len(check_plan(replace(plan, paralogs="keep")).selected.families[0].included_rows) == 4


def test_columns_are_matched_by_their_genes_unless_species_share_names(folder):
    write(folder, {"Orthogroups.tsv": orthogroups(titles=("s1", "s2", "s3"))})
    assert check_plan(plan_study(folder)).columns == {"s1": "fly", "s2": "bee", "s3": "ant"}
    alike = {f"{name}.gff3": genome(name, prefix="").gff for name in SPECIES}
    plan = plan_study(write(folder, alike | {"Orthogroups.tsv": "Orthogroup\ta\tb\nA\tg0\tg1\n"}))
    assert "need a column" in said(plan, "problem")
    rows = check_plan(plan.with_match("a", "fly").with_match("b", "ant")).selected.families[0].rows
    assert {row.species: row.name for row in rows} == {"fly": "g0.t1", "ant": "g1.t1"}


@pytest.mark.parametrize(
    ("files", "level", "text"),
    [
        ({"tree.nwk": "((bee,wasp),fly);"}, "warning", "No tip for ant"),
        ({"tree.nwk": "((bee,ant),fly;"}, "problem", "tree.nwk"),
        ({"Orthogroups.tsv": orthogroups().replace("ant_g", "zz")}, "problem", "0 of the 4 genes"),
        ({"fly.fa.gz": genome("fly").dna.replace("\nC", "\n")}, "problem", "belong together"),
        ({"fly.fa.gz": ">other\nACGT\n"}, "problem", "none of the annotation's sequences"),
        ({"notes.fa": ">x\nACGT\n"}, "warning", "notes.fa: Not used: no annotation fits it"),
    ],
)
def test_what_does_not_match_is_said_before_the_start(folder, files, level, text):
    plan = plan_study(write(folder, files))
    assert text in said(plan, level)
    if level == "problem":
        with pytest.raises(InputError):
            build_study(plan)


def test_one_species_may_have_its_own_genetic_code(folder):
    fly = genome("fly")
    title, dna = fly.dna.split()
    for _, start, _ in fly.loci.values():
        dna = f"{dna[: start + 2]}TAG{dna[start + 5 :]}"
    plan = plan_study(write(folder, {"fly.fa.gz": f"{title}\n{dna}\n"}))
    assert "fly" in said(plan, "problem")
    family = check_plan(replace(plan, species_codes={"fly": 15})).selected.families[0]
    assert family.rows[2].residues.decode() == "MQ" + protein(0, "fly")[2:]


def busco_run(name, own_models):
    own, run = genome(name), f"busco/{name}/run_insecta_odb10"
    table = "# Busco id\tStatus\tSequence\tGene Start\tGene End\tStrand\n"
    files = {f"busco/{name}/short_summary.txt": "", f"{name}.fa": own.dna}
    for n, (sequence, start, stop) in own.loci.items():
        table += f"{n}at5\tComplete\t{sequence}\t{start + 3}\t{stop - 3}\t+\n"
        lines = [line for line in own.gff.splitlines(True) if f"_g{n}.t1" in line]
        files[f"{run}/busco_sequences/single_copy_busco_sequences/{n}at5.gff"] = "".join(lines)
    return (
        files | {f"{run}/full_table.tsv": table} | ({} if own_models else {f"{name}.gff": own.gff})
    )


def test_buscos_places_find_annotated_genes_or_else_its_own_models(tmp_path):
    for name in SPECIES:
        write(tmp_path, busco_run(name, own_models=name != "ant"))
    assert contents(build_study(tmp_path)) == TRUTH


def test_metaeuks_models_are_not_taken_for_an_annotation(tmp_path):
    for name in SPECIES:
        files = busco_run(name, own_models=True)
        write(
            tmp_path, {k: text.replace("\t.\tCDS", "\tMetaEuk\tCDS") for k, text in files.items()}
        )
    assert "do not say where the introns are" in said(plan_study(tmp_path), "problem")


def test_of_miniprots_alignments_at_a_place_compleasms_best_one_is_taken(tmp_path):
    for name in SPECIES:
        own = genome(name, [0], isoform=True)
        gff = "##gff-version 3\n"
        for number in (1, 2):
            target = f"Rank=1;Identity=0.9;Target=0at5_{number} 1 80"
            for line in own.gff.splitlines():
                *cells, facts = line.split("\t")
                if f".t{number}" in facts:
                    link = "ID" if cells[2] == "mRNA" else "Parent"
                    gff += "\t".join([*cells, f"{link}=MP00000{number};{target}\n"])
        sequence, start, stop = own.loci[0]
        table = "Gene\tStatus\tSequence\tGene Start\tGene End\tStrand\tBest gene\n"
        table += f"0at5\tSingle\t{sequence}\t{start + 29}\t{stop}\t+\t0at5_2\n"
        run = f"{name}_compleasm/insecta_odb12"
        files = {f"{run}/full_table.tsv": table, f"{run}/miniprot_output.gff": gff}
        write(tmp_path, files | {f"{name}.fa": own.dna, f"{run}/gene_marker.fasta": own.proteins})
    shorter = {
        name: (protein(0, name)[10:], tuple(at - 30 for at in introns(0, name))) for name in SPECIES
    }
    assert contents(build_study(tmp_path)) == [shorter]


@pytest.mark.skipif(not find_spec("pyhmmer"), reason="pyhmmer is not installed")
def test_without_groups_they_are_found_here_and_overlapping_chunks_count_once(folder):
    (folder / "Orthogroups.tsv").unlink()
    write(folder, {"fly_chunk2.gff3": genome("fly", range(3), prefix="again_").gff})
    built = build_study(folder, QUICK)
    assert contents(built) == TRUTH and built.warnings == ()
    assert contents(build_study(folder, QUICK)) == TRUTH


@pytest.fixture
def work(monkeypatch):
    """The names of the families that were aligned, and of the annotations that were read."""
    done = []

    def watch(module, name, subject):
        real = getattr(module, name)

        def watched(first, *others, **more):
            result = real(first, *others, **more)
            done.append(subject(first))
            return result

        monkeypatch.setattr(module, name, watched)

    watch(study, "align_family", lambda family: family.name)
    watch(species_genes, "extract_proteins", lambda annotations: annotations[0].path.name)
    return done


def test_work_outlasts_a_cancel_and_is_reused_only_for_the_same_input(folder, work):
    def cancel(done, total):
        if "OG1" in work:
            raise CancelledError

    def redone(settings=QUICK):
        work.clear()
        return build_study(folder, settings), work

    with pytest.raises(CancelledError):
        build_study(folder, QUICK, progress=cancel)
    built, done = redone()
    assert done == ["OG2", "OG3"] and contents(built) == TRUTH
    assert redone()[0].project == built.project and work == []
    assert redone(replace(QUICK, scoring=Scoring(gap_open=200)))[1] == ["OG0", "OG1", "OG2", "OG3"]
    write(folder, {"bee.fa.gz": genome("bee").dna.replace("CATG", "CTTG", 1)[:-2] + "\n"})
    assert redone()[1][0] == "bee.gff3" and "ant.gff3" not in work and "OG3" not in work
    for path in (state_folder() / "builds").iterdir():
        path.write_bytes(path.read_bytes()[:-9])
    assert len(redone()[1]) == 7


def test_work_outlasts_a_killed_process(folder, work):
    script = (
        "import os, signal, sys\nfrom intronview.core.building import study\n"
        "real = study.align_family\n"
        "study.align_family = lambda family, *others, **more: (\n"
        "    os.kill(os.getpid(), getattr(signal, 'SIGKILL', signal.SIGTERM))\n"
        "    if family.name == 'OG2' else real(family, *others, **more))\n"
        "study.build_study(sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, folder], check=False).returncode
    assert contents(build_study(folder, QUICK)) == TRUTH and work == ["OG2", "OG3"]


def test_a_build_does_without_a_place_for_finished_work(folder):
    (state_folder() / "builds").write_text("")
    built = build_study(folder, QUICK)
    assert contents(built) == TRUTH and "cannot be kept" in built.warnings[0]


def test_plasmodium_gives_the_groups_that_have_one_gene_in_each_species(data):
    table = (data / "plasmodium" / "orthologs.proteinortho.tsv").read_text().splitlines()
    single = {frozenset(line.split("\t")[3:]) for line in table if line.startswith("5\t5\t")}
    families = check_plan(plan_study(data / "plasmodium")).selected.families
    assert {frozenset(row.name for row in family.rows) for family in families} == single
    assert len(single) == 127 and all(row.gene.genome for f in families for row in f.rows)
