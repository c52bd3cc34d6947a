"""How far a history depends on choices that could have been made otherwise."""

from collections.abc import Sequence
from typing import NamedTuple

Range = tuple[float, float]

NET_GAIN, NET_LOSS = "net gain", "net loss"


class Disagreement(NamedTuple):
    """A branch whose gains, or losses, depend on the rule that chose the sites."""

    branch: str
    quantity: str
    """Either "gains" or "losses"."""
    value: float
    other_value: float
    """Under the other rule, in its own table."""


class RuleComparison(NamedTuple):
    """A history beside that which the other rule for choosing sites gives."""

    rule: str
    other_rule: str
    length: int
    """The coding nucleotides behind the table."""
    other_length: int
    disagreements: tuple[Disagreement, ...]
    """The worst first."""


class NodeSensitivity(NamedTuple):
    """The lowest and highest values over several fits. None where one left it undetermined.

    Counts are of tables of different lengths. Densities are per 1,000 coding nucleotides.
    """

    introns: Range | None
    gains: Range | None
    losses: Range | None
    density: Range | None
    gain_density: Range | None
    loss_density: Range | None
    verdict: str | None
    """`NET_GAIN` or `NET_LOSS`, if every fit says so of the branch above."""


class FitLabel(NamedTuple):
    """The settings of one fit, in words."""

    sites: str
    model: str


class Sensitivity(NamedTuple):
    fits: Sequence[FitLabel]
    skipped: Sequence[FitLabel]
    """Those that left too little to fit."""
    nodes: Sequence[NodeSensitivity]
    """Numbered as in the history's tree."""
