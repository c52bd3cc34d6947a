import numpy as np
import pytest

from intronview.core import Row
from intronview.core.phylogeny.quick_tree import (
    distance_tree,
    distances,
    letter_table,
    quick_tree,
    splits,
)
from intronview.core.simulation.simulate import yule_harding_tree
from tests.support.gene_families import GENE_TREE, paralog_family, tree_of
from tests.support.slow_trees import path_lengths, pauplin_length, slow_distance, slow_joining


def random_case(seed, noise):
    rng = np.random.default_rng(seed)
    tree = yule_harding_tree(int(rng.integers(3, 16)), rng)
    factors = np.triu(rng.lognormal(0, noise, (len(tree.tips),) * 2))
    return path_lengths(tree) * (factors + factors.T), sorted(tree.tip_names)


def test_distances_are_the_most_likely_ones():
    letters = letter_table(paralog_family().rows)
    letters[1, :70] = 21
    found = distances(letters)
    for other in range(1, len(letters)):
        assert found[0, other] == pytest.approx(slow_distance(letters[0], letters[other]), rel=0.01)


def test_a_weight_is_a_repeated_column():
    letters = letter_table(paralog_family().rows)
    weights = np.arange(letters.shape[1]) % 3
    assert distances(letters, weights) == pytest.approx(distances(letters.repeat(weights, axis=1)))


@pytest.mark.parametrize("seed", range(15))
def test_exact_distances_give_back_the_tree(seed):
    matrix, names = random_case(seed, 0)
    assert path_lengths(distance_tree(matrix, names)) == pytest.approx(matrix, abs=1e-4)


@pytest.mark.parametrize("seed", range(15))
def test_bionj_agrees_with_its_twin_and_no_interchange_is_left(seed):
    matrix, names = random_case(seed, 0.3)
    joined = set(splits(distance_tree(matrix, names, shortened=False), names).values())
    assert joined == slow_joining(matrix)
    tree = distance_tree(matrix, names)
    sides = splits(tree, names)
    length = pauplin_length(sides.values(), matrix)
    assert length <= pauplin_length(joined, matrix) + 1e-9
    for node in sides:
        sister = next(other for other in tree.children[tree.parents[node]] if other != node)
        for child in tree.children[node]:
            side = sum(1 << names.index(name) for name in tree.leaves(child) + tree.leaves(sister))
            assert pauplin_length((sides | {node: side}).values(), matrix) >= length - 1e-9


def test_the_true_splits_are_found_whatever_the_order_and_the_jobs():
    rows = paralog_family().rows
    names = [row.name for row in rows]
    tree, again = quick_tree(rows, 30), quick_tree(rows[::-1], 30, jobs=2)
    assert set(splits(tree, names).values()) == set(splits(tree_of(GENE_TREE), names).values())
    assert min(map(tree.support, splits(tree, names))) > 0.7
    assert (tree, tree.supports) == (again, again.supports)


def test_identical_rows_support_nothing():
    tree = quick_tree([Row(f"r{number}", "MKWVHCFYDE") for number in range(6)], 50)
    assert max(support or 0 for support in tree.supports) < 0.5


def test_fragments_that_do_not_overlap_join_their_relatives():
    rows = {row.name: row for row in paralog_family().rows}
    left = Row("left", rows["man_A1"].text[:100])
    right = Row("right", b"-" * 100 + rows["out_1"].text[100:])
    tree = quick_tree([*rows.values(), left, right])
    names = sorted(tree.tip_names)
    between = path_lengths(tree) + 9 * np.eye(len(names))
    nearest = {name: names[line.argmin()] for name, line in zip(names, between, strict=True)}
    assert (nearest["left"], nearest["right"]) == ("man_A1", "out_1")
