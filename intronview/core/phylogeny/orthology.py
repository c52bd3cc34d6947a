"""Splitting a family at its duplications, and checking a choice of orthologs against them."""

from collections.abc import Mapping

from intronview.core.base.phrases import listed
from intronview.core.data.edits import remove_empty_columns
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.gene_tree import required_tree, tree_of_rows
from intronview.core.data.tree import Tree
from intronview.core.phylogeny.building import comparable_rows
from intronview.core.phylogeny.duplications import ortholog_groups, row_species
from intronview.core.phylogeny.quick_tree import quick_tree
from intronview.core.phylogeny.rooting import at_midpoint

_REPLICATES, _MOST_ROWS = 50, 200
"""Of a tree that is built only to check a choice, and so must not take long."""


def included_groups(family: Family) -> list[list[str]]:
    """The names of the included rows that have a tip, by ortholog group, the largest first."""
    included = [row.name for row in family.included_rows]
    return ortholog_groups(required_tree(family), row_species(family), included)


def part_of_family(family: Family, name: str, rows: list[str]) -> Family:
    """A family of these rows, with their part of the alignment, the tree and the domains."""
    kept = set(rows)
    part = family.with_layout(
        name=name,
        rows=tuple(row for row in family.rows if row.name in kept),
        tree=required_tree(family).pruned(kept),
        domains=tuple(domain for domain in family.domains if domain.row in kept),
        groups=tuple(pair for pair in family.groups if pair[0] in kept),
        excluded=False,
    )
    return remove_empty_columns(part).with_marks(steps=family.steps)


def chosen_paralogs(family: Family, chosen: Mapping[str, int]) -> list[str]:
    """The rows that this choice keeps, although a firm duplication parts them from the most.

    `chosen` has the index of a row for each species with several.
    """
    tree = _best_tree(family)
    kept = [
        row.name
        for index, row in enumerate(family.rows)
        if not row.excluded and chosen.get(row.taxon, index) == index
    ]
    groups = ortholog_groups(tree, row_species(family), kept, firm_only=True) if tree else []
    return [name for group in groups[1:] for name in group]


def paralog_warning(family: Family, chosen: Mapping[str, int]) -> str:
    """Empty if the choice agrees with the family's gene tree, or else with a quick one."""
    if not chosen or not (strays := chosen_paralogs(family, chosen)):
        return ""
    tree = "the gene tree" if tree_of_rows(family) else "a quick gene tree"
    return (
        f"{family.name}: by {tree}, a duplication parts {listed(strays)} from the other rows that "
        "are kept. Choose other rows, exclude these, or split the family into ortholog groups."
    )


@cached_per_family
def _best_tree(family: Family) -> Tree | None:
    if tree := tree_of_rows(family):
        return tree
    rows = comparable_rows(family)
    return at_midpoint(quick_tree(rows, _REPLICATES)) if 1 < len(rows) <= _MOST_ROWS else None
