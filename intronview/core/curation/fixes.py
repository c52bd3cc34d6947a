"""The fixes that need no more than the alignment: realigning, shifting, marking as unknown."""

from dataclasses import replace
from typing import NamedTuple

from intronview.core.align.realign import realign_row
from intronview.core.align.scoring import score_family
from intronview.core.curation.findings import Suspect
from intronview.core.curation.joining import JOINING_COST
from intronview.core.curation.proposal import Proposal, propose_realignment, with_old_row
from intronview.core.data.edits import correct_intron
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring
from intronview.core.data.unknown_marks import mark_unknown
from intronview.core.sites.carriers import carriers, shared_site

_WORDS = {"realign": "realign it", "shift": "shift it", "unknown": "mark it as unknown"}


class IntronFix(NamedTuple):
    """Realigning some columns with this reward; or else moving the intron, or doubting it."""

    columns: range | None = None
    intron_match: int = 0
    new_offset: int | None = None

    @property
    def kind(self) -> str:
        return "realign" if self.columns else "unknown" if self.new_offset is None else "shift"

    @property
    def tier(self) -> str:
        return ""

    @property
    def words(self) -> str:
        return _WORDS[self.kind]

    def propose(self, family: Family, suspect: Suspect, scoring: Scoring) -> Proposal:
        index = family.row_index(suspect.row)
        if self.columns:
            return propose_realignment(family, index, self._rewarding(scoring), self.columns)
        after = self.apply(family, suspect, scoring)
        name = after.steps[-1].label if after is not family else ""
        shown = with_old_row(after, index, family.rows[index])
        return Proposal.compare(name, family, after, index, shown, scoring)

    def apply(self, family: Family, suspect: Suspect, scoring: Scoring) -> Family:
        if self.kind == "unknown":
            return mark_suspect(family, suspect)
        index = family.row_index(suspect.row)
        introns = family.rows[index].introns or ()
        if suspect.offset not in introns or self.new_offset in introns:
            return family
        if self.columns:
            after = realign_row(family, index, self._rewarding(scoring), self.columns)
            # A high reward can drag the row's other introns along. That takes a person's look.
            if _protein_cost(family, after, index, scoring) > JOINING_COST:
                return family
        else:
            after = correct_intron(family, index, suspect.offset, self.new_offset)
        offset = self.new_offset or suspect.offset
        # An earlier fix may have joined the two sites, or taken the other rows' introns away.
        joined = _sharers(after, index, offset) - _sharers(family, index, suspect.offset)
        return after if joined else family

    def _rewarding(self, scoring: Scoring) -> Scoring:
        return replace(scoring, intron_match=self.intron_match)


MARK_UNKNOWN = IntronFix()


def mark_suspect(family: Family, suspect: Suspect) -> Family:
    """Its intron, or all of a suspect row. A species with several rows is unknown as it is."""
    if suspect.kind == "paralogs":
        return family
    return mark_unknown(family, suspect.row, suspect.offset)


def _protein_cost(before: Family, after: Family, index: int, scoring: Scoring) -> float:
    """For each other row."""
    old, new = (score_family(f, scoring.without_introns()).rows[index] for f in (before, after))
    return ((old or 0) - (new or 0)) / (len(before.included_rows) - 1)


def _sharers(family: Family, index: int, offset: int | None) -> set[int]:
    site = family.rows[index].site_of(offset)
    rows = () if site is None else carriers(family).get(shared_site(family, site), ())
    return set(rows) - {index}
