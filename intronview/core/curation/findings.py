"""What a check reports: a suspect, its fix, and the cells of the table that are in question."""

from typing import NamedTuple, Protocol

from intronview.core.curation.proposal import Proposal
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring

KINDS = {
    "short": "Short intron",
    "joinable": "Misaligned",
    "near-miss": "Near miss",
    "lone": "Lone intron",
    "misfit": "Poor row",
    "paralogs": "Several rows",
    "unsupported": "Unsupported",
    "repair": "Gene repair",
    "split-fused": "Split or fused",
}

TIERS = ("sure", "likely")

FEWEST_ROWS = 3
"""With fewer, no row is the odd one."""


class Fix(Protocol):
    """A change to a suspect's row. The queue and its bulk actions need to know no more of it."""

    @property
    def kind(self) -> str:
        """One word, for scripts."""

    @property
    def tier(self) -> str:
        """How far it can be trusted, "sure" or "likely"; empty where nothing grades it."""

    @property
    def words(self) -> str:
        """As advice: "realign it"."""

    def propose(self, family: Family, suspect: "Suspect", scoring: Scoring) -> Proposal:
        """The change, for the user to look at."""

    def apply(self, family: Family, suspect: "Suspect", scoring: Scoring) -> Family:
        """The mended family, its step logged; the same if the fix is idle, or unsafe unseen."""


class Suspect(NamedTuple):
    priority: float
    """From 0 to 100: how strong the evidence is. It is no probability."""
    kind: str
    family: str
    row: str
    offset: int | None
    """Of the intron, where the suspect is one."""
    reason: str
    fix: Fix | None = None

    @property
    def key(self) -> str:
        """It stays the same through edits of the alignment."""
        return f"{self.kind}:{self.offset} {self.row}"

    @property
    def rank(self) -> tuple[float, str, str, int]:
        """Its place among the suspects, the likeliest first."""
        return -self.priority, self.family, self.row, self.offset or 0


Cells = tuple[tuple[int, int], ...]
"""(site, state) in one row, with the states of an intron table."""


class Finding(NamedTuple):
    suspect: Suspect
    species: str
    cells: Cells | None
    """What its row would say after the fix, or once marked as unknown. None: nothing, anywhere."""

    @classmethod
    def of(
        cls,
        family: Family,
        row: Row,
        offset: int | None,
        kind: str,
        priority: float,
        reason: str,
        cells: Cells | None,
        fix: Fix | None = None,
    ) -> "Finding":
        rounded = round(float(priority), 1)
        suspect = Suspect(rounded, kind, family.name, row.name, offset, reason, fix)
        return cls(suspect, row.taxon, cells)
