"""One row for each species: the best triple from three anchor species, then the others in turn."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from intronview.core.align.scoring import Score, score_family
from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, map_on_threads, no_progress, tracked
from intronview.core.data.edits import exclude_rows
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.editing import KeepOrthologs
from intronview.core.sites.intron_sites import has_paralogs, species_rows

BEST_PAIRS = 5
MOST_ANCHORS = 3


class Choice(NamedTuple):
    """Among the rows of one species."""

    species: str
    chosen: int
    scores: dict[int, Score]
    """For each candidate, the sum of its five best pair scores against the other chosen rows."""
    is_anchor: bool


def pair_score(family: Family, first: int, second: int, scoring: Scoring) -> Score:
    """Without intron terms: they would favour the paralog that shares the most introns."""
    pair = Family("", (family.rows[first], family.rows[second]), family.width)
    return score_family(pair, scoring).protein_score


def support(pair_scores: Iterable[Score]) -> Score:
    return sum(sorted(pair_scores)[-BEST_PAIRS:])


def choose_orthologs(
    family: Family,
    scoring: Scoring | None = None,
    anchors: Sequence[str] = (),
    progress: Progress = no_progress,
) -> list[Choice]:
    """For each species with several included rows, in an aligned family.

    Anchors that the family lacks are made up for by the species with the fewest rows.
    """
    candidates = species_rows(family)
    chosen_scoring = scoring or Scoring()
    if not has_paralogs(family):
        return []
    scored = cache(lambda first, second: pair_score(family, first, second, chosen_scoring))

    def score(first: int, second: int) -> Score:
        return scored(min(first, second), max(first, second))

    order = [name for name in dict.fromkeys(anchors) if name in candidates]
    order += sorted(
        (name for name in candidates if name not in order), key=lambda name: len(candidates[name])
    )
    # The score of a triple is that of its three pairs, so all triples cost only their pairs.
    groups = [candidates[name] for name in order[:MOST_ANCHORS]]
    totals = np.zeros([len(group) for group in groups])
    for first, second in combinations(range(len(groups)), 2):
        pairs = [[score(a, b) for b in groups[second]] for a in tracked(groups[first], progress)]
        totals += np.expand_dims(pairs, tuple(set(range(len(groups))) - {first, second}))
    best = np.unravel_index(totals.argmax(), totals.shape)
    chosen = {
        name: group[int(index)] for name, group, index in zip(order, groups, best, strict=False)
    }

    def fit(name: str, row: int) -> Score:
        return support(score(row, other) for species, other in chosen.items() if species != name)

    for name in tracked(order[MOST_ANCHORS:], progress):
        rows = candidates[name]
        chosen[name] = (
            rows[0] if len(rows) == 1 else rows[int(np.argmax([fit(name, row) for row in rows]))]
        )
    return [
        Choice(
            name, chosen[name], {row: fit(name, row) for row in rows}, name in order[:MOST_ANCHORS]
        )
        for name, rows in candidates.items()
        if len(rows) > 1
    ]


def propose_orthologs(
    families: Sequence[Family],
    scoring: Scoring,
    anchors: Sequence[str],
    jobs: int,
    progress: Progress,
) -> list[list[Choice]]:
    return map_on_threads(
        lambda f, beat: choose_orthologs(f, scoring, anchors, beat), families, jobs, progress
    )


def keep_orthologs(family: Family, chosen: Mapping[str, int]) -> Family:
    """Exclude the other rows of these species."""
    rows = species_rows(family)
    others = [row for name, kept in chosen.items() for row in rows[name] if row != kept]
    return family.after(KeepOrthologs(), exclude_rows(family, others))


def one_row_per_species(
    families: Sequence[Family],
    scoring: Scoring | None = None,
    anchors: Sequence[str] = (),
    jobs: int = 1,
    progress: Progress = no_progress,
) -> list[Family]:
    """Where a species has several rows, keep the one most like the other species' rows.

    The rest are excluded, not deleted. Introns play no part in the choice.

    Args:
        families: Aligned ones. Those that are excluded, or have no paralogs, stay as they are.
        scoring: The scores, in 1/60 bit.
        anchors: Up to three species whose rows are chosen first. By default, those with the fewest.
        jobs: How many cores to use.
        progress: Called with (done, total).

    >>> rows = [Row("a", "MKWVH", species="fly"), Row("b", "MRPGD", species="bee")]
    >>> family = Family.from_rows("f", [*rows, Row("c", "MKWIH", species="bee")])
    >>> [row.name for row in one_row_per_species([family])[0].included_rows]
    ['a', 'c']
    """
    families = checks.instances(families, Family, "the families")
    scoring = checks.optional(scoring, Scoring, "the scoring") or Scoring()
    anchors = checks.instances(anchors, str, "the anchors")
    checks.whole_number(len(anchors), "the number of anchors", 0, MOST_ANCHORS)
    checks.whole_number(jobs, "the number of jobs", 1)
    known = list(dict.fromkeys(row.taxon for family in families for row in family.rows))
    if unknown := [name for name in anchors if name not in known]:
        raise InputError(f"there is no species {listed(unknown)}", f"Choose among {listed(known)}.")

    def reduce(family: Family, heartbeat: Progress) -> Family:
        if family.excluded or not has_paralogs(family):
            return family
        if not family.aligned:
            raise InputError("it is not aligned", "Use `align_family` first.", source=family.name)
        choices = choose_orthologs(family, scoring, anchors, heartbeat)
        return keep_orthologs(family, {choice.species: choice.chosen for choice in choices})

    return map_on_threads(reduce, families, jobs, progress)
