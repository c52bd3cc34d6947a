import random
from collections import Counter
from dataclasses import replace

import pytest

from intronview.core.base.errors import InputError
from intronview.core.curation import membership
from intronview.core.data.consensus import consensus
from intronview.core.data.domain import Domain
from intronview.core.data.row import Row
from intronview.core.data.text_search import find_in_families
from intronview.core.formats import newick
from intronview.core.project.project import Project
from intronview.core.project.project_file import open_project, save_project
from tests.support.families import family_of, random_family, texts


@pytest.fixture
def family():
    return replace(
        family_of(("MKWCHWFYW", [12]), ("MKWC-WFYW", [12]), ("MKWCHWFYW", [])),
        tree=newick.read(b"((a:1,b:1):1,c:1);", print),
        domains=(Domain("a", 1, 4, "x"), Domain("b", 1, 4, "x")),
        groups=(("a", "one"), ("c", "two")),
        dismissed=frozenset(["lone:12 a", "lone:12 b"]),
    )


def test_all_that_belongs_to_a_row_is_deleted_with_it(family):
    smaller = membership.delete_rows(family, ["a"])
    assert texts(smaller) == texts(family)[1:] and smaller.steps[-1].label == "Delete a"
    assert set(smaller.tree.tip_names) == {"b", "c"} and smaller.groups == (("c", "two"),)
    assert smaller.domains == family.domains[1:] and smaller.dismissed == {"lone:12 b"}
    assert membership.delete_rows(family, ["a", "b"]).tree is None
    for names, problem in ((["a", "b", "c"], "one included row"), (["z"], "no row called z")):
        with pytest.raises(InputError, match=problem):
            membership.delete_rows(family, names)


@pytest.mark.parametrize(
    ("text", "name", "introns"),
    [
        (">n {i 12 i}\nMKWCWFYW\n", "n", (12,)),
        (">n\nMK--WCWFYW---\n", "n", None),
        (">a {i i}\r\nMKWCWFYW\r\n", "a_2", ()),
        ("CLUSTAL W\n\nn   MKWCWFYW\n", "n", None),
    ],
)
def test_pasted_rows_are_aligned_into_the_family(family, text, name, introns):
    pasted = membership.read_pasted(text)
    assert not membership.has_columns_of(pasted, family)
    grown = membership.add_rows(family, pasted.rows)
    assert texts(grown) == [*texts(family), "MKWC-WFYW"]
    assert (grown.rows[-1].name, grown.rows[-1].introns) == (name, introns)
    assert grown.tree == family.tree and grown.domains == family.domains


def test_rows_of_this_very_alignment_keep_their_columns(family):
    pasted = membership.read_pasted(">n {i 4 i}\nM-KWCWFYW\n")
    assert membership.has_columns_of(pasted, family)
    assert texts(membership.add_rows(family, pasted.rows, keep_columns=True))[-1] == "M-KWCWFYW"
    unaligned = replace(family, aligned=False)
    assert membership.add_rows(unaligned, pasted.rows).rows[-1].text == b"MKWCWFYW"


def test_a_bare_sequence_is_taken_and_other_text_is_refused():
    assert membership.read_pasted("MKWCHWFYWMKW\nCHW\n").rows[0].text == b"MKWCHWFYWMKWCHW"
    for text in ("", "see you at lunch", "(a,b);", ">n {i 900 i}\nMKW"):
        with pytest.raises(InputError, match="the clipboard"):
            membership.read_pasted(text)


def test_every_change_is_logged_and_saved(family, tmp_path):
    project = Project("p", (family, replace(family, name="other")))
    project = membership.hide_rows(project, "family", ["b"])
    assert project.families[0] is family
    with pytest.raises(InputError, match="one row must stay"):
        membership.hide_rows(project, "family", ["a", "c"])
    project = project.with_family(membership.delete_rows(family, ["c"]))
    project = project.with_family(membership.add_rows(project.families[0], [Row("n", "MKWCW")]))
    for name in ("OTHER", "a/b", " ", ".."):
        with pytest.raises(InputError):
            membership.rename_family(project, "family", name)
    project = membership.rename_family(project, "family", "actin")
    assert project.hidden_rows == (("actin", "b"),) and len(project.log) == 4
    save_project(project, tmp_path / "p.intronview")
    again = open_project(tmp_path / "p.intronview").project
    assert replace(again, sources=()) == project and again.steps == project.steps
    assert membership.show_all_rows(again, "actin").hidden_rows == ()


def test_the_consensus_equals_a_count_of_each_column():
    rng = random.Random(0)
    for _ in range(30):
        family = random_family(rng, rng.randint(1, 7), 12, letters="AWC")
        for letter, cells in zip(consensus(family), zip(*texts(family), strict=True), strict=True):
            counts = Counter(cells)
            assert (letter == "-") == (2 * counts.pop("-", 0) > len(cells))
            if letter != "-":
                assert counts[letter.upper()] == max(counts.values())
                assert letter.isupper() == (2 * counts[letter.upper()] > len(cells))


def test_a_search_finds_residues_across_gaps_and_names(family):
    families = [family, family_of("MKV", name="kinase")]
    assert find_in_families(families, "wcwf") == {"family": ["b"]}
    assert find_in_families(families, "KINA") == {"kinase": []}
    assert find_in_families(families, " ") == {}
