"""What the other rows of a family expect of one row, column by column."""

from functools import cache
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import GAP, LETTER_BITS, LETTERS, OTHER, PHASE_0
from intronview.core.data.cells import pack
from intronview.core.data.coordinates import PHASES
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.substitution_matrix import BACKGROUND, load_matrix
from intronview.core.genes.repair import layout as at
from intronview.core.genes.repair.dna import STOP

MOST_RELATIVES = 100
CLOSENESS = 15.0
"""A relative weighs e to the power of this times its identity to the row."""
EVEN_SHARE = 0.2
"""Of the weight, is spread over all relatives: the nearest may share the row's error."""
PSEUDOCOUNT = 3.0
MATCH_WEIGHT = 0.85
"""Some relatives are wrong or misaligned, so their evidence is taken at a discount."""
LEAST_FILLED = 0.4
"""Columns with less of the weight count as insertions of the few rows that fill them."""
COMMON_SHARE = 0.25
RARE_END = 100
"""The most columns at an end of the profile that less than a common share of the rows fill."""
RARE_GAP, UNSEEN_GAP, SEEN_GAP = 0.005, 0.03, 0.3
"""A gap opens with the first chance, plus the second over the number of relatives, plus the third
times the share of them that have it."""
INSERTED_BITS = 0.5
DELETED_BITS = 0.7
TRUNCATION_BITS = 6.0
TRUNCATED_BITS = 0.1
"""For each column that is missing at an end."""
WHOLE_BITS = 2.0
"""The most that it costs to begin or finish with the profile."""
SHARED_ODDS = 200.0
"""How much likelier an intron is at a site where all relatives have one, than where none has."""
UNKNOWN_BITS = -0.5


class Profile(NamedTuple):
    """Arrays by column are of the profile's own columns, the well-filled ones of the family."""

    columns: Array
    """As `layout` describes it."""
    origins: Array
    """[column]: the family's column."""
    filled: Array
    """[column]: the share of the relatives with a residue, weighted or not, whichever is more."""
    sharing: Array
    """[phase, column]: how many relatives have an intron in or just before its codon."""
    shares: Array
    """The same, as a weighted share of those that fill the column."""
    relatives: int


def family_profile(family: Family, index: int, residue_shares: Array) -> Profile | None:
    """None if no other row has residues. `residue_shares` are those of the row's species."""
    packed = _cells(family)
    own = (packed[index] & LETTER_BITS).astype(np.intp)
    others = [
        n for n, row in enumerate(family.rows) if n != index and row.text and not row.excluded
    ]
    if not others:
        return None
    nearest, weights, even = _weights(own, packed[others])
    others = [others[n] for n in nearest]
    cells = packed[others]
    present = (cells & LETTER_BITS) != GAP
    evenly_filled = even @ present
    filled = np.maximum(weights @ present, evenly_filled)
    origins = _own_columns(filled, evenly_filled)
    if not len(origins):
        return None

    kept, filled = present[:, origins], filled[origins]
    bits = np.zeros((at.COLUMN_LINES, len(origins) + 1))
    _score_letters(bits, cells[:, origins] & LETTER_BITS, weights, residue_shares)
    bits[:OTHER, 1:] *= MATCH_WEIGHT * filled
    _score_gaps(bits, present, origins, weights)
    introns = _introns(cells, present)[:, :, origins] & kept
    known = weights * [family.rows[n].introns is not None for n in others]
    shares = (known @ introns) / np.maximum(known @ kept, EVEN_SHARE)
    bits[at.SITE : at.SITE + 3, 1:] = np.log2(1 + SHARED_ODDS * shares)
    columns = at.in_units(bits)
    return Profile(columns, origins, filled, introns.sum(axis=1), shares, len(others))


@cached_per_family
def _cells(family: Family) -> Array:
    return pack(family.rows, family.width)


def _weights(own: Array, cells: Array) -> tuple[Array, Array, Array]:
    """The nearest rows, and their weights with and without regard to nearness.

    Rows that are alike share their weight (Henikoff and Henikoff 1994).
    """
    columns = np.flatnonzero(own != GAP)
    letters = cells[:, columns] & LETTER_BITS
    overlap = (letters != GAP).sum(axis=1)
    identity = 2 * (letters == own[columns]).sum(axis=1) / np.maximum(overlap + len(columns), 1)
    nearest = np.argsort(-identity, kind="stable")[:MOST_RELATIVES]
    spots = letters[nearest] + LETTERS * np.arange(len(columns))
    counts = np.bincount(spots.ravel(), minlength=LETTERS * len(columns)).reshape(-1, LETTERS)
    each = 1 / np.maximum(counts * (counts[:, :GAP] > 0).sum(axis=1, keepdims=True), 1)
    each[:, GAP] = 0
    even = (each.ravel()[spots].sum(axis=1) + 1e-9) / (overlap[nearest] + 1)
    near = even * np.exp(CLOSENESS * identity[nearest])
    even /= even.sum()
    return nearest, (1 - EVEN_SHARE) * near / near.sum() + EVEN_SHARE * even, even


def _own_columns(filled: Array, evenly_filled: Array) -> Array:
    """A long end that few rows have is left out: they may be fused to the gene next to them."""
    origins = np.flatnonzero(filled >= LEAST_FILLED)
    sums = np.concatenate([[0], (evenly_filled[origins] - COMMON_SHARE).cumsum()])
    last = int((sums - np.minimum.accumulate(sums)).argmax())
    first = int(sums[: last + 1].argmin())
    if first == last:
        return origins
    return origins[
        first if first > RARE_END else 0 : last if len(origins) - last > RARE_END else None
    ]


@cache
def _substitutions() -> Array:
    """[seen, expected]: the chance of one residue in a column that has another."""
    odds = np.exp2(load_matrix("BLOSUM62").table[:OTHER, :OTHER] / 60) * BACKGROUND
    chances: Array = odds / odds.sum(axis=1, keepdims=True)
    return chances


def _score_letters(bits: Array, letters: Array, weights: Array, residue_shares: Array) -> None:
    width = letters.shape[1]
    spots = (letters + LETTERS * np.arange(width)).ravel()
    counts = np.bincount(spots, np.repeat(weights, width), LETTERS * width).reshape(-1, LETTERS)
    total = np.maximum(counts[:, :OTHER].sum(axis=1, keepdims=True), 1e-9)
    seen = counts[:, :OTHER] / total
    rows = total**2 / np.maximum(weights**2 @ (letters < OTHER), 1e-18)[:, None]
    rows = np.sqrt(rows)  # Relatives are not independent samples.
    chances = (rows * seen + PSEUDOCOUNT * seen @ _substitutions()) / (rows + PSEUDOCOUNT)
    chances = np.where(seen.any(axis=1, keepdims=True), chances, residue_shares)
    bits[:OTHER, 1:] = np.log2(chances / residue_shares).T
    bits[OTHER] = UNKNOWN_BITS
    bits[STOP] = bits[:STOP, 0] = -np.inf


def _score_gaps(bits: Array, present: Array, origins: Array, weights: Array) -> None:
    kept = present[:, origins]
    filled = weights @ kept
    edge = np.ones((len(kept), 1), bool)
    before, after = np.hstack([edge, kept]), np.hstack([kept, edge])
    read = np.hstack([~edge, present]).cumsum(axis=1)
    inserted = read[:, [*origins, -1]] > read[:, [0, *(origins + 1)]]
    unseen = RARE_GAP + UNSEEN_GAP / len(weights)
    bits[at.INSERT_OPEN] = -np.log2(unseen + SEEN_GAP * (weights @ inserted))
    bits[at.INSERT_EXTEND] = INSERTED_BITS
    bits[at.DELETE_OPEN] = -np.log2(unseen + SEEN_GAP * (weights @ (before & ~after)))
    # In whole units, so that a run of columns costs the same wherever the sum begins.
    bits[at.DELETED, 1:] = at.in_units(DELETED_BITS * filled**2).cumsum() / at.PER_BIT

    missing = np.concatenate([[0], filled.cumsum()])
    size = len(missing)
    for line, ends, lost in (
        (at.BEGIN, kept.argmax(axis=1), missing),
        (at.FINISH, size - 1 - kept[:, ::-1].argmax(axis=1), missing[-1] - missing),
    ):
        anywhere = np.exp2(-TRUNCATION_BITS - np.minimum(TRUNCATED_BITS * lost, 500))
        bits[line] = np.log2(np.bincount(ends, weights, size) + anywhere)
    for end, line in ((0, at.BEGIN), (-1, at.FINISH)):
        bits[line, end] = max(bits[line, end], -WHOLE_BITS)


def _introns(cells: Array, present: Array) -> Array:
    """[phase, row, column]. One between two codons is marked at the residue that follows it."""
    introns = np.array([cells & (PHASE_0 << phase) > 0 for phase in PHASES])
    for row, column in np.argwhere(introns[0] & ~present).tolist():
        introns[0, row, column + present[row, column:].argmax()] = True
    return introns
