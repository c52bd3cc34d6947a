"""Which nodes of a gene tree are duplications, and so which rows are orthologs."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from intronview.core.base.phrases import listed
from intronview.core.data.family import Family
from intronview.core.data.tree import Tree

WELL_SUPPORTED = 0.7


class Duplication(NamedTuple):
    shared: tuple[str, ...]
    """The species with a gene on both sides. If there is none, the node only conflicts with the
    species tree, as an error in either tree does too."""
    ancestor: str = ""
    """The node of the species tree on whose branch it happened, if there is a species tree."""

    def describe(self) -> str:
        if not self.shared:
            return f"conflicts with the species tree at {self.ancestor}: a duplication, or an error"
        when = f" on the branch to {self.ancestor}" if self.ancestor else ""
        return f"duplication{when}; both sides have {listed(list(self.shared), 3)}"


def is_firm(tree: Tree, node: int) -> bool:
    """Whether no weakly supported branch leads to one of its sides."""
    supports = map(tree.support, tree.children[node])
    return all(support is None or support >= WELL_SUPPORTED for support in supports)


def row_species(family: Family) -> dict[str, str]:
    return {row.name: row.taxon for row in family.rows}


def find_duplications(
    tree: Tree,
    species: Mapping[str, str],
    species_tree: Tree | None = None,
    tip_species: Mapping[str, str] | None = None,
) -> dict[int, Duplication]:
    """By node. `species` is by the gene tree's tips, and `tip_species` by the species tree's."""
    places: list[int | None] = [None] * len(tree)
    if species_tree is not None:
        places = _common_ancestors(tree, species, species_tree, tip_species or {})
    below: list[set[str]] = [set() for _ in tree.parents]
    found = {}
    for node in reversed(range(len(tree))):
        children, place = tree.children[node], places[node]
        shared: set[str] = set()
        own = set() if children else {species[tree.names[node]]}
        for child in children:
            small, own = sorted((own, below[child]), key=len)
            shared |= small & own
            own |= small
        below[node] = own
        sides = [side for child in children if (side := places[child]) is not None]
        conflicts = (
            species_tree is not None
            and place is not None
            and len(children) == len(sides) == len(species_tree.children[place]) == 2
            and place in sides
        )
        if shared or conflicts:
            ancestor = species_tree.labels[place] if species_tree and place is not None else ""
            found[node] = Duplication(tuple(sorted(shared)), ancestor)
    return found


def _common_ancestors(
    tree: Tree, species: Mapping[str, str], species_tree: Tree, tip_species: Mapping[str, str]
) -> list[int | None]:
    """For each node of the gene tree, the last common ancestor of its species."""
    tips = {
        tip_species.get(name := species_tree.names[tip], name): tip for tip in species_tree.tips
    }
    places: list[int | None] = [None] * len(tree)
    for node in reversed(range(len(tree))):
        if not tree.children[node]:
            places[node] = tips.get(species[tree.names[node]])
        elif known := [p for child in tree.children[node] if (p := places[child]) is not None]:
            place = min(known)
            while max(known) not in species_tree.clade(place):
                place = species_tree.parents[place]
            places[node] = place
    return places


def ortholog_groups(
    tree: Tree, species: Mapping[str, str], among: Collection[str], firm_only: bool = False
) -> list[list[str]]:
    """These tips in groups, the largest first, within which no two are parted by a duplication.

    At a duplication the side with more of the tips goes on, to join the species that branched off
    earlier, and the other side becomes a group. Of equal sides, the less changed one goes on.
    With `firm_only`, a duplication that rests on a weak branch parts nothing.
    """
    duplications, wanted = find_duplications(tree, species), set(among)
    rising: list[list[str]] = [[] for _ in tree.parents]
    spans = [0.0] * len(tree)
    """The distances to the rising tips, summed."""
    groups = []
    for node in reversed(range(len(tree))):
        sides = list(tree.children[node])
        if node in duplications and (not firm_only or is_firm(tree, node)):
            sides.sort(key=lambda side: (-len(rising[side]), spans[side]))
            groups += [rising[side] for side in sides[1:]]
            del sides[1:]
        rising[node] = [name for side in sides for name in rising[side]]
        if not sides and tree.names[node] in wanted:
            rising[node] = [tree.names[node]]
        spans[node] = sum(spans[side] for side in sides)
        spans[node] += len(rising[node]) * (tree.lengths[node] or 0)
    return sorted(filter(None, [rising[0], *reversed(groups)]), key=len, reverse=True)
