"""The rule that calls a species' gene models doubtful.

Each species is held against itself and never against the others, as most of them may be bad.
"""

from dataclasses import dataclass

from intronview.core.curation.intron_checks import SHORTEST_INTRON
from intronview.core.data.coordinates import CODON

FEWEST_CASES = 5
MATERIAL_SHARE = 0.03
"""A sign counts if it accounts for so many introns, and for this share of the species' own."""
CHANCE = 1e-4
ODDS_RATIO = 5
"""A distant species has real introns that only seem lone, being misaligned. They add fewer."""
ENOUGH_INTRONS = 30
"""To serve as a control, or to say that a species shows no sign."""

RULE = (
    "A species is doubtful if it shows one of three signs. (1) The odds that one of its lone "
    f"introns is unsupported are at least {ODDS_RATIO} times those of any place in its proteins. "
    "(2) Its lone introns have a length divisible by 3 more often than a third of them should, and "
    f"than its shared ones do. (3) It has introns shorter than {SHORTEST_INTRON} nt. A sign must "
    f"account for at least {FEWEST_CASES} introns and {MATERIAL_SHARE:.0%} of the species' own, "
    f"and the first two must have a chance below 1 in {1 / CHANCE:,.0f}."
)


@dataclass(frozen=True)
class IntronCounts:
    """Of one species."""

    introns: int = 0
    unsupported: int = 0
    lone: int = 0
    lone_unsupported: int = 0
    short: int = 0
    lone_lengths: tuple[int, ...] = (0, 0, 0)
    """By their remainder modulo 3, as far as the lengths are known."""
    shared_lengths: tuple[int, ...] = (0, 0, 0)
    phases: tuple[int, ...] = (0, 0, 0)
    marked: int = 0
    """Introns that are marked as unknown. They are in none of the other counts."""
    usual_share: float | None = None
    """Of all its residues, those at which an intron would be unsupported."""

    @property
    def measured(self) -> int:
        """The introns whose length is known."""
        return sum(self.lone_lengths) + sum(self.shared_lengths)


def reasons_for_doubt(counts: IntronCounts) -> tuple[str, ...]:
    return tuple(filter(None, (sign(counts) for sign in (_unsupported, _in_frame, _too_short))))


def _unsupported(counts: IntronCounts) -> str:
    """A real gain lands anywhere. A false intron spoils the protein around it."""
    cases, usual = counts.lone_unsupported, counts.usual_share
    if usual is None or cases * (1 - usual) < ODDS_RATIO * usual * (counts.lone - cases):
        return ""
    if not _is_excess(cases, counts.lone, usual, counts.introns):
        return ""
    return (
        f"{cases:,} of its {counts.lone:,} lone introns ({cases / counts.lone:.0%}) lie where it "
        f"aligns badly, but only {usual:.0%} of its residues do."
    )


def _in_frame(counts: IntronCounts) -> str:
    """Coding sequence that is taken for an intron leaves the reading frame whole."""
    cases, lone, shared = counts.lone_lengths[0], sum(counts.lone_lengths), counts.shared_lengths
    usual, control = 1 / CODON, "a third of real introns"
    if sum(shared) >= ENOUGH_INTRONS:
        own = shared[0] / sum(shared)
        usual, control = max(usual, own), f"{own:.0%} of its shared ones"
    if not _is_excess(cases, lone, usual, counts.measured):
        return ""
    return (
        f"{cases / lone:.0%} of its lone introns have a length divisible by 3, against {control}: "
        "coding sequence may have been taken for introns."
    )


def _too_short(counts: IntronCounts) -> str:
    if not _is_material(counts.short, counts.measured):
        return ""
    return (
        f"{counts.short:,} of its introns ({counts.short / counts.measured:.0%}) are shorter than "
        f"{SHORTEST_INTRON} nt, and may patch frameshifts."
    )


def _is_excess(cases: int, trials: int, usual: float, introns: int) -> bool:
    """Whether false introns, which are all cases, are needed beside real ones that seldom are."""
    if usual >= 1 or not _is_material((cases - usual * trials) / (1 - usual), introns):
        return False
    from scipy.special import bdtrc

    return bool(bdtrc(cases - 1, trials, usual) < CHANCE)


def _is_material(false_introns: float, introns: int) -> bool:
    return round(false_introns, 6) >= max(FEWEST_CASES, round(MATERIAL_SHARE * introns, 6))
