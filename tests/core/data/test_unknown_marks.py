from dataclasses import replace

import pytest

from intronview.core import InputError, Project, load, save_project
from intronview.core.data.edits import insert_gaps
from intronview.core.data.settings import EVIDENCE, Settings
from intronview.core.data.unknown_marks import mark_rows_unknown, mark_unknown, marked_columns
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import build_table, carriers
from tests.support.families import family_of

FAMILY = family_of(("WWWWWWWW", [7, 15]), ("WWWWWWWW", [7]), ("WWWWWWWW", []))


def lines(family, rule="blocks"):
    table = build_table([family], Settings(evidence=rule, flank=1))
    return [bytes(line).decode() for line in table.symbols]


@pytest.mark.parametrize("rule", EVIDENCE)
def test_a_mark_gives_unknown_and_never_absence(rule):
    assert lines(FAMILY, rule) == ["13", "10", "00"]
    assert lines(mark_unknown(FAMILY, "b", 7), rule) == ["13", "?0", "00"]
    assert lines(mark_unknown(FAMILY, "b"), rule) == ["13", "??", "00"]
    assert lines(mark_rows_unknown(FAMILY, [1, 2], range(5, 7)), rule) == ["13", "1?", "0?"]
    assert lines(mark_unknown(FAMILY, "a", 15), rule) == ["1", "1", "0"]


def test_a_marked_intron_stays_but_is_not_shared():
    marked = mark_unknown(FAMILY, 0, 7)
    assert marked.rows[0].intron_records == FAMILY.rows[0].intron_records
    assert carriers(marked) == {7: [1], 15: [0]}
    assert find_evidence(marked).why_not(0, 7) == "marked as unknown"
    assert marked.steps[-1].label == "Mark offset 7 of a as unknown"


def test_marks_join_split_and_can_be_taken_back():
    marked = mark_unknown(mark_unknown(FAMILY, 0, range(3, 8)), 0, range(8, 99))
    assert marked.rows[0].unknown_offsets == (range(3, 25),)
    assert mark_unknown(marked, 0, 7) is marked
    split = mark_unknown(marked, 0, 7, unknown=False)
    assert split.rows[0].unknown_offsets == (range(3, 7), range(8, 25))
    assert mark_unknown(split, 0, unknown=False) == FAMILY


def test_a_mark_follows_its_residues():
    marked = insert_gaps(mark_rows_unknown(FAMILY, [0], range(2, 4)), [0], 1, 2)
    assert marked_columns(mark_unknown(marked, 0, 15).rows[0]) == [range(4, 6), range(7, 7)]


@pytest.mark.parametrize(
    "arguments", [("z",), (3,), (0, 25), (0, -1), (0, range(30, 40)), (0, range(0, 9, 3))]
)
def test_a_place_that_the_row_lacks_is_refused(arguments):
    with pytest.raises(InputError):
        mark_unknown(FAMILY, *arguments)


def test_marks_and_the_rule_are_saved(tmp_path):
    settings = Settings(evidence="both", flank=3, flank_score=-5)
    project = replace(Project(families=(mark_unknown(FAMILY, 0, range(4, 9)),)), settings=settings)
    save_project(project, tmp_path / "p.intronview")
    opened = load(tmp_path / "p.intronview").project
    assert (opened.families, opened.settings) == (project.families, settings)
    assert opened.families[0].steps == project.families[0].steps
