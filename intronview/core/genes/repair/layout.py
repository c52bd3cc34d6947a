"""The arrays that the kernels read. All scores in them are whole numbers of `PER_BIT`."""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.genes.repair.dna import STOP

PER_BIT = 64
NEVER = -(1 << 28)
"""The score of what cannot be. A few of them add up without overflow."""

# columns[line, boundary]. The first lines are the scores of each letter in the column that ends
# at the boundary. Then come, for that column, the reward for an intron of each phase:
SITE = STOP + 1
# and for the boundary itself: the costs of gaps (`DELETED` sums those of the columns before it),
# and the scores of a protein that begins or finishes there.
INSERT_OPEN, INSERT_EXTEND, DELETE_OPEN, DELETED, BEGIN, FINISH = range(SITE + 3, SITE + 9)
COLUMN_LINES = FINISH + 1

# track[line, position]. `LETTER` and `CODING` are of the codon that ends just before the position.
# An intron has its first base at a `DONOR` and its last just before an `ACCEPTOR`. The first codon
# begins at a `START`, and the stop codon at an `END`. `KNOWN_BASE` has C, which is in no stop
# codon of the nucleus, for N. No `START` may be a `DONOR` too.
LETTER, CODING, DONOR, ACCEPTOR, START, END, KNOWN_BASE = range(7)
TRACK_LINES = KNOWN_BASE + 1

BEST, INSERTING = range(2)
FIRST_SLOT = (0, 1, 5)
"""By phase. There is a slot for each run of 0, 1 or 2 bases."""
SLOTS = 21


def in_units(bits: Array | float) -> Array:
    """Minus infinity becomes `NEVER`."""
    units: Array = np.rint(np.maximum(np.multiply(bits, PER_BIT), NEVER)).astype(np.int32)
    return units
