"""A second opinion on a refined family, with each pair's gaps counted exactly.

The score counts gaps from two neighbouring columns alone, so a gap that opens in a nearly empty
column is nearly free. Among many diverged rows, refining exploits that, and scatters residues.
"""

from collections.abc import Sequence

import numpy as np

from intronview.core.base.errors import Warn
from intronview.core.base.phrases import listed
from intronview.core.data.alphabet import GAP, encode
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring

_FEWEST_ROWS = 15
"""Fewer leave no column nearly empty."""
_MOST_PAIRS = 400
_TOLERATED_LOSS = 0.01


def exact_pair_score(first: Row, second: Row, scoring: Scoring) -> float:
    """The protein score of two rows, as if the others were not there."""
    width = max(len(first.text), len(second.text))
    letters = np.array([encode(row.text.ljust(width, b"-")) for row in (first, second)])
    letters = letters[:, (letters != GAP).any(axis=0)]
    gaps = letters == GAP
    paired = letters[:, ~gaps.any(axis=0)]
    gap_ends = np.count_nonzero(gaps[:, 1:] != gaps[:, :-1])
    costs = scoring.gap_extend * gaps.sum() + scoring.gap_open / 2 * gap_ends
    return float(scoring.matrix.table[paired[0], paired[1]].sum() - costs)


def exact_loss(before: Family, after: Family, scoring: Scoring) -> float:
    """The share of the exact protein score that was lost, on a sample of the pairs."""
    old_rows, new_rows = before.included_rows, after.included_rows
    draws = np.random.default_rng(0).integers(len(old_rows), size=(_MOST_PAIRS, 2)).tolist()
    old, new = (
        sum(exact_pair_score(rows[a], rows[b], scoring) for a, b in draws if a != b)
        for rows in (old_rows, new_rows)
    )
    return (old - new) / max(abs(old), 1)


def audit_refining(
    before: Sequence[Family], after: Sequence[Family], scoring: Scoring, warn: Warn
) -> None:
    worse = [
        f"{old.name} ({loss:.1%}; {old.width:,} → {new.width:,} columns)"
        for old, new in zip(before, after, strict=True)
        if new.width > old.width
        and len(old.included_rows) >= _FEWEST_ROWS
        and (loss := exact_loss(old, new, scoring)) > _TOLERATED_LOSS
    ]
    if worse:
        warn(
            f"Refining probably made these worse: {listed(worse)}. With gaps counted exactly, "
            "their protein score fell by that share. Keep the earlier alignment, and realign only "
            "the rows or columns that need it."
        )
