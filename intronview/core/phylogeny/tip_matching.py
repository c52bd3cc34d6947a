"""Which tip of a gene tree is which row."""

from collections import Counter

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, prefixed, python_warning
from intronview.core.base.phrases import listed
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import rows_without_tip
from intronview.core.data.name_matching import NameIndex, Rule
from intronview.core.data.steps.gene_trees import RemoveGeneTree, UseGeneTree
from intronview.core.data.tree import Tree
from intronview.core.phylogeny.rooting import looks_unrooted

UNROOTED = "the gene tree seems unrooted. Root it: gains and losses depend on the root."


def rows_of_tips(tree: Tree, family: Family, shortened: bool = True) -> dict[str, str]:
    """By tip. A tip may hold more than its row's name; or, if `shortened`, a part of it only."""
    names = {row.name for row in family.rows}
    matched = {tip: tip for tip in tree.tip_names if tip in names}
    if len(matched) in (len(names), len(tree.tips)):
        return matched
    index = NameIndex(row.name for row in family.rows)
    claims = {}
    for tip in tree.tip_names:
        found = [] if tip in matched else index.matches(tip) or (shortened and index.holding(tip))
        if found and len(found) == 1 and found[0].name not in matched:
            claims[tip] = found[0]
    rivals = Counter(match.name for match in claims.values())
    sure = Counter(match.name for match in claims.values() if match.rule is Rule.SPELLING)
    return matched | {
        tip: name
        for tip, (name, rule) in claims.items()
        if (sure if rule is Rule.SPELLING else rivals)[name] == 1
    }


def with_gene_tree(
    family: Family, tree: Tree, file_name: str = "", warn: Warn = python_warning
) -> Family:
    """Give a family its own tree. Tips without a row are pruned; rows without a tip stay.

    Args:
        family: Its rows keep their order.
        tree: From `read_tree`. Its tips are named as the rows are, apart from case, punctuation,
            and words before or after the name.
        file_name: For the log.
        warn: Told which rows and tips are left over. By default that is a Python warning.

    >>> _ = Path("genes.nwk").write_text("((a,b)95,c);")
    >>> family = Family.from_rows("f", [Row(name, "MKW") for name in "abc"])
    >>> with_gene_tree(family, read_tree("genes.nwk")).tree.support(1)
    0.95
    """
    checks.instance(family, Family, "the family")
    rows = rows_of_tips(checks.instance(tree, Tree, "the tree"), family)
    if len(rows) < 2:
        raise InputError(
            f"fewer than two of the tree's tips ({listed(list(tree.tip_names), 3)}) are rows of "
            f"{family.name} ({listed([row.name for row in family.rows], 3)})",
            "Name the tips as the rows are named. A tree of species is opened as a species tree.",
            source=file_name,
        )
    result = family.with_marks(tree=tree.pruned(rows).with_tip_names(rows))
    warn = prefixed(warn, family.name)
    if missing := rows_without_tip(result):
        warn(f"the gene tree lacks {listed(missing)}. The family keeps all its rows.")
    if spare := [tip for tip in tree.tip_names if tip not in rows]:
        warn(f"pruned from the gene tree, having no row: {listed(spare)}.")
    if pairs := [f"{tip} to {name}" for tip, name in rows.items() if tip != name]:
        warn(f"tips were matched to rows of other names: {listed(pairs, 3)}.")
    if result.tree and looks_unrooted(result.tree):
        warn(UNROOTED)
    return family.after(UseGeneTree(file_name), result)


def without_gene_tree(family: Family) -> Family:
    return family.after(RemoveGeneTree(), family.with_marks(tree=None)) if family.tree else family
