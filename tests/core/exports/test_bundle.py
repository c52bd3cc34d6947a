import csv
import io
import random
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from Bio import AlignIO, Phylo

from intronview.core.base.atomic_write import write_file, write_files
from intronview.core.base.errors import InputError
from intronview.core.data import edits
from intronview.core.data.settings import Settings
from intronview.core.exports.bundle import PARTS, alignment_files, export_files
from intronview.core.exports.cleaning import clean
from intronview.core.exports.stale_files import leftovers
from intronview.core.formats.writing import FORMATS
from intronview.core.project.fitting import fit_project
from intronview.core.project.loading import load, read_tree
from intronview.core.project.project import Project
from intronview.core.sites.blocks import find_blocks
from intronview.core.sites.intron_sites import build_table
from tests.support.families import facts, family_of, random_family, texts

AWKWARD = [
    "<b>x</b>",
    "=A1",
    "it's (odd); [very]",
    "#hash",
    "a b",
    "a_b",
    "l" * 80 + "1",
    "l" * 80 + "2",
]


def tsv(path):
    return list(csv.DictReader(io.StringIO(path.read_text()), delimiter="\t"))


@pytest.mark.parametrize("kind", FORMATS)
def test_reading_an_export_back_gives_the_same_rows(tmp_path, kind):
    rng = random.Random(1)
    families = [
        replace(random_family(rng, 8, 70, letters="AWCDxKLMU"), name=f"f{n}") for n in range(9)
    ]
    names = [name.replace(" ", "~") for name in AWKWARD] if kind == "fasta" else AWKWARD
    families[0] = families[0].with_rows(
        {i: replace(row, name=names[i]) for i, row in enumerate(families[0].rows)}
    )
    paths = write_files(tmp_path, alignment_files(Project(families=tuple(families)), kind))
    assert [facts(f) for f in load(tmp_path).project.families] == [facts(f) for f in families]
    assert facts(load(paths[0]).project.families[0]) == facts(families[0])


@pytest.mark.parametrize(
    ("kind", "theirs"),
    [
        ("clustal", "clustal"),
        ("phylip", "phylip-relaxed"),
        ("nexus", "nexus"),
        ("stockholm", "stockholm"),
    ],
)
def test_biopython_reads_our_alignments_and_the_user_is_told_where_introns_are(
    tmp_path, example, kind, theirs
):
    warnings = []
    paths = write_files(
        tmp_path,
        alignment_files(
            replace(example, families=example.families[:1]), kind, warn=warnings.append
        ),
    )
    assert [str(record.seq) for record in AlignIO.read(paths[0], theirs)] == texts(
        example.families[0]
    )
    assert bool(warnings) == (len(paths) == 2) == (kind != "stockholm")


def test_cutting_to_blocks_recomputes_offsets_and_keeps_the_table(tmp_path, example):
    family = family_of(("AAWWW-WWWA", [1, 6, 10, 18]), ("--WWWCWWW-", [4]))
    cut, origins = clean(family, Settings(), blocks_only=True)
    assert texts(cut) == ["WWWWWW"] * 2 and origins.tolist() == [2, 3, 4, 6, 7, 8]
    assert [row.introns for row in cut.rows] == [(4, 12), (4,)]

    write_files(tmp_path, alignment_files(example, blocks_only=True))
    whole = [edits.force_columns(f, range(f.width), True) for f in load(tmp_path).project.families]
    assert (build_table(whole).symbols == build_table(example.families).symbols).all()
    stretches = [
        line
        for line in tsv(tmp_path / "column_map.tsv")
        if line["family"] == example.families[0].name
    ]
    assert [(int(s["old_first"]) - 1, int(s["old_last"])) for s in stretches] == list(
        find_blocks(example.families[0]).ranges
    )


def test_excluded_rows_and_families_are_left_out_and_corrections_are_listed(tmp_path):
    family = edits.correct_intron(family_of(("M-KW", [4]), "MAKW"), 0, 4, 5)
    project = Project(
        families=(edits.exclude_rows(family, [1]), replace(family, name="gone", excluded=True))
    )
    write_files(tmp_path, alignment_files(project))
    assert [texts(f) for f in load(tmp_path).project.families] == [["MKW"]]
    assert [
        (line["offset"], line["change"]) for line in tsv(tmp_path / "corrected_introns.tsv")
    ] == [("4", "removed"), ("5", "added")]


def test_names_cannot_steer_a_write_or_collide(tmp_path):
    names = ["../up", "/etc/x", "..", "a\\b", "CON", "Same", "same", "x" * 500]
    project = Project(families=tuple(family_of("MKW", name=name) for name in names))
    paths = write_files(tmp_path / "out", alignment_files(project))
    assert {path.parent for path in tmp_path.rglob("*.fasta")} == {tmp_path / "out"}
    assert (
        len({path.name.lower() for path in paths})
        == len(load(tmp_path).project.families)
        == len(names)
    )


def test_inputs_are_never_overwritten_and_a_failure_leaves_nothing(tmp_path):
    (tmp_path / "b.fasta").write_text(">a\nMKW\n")
    (tmp_path / "link").symlink_to(tmp_path)
    project = load(tmp_path / "b.fasta").project
    with pytest.raises(InputError, match="never overwritten"):
        write_files(tmp_path / "link", {"a.fasta": bytes, "b.fasta": bytes}, project.sources)
    with pytest.raises(InputError, match="cannot be written"):
        write_file(tmp_path / "b.fasta" / "c", b"")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["b.fasta", "link"]


@pytest.fixture(scope="module")
def everything(tmp_path_factory, example):
    """Every part, for a project with awkward names."""
    tree = example.tree.renamed(example.tree.node("Hsap"), "<b>'x'</b>").renamed(
        example.tree.node("Fish"), "=A1"
    )
    families = (
        replace(example.families[0], name="@SUM(1)<i>", note="<script>"),
        *example.families[1:9],
    )
    project = replace(
        example,
        tree=tree,
        families=families,
        tip_species=(("<b>'x'</b>", "Hsap"),),
        log=("<u>edit",),
    )
    folder, history = tmp_path_factory.mktemp("export"), fit_project(project)
    write_files(folder, export_files(project, history, PARTS))
    return folder, history


def test_names_stay_text_in_html_svg_and_spreadsheets(everything):
    folder, _ = everything
    tags, parser = set(), HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update([tag, *dict(attributes)])
    parser.feed((folder / "report.html").read_text())
    assert {"svg", "table"} <= tags and not tags & {"b", "i", "u", "script", "src", "href"}
    assert "<b>'x'</b>" in [
        element.text for element in ElementTree.parse(folder / "tree.svg").iter()
    ]
    for path in folder.rglob("*.tsv"):
        assert not [
            cell
            for cell in path.read_text().replace("\n", "\t").split("\t")
            if cell.startswith(("=", "@"))
        ]


def test_trees_carry_their_estimates_and_read_back(everything):
    folder, history = everything
    assert read_tree(folder / "history.nwk") == history.tree
    assert read_tree(folder / "history.nex").tip_names == history.tree.tip_names
    mammals = next(Phylo.read(folder / "history.nwk", "newick").find_clades("Mammals"))
    assert f"introns={history.node('Mammals').introns:.6g}" in mammals.comment


def test_tables_agree_with_the_fit(everything):
    folder, history = everything
    assert [float(line["introns"]) for line in tsv(folder / "nodes.tsv")] == pytest.approx(
        [n.introns for n in history.nodes], abs=1e-4
    )
    sites = tsv(folder / "posteriors.tsv")
    assert sum(float(line["present:Cele"]) for line in sites) == pytest.approx(
        history.node("Cele").introns
    )
    assert (
        len(sites)
        == sum(line["kept"] == "yes" for line in tsv(folder / "sites.tsv"))
        == history.sites
    )
    rates = tsv(folder / "rates.tsv")[1:]
    assert [float(line["p_loss"]) for line in rates] == pytest.approx(
        history.model.losses[1:].tolist()
    )


def test_jalview_features_lie_on_the_residues_of_their_introns(tmp_path):
    project = Project(families=(family_of(("M-KWV", [3, 7, 12])),))
    (path,) = write_files(tmp_path, export_files(project, None, ["features"]))
    assert [line.split("\t")[1:] for line in path.read_text().splitlines()[3:]] == [
        ["a", "-1", "1", "2", "intron_phase_0"],
        ["a", "-1", "3", "3", "intron_phase_1"],
        ["a", "-1", "4", "4", "intron_phase_0"],
    ]


@pytest.mark.skipif(not shutil.which("iqtree2"), reason="IQ-TREE is not installed")
@pytest.mark.parametrize(
    "arguments",
    ["-s supermatrix.phy -q partitions.nex -m LG", "-s intron_matrix.phy -st BIN -m GTR2"],
)
def test_iqtree_reads_the_matrices(everything, tmp_path, arguments):
    command = ["iqtree2", *arguments.split(), "-t", "PARS", "-n", "0", "-pre", tmp_path / "run"]
    subprocess.run(command, cwd=everything[0], check=True, capture_output=True)
    assert len(read_tree(tmp_path / "run.treefile").tips) == 18


def test_an_export_that_stops_halfway_leaves_the_earlier_one_whole(tmp_path):
    def stop():
        raise KeyboardInterrupt

    write_files(tmp_path, {"a.fasta": lambda: b"old"})
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, {"a.fasta": lambda: b"new", "x/y/b.fasta": bytes, "c.fasta": stop})
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("a.fasta", b"old")]


def test_whatever_an_earlier_export_wrote_is_known_for_a_leftover(tmp_path, example):
    project = replace(example, families=example.families[:2])
    earlier = export_files(project, fit_project(project), PARTS)
    write_files(tmp_path, {**earlier, "my notes.txt": bytes})
    assert leftovers(tmp_path, earlier) == []
    assert leftovers(tmp_path, []) == sorted(earlier)
    write_files(tmp_path / "loose", alignment_files(project))
    assert leftovers(tmp_path / "loose", ["simulated02.fasta"]) == ["simulated01.fasta"]
