from dataclasses import replace
from itertools import permutations
from math import log2

import numpy as np
from pytest import approx

from intronview.core.base.sheet import Sheet
from intronview.core.curation.score_grid import tune
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.settings import FitOptions
from intronview.core.data.tree import Tree
from intronview.core.exports.tables import sharing_tsv
from intronview.core.formats import newick
from intronview.core.history.fit import fit_history
from intronview.core.history.sharing import family_sharing, history_sharing, table_sharing
from tests.support.families import family_of


def table_of(first, second):
    return IntronTable(
        ("S", "T"), np.frombuffer((first + second).encode(), np.uint8).reshape(2, -1)
    )


def test_the_worked_example_of_a_log_odds_score():
    only_s, only_t = 3345 - 787, 2933 - 787
    table = table_of("1" * (787 + only_s) + "0" * only_t, "1" * 787 + "0" * only_s + "1" * only_t)
    sharing = table_sharing(table, 42_236 - table.site_count)
    assert round(sharing.log_odds(0, 1)) == 106
    assert sharing.log_odds(0, 1, True, False) == approx(
        60 * np.log2(only_s / 3345 / (1 - 2933 / 42_236))
    )


def test_sharing_counts_only_sites_at_which_both_are_known():
    sharing = table_sharing(table_of("1110", "10?1"))
    assert (sharing.share(0, 1), sharing.share(1, 0), sharing.sites[0, 1]) == (0.5, 0.5, 3)


def test_tuning_chooses_the_fewest_sites_within_the_tolerance(example):
    tuning = tune(example.families, matches=[300, 30_000], mismatches=[20], sample=6, seed=2)
    plain, usual, extreme = tuning.points
    assert tuning.families == 6 and plain.protein_loss == 0
    assert extreme.sites < usual.sites <= plain.sites and extreme.protein_loss > 0.001
    assert tuning.choice.sites == usual.sites
    assert extreme.sharing.shared.sum() > usual.sharing.shared.sum()


def test_the_unobserved_sites_of_a_fit_count_as_absent_in_both():
    counted = fit_history(table_of("110", "101"), newick.parse("(S,T);")[0], FitOptions("dollo"))
    sharing = history_sharing(replace(counted, unobserved_sites=13))
    # One site in 16 is shared, where chance would share (2/16)²: four times as many, or two bits.
    assert sharing.log_odds(0, 1) == approx(120)


def test_a_row_whose_introns_are_unknown_lacks_none():
    families = [family_of(("WWW", [4]), ("WWW", [4])), family_of(("WWW", [4]), "WWW")]
    assert family_sharing(families, "ab").share(0, 1) == 1


def test_the_export_of_all_pairs_equals_one_made_pair_by_pair():
    names = ("nannochloropsis", "=b", "c", "d")
    symbols = np.random.default_rng(1).choice(list(b"0011?"), (4, 9)).astype(np.uint8)
    tree = Tree((-1, 0, 0, 0, 0), ("", *names), (None,) * 5)
    history = fit_history(IntronTable(names, symbols), tree, FitOptions("dollo"))
    lines = []
    for (a, first), (b, second) in permutations(zip(names, history.table.states(), strict=True), 2):
        pairs = [
            (x, y) for x, y in zip(first.tolist(), second.tolist(), strict=True) if max(x, y) < 2
        ]
        ones, others = zip(*pairs, strict=True)
        scores = [
            60 * log2(n * len(pairs) / (ones.count(x) * others.count(y))) if n else None
            for x, y in ((1, 1), (1, 0), (0, 0))
            for n in [pairs.count((x, y))]
        ]
        lines.append([a, b, sum(ones), pairs.count((1, 1)), *scores])
    assert any(None in line for line in lines)
    assert sharing_tsv(history).splitlines()[1:] == Sheet([], lines).tsv().splitlines()[1:]
