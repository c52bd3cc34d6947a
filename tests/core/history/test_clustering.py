from itertools import pairwise, permutations, product

import numpy as np
import pytest
from pytest import approx

from intronview.core.history.clustering import loss_clustering


def pairs(genes):
    return sum(a and b for gene in genes for a, b in pairwise(gene))


def clustering(genes, seed=1):
    numbers = np.repeat(range(len(genes)), [len(gene) for gene in genes])
    return loss_clustering(numbers, np.concatenate(genes).astype(bool), 9999, seed)


@pytest.mark.parametrize(
    "genes",
    [
        [(1, 1, 0, 0, 0), (0, 1, 1, 1), (1,), (1, 1), (0, 0, 1)],
        [(1, 0, 1, 0), (1, 1, 0, 1)],
        [(0, 1), (1, 0)],
    ],
)
def test_permutations_agree_with_listing_every_order(genes):
    every = np.array([pairs(orders) for orders in product(*(set(permutations(g)) for g in genes))])
    found = clustering(genes)
    assert (found.pairs, found.expected) == (pairs(genes), approx(every.mean()))
    assert found.p_value == approx((every >= pairs(genes)).mean(), abs=0.015)
    assert found == clustering(genes)


def test_runs_of_losses_are_found_but_not_genes_that_lose_everything():
    assert clustering([(0, 0, 1, 1, 1, 0, 0)] * 8).p_value == 1e-4
    assert clustering([(1, 1, 1, 1), (0, 0, 0, 0)] * 8).p_value == 1
