"""Subtree compression: each node is evaluated once for each distinct labelling of its tips."""

from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.tree import Tree


class Patterns(NamedTuple):
    """Labellings are numbered through the whole tree, node after node."""

    child_counts: Array
    starts: Array
    """[node + 1]: where each node's labellings begin. The root's come first."""
    links: Array
    """For each labelling of a node, the numbers of its parts in each of the node's children."""
    link_starts: Array
    """[node]: where its links begin."""
    letters: Array
    """[labelling]: a tip's letter; -1 at inner nodes."""
    roots: Array
    """[site]: its labelling at the root."""


class Weights(NamedTuple):
    """The power of each labelling of the root in the likelihood.

    It is the number of its sites. For a labelling without introns it is negative: so many sites
    have the same unknown cells, and are divided by the chance of any other labelling.
    """

    powers: Array
    """The distinct ones."""
    groups: Array
    """[labelling]: which of them it has."""
    products: Array
    """Work space, one number for each power."""
    shares: Array
    """The same for each labelling."""

    @classmethod
    def of(cls, powers: Array) -> "Weights":
        distinct, groups = np.unique(powers * 1.0, return_inverse=True)
        return cls(distinct, groups.astype(np.uint32), distinct.copy(), np.empty(len(groups)))


class Costs(NamedTuple):
    """Terms in one evaluation of the likelihood."""

    direct: int
    """Branches × sites."""
    root_only: int
    """Branches × distinct columns."""
    bound: int
    """The most labellings that a table of this size could have on this tree."""
    exact: int
    """Distinct labellings, summed over all nodes."""


def compress(tree: Tree, columns: Array) -> Patterns:
    """`columns` is [tip, site], in letters that count up from 0."""
    numbers: dict[int, Array] = {}
    links: list[Array] = [np.zeros(0, np.uint32)] * len(tree)
    letters: list[Array] = [np.zeros(0, np.int8)] * len(tree)
    tip_rows = dict(zip(tree.tips, columns, strict=True))
    # Large clades first: then few nodes wait for a sister with their numbers in memory.
    for node in _heavy_first_postorder(tree):
        children = tree.children[node]
        if not children:
            row = tip_rows[node]
            numbers[node], examples = _renumber(row, int(row.max(initial=0)) + 1)
            letters[node] = row[examples].astype(np.int8)
            continue
        own, count = numbers[children[0]], len(letters[children[0]])
        for child in children[1:]:
            kinds = len(letters[child])
            own, examples = _renumber(own * kinds + numbers[child], count * kinds)
            count = len(examples)
        if len(children) == 1:
            own, examples = _renumber(own, count)
        for child in children:
            links[child] = numbers.pop(child)[examples].astype(np.uint32)
        numbers[node], letters[node] = own, np.full(count, -1, np.int8)
    return _assemble(tree, links, letters, numbers[0])


def uncompressed(tree: Tree, columns: Array) -> Patterns:
    """Every site as a labelling of its own at every node, for results site by site."""
    sites = np.arange(columns.shape[1], dtype=np.uint32)
    letters = np.full((len(tree), len(sites)), -1, np.int8)
    letters[list(tree.tips)] = columns
    return _assemble(tree, [sites[:0], *[sites] * (len(tree) - 1)], list(letters), sites)


def count_costs(tree: Tree, columns: Array) -> Costs:
    patterns, sites = compress(tree, columns), columns.shape[1]
    alphabet = max(int(columns.max(initial=0)) + 1, 2)
    tips_before = np.cumsum([0, *(not children for children in tree.children)]).tolist()
    clade_tips = [
        tips_before[node + size] - tips_before[node] for node, size in enumerate(tree.clade_sizes)
    ]
    return Costs(
        (len(tree) - 1) * sites,
        (len(tree) - 1) * int(patterns.starts[1]),
        sum(min(alphabet ** min(tips, 64), sites) for tips in clade_tips),
        len(patterns.letters),
    )


def distinct_columns(columns: Array) -> tuple[Array, Array]:
    """The distinct columns of a matrix of truth values, and which of them each column is."""
    packed = np.ascontiguousarray(np.packbits(columns, axis=0).T)
    keys = packed.view(f"V{packed.shape[1]}").ravel()
    _, examples, kinds = np.unique(keys, return_index=True, return_inverse=True)
    return columns[:, examples], kinds


def _heavy_first_postorder(tree: Tree) -> list[int]:
    order, waiting = [], [0]
    while waiting:
        order.append(waiting.pop())
        waiting += sorted(tree.children[order[-1]], key=lambda child: -tree.clade_sizes[child])
    return order[::-1]


def _renumber(keys: Array, limit: int) -> tuple[Array, Array]:
    """The keys, all below `limit`, as 0, 1, 2…; and for each of those a site that has it."""
    if limit > 8 * len(keys) + 256:
        distinct, numbers = np.unique(keys, return_inverse=True)
        examples = np.empty(len(distinct), np.int64)
        examples[numbers] = np.arange(len(keys))
        return numbers, examples
    sites = np.full(limit, -1)
    sites[keys] = np.arange(len(keys))
    used = sites >= 0
    return (used.cumsum() - 1)[keys], sites[used]


def _assemble(tree: Tree, links: list[Array], letters: list[Array], roots: Array) -> Patterns:
    starts = np.cumsum([0, *map(len, letters)])
    parts = [
        np.array([links[child] + np.uint32(starts[child]) for child in children], np.uint32).T
        for children in tree.children
    ]
    return Patterns(
        np.array(list(map(len, tree.children))),
        starts,
        np.concatenate(parts, axis=None),
        np.cumsum([0, *(part.size for part in parts)]),
        np.concatenate(letters),
        roots.astype(np.int64),
    )
