"""The alignment of a row that agrees best with several drafts of its family."""

import numpy as np

from intronview.core.align.multiple.merge_kernel import best_merge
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
    return best_merge(gains)
