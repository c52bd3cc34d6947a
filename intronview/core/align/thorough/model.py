"""The odds of the pair HMM: for matching two residues with their introns, and for gaps.

The constants are natural logarithms of odds. They nearly minimise the squared error of the
pairs' probabilities on every other family of tests/benchmarks/balibase.py, which scores the rest.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import AMINO_ACIDS, GAP, encode
from intronview.core.data.coordinates import nucleotides, phase_of, residue_of
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.substitution_matrix import load_matrix

# A protein has these terms for each of its boundaries.
EASE = 0  # A factor on opening or closing any gap there.
LONG_OPEN = 1  # The odds of opening a long gap in the protein there,
LONG_EXTEND = 2  # and of extending it.
IS_END = 3
TERMS = 4

START, PAST_THE_END = 0, 1
"""Two kinds that no residue has."""

_NATS = math.log(2) / 60
_LARGEST_LOG = 40
_LARGEST_GAP_FACTOR = 2
"""Beyond these two, the sums over long proteins would leave the range of a double."""

_OWN_MATRIX, _BLOSUM62, _ANY_MATCH = 0.48, 0.3, -0.085
_EACH_HYDROPHOBIC = 0.115
_SHARED_INTRON, _UNSHARED_INTRON = 1.3, 0.51
"""Factors on the intron scores. The first is raised until a shared intron is worth one more gap."""
_SHORT_GAP, _LONG_GAP, _END_GAP = (-4.7, -0.45), (-7.2, -0.072), (-4.8, -0.07)
"""Opening and extending, at the default gap scores. If an end gap were dearer to extend than a long
one, a fragment would leave its last residues at the far end."""
_BESIDE_HYDROPHOBIC = np.array([1, 2, 3, 12, 12, 3, 2, 1]) * -0.0093
_BESIDE_LOOP = np.array([0, 0, 1, 1, 1, 1, 0, 0]) * 0.095
"""What the four residues on either side of a boundary add to its ease."""

# fmt: off
_KYTE_DOOLITTLE = [
    1.8, 2.5, -3.5, -3.5, 2.8, -0.4, -3.2, 4.5, -3.9, 3.8,
    1.9, -3.5, -1.6, -3.5, -4.5, -0.8, -0.7, 4.2, -0.9, -1.3,
]
# fmt: on
_HYDROPHOBIC = np.append((np.array(_KYTE_DOOLITTLE) + 0.5) / 3, 0)
_IN_LOOPS = np.append([(letter in "DGNPS") - 0.3 for letter in AMINO_ACIDS], 0)

# A residue's marks: an intron before it, in it in phase 1 or 2, after it; and whether it is known.
_AFTER, _KNOWN = 3, 4
_SHARE_OF_INTRON = np.array([0.5, 1, 1, 0.5])
"""An intron between two residues is shared out between them."""


class Model(NamedTuple):
    odds: Array
    """[kind, kind] for a match. A kind of residue is a letter with its marks."""
    kinds: list[Array]
    """For each row: `START`, and then the kind of each residue."""
    boundaries: list[Array]
    """For each row: [boundary, term]."""
    short_gap: tuple[float, float]


def pair_model(rows: Sequence[Row], scoring: Scoring) -> Model:
    """For rows without gaps."""
    letters = [encode(row.text) for row in rows]
    codes = np.concatenate(letters) + GAP * np.concatenate([_marks(row) for row in rows])
    present, kinds = np.unique(codes, return_inverse=True)
    odds = np.pad(np.exp(_match_logs(present % GAP, present // GAP, scoring)), (2, 0))
    odds[START, START] = 1

    usual = Scoring()
    factors = np.minimum(
        [scoring.gap_open / usual.gap_open, scoring.gap_extend / usual.gap_extend],
        _LARGEST_GAP_FACTOR,
    )
    short, long, end = np.exp(factors * [_SHORT_GAP, _LONG_GAP, _END_GAP])
    by_row = np.split(kinds + 2, np.cumsum([len(own) for own in letters[:-1]], dtype=int))
    return Model(
        odds,
        [np.append(START, own) for own in by_row],
        [_boundaries(own, long, end) for own in letters],
        (float(short[0]), float(short[1])),
    )


def _marks(row: Row) -> Array:
    length = len(row.text)
    marks = np.zeros(length, np.int64)
    for offset in row.introns or ():
        if 0 < offset < nucleotides(length):
            marks[residue_of(offset)] |= 1 << phase_of(offset)
            if not phase_of(offset):
                marks[residue_of(offset) - 1] |= 1 << _AFTER
    if row.introns is not None:
        marks |= 1 << _KNOWN
    for span in row.unknown_offsets:
        marks[residue_of(max(span.start, 0)) : residue_of(max(span.stop, 0) + 2)] = 0
    return marks


def _match_logs(letters: Array, marks: Array, scoring: Scoring) -> Array:
    matrix = _OWN_MATRIX * scoring.matrix.table + _BLOSUM62 * load_matrix("BLOSUM62").table
    water = _HYDROPHOBIC[letters]
    logs = _NATS * matrix[np.ix_(letters, letters)] + _ANY_MATCH
    logs += _EACH_HYDROPHOBIC * np.add.outer(water, water)

    introns, known = marks[:, None] >> np.arange(_KNOWN) & 1, marks >> _KNOWN
    shared = introns * _SHARE_OF_INTRON @ introns.T
    unshared = np.outer(introns @ _SHARE_OF_INTRON, known) - shared
    logs += _NATS * _SHARED_INTRON * scoring.intron_match * shared
    logs -= _NATS * _UNSHARED_INTRON * scoring.intron_mismatch * (unshared + unshared.T)
    return np.asarray(logs.clip(-_LARGEST_LOG, _LARGEST_LOG))


def _boundaries(letters: Array, long: Array, end: Array) -> Array:
    ease = np.convolve(_HYDROPHOBIC[letters], _BESIDE_HYDROPHOBIC)
    ease += np.convolve(_IN_LOOPS[letters], _BESIDE_LOOP)
    terms = np.zeros((len(letters) + 1, TERMS))
    terms[:, EASE] = np.exp(ease[3:-3])
    terms[:, [LONG_OPEN, LONG_EXTEND]] = long
    terms[np.ix_([0, -1], [EASE, LONG_OPEN, LONG_EXTEND])] = 1, *end
    terms[-1, IS_END] = 1
    return terms
