"""The gains and losses of one family, along its own tree."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.gene_tree import required_tree
from intronview.core.data.intron_table import ABSENT, PRESENT, UNKNOWN
from intronview.core.data.settings import Settings
from intronview.core.history.estimates import History
from intronview.core.history.parsimony import dollo_states
from intronview.core.project.fitting import fit_project
from intronview.core.project.gene_trees import has_species_tree
from intronview.core.project.project import Project
from intronview.core.sites.carriers import carriers, shared_site
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import has_paralogs

PARSIMONY = "dollo"


def is_best_on_gene_tree(project: Project, family: Family) -> bool:
    """If there is no species tree, or nothing but this family's paralogs to fit on it."""
    others = any(other.in_analysis for other in project.families if other is not family)
    return not has_species_tree(project) or (not others and has_paralogs(family))


def on_gene_tree(project: Project, family: Family, method: str = PARSIMONY) -> Project:
    """A study of this family alone, in which each row stands for itself and the tree is its own.

    Whatever can be done with a species tree can so be done with a gene tree.
    """
    tree = required_tree(family).with_labels()
    if not family.aligned:
        raise InputError(f"{family.name} is not aligned", "Align it first.")
    included = {row.name for row in family.included_rows}.intersection(tree.tip_names)
    if len(included) < 2:
        problem = f"fewer than two of the rows in the gene tree of {family.name} are included"
        raise InputError(problem, "Include more rows.")
    fit = replace(project.settings.fit, method=method, error_rates=())
    return replace(
        project,
        families=(_row_by_row(family),),
        tree=tree.pruned(included),
        table=None,
        tip_species=(),
        settings=replace(project.settings, fit=fit),
    )


@cached_per_family
def _row_by_row(family: Family) -> Family:
    rows = tuple(checks.unchecked_copy(row, species=None) for row in family.rows)
    return family.with_marks(rows=rows, excluded=False)


def fit_gene_tree(
    family: Family,
    settings: Settings | None = None,
    method: str = PARSIMONY,
    progress: Progress = no_progress,
) -> History:
    """Map the gains and losses of a family's introns onto its gene tree.

    Args:
        family: Aligned, and with a gene tree.
        settings: They choose the sites.
        method: "dollo" for parsimony. One family seldom has the sites that "likelihood" needs.
        progress: Called with (done, total).

    >>> family = build_gene_tree(example_project().families[0], replicates=0)
    >>> fit_gene_tree(family).options.method
    'dollo'
    """
    checks.instance(family, Family, "the family")
    project = Project(family.name, settings=settings or Settings())
    return fit_project(on_gene_tree(project, family, method), progress)


class SiteHistory(NamedTuple):
    """By parsimony. Nodes are numbered as in `tree_of_rows`."""

    states: tuple[int, ...]
    """Of each node: `UNKNOWN` if no row below it can tell."""
    origin: int | None
    """The last common ancestor of the rows with the intron. The root's may be any older."""
    losses: tuple[int, ...]
    doubt: str
    """Why the settings do not keep the site; "" if they do."""


@cached_per_family
def site_history(family: Family, settings: Settings, site: int) -> SiteHistory:
    """A site that is not kept is traced too, by the rows that are aligned well enough there."""
    tree, evidence = required_tree(family), find_evidence(family, settings)
    having = set(carriers(family).get(shared_site(family, site), ()))
    indices = {row.name: index for index, row in enumerate(family.rows)}

    def state(index: int) -> int:
        row = family.rows[index]
        if evidence.keeps(site):
            return evidence.state(index, site)
        if row.excluded or row.is_unknown_at(row.offset_at(site)):
            return UNKNOWN
        return PRESENT if index in having else ABSENT if evidence.supports(index, site) else UNKNOWN

    tips = np.array([[state(indices[name])] for name in tree.tip_names])
    present, _, lost = (part[:, 0] for part in dollo_states(tree, tips))
    seen = np.zeros(len(tree), bool)
    seen[list(tree.tips)] = tips[:, 0] != UNKNOWN
    for node in range(len(tree) - 1, 0, -1):
        seen[tree.parents[node]] |= seen[node]
    return SiteHistory(
        tuple(np.where(seen, np.where(present, PRESENT, ABSENT), UNKNOWN).tolist()),
        int(present.argmax()) if present.any() else None,
        tuple(np.flatnonzero(lost).tolist()),
        evidence.why_not_kept(site),
    )
