import random
from collections import Counter

import numpy as np
import pytest

from intronview.core.align.multiple.similarity import pair_scores
from intronview.core.align.multiple.similarity_kernel import rarities
from intronview.core.align.realign import realign_row
from intronview.core.align.scoring import score_family
from intronview.core.data.alphabet import GAP, encode
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring


@pytest.mark.parametrize(("gap_open", "gap_extend"), [(300, 11), (31, 0), (0, 90)])
def test_pair_scores_are_those_of_realigning_one_row_to_the_other(gap_open, gap_extend):
    rng, scoring = random.Random(0), Scoring(gap_open=gap_open, gap_extend=gap_extend)
    texts = [bytes(rng.choices(b"ACWDKX", k=rng.choice([1, 2, 5, 20]))) for _ in range(20)]
    for own in texts[:6]:
        pairs = [Family.from_rows("", [Row("a", own), Row("b", text)]) for text in texts]
        expected = [score_family(realign_row(pair, 1, scoring), scoring).score for pair in pairs]
        assert pair_scores(encode(own), list(map(encode, texts)), scoring).tolist() == expected


@pytest.mark.parametrize("stride", [1, 3])
def test_a_letter_is_rare_where_few_rows_share_it(stride):
    cells = np.random.default_rng(0).choice([0, 1, 2, GAP, GAP], (6, 40)).astype(np.uint8)
    shares = [[] for _ in cells]
    for column in cells.T[::stride].tolist():
        counts = Counter(letter for letter in column if letter != GAP)
        for row, letter in enumerate(column):
            if letter != GAP and 2 * counts.total() > len(cells):
                shares[row].append(counts.total() / counts[letter] / len(counts))
    assert rarities(cells, stride) == pytest.approx([np.mean(own) for own in shares])
