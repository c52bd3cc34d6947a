from dataclasses import replace

from intronview.core import Family, Project, Row, load, save_project
from intronview.core.data import edits
from intronview.core.data.domain import Domain
from intronview.core.data.gene_tree import rows_without_tip, tree_of_rows, tree_order
from intronview.core.data.tree import Tree

#  ((d, b) 0.9, (c, (a, e) 0.6) 0.9)
TREE = Tree(
    (-1, 0, 1, 1, 0, 4, 4, 6, 6),
    ("", "", "d", "b", "", "c", "", "a", "e"),
    (None, *[1.0] * 8),
    (None, 0.9, None, None, 0.9, None, 0.6, None, None),
)


def family_of(names):
    rows = tuple(Row(name, "MKV", []) for name in names)
    return Family("f", rows, 3, tree=TREE, domains=(Domain("a", 1, 2, "AP2", "Pfam"),))


def supports(tree):
    return {
        "".join(sorted(tree.leaves(node))): support
        for node, support in enumerate(tree.supports)
        if support is not None
    }


def test_rows_that_the_tree_lacks_come_last():
    family = family_of("axbcd")
    assert "".join(family.rows[index].name for index in tree_order(family)) == "dbcax"
    assert rows_without_tip(family) == ["x"]
    assert tree_of_rows(family).tip_names == ("d", "b", "c", "a")


def test_the_tip_and_the_domains_follow_a_renaming():
    family = edits.rename_row(family_of("abcde"), 0, "z")
    assert family.tree.tip_names == ("d", "b", "c", "z", "e")
    assert family.domains[0].row == "z"


def test_a_row_may_take_the_name_of_a_deleted_one():
    family = edits.rename_row(family_of("bcde"), 0, "a")
    assert family.tree.tip_names == ("d", "a", "c", "e")
    assert family.domains == ()


def test_support_stays_with_its_split():
    assert supports(TREE.rerooted(TREE.node("a"))) == {"bd": 0.9, "bcd": 0.6}
    assert supports(TREE.pruned("abde")) == {"bd": 0.9, "ae": 0.9}
    assert supports(TREE.ladderised()) == supports(TREE)
    assert replace(TREE, supports=()).rerooted(2).supports == ()


def test_tree_and_domains_are_saved(tmp_path):
    family = edits.exclude_rows(family_of("abcde"), [0])
    save_project(Project("p", (family,)), tmp_path / "p.intronview")
    (again,) = load(tmp_path / "p.intronview").project.families
    assert (again.tree, again.tree.supports) == (TREE, TREE.supports)
    assert again.domains == family.domains
