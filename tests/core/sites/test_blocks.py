import random
from dataclasses import replace
from itertools import combinations, groupby, product

from intronview.core.data.edits import force_columns
from intronview.core.data.family import Mask
from intronview.core.data.settings import Scoring, Settings
from intronview.core.sites.blocks import find_blocks
from tests.support.families import family_of, random_family, texts
from tests.support.slow_alignment import column_score


def worth_of_every_choice(family, settings):
    """{columns chosen: (score, −count)} over the columns that are not empty."""
    rows = texts(family)
    columns = [c for c in range(family.width) if any(text[c] != "-" for text in rows)]
    forced = {c: kind for start, stop, kind in family.masks for c in range(start, stop)}
    pairs = list(combinations(rows, 2))
    score = {c: sum(column_score(a[c], b[c], settings.scoring) for a, b in pairs) for c in columns}

    def options(column):
        allowed = sum(text[column] == "-" for text in rows) <= settings.max_gap_share * len(rows)
        return [forced[column]] if column in forced else [False, True][: 1 + allowed]

    worth = {}
    for taken in product(*map(options, columns)):
        chosen = tuple(column for column, take in zip(columns, taken, strict=True) if take)
        count = sum(take for take, _ in groupby(taken))
        worth[chosen] = (
            sum(score[c] for c in chosen) - settings.alpha * len(pairs) * count,
            -len(chosen),
        )
    return worth, columns


def test_blocks_equal_the_best_of_all_choices():
    rng = random.Random(0)
    for _ in range(400):
        family = random_family(rng, rng.randint(2, 4), 9, rng.choice([0.05, 0.3]), letters="AAWDX")
        for _ in range(rng.choice([0, 0, 2])):
            start = rng.randrange(9)
            family = force_columns(
                family, range(start, start + rng.randint(1, 3)), rng.random() < 0.5
            )
        settings = Settings(
            alpha=rng.choice([0, 29, 58, 116, 400]), max_gap_share=rng.choice([0, 0.5])
        )
        worth, columns = worth_of_every_choice(family, settings)
        blocks = find_blocks(family, settings)
        chosen = tuple(column for column in columns if blocks.index_at(column) is not None)
        assert worth[chosen] == max(worth.values())
        assert blocks.columns == len(chosen)


def test_a_family_may_have_its_own_alpha():
    family = family_of("WW", "WW")
    assert find_blocks(family).ranges == ((0, 2),)
    assert find_blocks(replace(family, alpha=578)).ranges == ()


def test_a_family_may_have_its_own_gap_share():
    family, lenient = family_of("WWWWW", "WWWWW", "WWWWW", "WW-WW"), Settings(max_gap_share=0.25)
    split, whole = ((0, 2), (3, 5)), ((0, 5),)
    assert (find_blocks(family).ranges, find_blocks(family, lenient).ranges) == (split, whole)
    assert find_blocks(replace(family, max_gap_share=0.25)).ranges == whole
    assert find_blocks(replace(family, max_gap_share=0.0), lenient).ranges == split


def test_an_own_alpha_of_zero_is_no_missing_one():
    family = family_of("A", "A")
    assert find_blocks(family).ranges == ()
    assert find_blocks(replace(family, alpha=0)).ranges == ((0, 1),)


def test_exactly_the_share_of_gaps_is_allowed_whatever_the_rounding():
    family = family_of(*["WWW"] * 70, "WW-", *["W--"] * 29)
    assert find_blocks(family, Settings(alpha=0, max_gap_share=0.29)).ranges == ((0, 2),)


def test_blocks_follow_a_change_of_the_gap_penalty():
    family = family_of("WWW", "WWW", "WW-")
    for gap_extend, stop in ((11, 3), (1000, 2)):
        settings = Settings(Scoring(gap_extend=gap_extend), max_gap_share=0.5)
        assert find_blocks(family, settings).ranges == ((0, stop),)


def test_of_masks_that_overlap_the_later_one_holds():
    family = replace(family_of("WWWW", "WWWW"), masks=(Mask(0, 4, False), Mask(1, 3, True)))
    assert find_blocks(family).ranges == ((1, 3),)


def test_a_block_keeps_the_sites_between_its_edges():
    blocks = find_blocks(family_of("AWWA", "-WW-"))
    assert [site for site in range(13) if blocks.keeps(site)] == [4, 5, 6, 7, 8]
