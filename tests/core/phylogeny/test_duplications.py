from itertools import combinations

import numpy as np
import pytest

from intronview.core.homology.orthologs import choose_orthologs
from intronview.core.phylogeny.duplications import Duplication, find_duplications, ortholog_groups
from intronview.core.phylogeny.orthology import chosen_paralogs, paralog_warning
from intronview.core.simulation.simulate import yule_harding_tree
from tests.support.gene_families import paralog_family, tree_of


def by_initial(tree):
    return {name: name[0] for name in tree.tip_names}


def test_duplications_are_dated_and_conflicts_told_apart():
    tree, species_tree = tree_of("(((a1,b1),(a2,c2)),d1);"), tree_of("(((a,b)ab,d)abd,c)all;")
    assert find_duplications(tree, by_initial(tree)) == {1: Duplication(("a",))}
    assert find_duplications(tree, by_initial(tree), species_tree) == {
        0: Duplication((), "all"),
        1: Duplication(("a",), "all"),
    }


@pytest.mark.parametrize("seed", range(15))
def test_groups_hold_every_tip_once_and_only_orthologs(seed):
    rng = np.random.default_rng(seed)
    tree = yule_harding_tree(14, rng)
    species = {name: str(rng.integers(8)) for name in tree.tip_names}
    groups = ortholog_groups(tree, species, tree.tip_names)
    assert sorted(name for group in groups for name in group) == sorted(tree.tip_names)
    for pair in (pair for group in groups for pair in combinations(group, 2)):
        joint = max(node for node in range(len(tree)) if set(pair) <= set(tree.leaves(node)))
        left, right = ({species[n] for n in tree.leaves(c)} for c in tree.children[joint])
        assert not left & right


def test_of_recent_copies_the_less_changed_one_goes_on():
    tree = tree_of("((a1:0.5,a2:0.1):1,b1:1);")
    assert ortholog_groups(tree, by_initial(tree), tree.tip_names) == [["a2", "b1"], ["a1"]]


def test_a_choice_across_a_duplication_is_named():
    family = paralog_family()
    chosen = {name[:3]: family.row_index(name) for name in ("man_A1", "rat_A1", "dog_A1")}
    assert paralog_warning(family, chosen) == ""
    chosen["dog"] = family.row_index("dog_B1")
    assert "parts dog_B1 from" in paralog_warning(family, chosen)


def test_the_frog_has_no_ortholog_of_coronin_1(coronin):
    chosen = {choice.species: choice.chosen for choice in choose_orthologs(coronin)}
    assert chosen_paralogs(coronin, chosen) == ["XtCoro2B"]
