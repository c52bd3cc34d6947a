"""Choosing the intron scores: refine with each pair of a grid, and compare what comes out."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from intronview.core.align.realign import refine_families
from intronview.core.align.scoring import Score, score_family
from intronview.core.base import checks
from intronview.core.base.errors import InputError, ignore_warning
from intronview.core.base.progress import Progress, no_progress, part_of
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring
from intronview.core.history.sharing import Sharing, family_sharing
from intronview.core.sites.intron_sites import count_sites, list_species

MATCHES = (0, 100, 200, 300, 500, 1000, 3000, 30_000)
"""The last two are there to show how much sharing any alignment could produce."""
MISMATCHES = (0, 20, 60)
TOLERANCE = 0.001


class GridPoint(NamedTuple):
    intron_match: int
    intron_mismatch: int
    sites: int
    protein_score: Score
    protein_loss: float
    """As a share of the score that refining without intron terms reaches."""
    sharing: Sharing


class Tuning(NamedTuple):
    points: tuple[GridPoint, ...]
    """The first is (0, 0)."""
    families: int

    @property
    def choice(self) -> GridPoint:
        """The fewest sites among the points that lose at most 0.1% of the protein score."""
        allowed = [point for point in self.points if point.protein_loss <= TOLERANCE]
        return min(allowed, key=lambda point: (point.sites, point.protein_loss))


def tune(
    families: Sequence[Family],
    scoring: Scoring | None = None,
    matches: Sequence[int] = MATCHES,
    mismatches: Sequence[int] = MISMATCHES,
    sample: int | None = None,
    seed: int = 1,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> Tuning:
    """Refine the families with each pair of intron scores in a grid, and compare the results.

    Args:
        families: Those that are excluded or not aligned are passed over. None is changed.
        scoring: The other scores, in 1/60 bit.
        matches: The rewards for a shared intron to try, in 1/60 bit.
        mismatches: The penalties for an unshared one.
        sample: If given, only so many families, drawn at random.
        seed: Of that draw.
        jobs: The number of cores to use.
        progress: Called with (done, total).

    Returns `points`, each with its `intron_match`, `intron_mismatch`, the number of `sites`, the
    `protein_score`, and the share of that lost to the introns as `protein_loss`. The first has no
    intron scores. `choice` is the one with the fewest sites that loses at most 0.1%.

    >>> found = tune(example_project().families[:3], matches=[300], mismatches=[20])
    >>> [point.intron_match for point in found.points]
    [0, 300]
    """
    families = [f for f in checks.instances(families, Family, "the families") if f.in_analysis]
    scoring = checks.optional(scoring, Scoring, "the scoring") or Scoring()
    matches = checks.whole_numbers(matches, "the matches")
    mismatches = checks.whole_numbers(mismatches, "the mismatches")
    checks.whole_number(seed, "the seed", 0)
    if sample is not None:
        checks.whole_number(sample, "the sample", 1)
    if not count_sites(families):
        raise InputError("there are no introns to tune the scores on", "Open tagged alignments.")
    if sample is not None and sample < len(families):
        drawn = np.random.default_rng(seed).choice(len(families), sample, replace=False)
        families = [families[index] for index in sorted(drawn)]
    species = list_species(families)
    grid = list(
        dict.fromkeys([(0, 0), *((match, cost) for match in matches for cost in mismatches)])
    )
    points: list[GridPoint] = []
    trials = [replace(scoring, intron_match=match, intron_mismatch=cost) for match, cost in grid]
    for done, trial in enumerate(trials):
        refined = refine_families(
            families, trial, jobs, part_of(progress, done, len(grid)), ignore_warning
        )
        protein = sum(score_family(family, trial).protein_score for family in refined)
        baseline = points[0].protein_score if points else protein
        loss = (baseline - protein) / max(abs(baseline), 1)
        sharing = family_sharing(refined, species)
        points.append(GridPoint(*grid[done], count_sites(refined), protein, loss, sharing))
    return Tuning(tuple(points), len(families))
