"""What became of each row that was looked up in annotations."""

from collections import Counter
from typing import NamedTuple

from intronview.core.base.phrases import counted, listed
from intronview.core.data.family import Family
from intronview.core.data.gene_model import SHORTEST_SPLICED
from intronview.core.data.name_matching import Rule, describe_rules

MATCHED, UNMATCHED, MISMATCHED = STATUSES = ("matched", "unmatched", "mismatched")

AGREES = "the translation agrees"
GENOME_IN_DOUBT = "the genome is in doubt"
NO_TRANSLATION = "no translation"
UNTOLD = "its introns cannot be told"
FRAMESHIFTS = "has frameshifts, which are no introns"
SHORT_INTRON = f"has an intron of under {SHORTEST_SPLICED} nt, which may be a frameshift"
STOPS_INSIDE = "has stop codons inside"
SHARED_ID = "shares its ID with parts elsewhere"
OF_ANOTHER_SPECIES = "the gene found is of another species"
CONTESTED = "rows of several species fit one gene"

CANNOT_TELL = "The annotation cannot tell the introns"
"""How the warning about `UNTOLD` rows starts."""
_EXAMPLES = 3


class Outcome(NamedTuple):
    family: str
    row: str
    status: str
    reason: str
    """One of a few, so that they can be counted."""
    detail: str = ""
    rule: str = ""
    """How the row's gene was found."""


class Annotated(NamedTuple):
    families: tuple[Family, ...]
    outcomes: tuple[Outcome, ...]
    """One for each row."""
    warnings: tuple[str, ...] = ()
    """Sentences for the user, about the files and about rows that need a look."""

    def count(self, status: str) -> int:
        return sum(outcome.status == status for outcome in self.outcomes)

    def describe(self) -> str:
        return ", ".join(f"{self.count(status):,} {status}" for status in STATUSES)

    def reasons(self) -> list[tuple[int, str, str]]:
        """How many rows have each status for each reason."""
        counts = Counter((STATUSES.index(o.status), o.reason) for o in self.outcomes)
        return [
            (count, STATUSES[status], reason) for (status, reason), count in sorted(counts.items())
        ]


def cautions(outcomes: list[Outcome]) -> list[str]:
    """What nobody should have to find in the report for themselves."""
    said = []
    rules = [outcome.rule for outcome in outcomes if outcome.status == MATCHED and outcome.rule]
    if set(rules) - {Rule.WHOLE.value}:
        said.append(f"Genes were found {describe_rules(rules)}.")
    for reason, sentence in (
        (UNTOLD, CANNOT_TELL + " of {}"),
        (FRAMESHIFTS, "Gaps that are no introns were passed over in {}"),
        (SHORT_INTRON, "A gap that may be too short to be spliced counts as an intron in {}"),
        (STOPS_INSIDE, "There are stop codons inside {}"),
        (SHARED_ID, "Genes that share an ID, as copies or as pieces, were kept apart in {}"),
    ):
        if details := [outcome.detail for outcome in outcomes if outcome.reason == reason]:
            examples = "; ".join(details[:_EXAMPLES])
            more = f"; and {len(details) - _EXAMPLES:,} more" if len(details) > _EXAMPLES else ""
            said.append(f"{sentence.format(counted(len(details), 'row'))} ({examples}{more}).")
    if tied := [outcome.row for outcome in outcomes if outcome.reason == CONTESTED]:
        said.append(
            f"Rows of several species fit the same gene, so none has it: {listed(tied, 4)}. "
            "Say which species each annotation is of."
        )
    return said
