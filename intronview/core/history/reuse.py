"""Carrying a fit over to the same tree under other names, or in another order."""

from dataclasses import replace

from intronview.core.history.cautions import with_cautions
from intronview.core.history.estimates import History


def reused(known: History, wanted: History) -> History | None:
    """The known estimates on the wanted tree, if its data, options and clades are the same."""
    order = _matching_nodes(known, wanted) if known.options == wanted.options else None
    if order is None:
        return None
    table, species = known.table, wanted.table.species
    if (table if table.species == species else table.of_species(species)) != wanted.table:
        return None
    names, model = wanted.tree.names, known.model
    history = replace(
        known,
        tree=wanted.tree,
        table=wanted.table,
        notes=wanted.notes,
        comparison=None,  # These rest on other tables too, which may have changed.
        sensitivity=None,
        nodes=tuple(replace(known.nodes[old], name=names[new]) for new, old in enumerate(order)),
        model=model and replace(model, gains=model.gains[order], losses=model.losses[order]),
    )
    return with_cautions(history)


def _matching_nodes(known: History, wanted: History) -> list[int] | None:
    """For each wanted node, the known one that has the same clade."""
    if len(known.tree) != len(wanted.tree):
        return None
    tips = dict(zip(known.table.species, known.tree.tips, strict=True))
    species = dict(zip(wanted.tree.tips, wanted.table.species, strict=True))
    order = [0] * len(wanted.tree)
    for node in reversed(range(len(order))):
        if children := wanted.tree.children[node]:
            order[node] = known.tree.parents[order[children[0]]]
            if {order[child] for child in children} != set(known.tree.children[order[node]]):
                return None
        elif species[node] in tips:
            order[node] = tips[species[node]]
        else:
            return None
    return order
