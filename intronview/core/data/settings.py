"""Every parameter of an analysis."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import applying
from intronview.core.data.substitution_matrix import Matrix, load_matrix

METHODS = ("likelihood", "dollo")
CORRECTIONS = ("per-site", "global")
MAX_RATE_CLASSES = 4
MAX_PARAMETER = 1_000_000


@dataclass(frozen=True)
class Scoring:
    """Rewards and penalties, in 1/60 bit. Penalties are positive, and are subtracted."""

    intron_match: int = 300
    intron_mismatch: int = 20
    gap_open: int = 300
    gap_extend: int = 11
    matrix: Matrix = field(default_factory=lambda: load_matrix("VTML240"), repr=False)

    def __post_init__(self) -> None:
        for name in ("intron_match", "intron_mismatch", "gap_open", "gap_extend"):
            value = getattr(self, name)
            if not 0 <= value <= MAX_PARAMETER or value != int(value):
                raise InputError(
                    f"{name.replace('_', ' ')} cannot be {value}",
                    f"Give a whole number from 0 to {MAX_PARAMETER:,}; penalties are subtracted.",
                )

    @cached_property
    def terms(self) -> tuple[int, int, int, int]:
        """The four numbers as the kernels take them."""
        terms = self.intron_match, self.intron_mismatch, self.gap_open, self.gap_extend
        return int(terms[0]), int(terms[1]), int(terms[2]), int(terms[3])

    def describe(self) -> str:
        """The intron scores, and those of the others that are not the usual ones."""
        usual = Scoring()
        unusual = {
            f"gap open {self.gap_open}": self.gap_open != usual.gap_open,
            f"gap extend {self.gap_extend}": self.gap_extend != usual.gap_extend,
            self.matrix.name: self.matrix != usual.matrix,
        }
        introns = f"intron match {self.intron_match}, mismatch {self.intron_mismatch}"
        return ", ".join([introns, *applying(unusual)])

    def without_introns(self) -> "Scoring":
        return replace(self, intron_match=0, intron_mismatch=0)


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
