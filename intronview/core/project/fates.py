"""The introns that a branch gained, lost and kept, compared with each other."""

from collections.abc import Sequence
from statistics import fmean, median
from typing import NamedTuple

import numpy as np

from intronview.core.base import checks
from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress, part_of
from intronview.core.data.coordinates import PHASES
from intronview.core.data.intron_table import UNKNOWN
from intronview.core.history.clustering import Clustering, loss_clustering
from intronview.core.history.estimates import History
from intronview.core.history.posteriors import PROBABLE, posteriors_in_parts
from intronview.core.project.fitting import check_is_fit_of
from intronview.core.project.project import Project
from intronview.core.project.site_introns import SiteIntrons, median_length

PERMUTATIONS = 9_999
_LEAST_TO_TEST = 5
"""Introns on each side of a comparison."""


class Fate(NamedTuple):
    """The gained, the lost or the kept introns. P-values are against the kept ones."""

    introns: int
    phases: tuple[int, ...]
    """How many are in phase 0, 1 and 2."""
    length: float | None
    """The median, in nucleotides. A lost intron is measured in its nearest relatives."""
    position: float | None
    """The median, from 0 at the start of the coding sequence to 1 at its end."""
    phase_p: float | None = None
    length_p: float | None = None
    position_p: float | None = None


class BranchFates(NamedTuple):
    branch: str
    lineage: bool
    gained: Fate
    lost: Fate
    kept: Fate
    neighbours: Clustering | None
    """None for a table that does not say which gene each site is of."""


class _Traits(NamedTuple):
    sites: int
    phases: list[int]
    own_lengths: list[float]
    lengths_in_relatives: list[float]
    positions: list[float]


def compare_introns(
    project: Project,
    history: History,
    branch: str,
    lineage: bool = False,
    permutations: int = PERMUTATIONS,
    seed: int = 1,
    progress: Progress = no_progress,
) -> BranchFates:
    """Compare the introns that a branch more likely than not gained, lost and kept.

    Args:
        project: The study.
        history: Its fit, from `fit_project`.
        branch: A species, or the inner node at the branch's lower end.
        lineage: Whether to take all the branches from the root down to it as one.
        permutations: For the test of whether neighbouring introns are lost together.
        seed: The same seed gives the same P-value.
        progress: Called with (done, total).

    Returns `gained`, `lost` and `kept`, each with its number of `introns`, their `phases`, their
    median `length` (nucleotides) and `position` (0 to 1), and `phase_p`, `length_p` and
    `position_p` against the kept ones; and `neighbours`, with `pairs`, `expected` and `p_value`.

    >>> project = example_project()
    >>> fates = compare_introns(project, fit_project(project), "Scer", permutations=99)
    >>> fates.lost.introns > fates.kept.introns
    True
    """
    check_is_fit_of(project, history)
    permutations = checks.whole_number(permutations, "the number of permutations", 1)
    seed = checks.whole_number(seed, "the seed", 0)
    tip_names = {species: tip for tip, species in project.matched_tips.items()}
    is_node = checks.instance(branch, str, "the branch") in history.tree.names
    node = history.tree.node(branch if is_node else tip_names.get(branch, branch))
    introns = SiteIntrons(project, history)
    fates = _fates(history, node, lineage, part_of(progress, 0, 2))
    fates &= (history.table.states()[introns.tips_of(node)] != UNKNOWN).any(axis=0)
    gained, lost, kept = (_traits(introns, node, np.flatnonzero(fate).tolist()) for fate in fates)
    return BranchFates(
        history.tree.names[node],
        bool(lineage),
        _against(gained, gained.own_lengths, kept, kept.own_lengths),
        # Species differ in the length of all their introns, so both sides use the relatives'.
        _against(lost, lost.lengths_in_relatives, kept, kept.lengths_in_relatives),
        _summary(kept, kept.own_lengths),
        _neighbours(history, fates, permutations, seed, part_of(progress, 1, 2)),
    )


def _fates(history: History, node: int, lineage: bool, progress: Progress) -> Array:
    """[gained, lost or kept; site]: whether that is its fate."""
    path = history.tree.lineage(node) if lineage else [node]
    branches = [step for step in path if history.nodes[step].gains is not None]
    if node not in branches:
        raise InputError(
            f"the gains and losses above {history.tree.names[node]} are undetermined",
            "Choose a branch further from the root.",
        )
    parts = []
    for _, found in posteriors_in_parts(history, progress):
        present = found.present[node] >= PROBABLE
        gained = found.gained[branches].sum(axis=0) >= PROBABLE
        lost = found.lost[branches].sum(axis=0) >= PROBABLE
        parts.append([present & gained, ~present & lost, present & ~gained])
    return np.concatenate(parts, axis=1)


def _traits(introns: SiteIntrons, node: int, sites: Sequence[int]) -> _Traits:
    traits = _Traits(len(sites), [], [], [], [])
    for site in sites:
        if (phase := introns.phase(site)) is not None:
            traits.phases.append(phase)
        having = introns.having(site, node)
        traits.own_lengths.extend(filter(None, [median_length(having)]))
        in_relatives = median_length(introns.relatives(site, node))
        traits.lengths_in_relatives.extend(filter(None, [in_relatives]))
        if places := [
            row.offset / row.coding_length
            for row in having or introns.lacking(site, node)
            if row.offset is not None and row.coding_length
        ]:
            traits.positions.append(fmean(places))
    return traits


def _summary(traits: _Traits, lengths: Sequence[float]) -> Fate:
    return Fate(
        traits.sites,
        tuple(map(traits.phases.count, PHASES)),
        median(lengths) if lengths else None,
        median(traits.positions) if traits.positions else None,
    )


def _against(
    traits: _Traits, lengths: Sequence[float], kept: _Traits, kept_lengths: Sequence[float]
) -> Fate:
    return _summary(traits, lengths)._replace(
        phase_p=_chi_squared(traits.phases, kept.phases),
        length_p=_mann_whitney(lengths, kept_lengths),
        position_p=_mann_whitney(traits.positions, kept.positions),
    )


def _can_test(first: Sequence[float], second: Sequence[float]) -> bool:
    return min(len(first), len(second)) >= _LEAST_TO_TEST and len({*first, *second}) > 1


def _chi_squared(first: list[int], second: list[int]) -> float | None:
    from scipy.stats import chi2_contingency

    if not _can_test(first, second):
        return None
    counts = [(first.count(phase), second.count(phase)) for phase in sorted({*first, *second})]
    return float(chi2_contingency(counts).pvalue)


def _mann_whitney(first: Sequence[float], second: Sequence[float]) -> float | None:
    from scipy.stats import mannwhitneyu

    return float(mannwhitneyu(first, second).pvalue) if _can_test(first, second) else None


def _neighbours(
    history: History, fates: Array, permutations: int, seed: int, progress: Progress
) -> Clustering | None:
    if not history.table.origins:
        return None
    _, lost, kept = fates
    sites = sorted(np.flatnonzero(lost | kept).tolist(), key=history.table.origins.__getitem__)
    _, genes = np.unique([history.table.origins[site][0] for site in sites], return_inverse=True)
    return loss_clustering(genes, lost[sites], permutations, seed, progress)
