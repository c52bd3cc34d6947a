"""Giving families a new alignment, by our own aligner or by another."""

from collections.abc import Sequence
from dataclasses import replace

from intronview.core.align.multiple.external import PROGRAMS, align_with
from intronview.core.align.multiple.progressive import align_rows
from intronview.core.align.realign import refine_family
from intronview.core.align.thorough.limits import excess
from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, located, python_warning
from intronview.core.base.progress import Progress, map_on_threads, no_progress, part_of
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.aligning import Align, AlignThoroughly

OWN_ALIGNER = "intronview"


def align_family(
    family: Family,
    scoring: Scoring | None = None,
    aligner: str = OWN_ALIGNER,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
    thorough: bool = False,
) -> Family:
    """Align a family's proteins anew. Its old gaps are dropped, and so are its forced columns.

    Args:
        family: Aligned or not.
        scoring: The scores, in 1/60 bit.
        aligner: "intronview"; or "mafft", "muscle" or "muscle3" if it is installed, whose
            alignment is then refined with the introns in mind.
        progress: Called with (done, total).
        warn: Told if that refining probably did harm, or if the family is too large to be aligned
            thoroughly. By default that is a Python warning.
        thorough: Trade time for accuracy, with intronview's own aligner. A family with a protein
            of over 4,000 residues, or with more than about 200 rows of 500, is aligned in the
            usual way instead.

    >>> family = Family.from_rows("f", [Row("a", "MKWVHCFYDE"), Row("b", "MKWHCFYDE")])
    >>> align_family(family).rows[1].text
    b'MKW-HCFYDE'
    >>> align_family(family, thorough=True).steps[-1].label
    'Align thoroughly (intron match 300, mismatch 20)'
    """
    checks.instance(family, Family, "the family")
    checks.one_of(aligner, [OWN_ALIGNER, *PROGRAMS])
    scoring = checks.optional(scoring, Scoring, "the scoring") or Scoring()
    if checks.instance(thorough, bool, "`thorough`") and aligner != OWN_ALIGNER:
        raise InputError(
            f"only intronview's own aligner has a thorough mode, not {aligner}",
            "Choose one of them.",
        )
    if thorough and (why := excess(family.rows)):
        warn(f"{family.name} was aligned in the usual way, not thoroughly: {why}.")
        thorough = False
    # Excluded rows are aligned too, so that they are in place if they are included again.
    rows = [replace(row, excluded=False) for row in family.rows]
    with located(family.name):
        if aligner == OWN_ALIGNER:
            aligned = Family.from_rows(family.name, align_rows(rows, scoring, progress, thorough))
        else:
            first = Family.from_rows(
                family.name, align_with(aligner, rows, part_of(progress, 0, 2))
            )
            aligned = refine_family(first, scoring, part_of(progress, 1, 2), warn)
    moved = tuple(
        old.moved(new.text, new.sites) for old, new in zip(family.rows, aligned.rows, strict=True)
    )
    result = replace(family, rows=moved, width=aligned.width, aligned=True, masks=())
    name = PROGRAMS.get(aligner, aligner)
    step = AlignThoroughly(scoring.used) if thorough else Align(name, scoring.used)
    return family.after(step, result)


def align_families(
    families: Sequence[Family],
    scoring: Scoring | None = None,
    aligner: str = OWN_ALIGNER,
    jobs: int = 1,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
    thorough: bool = False,
) -> list[Family]:
    return map_on_threads(
        lambda family, beat: align_family(family, scoring, aligner, beat, warn, thorough),
        families,
        jobs,
        progress,
    )
