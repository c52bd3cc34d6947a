import random
from dataclasses import replace

import pytest

from intronview.core.align.realign import realign_row, refine_families, refine_family
from intronview.core.align.scoring import score_family
from intronview.core.base.errors import CancelledError, InputError
from intronview.core.data.edits import exclude_rows
from intronview.core.data.family import Mask
from intronview.core.data.settings import Scoring
from intronview.core.data.substitution_matrix import load_matrix
from intronview.core.sites.intron_sites import carriers
from tests.support import slow_alignment as slow
from tests.support.families import assert_sound, family_of, random_family, texts

SCORINGS = [
    Scoring(),
    Scoring(900, 150, 41, 3),
    Scoring(0, 0, 0, 0),
    Scoring(2000, 0, 700, 90, load_matrix("BLOSUM62")),
    Scoring(1_000_000, 1_000_000, 1_000_000, 1_000_000),
]


@pytest.mark.parametrize("scoring", SCORINGS)
def test_scores_from_counts_equal_scores_pair_by_pair(scoring):
    rng = random.Random(1)
    for _ in range(100):
        family = random_family(rng, rng.randint(1, 6), rng.randint(1, 12))
        rows, scores = slow.as_plain(family), score_family(family, scoring)
        assert scores.score == slow.alignment_score(rows, scoring)
        assert scores.protein_score == slow.alignment_score(rows, scoring.without_introns())
        assert list(scores.rows) == [slow.row_score(rows, i, scoring) for i in range(len(rows))]
        assert scores.sites == len(carriers(family))


@pytest.mark.parametrize("seed", range(len(SCORINGS)))
def test_one_row_optimum_equals_exhaustive_search(seed):
    rng, scoring = random.Random(seed), SCORINGS[seed]
    for _ in range(120):
        family = random_family(rng, rng.randint(2, 4), rng.randint(2, 5), intron_share=0.45)
        index = rng.randrange(len(family.rows))
        present = slow.row_score(slow.as_plain(family), index, scoring)
        best = slow.best_row_score(family, index, scoring)
        result = realign_row(family, index, scoring)
        assert_sound(result, family)
        assert slow.row_score(slow.as_plain(result), index, scoring) == max(best, present)
        assert (result is family) == (best <= present)


def test_the_optimum_does_not_depend_on_the_start():
    """The search skips nodes by the present score, so a bad start searches nearly all of them."""
    rng = random.Random(2)
    for _ in range(150):
        family = random_family(rng, 4, rng.randint(20, 90), 0.15, 0.08, "AWCDEKL")
        row = family.rows[0]
        rest = [
            (text, other.introns) for text, other in zip(texts(family), family.rows, strict=True)
        ]
        far_off = family_of(("-" * family.width + row.residues.decode(), row.introns), *rest[1:])
        far_off = far_off.with_rows(dict(enumerate(family.rows[1:], 1)))
        best = score_family(realign_row(far_off, 0)).rows[0]
        present = score_family(family).rows[0]
        assert score_family(realign_row(family, 0)).rows[0] == max(best, present)


def test_a_shared_intron_pulls_a_residue_across_a_gap():
    family = family_of(("MKWA--AWHC", [13]), ("MKWAAAAWHC", [13]), ("MKWAAAAWHC", [13]))
    assert realign_row(family, "a", Scoring().without_introns()) is family
    assert len(carriers(realign_row(family, "a"))) == 1


def test_selected_columns_alone_change():
    rng = random.Random(3)
    changed = 0
    for _ in range(300):
        family = random_family(rng, 3, 14, 0.3, 0.2)
        start = rng.randrange(12)
        stop = rng.randint(start + 1, 14)
        result = realign_row(family, 0, columns=range(start, stop))
        assert_sound(result, family)
        for old, new in zip(texts(family), texts(result), strict=True):
            assert new.startswith(old[:start].rstrip("-")) and new.endswith(old[stop:].lstrip("-"))
        if result is not family:
            changed += 1
            assert score_family(result).rows[0] > score_family(family).rows[0]
    assert changed > 100


def test_excluded_rows_and_masks_follow_their_columns():
    family = family_of("CCCCHHWW", "CCCC--WW", "CCCC--WW", "C-CCYYW-")
    family = family.with_rows({3: replace(family.rows[3], excluded=True)})
    shifted = family.with_rows({0: family.rows[0].moved(b"--CCCCHHWW", ())})
    result = realign_row(replace(shifted, masks=(Mask(6, 8, False),)), 0)
    assert_sound(result, family)
    assert [text.find("W") for text in texts(result)] == [result.masks[0].start] * 4
    with pytest.raises(InputError, match="excluded"):
        realign_row(family, 3)


def test_refining_equals_realigning_in_turn():
    rng = random.Random(4)
    for _ in range(60):
        expected = family = random_family(rng, rng.randint(2, 5), rng.randint(4, 25))
        turns = sorted(family.rows, key=lambda r: (r.text, r.introns is None, r.sites, r.name))
        index = unchanged = 0
        while unchanged < len(family.rows):
            step = realign_row(expected, turns[index % len(turns)].name)
            better = score_family(step).score > score_family(expected).score
            expected, unchanged = (step, 0) if better else (expected, unchanged + 1)
            index += 1
        assert refine_family(family) == expected


def test_refining_many_is_the_same_on_threads_and_can_be_cancelled():
    rng = random.Random(5)
    families = [random_family(rng, 4, 30) for _ in range(40)]
    assert refine_families(families, jobs=2) == refine_families(families)

    def cancel(done, total):
        if done > 3:
            raise CancelledError

    with pytest.raises(CancelledError):
        refine_families(families, jobs=2, progress=cancel)


def test_scores_stay_exact_beyond_32_bits():
    rows = 100_000
    family = family_of(("WCW-H", [3]), ("WC-WH", [3]))
    family = replace(family, rows=(family.rows[1], *[family.rows[0]] * (rows - 1)))
    plain = slow.as_plain(family_of(("WCWH", [3])))[0]
    pair = slow.pair_score(plain, plain, Scoring())
    assert score_family(realign_row(family, 0)).score == pair * rows * (rows - 1) // 2


def test_reference_figures_of_an_oomycete_family(oomycetes):
    family = oomycetes.family("oomycetes6541")
    scores = score_family(family)
    assert (scores.score, scores.protein_score, scores.rows[0]) == (1_411_747, 1_396_967, 263_954)
    assert list(carriers(family)) == [420, 651, 1352]
    assert score_family(realign_row(family, 0)).rows[0] == 264_800


def test_reference_figures_of_coronin(coronin):
    scores, index = score_family(coronin), coronin.row_index("CeCoro1")
    assert (scores.sites, scores.score, scores.rows[index]) == (41, 7_177_747, 423_686)
    assert score_family(realign_row(coronin, index)).rows[index] == 446_573


def test_the_row_asked_for_is_realigned_when_one_above_it_is_excluded():
    family = exclude_rows(family_of("MKWHC", "MKWH-C", "MKWHAC", "MKW-HC", "MKWHAC"), [0])
    assert texts(realign_row(family, "d"))[3] == "MKWH-C"


def test_an_excluded_family_is_not_refined():
    family = family_of("MKWHAC", "MKW-HC", "MKWHAC")
    refined, left = refine_families([family, replace(family, excluded=True)])
    assert texts(refined)[1] == "MKWH-C" and left.rows == family.rows
