"""Telling gene trees from species trees, fitting on them, and splitting by them."""

import pytest

from intronview.core import InputError, Settings, fit_project, load
from intronview.core.data import edits
from intronview.core.data.intron_table import ABSENT, PRESENT, UNKNOWN
from intronview.core.project.gene_history import fit_gene_tree, site_history
from intronview.core.project.gene_trees import (
    duplications_in,
    has_species_tree,
    split_into_orthologs,
    with_any_tree,
)
from tests.support.gene_families import GENE_TREE, SPECIES_TREE, tree_of, write_files


@pytest.fixture
def files(tmp_path):
    return write_files(tmp_path)


@pytest.mark.parametrize("with_species", [True, False])
def test_both_trees_find_their_places(tmp_path, with_species):
    fasta, genes, species = write_files(tmp_path, with_species)
    alone = load([fasta, genes]).project
    assert not has_species_tree(alone)
    for project in (
        load(tmp_path).project,
        load([fasta, genes], species).project,
        load([fasta, species], genes).project,
        load(tmp_path, gene_tree=genes).project,
        with_any_tree(alone, tree_of(SPECIES_TREE), "s.nwk", print),
        with_any_tree(load(fasta, species).project, tree_of(GENE_TREE), "g.nwk", print),
    ):
        assert project.families[0].tree == tree_of(GENE_TREE)
        assert project.tree == tree_of(SPECIES_TREE)
        assert project.species == ("man", "rat", "dog", "out")


def test_a_tree_that_served_for_species_still_does(tmp_path):
    fasta, genes, _ = write_files(tmp_path, with_species=False)
    history = fit_project(load(fasta, genes).project)
    assert history.options.method == "likelihood" and len(history.tree.tips) == 7


@pytest.mark.parametrize("families", [1, 2, 25])
@pytest.mark.parametrize("header", ["{}", "{0} /organism={0}", "{0} /organism=The_{0}"])
def test_a_species_tree_named_like_the_rows_is_no_gene_tree(tmp_path, families, header):
    names = ["man", "rat", "dog"] if families == 1 else ["sp1", "sp2", "sp3"]
    for number in range(families):
        text = "".join(f">{header.format(name)}\nMKW\n" for name in names)
        (tmp_path / f"f{number}.fasta").write_text(text)
    (tmp_path / "f0.nwk").write_text("(({},{}),{});".format(*names))
    project = load(tmp_path).project
    assert project.tree is not None and not any(family.tree for family in project.families)


def test_one_family_with_paralogs_does_not_take_the_species_tree_for_its_own(tmp_path):
    (tmp_path / "f.fasta").write_text(">man\nMKW\n>rat\nMKW\n>dog\nMKW\n")
    (tmp_path / "g.fasta").write_text(">man\nMKW\n>rat /organism=man\nMKW\n>dog\nMKW\n")
    (tmp_path / "tree.nwk").write_text("((man,rat),dog);")
    project = load(tmp_path).project
    assert project.tree is not None and not any(family.tree for family in project.families)


def test_trees_go_to_the_families_of_their_names(tmp_path):
    for name, text in {"f": "((a,b),c);", "g": "((a,c),b);"}.items():
        (tmp_path / f"{name}.fasta").write_text(">a\nMKW\n>b\nMKW\n>c\nMKW\n")
        (tmp_path / f"{name}.nwk").write_text(text)
    project = load(tmp_path).project
    assert ["".join(family.tree.tip_names) for family in project.families] == ["abc", "acb"]


def test_what_does_not_match_is_named(files):
    fasta, genes, species = files
    genes.write_text(GENE_TREE.replace("out_1", "alien").replace("man_A1", "Homo|MAN-A1"))
    loaded = load([fasta, genes])
    family, said = loaded.project.families[0], " ".join(loaded.warnings)
    assert len(family.rows) == 7 and "man_A1" in family.tree.tip_names
    assert "lacks out_1" in said and "no row: alien" in said
    with pytest.raises(InputError, match=r"species\.nwk: fewer than two"):
        load(fasta, gene_tree=species)


def test_gains_and_losses_on_the_gene_tree(files):
    family = load(files).project.families[0]
    history = fit_gene_tree(family)
    changes = {
        tuple(history.tree.leaves(index)): (node.gains, node.losses)
        for index, node in enumerate(history.nodes)
        if node.gains or node.losses
    }
    assert changes == {("man_A1", "rat_A1", "dog_A1"): (1, 0), ("dog_A1",): (0, 1)}


@pytest.mark.parametrize("alpha", [400, 1_000_000])
def test_the_history_of_one_site_kept_or_not(files, alpha):
    family = load(files).project.families[0]
    family = edits.exclude_rows(family, [family.row_index("rat_B1")])
    site, node = site_history(family, Settings(alpha=alpha), 90), family.tree.node
    assert (site.origin, site.losses) == (0, (node("dog_A1"),))
    states = [site.states[node(name)] for name in ("man_B1", "dog_A1", "rat_B1")]
    assert states == [PRESENT, ABSENT, UNKNOWN]
    assert bool(site.doubt) == (alpha > 400)


def test_ortholog_groups_enter_the_fit(files):
    project = load(files).project
    assert [d.ancestor for d in duplications_in(project, project.families[0]).values()] == [
        "mammals"
    ]
    split = split_into_orthologs(project, "kinase")
    assert [(f.name, f.excluded, len(f.rows)) for f in split.families] == [
        ("kinase", True, 7),
        ("kinase_1", False, 4),
        ("kinase_2", False, 3),
    ]
    assert {row.name for row in split.families[2].rows} == {"man_B1", "rat_B1", "dog_B1"}
    history = fit_project(split)
    assert (history.sites, history.notes) == (3, ())
    with pytest.raises(InputError, match="split already"):
        split_into_orthologs(split, "kinase")
