"""Which groups become families, and why the others do not."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from intronview.core.base.checks import unchecked_copy
from intronview.core.base.phrases import applying, counted
from intronview.core.base.sheet import Sheet
from intronview.core.base.unique_names import distinct
from intronview.core.building.members import Found
from intronview.core.building.plan import StudyPlan
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.steps import counted_families
from intronview.core.homology.group import noted

TAKEN, NO_GENES, PARALOGS, TOO_FEW = "taken", "no genes", "paralogs", "too few species"


class Fate(NamedTuple):
    group: str
    status: str
    species: int
    """Those that count."""
    missing: str = ""
    with_paralogs: str = ""


class Selected(NamedTuple):
    families: list[Family]
    fates: list[Fate]
    species: int
    least: int

    def count(self, status: str) -> int:
        return sum(fate.status == status for fate in self.fates)

    def sheet(self) -> Sheet:
        return Sheet(Fate._fields, self.fates)

    def details(self) -> list[str]:
        """A line for each group that has genes here, and yet is left out."""
        lines = []
        for fate in self.fates:
            if fate.status in (PARALOGS, TOO_FEW):
                reasons = {
                    f"no gene of {fate.missing}": fate.missing,
                    f"several genes of {fate.with_paralogs}": fate.with_paralogs,
                }
                lines.append(f"Left out {fate.group}: {'; '.join(applying(reasons))}.")
        return lines

    def describe(self) -> str:
        needed = "all" if self.least == self.species else f"at least {self.least} of the"
        reasons = {
            NO_GENES: "with no gene in these files",
            TOO_FEW: "with too few species",
            PARALOGS: "for their paralogs",
        }
        left_out = [f"{self.count(s):,} {why}" for s, why in reasons.items() if self.count(s)]
        text = (
            f"{counted_families(len(self.families))} with {needed} {self.species} species, "
            f"from {counted(len(self.fates), 'group')}."
        )
        text += f" Left out: {', '.join(left_out)}." if left_out else ""
        if not self.families:
            most = max((fate.species for fate in self.fates), default=0)
            text += f" No group has more than {most}: ask for fewer species, or keep paralogs."
        return text


def select(groups: Sequence[str], members: Mapping[str, Found], plan: StudyPlan) -> Selected:
    """A gene that the groups name and the files lack is a paralog too, so it counts as one."""
    absent = {name: Counter(m.group for m in found.absent) for name, found in members.items()}
    least = plan.least_of(len(members))
    families, fates = [], []
    for group in groups:
        present = {name: own.rows[group] for name, own in members.items() if group in own.rows}
        several = [name for name, rows in present.items() if len(rows) + absent[name][group] > 1]
        kept = [name for name in present if plan.paralogs != "omit" or name not in several]
        if len(kept) >= least:
            status = TAKEN
            families.append(_family(group, [row for name in kept for row in present[name]]))
        else:
            status = PARALOGS if len(present) >= least else TOO_FEW if present else NO_GENES
        missing = [name for name in members if name not in present]
        fates.append(Fate(group, status, len(kept), ", ".join(missing), ", ".join(several)))
    return Selected(families, fates, len(members), least)


def select_own(families: Sequence[Family], species: Sequence[str], plan: StudyPlan) -> Selected:
    """Our own grouping has already chosen one gene for each species."""
    least, fates = plan.least_of(len(species)), []
    for family in families:
        missing = [name for name in species if all(row.species != name for row in family.rows)]
        status = TAKEN if len(family.rows) >= least else TOO_FEW
        fates.append(Fate(family.name, status, len(family.rows), ", ".join(missing)))
    taken = [family for family in families if len(family.rows) >= least]
    return Selected(taken, fates, len(species), least)


def _family(name: str, rows: list[Row]) -> Family:
    """Gene finders number every genome alike, so a name that rows share gets their species."""
    uses = Counter(row.name for row in rows)
    names = distinct(
        f"{'_'.join(row.taxon.split())}|{row.name}" if uses[row.name] > 1 else row.name
        for row in rows
    )
    rows = [unchecked_copy(row, name=new) for row, new in zip(rows, names, strict=True)]
    return noted(Family.from_rows(name, rows).with_marks(aligned=False))
