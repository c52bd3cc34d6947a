"""What a structure figure holds, with every open choice made. It knows no sizes yet."""

from collections.abc import Sequence
from dataclasses import dataclass

from intronview.core.base.errors import InputError
from intronview.core.data.domain import Domain
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import required_tree, tree_of_rows
from intronview.core.data.row import Row
from intronview.core.data.tree import Tree
from intronview.core.figures.domain_colours import domains_by_row
from intronview.core.figures.excerpt import Excerpt, chosen_cells
from intronview.core.figures.structure.groups import row_groups
from intronview.core.figures.structure.style import (
    ALIGNMENT,
    PROTEIN,
    SHORTENED,
    StructureStyle,
)
from intronview.core.figures.structure.tracks import Span, Track, short_intron, track_of
from intronview.core.project.gene_trees import duplications_in
from intronview.core.project.project import Project
from intronview.core.sites.evidence import Evidence, find_evidence


@dataclass(frozen=True)
class Content:
    family: Family
    style: StructureStyle
    scale: str
    order: list[int]
    """The indices of the rows, from the top."""
    tracks: dict[int, Track]
    extent: Span
    tree: Tree | None
    duplications: frozenset[frozenset[str]]
    """Each as the rows below it."""
    groups: dict[str, str]
    domains: dict[str, list[Domain]]
    evidence: Evidence | None
    """Only if the figure is to show which introns count."""
    rule: str
    simulated: bool

    @property
    def rows(self) -> list[Row]:
        return [self.family.rows[index] for index in self.order]


def usual_scale(family: Family) -> str:
    if family.aligned:
        return ALIGNMENT
    return SHORTENED if any(row.gene or row.intron_lengths for row in family.rows) else PROTEIN


def shows_kept(family: Family, style: StructureStyle) -> bool:
    """Which introns count matters to a study of orthologs, and seldom to a survey of paralogs."""
    is_study = style.scale in (None, ALIGNMENT) and not (family.tree or family.domains)
    return family.aligned and (is_study if style.kept is None else style.kept)


def structure_content(
    project: Project, family: Family, style: StructureStyle, excerpt: Excerpt
) -> Content:
    scale = style.scale or usual_scale(family)
    if scale == ALIGNMENT and not family.aligned:
        remedy = "Align it, or choose another scale."
        raise InputError("it is not aligned", remedy, source=family.name)
    if excerpt.columns and scale != ALIGNMENT:
        raise InputError("columns can be chosen only on the alignment's scale", "Leave them out.")
    order, columns = chosen_cells(family, excerpt)
    whole = tree_of_rows(family)
    names = {family.rows[index].name for index in order}
    tree = subtree(whole, names) if style.tree else None
    if tree:
        places = {name: place for place, name in enumerate(tree.tip_names)}
        order.sort(key=lambda index: places.get(family.rows[index].name, len(places)))
    short = short_intron([family.rows[index] for index in order])
    tracks = {index: track_of(family.rows[index], scale, short) for index in order}
    lefts, rights = zip(*(track.extent for track in tracks.values()), strict=True)
    extent = (columns.start, columns.stop) if scale == ALIGNMENT else (min(lefts), max(*rights, 1))
    groups = {row: group for row, group in row_groups(family, whole, style).items() if row in names}
    domains = domains_by_row(family) if style.domains != "none" else {}
    return Content(
        family,
        style,
        scale,
        order,
        tracks,
        extent,
        tree,
        _duplications(project, family, names) if tree else frozenset(),
        groups,
        {row: own for row, own in domains.items() if own and row in names},
        find_evidence(family, project.settings) if shows_kept(family, style) else None,
        project.settings.evidence,
        project.simulated,
    )


def subtree(tree: Tree | None, names: Sequence[str] | set[str]) -> Tree | None:
    kept = set(names).intersection(tree.tip_names if tree else ())
    return tree.pruned(kept) if tree and len(kept) > 1 else None


def _duplications(project: Project, family: Family, shown: set[str]) -> frozenset[frozenset[str]]:
    """Only those that a shared species proves, and of which both sides are shown."""
    tree = required_tree(family)
    return frozenset(
        frozenset(shown.intersection(tree.leaves(node)))
        for node, duplication in duplications_in(project, family).items()
        if duplication.shared
        and sum(not shown.isdisjoint(tree.leaves(child)) for child in tree.children[node]) > 1
    )
