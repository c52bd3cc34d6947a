"""A family's own tree, whose tips are its rows."""

from intronview.core.base.errors import InputError
from intronview.core.data.edits import reorder_rows
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.steps.gene_trees import BuildGeneTree, UseGeneTree
from intronview.core.data.tree import Tree


@cached_per_family
def tree_of_rows(family: Family) -> Tree | None:
    """The gene tree without the tips of deleted rows. None unless two rows are in it."""
    if family.tree is None:
        return None
    kept = {row.name for row in family.rows}.intersection(family.tree.tip_names)
    return family.tree.pruned(kept) if len(kept) > 1 else None


def required_tree(family: Family) -> Tree:
    if (tree := tree_of_rows(family)) is None:
        raise InputError("it has no gene tree", "Open one, or build one.", source=family.name)
    return tree


def tree_source(family: Family) -> str:
    """The file that the gene tree came from, or the program and the method that built it."""
    for step in reversed(family.steps):
        if isinstance(step, BuildGeneTree | UseGeneTree):
            return step.description if isinstance(step, BuildGeneTree) else step.file_name
    return ""


def rows_without_tip(family: Family) -> list[str]:
    tips = set(family.tree.tip_names if family.tree else ())
    return [row.name for row in family.rows if row.name not in tips]


def tree_order(family: Family) -> list[int]:
    """The indices of all rows, as the tips of `tree_of_rows` come; then the rows that it lacks."""
    tips = family.tree.tip_names if family.tree else ()
    places = {name: place for place, name in enumerate(tips)}
    keys = [places.get(row.name, len(places)) for row in family.rows]
    return sorted(range(len(keys)), key=keys.__getitem__)


def sort_by_gene_tree(family: Family) -> Family:
    return reorder_rows(family, tree_order(family), "the gene tree")
