import pytest

from intronview.core.base.errors import InputError
from intronview.core.formats.groups.detect import read_groups, results_in
from intronview.core.formats.groups.table import Locus
from tests.support.genomes import write

ORTHOGROUPS = "Orthogroup\tfly\tbee\nOG0\ta1, a2\tb1\nOG1\t\tb2\nOG2\ta3\t\n"
BUSCO = (
    "# BUSCO version is: 5.7.1\n# The lineage dataset is: insecta_odb10\n"
    "# Busco id\tStatus\tSequence\tScore\tLength\n"
    "1at5\tComplete\tp1\t99.5\t80\n2at5\tDuplicated\tp2\t90\t80\n2at5\tDuplicated\tp3\t80\t80\n"
    "3at5\tFragmented\tp4\t20\t30\n4at5\tMissing\n"
)


def read(folder, files):
    write(folder, files)
    return read_groups([folder / name for name in files])


def genes(groups):
    return {title: [member[:2] for member in own] for title, own in groups.columns.items()}


@pytest.mark.parametrize(
    "text",
    [
        ORTHOGROUPS,
        "\ufeff" + ORTHOGROUPS.replace("\n", "\r\n"),
        'My groups\n\nORTHOGROUP,fly,bee,\nOG0,"a1, a2",b1,\n,,,\nOG1,,b2,\nOG2,a3,,\n',
        ";Orthogroup;fly;bee\n;OG0;a1, a2;b1\n;OG1;;b2\n;OG2;a3\n",
        "```\nfly\tbee\tOrthogroup\na1, a2\tb1\tOG0\n\tb2\tOG1\na3\t\tOG2\n```\n",
        "HOG\tOG\tGene Tree Parent Clade\tfly\tbee\n"
        "OG0\tX\tn0\ta1, a2\tb1\nOG1\tX\tn1\t\tb2\nOG2\tY\t-\ta3\t\n",
    ],
)
def test_orthofinders_tables_however_they_were_saved(tmp_path, text):
    groups = read(tmp_path, {"table.gz": text})
    assert (groups.program, groups.names) == ("OrthoFinder", ["OG0", "OG1", "OG2"])
    assert genes(groups) == {
        "fly": [("OG0", "a1"), ("OG0", "a2"), ("OG2", "a3")],
        "bee": [("OG0", "b1"), ("OG1", "b2")],
    }


def test_proteinorthos_groups_are_numbered(tmp_path):
    text = "# Species\tGenes\tAlg.-Conn.\ta.faa\tb.faa\n2\t3\t0.5\tx,y\tz\n1\t1\t1\t*\tw\n# done\n"
    assert genes(read(tmp_path, {"p.tsv": text})) == {
        "a.faa": [("group00001", "x"), ("group00001", "y")],
        "b.faa": [("group00001", "z"), ("group00002", "w")],
    }


def test_busco_runs_are_named_by_folder_or_file_and_give_only_whole_genes(tmp_path):
    names = ["busco_fly/run_insecta_odb10/full_table.tsv", "full_table_bee.tsv"]
    other_lineage = {"busco_fly/run_eukaryota_odb10/full_table.tsv": BUSCO.replace("at5", "at2")}
    groups = read(tmp_path, other_lineage | dict.fromkeys(names, BUSCO))
    whole = [("1at5", "p1"), ("2at5", "p2"), ("2at5", "p3")]
    assert genes(groups) == {"fly": whole, "bee": whole} and len(groups.names) == 4


@pytest.mark.parametrize(
    ("header", "line", "program"),
    [
        ("# Busco id", "Complete\tchr1:100-900\t900\t100", "BUSCO"),
        ("Gene", "Single\tchr1\t100\t900", "compleasm"),
    ],
)
def test_a_searched_genome_gives_places(tmp_path, header, line, program):
    text = f"{header}\tStatus\tSequence\tGene Start\tGene End\tStrand\n1at5\t{line}\t-\n"
    groups = read(tmp_path, {"fly/insecta_odb12/full_table.tsv": text})
    assert groups.program == program
    assert groups.columns["fly"][0].locus == Locus("chr1", 100, 900, -1)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a": "Orthogroup\tfly\tbee\tTotal\nOG0\t1\t1\t2\n"}, "only counts genes"),
        ({"a": ORTHOGROUPS + "OG3\ta\tb\tc\n"}, "line 5: it has 4 cells"),
        ({"a": ORTHOGROUPS + "OG0\ta\tb\n"}, "line 5: a second group is called OG0"),
        ({"a": "Orthogroup\tfly\tfly\nOG0\ta\tb\n"}, "same title"),
        ({"a": "Orthogroup\tfly\tbee\n"}, "no groups in it"),
        ({"a": "OG0: a b\n"}, "no ortholog groups in a format"),
        ({"a": ORTHOGROUPS, "b": ORTHOGROUPS}, "several sets of groups"),
        ({"a": BUSCO + "5at5\tCompl"}, "line 9: 5at5 has no known status"),
        ({"fly": BUSCO, "bee": BUSCO.replace("at5", "at2")}, "bee was searched with another"),
    ],
)
def test_bad_tables_are_refused_with_their_place(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, files)


def test_of_a_results_folder_the_hierarchical_groups_and_the_tree_count(tmp_path):
    wanted = ["Phylogenetic_Hierarchical_Orthogroups/N0.tsv", "Species_Tree/SpeciesTree_rooted.txt"]
    write(tmp_path, dict.fromkeys([*wanted, "Orthogroups/Orthogroups.tsv", "Log.txt"], ""))
    assert results_in(tmp_path) == [tmp_path / name for name in wanted]
    assert results_in(tmp_path / "Orthogroups") == [tmp_path / "Orthogroups/Orthogroups.tsv"]
