import pytest

from intronview.core import load, read_tree
from tests.support.gene_families import gappy_family, write_files


@pytest.fixture(autouse=True)
def files(tmp_path):
    return write_files(tmp_path)


def test_a_built_tree_is_written_with_its_support_and_opens_beside_its_family(run, tmp_path):
    (facts,) = run("gene-tree kinase.fasta --bootstrap 10 --outgroup out -o t --json").json["trees"]
    assert (facts["tips"], facts["duplications"]) == (7, 1)
    assert "BIONJ" in facts["source"] and "10 bootstrap replicates" in facts["source"]
    tree = read_tree(tmp_path / "t" / "kinase.nwk")
    assert tree.tip_names[-1] == "out_1" and max(filter(None, tree.supports)) == 1
    assert load([tmp_path / "kinase.fasta", tmp_path / "t"]).project.families[0].tree == tree


@pytest.mark.parametrize("tree", ["--gene-tree genes.nwk", "--tree genes.nwk", "genes.nwk"])
def test_a_gene_tree_is_fitted_by_parsimony(run, tree):
    result = run(f"fit kinase.fasta {tree} --json").json
    assert result["method"] == "dollo"
    assert [node["name"] for node in result["nodes"] if node["losses"]] == ["dog_A1"]


def test_likelihood_can_be_asked_for(run):
    line = "fit kinase.fasta --tree species.nwk --gene-tree genes.nwk --method likelihood --json"
    result = run(line).json
    assert result["method"] == "likelihood" and len(result["nodes"][0]["leaves"]) == 7


def test_ortholog_groups_are_written_for_the_fit(run):
    assert "genes.nwk" in run("gene-tree kinase.fasta --gene-tree genes.nwk --split -o t").out
    assert run("fit t/orthologs --tree species.nwk --json").json["sites"] == 3


def test_the_flags_that_keep_more_are_named(run, tmp_path):
    rows = gappy_family().rows
    records = [
        f">{r.name} {{i {','.join(map(str, r.introns))} i}}\n{r.text.decode()}" for r in rows
    ]
    (tmp_path / "gappy.fasta").write_text("\n".join(records))
    assert "give --max-gap-share 0.1" in run("sites gappy.fasta -o a.txt").err
    for flags in ("--max-gap-share 0.1", "--all-columns"):
        assert run(f"sites gappy.fasta {flags} -o a.txt --json").json["sites"] == 6
