"""The alignment of a row that agrees best with several drafts of its family."""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled


@compiled
def merge_row(
    own: Array, others: Array, weights: Array, columns: Array, width: int
) -> tuple[Array, Array]:
    """The new column of each of the row's residues, and that of each old column.

    `own` and `others` are [draft, residue]: where each draft has the residues of the row and of
    the rest. `columns` says where the rest's are now. A residue gains, in a column, the weights
    of the residues there that the drafts aligned with it.
    """
    length = own.shape[1]
    gains = np.zeros((length + 1, width + 1), np.int32)
    for draft in range(len(own)):
        residue_at = np.zeros(own[draft, length - 1] + 1, np.int64)
        for residue in range(length):
            residue_at[own[draft, residue]] = residue + 1
        for other in range(len(columns)):
            if others[draft, other] < len(residue_at):
                gains[residue_at[others[draft, other]], columns[other] + 1] += weights[other]
    best = gains  # Each gain is needed once, just before its place takes the best total.
    for column in range(width + 1):
        best[0, column] = 0
    for residue in range(1, length + 1):
        for column in range(1, width + 1):
            matched = best[residue - 1, column - 1] + gains[residue, column]
            best[residue, column] = max(
                matched, best[residue - 1, column], best[residue, column - 1]
            )

    places, moved = np.empty(length, np.int64), np.empty(width, np.int64)
    residue, column, place = length, width, length + width
    while residue or column:
        place -= 1
        skips = column > 0 and best[residue, column] == best[residue, column - 1]
        inserts = not skips and best[residue, column] == best[residue - 1, column]
        if not inserts:
            column -= 1
            moved[column] = place
        if not skips:
            residue -= 1
            places[residue] = place
    return places - place, moved - place
