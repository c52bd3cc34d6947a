import pytest

from intronview.core.base.errors import InputError
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.species import assign_species, match_tips, propose_matches
from intronview.core.formats import newick

TREE = newick.parse("(((a:1,b:1)x:2,c:3)y:1,d:4)r;")[0]


def test_pruning_merges_single_children_and_adds_their_lengths():
    assert newick.write(TREE.pruned({"a", "c"})) == "(a:3.0,c:3.0)y:1.0;"


def test_rerooting_keeps_distances_and_the_names_of_clades_that_remain():
    assert newick.write(TREE.rerooted(TREE.node("c"))) == "(c:1.5,((a:1.0,b:1.0)x:2.0,d:5.0):1.5);"
    at_node = TREE.rerooted(TREE.node("y"), on_branch=False)
    assert newick.write(at_node) == "((a:1.0,b:1.0)x:2.0,c:3.0,d:5.0);"


def test_ladderising_twice_turns_the_order_round():
    assert TREE.ladderised().tip_names == tuple("dcab")
    assert TREE.ladderised().ladderised().tip_names == tuple("abcd")


def test_a_new_tip_goes_beside_a_node_or_outside_the_root():
    assert TREE.with_sister(TREE.node("x"), "n").tip_names == tuple("abncd")
    assert TREE.with_sister(0, "n").children[0] == (1, len(TREE) + 1)
    with pytest.raises(InputError, match="several tips called a"):
        TREE.with_sister(0, "a")


def test_made_up_labels_never_collide():
    assert newick.parse("((node1,b),(c,d)c);")[0].labels == (
        "root",
        "node2",
        "node1",
        "b",
        "node3",
        "c",
        "d",
    )


def test_rows_get_the_tip_in_their_name_and_the_rule_is_told():
    names = ["Hsap", "Homo_erectus|P1", "P2_Hsap", "Hsapiens"]
    family = Family.from_rows("f", [Row(name, b"M") for name in names])
    warnings = []
    (assigned,) = assign_species([family], ["Hsap", "Homo", "Homo erectus"], warnings.append)
    assert [row.species for row in assigned.rows] == ["Hsap", "Homo erectus", "Hsap", None]
    assert all(rule in warnings[0] for rule in ("whole name", "prefix", "suffix"))


def test_the_users_matching_comes_before_names_and_guesses_know_abbreviations():
    assert match_tips(["a", "B", "c"], ["a", "b", "c"], {"c": "a"}) == {"B": "b", "c": "a"}
    guesses = propose_matches(
        ["Homo_sapiens", "Mus musculus", "Zea_mays"], ["mmus", "Hsap", "worm"]
    )
    assert guesses == {"Homo_sapiens": "Hsap", "Mus musculus": "mmus"}


def test_an_outgroup_takes_the_name_of_the_root_with_it():
    tree = newick.parse("(a,b);")[0].with_labels().with_sister(0, "out")
    assert tree.leaves(tree.node("root")) == ["a", "b", "out"]
