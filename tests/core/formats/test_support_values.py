import pytest

from intronview.core.formats import newick, phyloxml


@pytest.mark.parametrize(
    ("after", "support"),
    [
        ("95:0.1", 0.95),
        ("0.95:0.1", 0.95),
        ("950", 0.95),
        ("80.1/95:0.1", 0.95),
        ("'95'", 0.95),
        (":0.1[95]", 0.95),
        (":0.1[&&NHX:S=x:B=95]", 0.95),
        ("[&height=3,posterior=0.95]:0.1", 0.95),
        ("0", 0),
        (":0.95", None),
        ("N1:0.1", None),
        ("#1", None),
        ("9606", None),
    ],
)
def test_newick(after, support):
    tree = newick.read(f"((a:1,7:2){after},c);".encode())
    assert [tree.support(node) for node in range(len(tree))] == [None, support, None, None, None]


def test_one_per_cent_is_told_from_a_share_by_the_others():
    tree = newick.read(b"(((a,b)1,c)50,d);")
    assert (tree.support(1), tree.support(2)) == (0.5, 0.01)


def test_phyloxml():
    a, b, c = (f"<clade><name>{name}</name></clade>" for name in "abc")
    inner = f'<clade><confidence type="bootstrap">88</confidence>{a}{b}</clade>'
    text = f"<phyloxml><phylogeny><clade>{inner}{c}</clade></phylogeny></phyloxml>"
    assert phyloxml.read(text.encode(), print).support(1) == 0.88
