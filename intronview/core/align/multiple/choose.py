"""Giving families a new alignment, by our own aligner or by another."""

from collections.abc import Sequence
from dataclasses import replace

from intronview.core.align.multiple.external import align_with
from intronview.core.align.multiple.progressive import align_rows
from intronview.core.align.realign import refine_family
from intronview.core.base.errors import located
from intronview.core.base.progress import Progress, map_on_threads, no_progress, part_of
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring

OWN_ALIGNER = "intronview"


def align_family(
    family: Family,
    scoring: Scoring | None = None,
    aligner: str = OWN_ALIGNER,
    progress: Progress = no_progress,
) -> Family:
    """Any gaps that it had are dropped, and with them its forced columns."""
    scoring = scoring or Scoring()
    # Excluded rows are aligned too, so that they are in place if they are included again.
    rows = [replace(row, excluded=False) for row in family.rows]
    with located(family.name):
        if aligner == OWN_ALIGNER:
            aligned = Family.from_rows(family.name, align_rows(rows, scoring, progress))
        else:
            first = Family.from_rows(
                family.name, align_with(aligner, rows, part_of(progress, 0, 2))
            )
            aligned = refine_family(first, scoring, part_of(progress, 1, 2))
    moved = tuple(
        old.moved(new.text, new.sites) for old, new in zip(family.rows, aligned.rows, strict=True)
    )
    return replace(family, rows=moved, width=aligned.width, aligned=True, masks=())


def align_families(
    families: Sequence[Family],
    scoring: Scoring | None = None,
    aligner: str = OWN_ALIGNER,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> list[Family]:
    return map_on_threads(
        lambda family, beat: align_family(family, scoring, aligner, beat), families, jobs, progress
    )
