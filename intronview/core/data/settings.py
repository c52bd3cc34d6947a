"""Every parameter of an analysis."""

from dataclasses import dataclass, field

from intronview.core.align.scoring import MAX_PARAMETER, Scoring
from intronview.core.errors import InputError

METHODS = ("likelihood", "dollo")
CORRECTIONS = ("per-site", "global")
MAX_RATE_CLASSES = 4


@dataclass(frozen=True)
class FitOptions:
    method: str = "likelihood"
    correction: str = "per-site"
    """For unobserved sites: by the species observed at each site, or by one figure for all."""
    loss_classes: int = 1
    gain_classes: int = 1

    def __post_init__(self) -> None:
        for value, choices in ((self.method, METHODS), (self.correction, CORRECTIONS)):
            if value not in choices:
                raise InputError(f"'{value}' is not known", f"Choose {' or '.join(choices)}.")
        for count in (self.loss_classes, self.gain_classes):
            if not 1 <= count <= MAX_RATE_CLASSES:
                remedy = f"Choose from 1 to {MAX_RATE_CLASSES}."
                raise InputError(f"there cannot be {count} rate classes", remedy)


@dataclass(frozen=True)
class Settings:
    scoring: Scoring = field(default_factory=Scoring)
    alpha: int = 400
    """What a block costs, in 1/60 bit per pair of rows."""
    max_gap_share: float = 0.0
    """The share of rows that may have a gap in a column of a block."""
    fit: FitOptions = FitOptions()

    def __post_init__(self) -> None:
        if not 0 <= self.alpha <= MAX_PARAMETER or self.alpha != int(self.alpha):
            remedy = f"Give a whole number from 0 to {MAX_PARAMETER:,}."
            raise InputError(f"α cannot be {self.alpha}", remedy)
        if not 0 <= self.max_gap_share <= 1:
            remedy = "Give a share from 0 to 1, such as 0.25."
            raise InputError(f"the gap share cannot be {self.max_gap_share}", remedy)
