import random

from intronview.core.align.scoring import score_family
from intronview.core.data.edits import exclude_rows
from intronview.core.data.settings import Scoring
from tests.support import slow_alignment as slow
from tests.support.families import family_of, random_family


def test_an_excluded_row_has_no_score_and_adds_to_none():
    family = exclude_rows(random_family(random.Random(0), 4, 12), [1])
    a, c, d = (slow.row_score(slow.as_plain(family), index, Scoring()) for index in range(3))
    assert score_family(family).rows == (a, None, c, d)


def test_scores_follow_a_change_of_any_term():
    family = family_of(("MKWHC", [4, 8]), ("MK-HC", [4]))
    for term in ("intron_match", "intron_mismatch", "gap_open", "gap_extend"):
        scoring = Scoring(**{term: 7})
        expected = slow.alignment_score(slow.as_plain(family), scoring)
        assert score_family(family).score != score_family(family, scoring).score == expected
