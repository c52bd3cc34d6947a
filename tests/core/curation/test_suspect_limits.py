"""What is only just suspect, and what only just is not."""

from dataclasses import replace

import pytest

from intronview.core.curation.suspects import find_suspects
from intronview.core.data.edits import correct_intron
from tests.support.families import family_of

PROTEIN = "MKWVHCFYDEAAAAAGPLRNQISTWCHFYMKD"
USUAL = [(PROTEIN, [37])] * 4


def kinds(family):
    return [suspect.kind for suspect in find_suspects([family])]


@pytest.mark.parametrize(("length", "expected"), [(19, ["short"]), (20, [])])
def test_an_intron_is_short_below_20_nucleotides(length, expected):
    family = family_of(*USUAL)
    measured = replace(family.rows[0], intron_lengths=(length,))
    assert kinds(family.with_rows({0: measured})) == expected


@pytest.mark.parametrize(("offset", "is_near"), [(6, False), (7, True), (19, True), (20, False)])
def test_a_near_miss_is_within_6_nucleotides(offset, is_near):
    family = family_of((PROTEIN, [offset]), *[(PROTEIN, [13])] * 4)
    assert kinds(family) == ["near-miss"] * is_near


def test_two_sites_that_one_row_has_both_are_not_one_intron():
    assert not kinds(family_of((PROTEIN, [41]), (PROTEIN, [37, 41]), *USUAL))


def test_an_intron_that_the_user_placed_is_not_questioned():
    assert not kinds(correct_intron(family_of(*USUAL), 0, 37, 38))


def test_lacking_the_introns_of_the_others_makes_no_row_poor():
    assert not kinds(family_of((PROTEIN, []), *[(PROTEIN, range(1, 96, 3))] * 4))
