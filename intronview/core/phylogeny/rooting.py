"""Where the root of a gene tree goes."""

from collections.abc import Sequence

from intronview.core.base import checks
from intronview.core.base.errors import InputError, located
from intronview.core.base.phrases import listed
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import required_tree, sort_by_gene_tree
from intronview.core.data.steps.gene_trees import RootGeneTree
from intronview.core.data.tree import Tree


def looks_unrooted(tree: Tree) -> bool:
    return len(tree.children[0]) > 2


def at_midpoint(tree: Tree) -> Tree:
    """Halfway between the two tips that are farthest apart. Without lengths, branches count 1."""
    measured = any(tree.lengths[1:])
    lengths = [max(length or 0, 0) if measured else 1 for length in tree.lengths]
    heights, farthest = [0.0] * len(tree), list(range(len(tree)))
    longest, tip = -1.0, 0
    for node in range(len(tree) - 1, 0, -1):
        parent, reach = tree.parents[node], heights[node] + lengths[node]
        is_first = farthest[parent] == parent
        if not is_first and reach + heights[parent] > longest:
            longest = reach + heights[parent]
            tip = farthest[node if reach > heights[parent] else parent]
        if is_first or reach > heights[parent]:
            heights[parent], farthest[parent] = reach, farthest[node]
    node, left = tip, longest / 2
    while left > lengths[node] and tree.parents[node] > 0:
        node, left = tree.parents[node], left - lengths[node]
    return tree.rerooted(node, share=min(left / lengths[node], 1) if lengths[node] else 0)


def on_outgroup(tree: Tree, outgroup: Sequence[str]) -> Tree:
    """On the branch that parts these tips from the others."""
    wanted = set(outgroup)
    if strangers := [name for name in outgroup if name not in tree.tip_names]:
        raise InputError(
            f"the gene tree has no tip called {listed(strangers)}",
            f"Choose among {listed(list(tree.tip_names))}.",
        )
    inside = next((tip for tip in tree.tips if tree.names[tip] not in wanted), None)
    if inside is None:
        raise InputError("the outgroup holds every row", "Choose only the most distant ones.")
    turned = tree.rerooted(inside)
    node = max(
        node
        for node in turned.lineage(turned.names.index(outgroup[0]))
        if wanted.issubset(turned.leaves(node))
    )
    if between := [name for name in turned.leaves(node) if name not in wanted]:
        raise InputError(
            f"no branch of the gene tree parts {listed(list(outgroup), 3)} from the other rows",
            f"Add {listed(between, 3)} to the outgroup, or choose a single row.",
        )
    return turned.rerooted(node)


def tidied(tree: Tree) -> Tree:
    """Small clades last, so that an outgroup ends up at the bottom."""
    sizes = tree.clade_sizes
    children = [sorted(below, key=lambda node: -sizes[node]) for below in tree.children]
    return Tree.from_children(0, children, tree.names, tree.lengths, tree.supports)


def root_gene_tree(family: Family, outgroup: Sequence[str] = ()) -> Family:
    """Root a family's gene tree anew, and sort the rows by it.

    Args:
        family: It needs a gene tree.
        outgroup: Names of rows or of species. Without any, the root goes to the tree's midpoint.

    >>> family = build_gene_tree(example_project().families[0], replicates=0)
    >>> root_gene_tree(family, ["Hsap"]).rows[-1].name
    'Hsap'
    """
    tree = required_tree(checks.instance(family, Family, "the family"))
    names = checks.instances(outgroup, str, "the outgroup")
    tips = [tip for name in names for tip in _tips_called(name, family, tree)]
    with located(family.name):
        tree = on_outgroup(tree, tips) if names else at_midpoint(tree)
    step = RootGeneTree(f"on {listed(list(names), 3)}" if names else "at its midpoint")
    return family.after(step, sort_by_gene_tree(family.with_marks(tree=tidied(tree))))


def _tips_called(name: str, family: Family, tree: Tree) -> list[str]:
    tips = set(tree.tip_names)
    of_species = [row.name for row in family.rows if row.species == name and row.name in tips]
    return [name] if name in tips or not of_species else of_species
