"""Gene trees in a project: telling them from species trees, and splitting families by them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.compression import without_packing
from intronview.core.base.errors import InputError, Warn, ignore_warning, located, python_warning
from intronview.core.base.phrases import counted, listed
from intronview.core.base.unique_names import distinct
from intronview.core.data.edits import exclude_family
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import required_tree
from intronview.core.data.species import assign_species, match_tips
from intronview.core.data.steps.gene_trees import SplitIntoOrthologs
from intronview.core.data.steps.study import UseTree
from intronview.core.data.tree import Tree
from intronview.core.formats.detect import family_name
from intronview.core.phylogeny.duplications import Duplication, find_duplications, row_species
from intronview.core.phylogeny.orthology import included_groups, part_of_family
from intronview.core.phylogeny.tip_matching import rows_of_tips, with_gene_tree
from intronview.core.project.project import Project

LEAST_SPECIES = 3
"""In an ortholog group. Two species cannot tell a gain from a loss."""

_LEAST_TIPS = 3
_MOST_FAMILIES_TO_SEARCH = 20
"""Among more, a tree is tried only on the family of its name and those that have its very tips."""

NamedTree = tuple[str, Tree]
"""With the name or the path of its file."""


class SortedTrees(NamedTuple):
    families: tuple[Family, ...]
    """With their gene trees."""
    others: list[NamedTree]
    """Those that may be the species tree. A lone family's tree can be both."""


def sort_out_trees(
    families: Sequence[Family],
    trees: Sequence[NamedTree],
    warn: Warn,
    species_tree: Tree | None = None,
) -> SortedTrees:
    """Give each tree whose tips are genes to its family."""
    finder = _Finder(families) if trees else None
    owners = [finder.owners(*named, len(trees) > 1) if finder else {} for named in trees]
    unowned = [tree for (_, tree), found in zip(trees, owners, strict=True) if not found]
    unowned = [species_tree] if species_tree else unowned
    result, others = list(families), []
    taken: dict[int, str] = {}
    for (label, tree), found in zip(trees, owners, strict=True):
        name = PurePath(label).name
        namesakes = {i: rows for i, rows in found.items() if families[i].name == _stem(name)}
        genes = {
            index: rows
            for index, rows in found.items()
            if _are_genes(rows, families[index], unowned)
            or (len(found) == 1 and _look_like_genes(rows, families[index]))
        }
        if any(_are_species(tree, found[i], families[i]) for i in found.keys() - genes.keys()):
            genes = {}
        genes = (namesakes if len(trees) > 1 else {}) or genes
        for index in genes:
            if taken.setdefault(index, name) == name:
                result[index] = with_gene_tree(result[index], tree, name, warn)
            else:
                warn(f"{name} is not used: {families[index].name} has the tree {taken[index]}.")
        if not genes or (len(trees) == 1 and _serves_for_species(tree, families)):
            others.append((label, tree))
    return SortedTrees(tuple(result), others)


def is_gene_tree(named: NamedTree, families: Sequence[Family]) -> bool:
    sorted_out = sort_out_trees(families, [named], ignore_warning).families
    return any(new is not old for new, old in zip(sorted_out, families, strict=True))


def _stem(label: str) -> str:
    """The family that a tree's file is named after: OG1.nwk, OG1.fasta.treefile, OG1_tree.txt."""
    return family_name(PurePath(without_packing(label)).stem.removesuffix("_tree"))


class _Finder:
    def __init__(self, families: Sequence[Family]):
        self._families = families
        self._by_name = {family.name: index for index, family in enumerate(families)}
        self._by_row: dict[str, list[int]] = {}
        for index, family in enumerate(families):
            for row in family.rows:
                self._by_row.setdefault(row.name, []).append(index)

    def owners(self, label: str, tree: Tree, trusts_name: bool) -> dict[int, dict[str, str]]:
        """The families whose rows are the tree's tips, each with the row of each tip."""
        named = self._by_name.get(_stem(label))
        if trusts_name and named is not None and (rows := self._fit(named, tree)):
            return {named: rows}
        tried: Sequence[int] = range(len(self._families))
        if len(tried) > _MOST_FAMILIES_TO_SEARCH:
            votes = Counter(index for tip in tree.tip_names for index in self._by_row.get(tip, ()))
            tried = [index for index, _ in votes.most_common(_MOST_FAMILIES_TO_SEARCH)]
            tried += [] if named is None else [named]
        return {index: rows for index in tried if (rows := self._fit(index, tree))}

    def _fit(self, index: int, tree: Tree) -> dict[str, str]:
        family = self._families[index]
        rows = rows_of_tips(tree, family, shortened=False)
        most = min(len(tree.tips), len(family.rows))
        return rows if len(rows) >= _LEAST_TIPS and 2 * len(rows) > most else {}


def _are_genes(rows: dict[str, str], family: Family, species_trees: Sequence[Tree]) -> bool:
    """Whether two tips are rows of one species, by their tags or by another tree."""
    if len(species_trees) == 1:
        (family,) = assign_species([family], species_trees[0].tip_names, ignore_warning)
    species = row_species(family)
    return len({species[name] for name in rows.values()}) < len(rows)


def _are_species(tree: Tree, rows: dict[str, str], family: Family) -> bool:
    """Whether most tips are rows that are named after their species, as they are in any family."""
    taxa = {row.name: row.taxon for row in family.rows}
    return 2 * sum(taxa[name] == name for name in rows.values()) > len(tree.tips)


def _look_like_genes(rows: dict[str, str], family: Family) -> bool:
    """The names of genes have digits, and are not those of their species."""
    species = {row.name: row.species for row in family.rows}
    likely = [any(map(str.isdigit, name)) and species[name] != name for name in rows.values()]
    return 2 * sum(likely) > len(likely)


def _serves_for_species(tree: Tree, families: Sequence[Family]) -> bool:
    """Whether most tips stand for a species each, of data that are only one family."""
    if len(families) > 1:
        return False
    species = [row.taxon for row in families[0].rows]
    single = [name for name, count in Counter(species).items() if count == 1]
    matched = match_tips(tree.tip_names, single, {})
    return len(single) == len(species) and 2 * len(matched) > min(len(tree.tips), len(species))


def has_species_tree(project: Project) -> bool:
    """Not if the project's tree is only the gene tree of its lone family, in a second role."""
    if project.tree is None or len(project.families) != 1:
        return project.tree is not None
    (family,) = project.families
    if family.tree is None:
        return True
    rows = rows_of_tips(project.tree, family, shortened=False)
    return not (2 * len(rows) > len(family.tree.tips) and _look_like_genes(rows, family))


def with_any_tree(project: Project, tree: Tree, file_name: str, warn: Warn) -> Project:
    """As the gene tree of a family, if it is one; or else as the species tree."""
    families, others = sort_out_trees(project.families, [(file_name, tree)], warn, project.tree)
    if others and (families == project.families or not has_species_tree(project)):
        with_genes = project.with_families(families)
        return with_species_tree(with_genes, tree, warn).after(UseTree(file_name))
    return project.with_families(families)


def with_species_tree(project: Project, tree: Tree, warn: Warn) -> Project:
    """A gene tree that only stands in gives the rows no species: a later tree may know better."""
    stand_in = replace(project, tree=tree)
    return project.with_tree(tree, warn) if has_species_tree(stand_in) else stand_in


def with_gene_tree_of(project: Project, tree: Tree, file_name: str, warn: Warn) -> Project:
    """Whatever it looks like, as the gene tree of the family that it fits best."""
    with located(file_name):
        family = owner_of(tree, project.families)
    return project.with_family(with_gene_tree(family, tree, file_name, warn))


def owner_of(tree: Tree, families: Sequence[Family]) -> Family:
    """The family that has the most of its tips."""
    if not families:
        raise InputError("a gene tree needs its family", "Give the family's proteins too.")
    tips = set(tree.tip_names)
    scores = [sum(row.name in tips for row in family.rows) for family in families]
    if not any(scores):
        scores = [len(rows_of_tips(tree, family)) for family in families]
    best = [family for family, score in zip(families, scores, strict=True) if score == max(scores)]
    if len(best) > 1 and any(scores):
        problem = f"the gene tree fits several families: {listed([f.name for f in best], 3)}"
        raise InputError(problem, "Give it together with its own family alone.")
    return best[0]


def duplications_in(project: Project, family: Family) -> dict[int, Duplication]:
    """Find the duplications in a family's gene tree: the nodes whose two sides share a species.

    Args:
        project: Its species tree, if it has one, dates them, and adds the nodes that only conflict
            with it.
        family: It needs a gene tree.

    Returns, by the number of the node, the `shared` species (none for a mere conflict) and the
    `ancestor` on whose branch of the species tree it happened.

    >>> texts = {"a1": "MKWVH", "b1": "MKWVH", "a2": "MCYDE", "b2": "MCYDE"}
    >>> rows = [Row(name, text, species=name[0]) for name, text in texts.items()]
    >>> duplications_in(Project(), build_gene_tree(Family.from_rows("f", rows)))
    {0: Duplication(shared=('a', 'b'), ancestor='')}
    """
    checks.instance(project, Project, "the project")
    tree, species = (
        required_tree(checks.instance(family, Family, "the family")),
        row_species(family),
    )
    if project.tree is None or not has_species_tree(project):
        return find_duplications(tree, species)
    own = list(dict.fromkeys(species.values()))
    tips = match_tips(project.tree.tip_names, own, dict(project.tip_species))
    return find_duplications(tree, species, project.tree, tips)


def split_into_orthologs(
    project: Project, name: str, least_species: int = LEAST_SPECIES, warn: Warn = python_warning
) -> Project:
    """Cut a family's gene tree at its duplications, and add each ortholog group as a family.

    The groups have one row for each species, and so enter the fit on the species tree. The family
    itself stays, but is excluded, so that no intron counts twice.

    Args:
        project: The study.
        name: Of a family with a gene tree, whose rows have their species.
        least_species: Smaller groups are left out.
        warn: Told which rows are in no group. By default that is a Python warning.

    >>> texts = {"a1": "MKWVH", "b1": "MKWVH", "a2": "MCYDE", "b2": "MCYDE"}
    >>> rows = [Row(name, text, species=name[0]) for name, text in texts.items()]
    >>> project = Project("p", [build_gene_tree(Family.from_rows("f", rows))])
    >>> [family.name for family in split_into_orthologs(project, "f", 2).families]
    ['f', 'f_1', 'f_2']
    """
    family = checks.instance(project, Project, "the project").family(name)
    step = SplitIntoOrthologs(checks.whole_number(least_species, "the number of species", 2))
    groups = included_groups(family)
    if family.excluded:
        raise InputError("it is excluded, or was split already", "Include it first.", source=name)
    if len(groups) < 2:
        remedy = "If it has paralogs, give the rows their species, or open a species tree."
        raise InputError("no species has two rows in its gene tree", remedy, source=name)
    large = [group for group in groups if len(group) >= step.least_species]
    if not large:
        problem = f"no ortholog group has {step.least_species} species"
        raise InputError(problem, "Check the root of the gene tree.", source=name)
    digits = len(str(len(large)))
    wanted = [f"{name}_{number:0{digits}}" for number in range(1, len(large) + 1)]
    names = distinct([*project.family_indices, *wanted], str.casefold)[-len(large) :]
    parts = [
        family.after(step, part_of_family(family, own, group))
        for own, group in zip(names, large, strict=True)
    ]
    placed = {row for group in large for row in group}
    if left := [row.name for row in family.included_rows if row.name not in placed]:
        warn(
            f"{name}: {counted(len(left), 'row')} in no group of at least {step.least_species} "
            f"species, and so in no fit: {listed(left)}."
        )
    families, place = list(project.families), project.family_indices[name]
    families[place : place + 1] = [exclude_family(family), *parts]
    return project.with_families(families, step)
