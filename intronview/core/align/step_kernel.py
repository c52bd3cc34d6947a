"""Taking a row out of the cells, finding its best path, and putting it back."""

import numpy as np

from intronview.core.align.counts_kernel import (
    FEATURES,
    INTRONS,
    RESIDUES,
    Terms,
    add_cell,
    add_row,
    gap_and_intron_halves,
    row_halves,
)
from intronview.core.align.path_kernel import (
    INSERT,
    INSERT_PLACED,
    MATCH,
    SKIP,
    SKIP_PLACED,
    path_score,
    pose,
)
from intronview.core.align.search_kernel import best_path
from intronview.core.base.arrays import Array
from intronview.core.base.jit import allocating, compiled, helper, wide
from intronview.core.data.alphabet import GAP, LETTER_BITS, OTHER, PHASE_0

Pins = tuple[bool, bool]
"""Whether the first column, and the last, must stay as they are."""


@helper
def _recount(
    counts: Array, place: int, cells: Array, weights: Array, row: int, first: int, last: int
) -> None:
    """Count column `last` of the other rows, as if the empty ones from `first` on were gone."""
    for feature in range(FEATURES):
        counts[place, feature] = 0
    for other in range(len(cells)):
        if other != row:
            cell = cells[other, last]
            for column in range(first, last):
                cell |= cells[other, column] & PHASE_0
            left = wide(cells[other, first - 1]) if first else wide(GAP)
            add_cell(counts, place, left, wide(cell), weights[other])


@allocating
def _take_out(
    cells: Array, others: Array, weights: Array, row: int, pins: Pins
) -> tuple[Array, Array, Array, bool]:
    """The rest's counts, the row's sequence, and its present path.

    The flag says whether the path tells all: it cannot, if the row's own columns keep introns of
    the rest apart that will share a boundary without it.
    """
    width = cells.shape[1]
    rest = np.empty((width, FEATURES), others.dtype)
    sequence = np.zeros(width + 1, np.uint8)
    path = np.empty(width, np.uint8)
    residues = kept = run_start = wide(0)
    rest_placed, faithful = False, True
    for column in range(width):
        cell = cells[row, column]
        has_residue = cell & LETTER_BITS != GAP
        sequence[residues] |= cell if has_residue else cell & PHASE_0
        if others[column, INTRONS]:
            faithful = faithful and not rest_placed
            rest_placed = True
        pinned = (pins[0] and column == 0) or (pins[1] and column == width - 1)
        if others[column, RESIDUES] or pinned:
            if run_start == column:
                for feature in range(FEATURES):
                    rest[kept, feature] = others[column, feature]
            else:
                _recount(rest, kept, cells, weights, row, run_start, column)
            path[column] = MATCH if has_residue else SKIP_PLACED if sequence[residues] else SKIP
            kept, run_start, rest_placed = kept + 1, column + 1, False
        else:
            path[column] = INSERT_PLACED if rest_placed else INSERT
        residues += has_residue
    sequence[residues] |= OTHER
    return rest[:kept], sequence[: residues + 1], path, faithful


@allocating
def _follow(present: Array, path: Array) -> tuple[Array, Array]:
    """For each step, the old column that it comes from (or -1), and the rest's column there."""
    kept = np.empty(len(present) + 1, np.int64)
    residue_columns = np.empty(len(present), np.int64)
    residue = column = 0
    for old in range(len(present)):
        if present[old] < SKIP:
            residue_columns[residue] = old
            residue += 1
        if present[old] == MATCH or present[old] >= SKIP:
            kept[column] = old
            column += 1
    kept[column] = len(present)

    origins = np.empty(len(path), np.int64)
    residue = column = 0
    for step in range(len(path)):
        if path[step] == MATCH or path[step] >= SKIP:
            origins[step] = kept[column]
            column += 1
        else:
            old = residue_columns[residue]
            stays = (kept[column - 1] if column else -1) < old < kept[column]
            origins[step] = old if stays else -1
        residue += path[step] < SKIP
    return origins, kept


@allocating
def _put_back(
    cells: Array,
    rest: Array,
    weights: Array,
    row: int,
    sequence: Array,
    present: Array,
    path: Array,
) -> tuple[Array, Array, Array]:
    """The new cells, the counts of the other rows in them, and the origins of their columns."""
    origins, kept = _follow(present, path)
    moved = np.empty((len(cells), len(path)), np.uint8)
    for other in range(len(cells)):
        for step in range(len(path)):
            moved[other, step] = cells[other, origins[step]] if origins[step] >= 0 else GAP

    others = np.empty((len(path), FEATURES), rest.dtype)
    residue = column = 0
    left = MATCH
    for step in range(len(path)):
        right = path[step]
        inserted = MATCH < right < SKIP
        first = kept[column - 1] + 1 if column else 0
        if inserted or MATCH < left < SKIP or first < kept[column]:
            for other in range(len(cells)):
                moved[other, step] &= ~PHASE_0
                if right != INSERT and left != INSERT_PLACED:
                    for old in range(first, min(kept[column] + 1, cells.shape[1])):
                        moved[other, step] |= cells[other, old] & PHASE_0
            _recount(others, step, moved, weights, row, step, step)
        else:
            for feature in range(FEATURES):
                others[step, feature] = rest[column, feature]
        cell = sequence[residue] if right < SKIP else GAP | (sequence[residue] & PHASE_0)
        moved[row, step] = cell & ~PHASE_0 if left == SKIP_PLACED or right == SKIP else cell
        residue += right < SKIP
        column += not inserted
        left = right
    return moved, others, origins


@compiled
def realign_rows(
    cells: Array,
    counts: Array,
    origins: Array,
    weights: Array,
    known: Array,
    matrix: Array,
    terms: Terms,
    rows: Array,
    patience: int,
    pins: Pins,
    for_family: bool,
) -> tuple[Array, Array, Array, int]:
    """Realign the rows in turn, and stop early after `patience` of them gave no change.

    A step is kept if it raises the row's score and, with `for_family`, the alignment's too.
    Each change renews the patience to the number of rows. Returns the cells, their counts, the
    origins of their columns, and the patience that is left.
    """
    total = total_known = wide(0)
    for row in range(len(cells)):
        total += weights[row]
        total_known += weights[row] * known[row]
    for row in rows:
        if patience == 0:
            break
        patience -= 1
        weight = weights[row]
        add_row(counts, cells[row], -weight)
        rest, sequence, present, faithful = _take_out(cells, counts, weights, row, pins)
        fixed = int(pins[0])
        start = (int(pins[0] and present[0] == MATCH), fixed, wide(present[0]) * fixed)
        problem = pose(rest, matrix, terms, sequence, start)
        free, gain = best_path(
            problem, present[fixed:], path_score(problem, present[fixed:]), pins[1]
        )

        path = np.empty(fixed + len(free), np.uint8)
        same = faithful and len(path) == len(present)
        for step in range(len(path)):
            path[step] = present[0] if step < fixed else free[step - fixed]
            same = same and path[step] == present[step]
        if same:
            add_row(counts, cells[row], weight)
            continue

        moved, recounted, steps = _put_back(cells, rest, weights, row, sequence, present, path)
        others, others_known = total - weight, total_known - weight * known[row]
        if not faithful:
            partners = others_known * known[row]
            gain = row_halves(recounted, moved[row], others, partners, matrix, terms)
            gain -= row_halves(counts, cells[row], others, partners, matrix, terms)
        better = gain > 0
        if better and for_family:
            # The other rows keep their pairs of residues, but their gaps and introns may differ.
            change = gap_and_intron_halves(recounted, others, others_known, terms)
            change -= gap_and_intron_halves(counts, others, others_known, terms)
            better = weight * gain + change > 0
        add_row(counts, cells[row], weight)
        add_row(recounted, moved[row], weight)
        if better:
            for step in range(len(steps)):
                steps[step] = origins[steps[step]] if steps[step] >= 0 else -1
            cells, counts, origins, patience = moved, recounted, steps, len(cells)
    return cells, counts, origins, patience
