import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy import sparse

from intronview.core.align.multiple.progressive import without_gaps
from intronview.core.align.thorough import library
from intronview.core.align.thorough.model import EASE, LONG_EXTEND, LONG_OPEN, pair_model
from intronview.core.base.progress import no_progress
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from tests.support.families import random_family

CHEAP_GAPS = Scoring(gap_open=80)


def random_rows(seed, count, width):
    rows = random_family(random.Random(seed), count, width).rows
    return [without_gaps(row) for row in rows if row.text]


def dense(found):
    return sparse.csr_matrix(found[::-1], (len(found[0]) - 1,) * 2).toarray()


def starts_of(rows):
    return np.cumsum([0, *(len(row.text) for row in rows)])


def every_alignment(model, a, b, i=0, j=0):
    """(odds, pairs) of each way to go on from a match that leaves i and j residues behind."""
    first, second = model.boundaries[a], model.boundaries[b]
    last = len(first) - 1, len(second) - 1
    gaps = [(k, j, k - i, second[j]) for k in range(i + 1, len(first))]
    gaps += [(i, m, m - j, first[i]) for m in range(j + 1, len(second))]
    for k, m, length, terms in [(i, j, 0, None), *gaps]:
        odds = 1
        if length:
            odds = model.short_gap[0] * model.short_gap[1] ** (length - 1)
            odds += terms[LONG_OPEN] * terms[LONG_EXTEND] ** (length - 1)
            odds *= first[i, EASE] * second[j, EASE] * first[k, EASE] * second[m, EASE]
        if (k, m) == last:
            yield odds, ()
        elif k < last[0] and m < last[1]:
            odds *= model.odds[model.kinds[a][k + 1], model.kinds[b][m + 1]]
            for onward, pairs in every_alignment(model, a, b, k + 1, m + 1):
                yield odds * onward, ((k, m), *pairs)


@pytest.mark.parametrize("seed", range(8))
def test_the_chances_are_those_from_listing_every_alignment(seed):
    rows = random_rows(seed, 6, 7)
    model, starts = pair_model(rows, CHEAP_GAPS), starts_of(rows)
    expected = np.zeros((starts[-1],) * 2)
    for a, b in combinations(range(len(rows)), 2):
        sums = Counter()
        for odds, pairs in every_alignment(model, a, b):
            sums.update(dict.fromkeys(("all", *pairs), odds))
        total = sums.pop("all")
        for (i, j), odds in sums.items():
            expected[starts[a] + i, starts[b] + j] = odds / total
    expected[expected < library.LEAST_CHANCE] = 0
    found = dense(library.pair_library(model, no_progress))
    assert expected.any() and found == pytest.approx(expected + expected.T, abs=1e-5)


def test_consistency_is_a_product_of_matrices():
    rows = random_rows(0, 6, 20)
    starts, found = starts_of(rows), library.pair_library(pair_model(rows, CHEAP_GAPS), no_progress)
    chances = dense(found)
    detours = (chances * (chances >= 0.05)) @ chances / len(rows)
    expected = (chances > 0) * (0.25 * chances + 0.75 * (detours + detours.T) / 2)
    relaxed = library.made_consistent(found, starts, np.arange(len(rows)), no_progress)
    assert dense(relaxed) == pytest.approx(expected, abs=1e-5)


def test_a_full_library_keeps_the_likeliest_pairs(monkeypatch):
    rows = random_rows(1, 2, 40)
    model = pair_model(rows, CHEAP_GAPS)
    whole = library.pair_library(model, no_progress)[2]
    monkeypatch.setattr(library, "MOST_PAIRS", 10)
    assert len(whole) > 20
    assert sorted(library.pair_library(model, no_progress)[2]) == sorted(whole)[-20:]


def test_a_fragment_finds_its_place_far_into_a_long_protein():
    text = "".join(random.Random(0).choices("ACDEFGHIKLMNPQRSTVWY", k=4000))
    for start in (0, 3900):
        rows = [Row("part", text[start : start + 100]), Row("whole", text)]
        for order, scoring in ((1, Scoring()), (-1, Scoring(gap_open=10**6, gap_extend=10**6))):
            found = library.pair_library(pair_model(rows[::order], scoring), no_progress)
            chances = sparse.csr_matrix(found[::-1])
            assert chances.diagonal(100 + start if order == 1 else 4000 - start).sum() > 98


@pytest.mark.parametrize("offset", [6, 7, 8])
def test_an_intron_counts_only_against_what_is_known(offset):
    def odds(other):
        model = pair_model([Row("a", "AAAAA", [offset]), other], Scoring())
        return model.odds[model.kinds[0][3], model.kinds[1][3]]

    none = Row("b", "AAAAA", [])
    unknown = odds(Row("b", "AAAAA"))
    assert odds(none) < unknown < odds(Row("b", "AAAAA", [offset]))
    assert odds(replace(none, unknown_offsets=(range(offset, offset + 1),))) == unknown


def test_identities_are_expected_shares_of_the_shorter_row():
    rows = random_rows(2, 4, 12)
    starts, found = starts_of(rows), library.pair_library(pair_model(rows, Scoring()), no_progress)
    letters = np.frombuffer(b"".join(row.text for row in rows), np.uint8)
    same = dense(found) * np.equal.outer(letters, letters)
    spans = list(pairwise(starts))
    expected = [[same[a:b, c:d].sum() / min(b - a, d - c) for c, d in spans] for a, b in spans]
    assert library.identities(found, letters, starts) == pytest.approx(np.array(expected))
