"""The public names: documented, checked, and at home in a notebook."""

import doctest
import inspect
from pathlib import Path
from xml.etree import ElementTree

import pytest

from intronview import core
from intronview.core import Family, InputError, Project, Row, Scoring, Settings

ROW = Row("a", "MKWV", [4])
FAMILY = Family.from_rows("f", [ROW, Row("b", "MKWV")])


@pytest.mark.parametrize("name", core.__all__)
def test_each_name_explains_its_arguments_and_has_an_example_that_runs(name, tmp_path, monkeypatch):
    if name in ("add_species", "group_proteomes"):
        pytest.importorskip("pyhmmer")
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(getattr(core, name))
    arguments = inspect.signature(getattr(core, name)).parameters
    assert [each for each in arguments if each[0] != "_" and f"{each}:" not in text] == []
    names = {each: getattr(core, each) for each in core.__all__} | {"Path": Path}
    example = doctest.DocTestParser().get_doctest(text, names, name, None, None)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried and not failed


def test_a_family_made_directly_keeps_its_introns():
    family = Family("f", [Row("a", b"MK-V", (7,)), Row("b", b"MKLV", (10,))], 4)
    assert family == Family.from_rows("f", family.rows) and isinstance(family.rows, tuple)
    assert core.score_family(family).sites == 1


SLIPS = {
    "row a: the text cannot be None": lambda: Row("a", None),
    "row a: the text holds spaces": lambda: Row("a", "MK W"),
    "the name cannot be 7": lambda: Row(7, "MK"),
    "the introns cannot be 4": lambda: Row("a", "MKW", 4),
    "the introns cannot be '4,7'": lambda: Row("a", "MKW", "4,7"),
    r"the introns cannot be \[4.5\]": lambda: Row("a", "MKW", [4.5]),
    "distinct, rising": lambda: Row("a", "MKW", [7, 4]),
    "lengths do not fit": lambda: Row("a", "MKW", [4, 7], intron_lengths=[80]),
    "f, row a: the intron at offset 10 lies past": lambda: Family("f", [Row("a", "MK", [10])], 2),
    "the width cannot be None": lambda: Family("f", [ROW], None),
    "needs a row": lambda: Family.from_rows("f", []),
    "one of the rows cannot be 'MKW'": lambda: Family.from_rows("f", ["MKW"]),
    "the gap share cannot be 25": lambda: Family("f", [ROW], 4, max_gap_share=25),
    "the families cannot be a Family": lambda: Project("p", FAMILY),
    "several families are called f": lambda: Project("p", [FAMILY, FAMILY]),
    "the tree cannot be": lambda: Project("p", [FAMILY], "(a,b);"),
    "no family called f": lambda: Project("p").with_family(FAMILY),
    "gap open cannot be '300'": lambda: Scoring(gap_open="300"),
    "gap open cannot be nan": lambda: Scoring(gap_open=float("nan")),
    "matrix is not loaded": lambda: Scoring(matrix="BLOSUM62"),
    "the scoring cannot be 400": lambda: Settings(400),
    "α cannot be None": lambda: Settings(alpha=None),
    "loss classes cannot be 1.5": lambda: core.FitOptions(loss_classes=1.5),
    "the row cannot be 2": lambda: core.realign_row(FAMILY, 2),
    "the scoring cannot be a Settings": lambda: core.score_family(FAMILY, Settings()),
    "the settings cannot be a Scoring": lambda: core.find_blocks(FAMILY, Scoring()),
    "the families cannot be a Project": lambda: core.build_table(Project("p", [FAMILY])),
    "'clustalw' is not known": lambda: core.align_family(FAMILY, aligner="clustalw"),
    "'fa' is not known": lambda: core.write_alignment(FAMILY, "fa"),
    "the table cannot be": lambda: core.fit_history([FAMILY], core.example_project().tree),
    "the project cannot be": lambda: core.fit_project([FAMILY]),
    "the history cannot be": lambda: core.add_intervals(Project()),
}


@pytest.mark.parametrize("message", SLIPS)
def test_a_slip_gets_a_message(message):
    with pytest.raises(InputError, match=message):
        SLIPS[message]()


def words(value):
    return " ".join(ElementTree.fromstring(value._repr_svg_()).itertext()).split()


def test_families_and_histories_draw_themselves(example):
    assert {"f", "a", "b"} <= set(words(FAMILY))
    assert {"Hsap", "Pber"} <= set(words(core.fit_project(example)))
    large = Family.from_rows("large", [Row(f"r{n}", "MKW" * 200, [4]) for n in range(100)])
    assert "60 of 100 rows" in " ".join(words(large)) and len(large._repr_svg_()) < 50_000


def test_records_have_the_same_keys_and_plain_values(example):
    project = example.with_families(example.families[:6])
    for records in (
        core.site_records(project),
        core.node_records(core.fit_project(project)),
        core.suspect_records(project, core.find_suspects(project.families)),
    ):
        assert len({tuple(record) for record in records}) == 1
        kinds = {type(value) for record in records for value in record.values()}
        assert kinds <= {str, int, float, bool, type(None)}


def test_a_script_cannot_overwrite_what_the_library_has_cached():
    family = Family.from_rows("f", FAMILY.rows)
    for topic in ("scores", "carriers", "blocks"):
        assert family.derived(topic, Scoring(), lambda: "mine") == "mine"
    assert core.score_family(family) == core.score_family(FAMILY)
