from io import StringIO

import pytest
from Bio import Align, AlignIO, Phylo

from intronview import core
from intronview.core.data import edits
from intronview.core.formats import newick
from tests.support.families import family_of


def facts(family):
    return [(r.name, r.text, r.introns, r.sites, r.species, r.intron_lengths) for r in family.rows]


@pytest.mark.parametrize("reader", [AlignIO.read, Align.read])
def test_a_family_comes_back_from_biopython_and_from_the_file_that_it_writes(example, reader):
    moved = edits.move_within_gap(family_of(("MK--W", [6]), ("MKAAW", []), "MKA--"), 0, 6, -1)
    for family in (example.families[0], moved):
        alignment = core.family_to_biopython(family)
        assert facts(core.family_from_biopython(alignment)) == facts(family)
        read = reader(StringIO(format(alignment, "fasta")), "fasta")
        assert facts(core.family_from_biopython(read)) == facts(family)


def test_introns_given_apart_must_fit():
    alignment = core.family_to_biopython(family_of(("MKW", [4]), "MKW"))
    family = core.family_from_biopython(alignment, introns={"a": None, "b": [5]})
    assert [row.introns for row in family.rows] == [None, (5,)]
    for introns, message in (({"c": [4]}, "no row called c"), ({"a": [10]}, "past the end")):
        with pytest.raises(core.InputError, match=message):
            core.family_from_biopython(alignment, introns=introns)


def test_trees_go_both_ways():
    text = "((a:0.1,b:0.2,c:1)abc:0.5,(d:1,e:2):3);"
    tree = newick.parse(text)[0]
    assert core.tree_from_biopython(Phylo.read(StringIO(text), "newick")) == tree
    assert core.tree_from_biopython(core.tree_to_biopython(tree)) == tree
    with pytest.raises(core.InputError, match="no Biopython tree"):
        core.tree_from_biopython(text)
