"""The commonest residue of each column."""

import numpy as np

from intronview.core.base import checks
from intronview.core.data.alphabet import GAP, GAP_BYTE, LETTER_CODES
from intronview.core.data.family import Family, cached_per_family

_SPELLINGS = b"ACDEFGHIKLMNPQRSTVWYXBZJUO"
_LETTER_OF_CODE = np.array(
    [next((s for s in _SPELLINGS if LETTER_CODES[s] == code), ord("X")) for code in range(GAP)],
    np.uint8,
)
_TO_LOWER_CASE = ord("a") - ord("A")


def consensus(family: Family) -> str:
    """The commonest residue of each column, among the included rows.

    It is a capital if more than half of the rows have it, and `-` if more than half have a gap.

    Args:
        family: An aligned family.

    >>> consensus(Family.from_rows("f", [Row("a", "MA-V"), Row("b", "MC-V"), Row("c", "MDKI")]))
    'Ma-V'
    """
    return _consensus(checks.instance(family, Family, "the family"))


@cached_per_family
def _consensus(family: Family) -> str:
    tally = family.tally()
    letters = _LETTER_OF_CODE[tally.residues.argmax(axis=0)]
    letters[2 * tally.residues.max(axis=0) <= tally.rows] += _TO_LOWER_CASE
    letters[2 * tally.residues.sum(axis=0) < max(tally.rows, 1)] = GAP_BYTE
    return bytes(letters).decode()
