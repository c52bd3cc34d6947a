"""One protein with its introns against a profile, by the scores of the search in DNA."""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled, wide
from intronview.core.genes.repair.layout import (
    BEGIN,
    DELETE_OPEN,
    DELETED,
    FINISH,
    INSERT_EXTEND,
    INSERT_OPEN,
    NEVER,
    SITE,
)

_INSERTED, _DELETED, _INSERTION_GOES_ON, _DELETION_OPENS = 1, 2, 4, 8


@compiled
def fit_protein(columns: Array, letters: Array, phases: Array, moves: Array, placed: Array) -> int:
    """The best score. `placed` gets each residue's column, or -1 if it is inserted.

    `phases` has that of the intron in or just before each codon, or -1. `moves` is room for
    [residue, boundary].
    """
    width = columns.shape[1]
    best, inserting = np.empty(width, np.int64), np.empty(width, np.int64)
    for boundary in range(width):
        best[boundary] = columns[BEGIN, boundary]
        inserting[boundary] = best[boundary] - columns[INSERT_OPEN, boundary]
    for residue in range(len(letters)):
        letter, phase = wide(letters[residue]), wide(phases[residue])
        diagonal = deleting = wide(NEVER)
        for boundary in range(width):
            score = diagonal + columns[letter, boundary]
            if phase >= 0:
                score += columns[SITE + phase, boundary]
            diagonal, inserted = best[boundary], inserting[boundary]
            move = _INSERTED * (inserted > score)
            score = max(score, inserted)
            deleted = columns[DELETED, boundary]
            opened = score + deleted - columns[DELETE_OPEN, boundary]
            move += _DELETED * (deleting - deleted > score) + _DELETION_OPENS * (opened > deleting)
            score = max(score, deleting - deleted)
            deleting = max(deleting, opened)
            opened = score - columns[INSERT_OPEN, boundary]
            extended = inserted - columns[INSERT_EXTEND, boundary]
            best[boundary], inserting[boundary] = score, max(opened, extended)
            moves[residue, boundary] = move + _INSERTION_GOES_ON * (extended > opened)

    total, boundary = wide(NEVER), 0
    for last in range(width):
        if best[last] + columns[FINISH, last] > total:
            total, boundary = best[last] + columns[FINISH, last], last
    is_inserted = False
    for residue in range(len(letters) - 1, -1, -1):
        if not (is_inserted and moves[residue, boundary] & _INSERTION_GOES_ON):
            if moves[residue, boundary] & _DELETED:
                boundary -= 1
                while not moves[residue, boundary] & _DELETION_OPENS:
                    boundary -= 1
            is_inserted = moves[residue, boundary] & _INSERTED != 0
        boundary -= not is_inserted
        placed[residue] = -1 if is_inserted else boundary
    return total
