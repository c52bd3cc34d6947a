"""Every parameter of an analysis."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.data.error_rates import ErrorRate, checked_rates, describe_rates
from intronview.core.data.steps.aligning import ScoresUsed
from intronview.core.data.substitution_matrix import Matrix, load_matrix

METHODS = ("likelihood", "dollo")
CORRECTIONS = ("per-site", "global")
EVIDENCE = BLOCKS, FLANKS, BOTH = ("blocks", "flanks", "both")
"""The rules that decide which sites are kept."""
MAX_FLANK = 100
MAX_FLANK_SCORE = 1_000
MAX_RATE_CLASSES = 4
MAX_PARAMETER = 1_000_000


@dataclass(frozen=True)
class Scoring:
    """The rewards and penalties of an alignment, in 1/60 bit. Give penalties as positive numbers.

    Args:
        intron_match: The reward for two rows with an intron at one site.
        intron_mismatch: The penalty where only one of them has it.
        gap_open: The penalty for a gap.
        gap_extend: The penalty for each column of a gap.
        matrix: Scores for pairs of residues, from `load_matrix`. VTML240 by default.

    >>> Scoring(intron_match=500).describe()
    'intron match 500, mismatch 20'
    """

    intron_match: int = 300
    intron_mismatch: int = 20
    gap_open: int = 300
    gap_extend: int = 11
    matrix: Matrix = field(default_factory=lambda: load_matrix("VTML240"), repr=False)

    def __post_init__(self) -> None:
        for name in ("intron_match", "intron_mismatch", "gap_open", "gap_extend"):
            checks.whole_number(getattr(self, name), name.replace("_", " "), 0, MAX_PARAMETER)
        if not isinstance(self.matrix, Matrix):
            raise InputError(
                "the matrix is not loaded", 'Give one such as load_matrix("BLOSUM62").'
            )

    @cached_property
    def terms(self) -> tuple[int, int, int, int]:
        """The four numbers as the kernels take them."""
        terms = self.intron_match, self.intron_mismatch, self.gap_open, self.gap_extend
        return int(terms[0]), int(terms[1]), int(terms[2]), int(terms[3])

    @cached_property
    def used(self) -> ScoresUsed:
        """For the log."""
        return ScoresUsed(*self.terms, self.matrix.name)

    def describe(self) -> str:
        return self.used.describe()

    def without_introns(self) -> "Scoring":
        return replace(self, intron_match=0, intron_mismatch=0)


@dataclass(frozen=True)
class FitOptions:
    """How gains and losses are inferred.

    Args:
        method: "likelihood", or "dollo" for parsimony with one gain of each intron.
        correction: For the sites that no species shows: "per-site" goes by the species observed
            at each site, and "global" by all species, as Malin does.
        loss_classes: Classes of sites that differ in their rate of loss, from 1 to 4.
        gain_classes: The same for the rate of gain.
        error_rates: (species, false, missed) for the species whose gene models are wrong at known
            rates; see `ErrorRate`. Parsimony ignores them.

    >>> FitOptions(loss_classes=2).method
    'likelihood'
    """

    method: str = "likelihood"
    correction: str = "per-site"
    loss_classes: int = 1
    gain_classes: int = 1
    error_rates: tuple[ErrorRate, ...] = ()

    def __post_init__(self) -> None:
        checks.one_of(self.method, METHODS)
        checks.one_of(self.correction, CORRECTIONS)
        for name in ("loss_classes", "gain_classes"):
            what = f"the number of {name.replace('_', ' ')}"
            vars(self)[name] = checks.whole_number(getattr(self, name), what, 1, MAX_RATE_CLASSES)
        vars(self)["error_rates"] = checked_rates(self.error_rates)


@dataclass(frozen=True)
class Settings:
    """Every parameter of an analysis. A project holds one, and saves it.

    Args:
        scoring: The scores of alignments.
        alpha: What a conserved block costs, in 1/60 bit per pair of rows. A higher α keeps fewer
            and longer blocks.
        max_gap_share: The share of rows, from 0 to 1, that may have a gap in a column of a block.
        fit: How gains and losses are inferred.
        evidence: The rule that decides which sites are kept. "blocks" judges each column for all
            rows at once. "flanks" judges each row at each site, and so keeps most wrong gene
            models out of the table. "both" asks for both.
        flank: The columns on each side of a site that a row must align without a gap.
        flank_score: The least mean score of a flank's residues against those of the other rows,
            in 1/60 bit. Lower it for distant families.

    >>> Settings(Scoring(intron_match=500), alpha=300).max_gap_share
    0.0
    """

    scoring: Scoring = field(default_factory=Scoring)
    alpha: int = 400
    max_gap_share: float = 0.0
    fit: FitOptions = FitOptions()
    evidence: str = BLOCKS
    flank: int = 8
    flank_score: int = 20

    def __post_init__(self) -> None:
        checks.instance(self.scoring, Scoring, "the scoring")
        checks.whole_number(self.alpha, "α", 0, MAX_PARAMETER)
        checks.share(self.max_gap_share, "the gap share")
        checks.instance(self.fit, FitOptions, "the options of the fit")
        checks.one_of(self.evidence, EVIDENCE)
        vars(self).update(
            flank=checks.whole_number(self.flank, "the flank", 1, MAX_FLANK),
            flank_score=checks.whole_number(
                self.flank_score, "the flank score", -MAX_FLANK_SCORE, MAX_FLANK_SCORE
            ),
        )

    def flattened(self) -> dict[str, str | float | None]:
        """Each single value under its own name, those of the parts too."""
        values = {**vars(self), **self.scoring.used._asdict(), **vars(self.fit)}
        values["error_rates"] = describe_rates(self.fit.error_rates)
        return {
            name: value if isinstance(value, str | int | float | None) else str(value)
            for name, value in values.items()
            if name not in ("scoring", "fit")
        }
