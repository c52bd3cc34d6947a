"""Realigning one row against the rest, and refining a family row by row."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from intronview.core.align.audit import audit_refining
from intronview.core.align.scoring import known_rows
from intronview.core.base import checks
from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError, Warn, python_warning
from intronview.core.base.progress import Progress, map_on_threads, no_progress
from intronview.core.data.alphabet import PHASE_0
from intronview.core.data.cells import NEW_COLUMN, drop_empty_columns, pack, unpack, with_cells
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.aligning import RealignRow, Refine

_NODES_BETWEEN_PROGRESS = 50_000_000

_usual_scoring = cache(Scoring)
"""Making one takes a tenth as long as realigning a row."""


def realign_row(
    family: Family, row: int | str, scoring: Scoring | None = None, columns: range | None = None
) -> Family:
    """Give one row the alignment to the others that scores highest. They keep their columns.

    Args:
        family: An aligned family.
        row: The row's name, or its index from 0.
        scoring: The scores, in 1/60 bit.
        columns: If given, only these columns may change.

    Returns the new family, or the same object if nothing scores higher.

    >>> family = example_project().families[0]
    >>> better = realign_row(family, "Ncra")
    >>> score_family(better).sites < score_family(family).sites
    True
    """
    checks.instance(family, Family, "the family")
    scoring = checks.optional(scoring, Scoring, "the scoring") or _usual_scoring()
    checks.optional(columns, range, "the columns")
    count = len(family.rows)
    if isinstance(row, str):
        index = family.row_index(row)
    else:
        index = checks.whole_number(row, "the row", -count, count - 1) % count
    if family.rows[index].excluded:
        raise InputError(f"row {family.rows[index].name} is excluded", "Include it first.")
    step = RealignRow(family.rows[index].name, columns, scoring.used)
    return family.after(step, _realigned(family, index, scoring, columns))


def _realigned(family: Family, index: int, scoring: Scoring, columns: range | None) -> Family:
    rows = family.included_rows
    if len(rows) < len(family.rows):
        index -= sum(row.excluded for row in family.rows[:index])
    full = pack(rows, family.width)
    aligner = Aligner(known_rows(rows), scoring)
    if columns is not None:
        stretch = realign_stretch(full, index, aligner, columns)
        return family if stretch is None else with_cells(family, *stretch)
    cells, origins = drop_empty_columns(full)
    moved, steps = aligner.realign(cells, index)
    if moved is cells:
        return family
    if cells is full and len(rows) == len(family.rows) and np.array_equal(steps, origins):
        # The columns have stayed, so the other rows, the masks and the counts can too.
        changed = np.flatnonzero((moved != cells).any(axis=1)).tolist()
        new_rows = unpack([rows[index] for index in changed], moved[changed])
        return family.with_rows(dict(zip(changed, new_rows, strict=True)))
    return with_cells(family, moved, _compose(origins, steps))


def realign_stretch(
    full: Array, index: int, aligner: "Aligner", columns: range
) -> tuple[Array, Array] | None:
    """The cells and their origins with one row realigned in these columns; None if it stays."""
    cells, origins = drop_empty_columns(full)
    # One column on either side goes along, pinned, so that gaps at the edges cost what they should.
    start, stop = origins.searchsorted([columns.start, columns.stop]).tolist()
    if start == stop:
        return None
    pins = (start > 0, stop < len(origins))
    start, stop = start - pins[0], stop + pins[1]
    part = cells[:, start:stop].copy()
    part[:, 0] &= ~np.uint8(PHASE_0)
    moved, steps = aligner.realign(part, index, pins)
    if moved is part:
        return None
    first, last = origins[start], origins[stop - 1]
    moved[:, 0] |= full[:, first] & PHASE_0
    before, after = np.arange(first), np.arange(last + 1, full.shape[1])
    return (
        np.hstack([full[:, before], moved, full[:, after]]),
        np.concatenate([before, _compose(origins[start:stop], steps), after]),
    )


def refine_family(
    family: Family,
    scoring: Scoring | None = None,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
) -> Family:
    """Realign the rows in turn, until none raises the score of the alignment.

    Args:
        family: An aligned family.
        scoring: The scores, in 1/60 bit.
        progress: Called with (done, total). An exception raised in it stops the work.
        warn: Told if the result is probably worse, as can happen among many diverged rows.
            By default that is a Python warning.

    Returns the new family, or the same object if nothing changed.

    >>> family = example_project().families[0]
    >>> score_family(refine_family(family)).score > score_family(family).score
    True
    """
    checks.instance(family, Family, "the family")
    scoring = checks.optional(scoring, Scoring, "the scoring") or Scoring()
    refined = refine_unaudited(family, scoring, progress)
    audit_refining([family], [refined], scoring, warn)
    return refined


def refine_families(
    families: Sequence[Family],
    scoring: Scoring | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
) -> list[Family]:
    """`refine_family` for each family that is aligned and not excluded.

    Args:
        families: Those that take no part in the analysis come back as they are.
        scoring: The scores, in 1/60 bit.
        jobs: The number of cores to use. It does not change the result.
        progress: Called with (done, total).
        warn: Told once of all the families that probably became worse.

    >>> project = example_project()
    >>> project.with_families(refine_families(project.families, jobs=2)).log
    ('40 families: Refine (intron match 300, mismatch 20)',)
    """
    families = checks.instances(families, Family, "the families")
    chosen = checks.optional(scoring, Scoring, "the scoring") or Scoring()

    def refine(family: Family, heartbeat: Progress) -> Family:
        return refine_unaudited(family, chosen, heartbeat) if family.in_analysis else family

    refined = map_on_threads(refine, families, jobs, progress)
    audit_refining(families, refined, chosen, warn)
    return refined


def refine_unaudited(family: Family, scoring: Scoring, progress: Progress = no_progress) -> Family:
    """For callers that audit many results together."""
    rows = family.included_rows
    order = sorted(range(len(rows)), key=lambda index: _turn(rows[index]))
    rows = [rows[index] for index in order]
    cells, origins = drop_empty_columns(pack(rows, family.width))
    moved, steps = Aligner(known_rows(rows), scoring).refine(cells, progress)
    if moved is cells:
        return family
    refined = with_cells(family, moved[np.argsort(order)], _compose(origins, steps))
    return family.after(Refine(scoring.used), refined)


def _turn(row: Row) -> tuple[bytes, bool, tuple[int, ...], str]:
    """The result depends on which row moves first, so that must not depend on the file's order."""
    return row.text.upper(), row.introns is None, row.sites, row.name


class Aligner:
    """Runs the kernel on cells without empty columns.

    Its methods return the new cells (the same object if nothing changed) and their origins.
    """

    def __init__(self, known: Array, scoring: Scoring, weights: Array | None = None):
        self._known = known
        self._scoring = scoring
        self._weights = np.ones(len(known), np.int64) if weights is None else weights

    def realign(
        self, cells: Array, row: int, pins: tuple[bool, bool] = (False, False)
    ) -> tuple[Array, Array]:
        state = self._begin(cells)
        if len(cells) < 2 or cells.shape[1] == 0:
            return cells, state[2]
        moved, _, origins, patience = self._run(state, np.array([row]), 1, pins, for_family=False)
        return moved if patience else cells, origins

    def refine(self, cells: Array, progress: Progress = no_progress) -> tuple[Array, Array]:
        state = self._begin(cells)
        count, width = cells.shape
        batch = min(max(_NODES_BETWEEN_PROGRESS // max(width * (width + count), 1), 1), 4 * count)
        patience = count if count > 1 and width else 0
        tried = 0
        while patience:
            progress(tried, tried + patience)
            rows = np.arange(tried, tried + batch) % count
            moved, counts, origins, patience = self._run(
                state, rows, patience, (False, False), True
            )
            state = moved, counts, origins
            tried += batch
        return cells if np.array_equal(state[0], cells) else state[0], state[2]

    def _begin(self, cells: Array) -> tuple[Array, Array, Array]:
        from intronview.core.align.counts_kernel import count_cells

        return cells, count_cells(cells, self._weights), np.arange(cells.shape[1])

    def _run(
        self,
        state: tuple[Array, Array, Array],
        rows: Array,
        patience: int,
        pins: tuple[bool, bool],
        for_family: bool,
    ) -> tuple[Array, Array, Array, int]:
        from intronview.core.align.step_kernel import realign_rows

        matrix = self._narrowest_matrix(state[0])
        terms = self._scoring.terms
        return realign_rows(
            *state, self._weights, self._known, matrix, terms, rows, patience, pins, for_family
        )

    def _narrowest_matrix(self, cells: Array) -> Array:
        """32-bit numbers, twice as many to a vector, wherever no path score can overflow them."""
        from intronview.core.align.counts_kernel import extremes

        match, mismatch, gap_open, gap_extend = self._scoring.terms
        matrix = self._scoring.matrix
        longest, most_introns = extremes(cells)
        per_partner = (
            2 * longest * (matrix.largest + 2 * gap_extend)
            + 6 * most_introns * (match + 2 * mismatch)
            + 16 * gap_open
        )
        fits = per_partner * int(self._weights.sum()) < 1 << 29
        return matrix.narrow_table if fits else matrix.table


def _compose(origins: Array, steps: Array) -> Array:
    return np.where(steps == NEW_COLUMN, NEW_COLUMN, origins[steps])
