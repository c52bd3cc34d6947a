"""Aligning from scratch.

Rows join one at a time, the most similar first. An early mistake then stays, and realigning
single rows cannot undo one that a whole cluster shares. So several drafts are made, from unlike
first rows, and the result is refined towards what they agree on.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from intronview.core.align.multiple.similarity import (
    joining_order,
    row_weights,
    similarities,
    spread_out,
    whole_weights,
)
from intronview.core.align.realign import Aligner, realign_row
from intronview.core.align.scoring import known_rows
from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress, part_of, tracked
from intronview.core.data.alphabet import GAP, GAP_BYTE, LETTER_BITS
from intronview.core.data.cells import pack, unpack
from intronview.core.data.family import Family
from intronview.core.data.intron_placement import place_introns
from intronview.core.data.row import Row
from intronview.core.data.settings import MAX_PARAMETER, Scoring

MAX_ROWS_TO_ALIGN = 5000

_GAP_FACTORS = (1, 0.7, 1.3, 0.85, 1.15, 1, 0.7, 1.3)
"""One for each draft."""
_ROWS_IN_ALL_DRAFTS = 2000
_LONGEST_FOR_CONSENSUS = 6000
"""The consensus needs a table of residues × columns."""
_PULL_OF_NEAR_ROWS = 4


def without_gaps(row: Row) -> Row:
    return place_introns([row.moved(row.residues, ())])[0]


def add_row(family: Family, row: Row, scoring: Scoring) -> Family:
    """With one more row, aligned to the others, which keep their columns."""
    bare = without_gaps(row)
    grown = replace(family, rows=(*family.rows, bare), width=max(family.width, len(bare.text)))
    return realign_row(grown, len(family.rows), scoring)


def align_rows(
    rows: Sequence[Row], scoring: Scoring, progress: Progress = no_progress, thorough: bool = False
) -> list[Row]:
    """The same rows, aligned whatever gaps they had, and whatever their order."""
    if len(rows) > MAX_ROWS_TO_ALIGN:
        problem = f"{len(rows):,} rows are more than the {MAX_ROWS_TO_ALIGN:,} that can be aligned"
        raise InputError(
            problem, "If this is a proteome, group it into families. If not, use MAFFT."
        )
    bare = [without_gaps(row) for row in rows]
    filled = sorted((i for i, row in enumerate(bare) if row.text), key=lambda i: _rank(bare[i]))
    if len(filled) > 1:
        align = _align_thoroughly if thorough else _align
        aligned = align([bare[index] for index in filled], scoring, progress)
        for index, row in zip(filled, aligned, strict=True):
            bare[index] = row
    return bare


def _rank(row: Row) -> tuple[int, bytes, bool, tuple[int, ...], str]:
    return len(row.text), row.text.upper(), row.introns is None, row.introns or (), row.name


def _align_thoroughly(rows: list[Row], scoring: Scoring, progress: Progress) -> Sequence[Row]:
    from intronview.core.align.thorough.joining import thorough_columns

    return _laid_out(rows, thorough_columns(rows, scoring, progress))


def _laid_out(rows: Sequence[Row], columns: Sequence[Array]) -> Sequence[Row]:
    aligned = []
    for row, places in zip(rows, columns, strict=True):
        text = np.full(places[-1] + 1, GAP_BYTE, np.uint8)
        text[places] = np.frombuffer(row.text, np.uint8)
        aligned.append(row.moved(text.tobytes(), ()))
    return place_introns(aligned)


def _align(rows: list[Row], scoring: Scoring, progress: Progress) -> Sequence[Row]:
    count = min(len(_GAP_FACTORS), _ROWS_IN_ALL_DRAFTS // len(rows))
    if count < 3 or len(rows) == 2 or max(len(row.text) for row in rows) > _LONGEST_FOR_CONSENSUS:
        count = 1
    alike = similarities(rows, scoring, part_of(progress, 0, count + 2))
    orders = [joining_order(alike, first) for first in spread_out(alike, count)]
    drafts = []
    for draft, factor in enumerate(_GAP_FACTORS[:count]):
        varied = replace(scoring, gap_open=min(round(factor * scoring.gap_open), MAX_PARAMETER))
        pulls = _PULL_OF_NEAR_ROWS * (draft % 2) * alike
        drafts.append(
            _draft(
                rows,
                orders[draft % len(orders)],
                pulls,
                varied,
                part_of(progress, draft + 1, count + 2),
            )
        )
    if count == 1:
        return unpack(rows, drafts[0])
    return _consensus(rows, drafts, orders[0], part_of(progress, count + 1, count + 2))


def _draft(
    rows: list[Row], order: list[int], pulls: Array, scoring: Scoring, progress: Progress
) -> Array:
    """Cells, in the order of the rows. `pulls` are log factors on weights, for each joining row."""
    known = known_rows(rows)[order]
    cells = pack([rows[order[0]]], len(rows[order[0]].text))
    for place in tracked(range(1, len(rows)), progress):
        row, pull = rows[order[place]], pulls[order[place], order[:place]]
        weights = whole_weights(np.append(row_weights(cells) * np.exp(pull - pull.max()), 1))
        grown = np.full((place + 1, max(cells.shape[1], len(row.text))), GAP, np.uint8)
        grown[:place, : cells.shape[1]], grown[place] = cells, pack([row], grown.shape[1])
        cells, _ = Aligner(known[: place + 1], scoring, weights).realign(grown, place)
    return cells[np.argsort(order)]


def _consensus(
    rows: list[Row], drafts: list[Array], order: list[int], progress: Progress
) -> Sequence[Row]:
    from intronview.core.align.multiple.consensus_kernel import merge_row

    lengths = [len(rows[index].text) for index in order]
    ends = np.cumsum(lengths).tolist()
    drafted = np.array(
        [((cells[order] & LETTER_BITS) != GAP).nonzero()[1] for cells in drafts], np.int32
    )
    weights = row_weights(drafts[0])[order].repeat(lengths)
    columns, width = np.arange(lengths[0]), lengths[0]
    for start, stop in tracked(list(pairwise(ends)), progress):
        own, others = (
            np.ascontiguousarray(part) for part in (drafted[:, start:stop], drafted[:, :start])
        )
        places, moved = merge_row(own, others, weights[:start], columns, width)
        columns = np.concatenate([moved[columns], places])
        width = max(moved[-1], places[-1]) + 1
    joined = np.split(columns, ends[:-1])
    return _laid_out(rows, [joined[place] for place in np.argsort(order)])
