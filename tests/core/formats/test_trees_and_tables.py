import pytest
from Bio import Phylo

from intronview.core.base.errors import InputError
from intronview.core.data.tree import MAX_TIPS, Tree
from intronview.core.formats import newick
from intronview.core.project.loading import read_tree
from tests.support.samples import SAVED_AS, TABLE, TREES

EXPECTED = Tree((-1, 0, 1, 1, 0), ("", "", "alpha", "beta", "gamma"), (None, 0.3, 0.1, 0.2, 0.01))


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("kind", TREES)
def test_every_format_gives_the_same_tree_however_it_was_saved(open_text, kind, way):
    assert open_text(SAVED_AS[way](TREES[kind])).project.tree == EXPECTED


def test_awkward_names_survive_a_round_trip():
    tree = Tree((-1, 0, 0, 0), ("the root", "it's (a), b:c", "=A1 <b>", "[x]"), (None,) * 4)
    assert newick.parse(newick.write(tree))[0] == tree


def test_of_several_trees_the_first_is_taken_and_that_is_said(open_text):
    loaded = open_text("(a,b);\n(c,d);\n")
    assert loaded.project.tree.tip_names == ("a", "b") and "of its 2 trees" in loaded.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((a,b),c;", "line 1, character 9: the tree ends before"),
        ("(a,b));", "outside all brackets"),
        ("(a,\n'b);", "line 2, character 1: the ' is never closed"),
        ("(a:x,b);", "'x' is not a branch length"),
        ("(a,a);", "several tips called a"),
        ("(a,,b);", "tip 2 of the tree has no name"),
        ("(" + ",".join(map(str, range(MAX_TIPS + 1))) + ");", "more than 20,000 tips"),
    ],
    ids=range(7),
)
def test_broken_trees_are_explained(open_text, text, message):
    with pytest.raises(InputError, match=message):
        open_text(text)


def test_depth_is_no_limit():
    text = "(" * 9999 + "t" + "".join(f",t{tip})" for tip in range(9999)) + ";"
    assert (
        newick.write(newick.parse(text)[0].pruned({"t", *(f"t{tip}" for tip in range(9999))}))
        == text
    )


@pytest.mark.parametrize(
    ("name", "kind"),
    [("horses.tree", "newick"), ("urease.tre.nexus", "nexus"), ("apaf.xml", "phyloxml")],
)
def test_public_trees_read_as_in_biopython(data, name, kind):
    path = data / "formats" / "trees" / name
    tips = next(Phylo.parse(path, kind)).get_terminals()
    assert read_tree(path).tip_names == tuple(tip.name for tip in tips)


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_table_is_the_same_however_it_was_saved(open_text, way):
    table = open_text(SAVED_AS[way](TABLE)).project.table
    assert (
        table.species == ("alpha", "beta", "gamma")
        and table.symbols.tobytes() == b"1020?1020301003"
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("01003", "1003", "line 4: gamma has 4 sites"),
        ("10203", "10x03", "line 3: site 3 is 'x'"),
        ("gamma", "beta", "beta has a second line"),
    ],
)
def test_broken_tables_are_explained(open_text, old, new, message):
    with pytest.raises(InputError, match=message):
        open_text(TABLE.replace(old, new))
