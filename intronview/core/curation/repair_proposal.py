"""A new gene model for one row, worked out but not yet applied, and what it does to the tree."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress, no_progress
from intronview.core.curation.effects import NOTICEABLE_EVENTS
from intronview.core.curation.proposal import Proposal, with_old_row
from intronview.core.data.coordinates import column_of, offset_in
from intronview.core.data.family import Family
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.original_gene import Amendment
from intronview.core.data.settings import Scoring
from intronview.core.genes.repair.context import RepairContext
from intronview.core.genes.repair.propose import propose_repair
from intronview.core.genes.replacing.codons import Difference, SharedCodons
from intronview.core.genes.replacing.models import amendments_of, replace_model, restore_model
from intronview.core.genes.replacing.placing import Placed
from intronview.core.genes.site_dna import Place, model_introns, site_of_offset
from intronview.core.history.estimates import History
from intronview.core.history.posteriors import posteriors
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import build_table


@dataclass(frozen=True, eq=False)
class RepairProposal(Proposal):
    amendments: tuple[Amendment, ...] = ()
    """Empty where the original model comes back, or nothing changes."""
    notes: tuple[str, ...] = ()
    refusal: str = ""
    """Why it can be looked at, but not applied."""

    @classmethod
    def of(
        cls,
        before: Family,
        placed: Placed,
        row: int,
        scoring: Scoring,
        amendments: Sequence[Amendment] = (),
        notes: Sequence[str] = (),
        refusal: str = "",
    ) -> "RepairProposal":
        name = "" if placed.after is before else placed.after.steps[-1].label
        plain = Proposal.compare(name, before, placed.after, row, placed.shown, scoring)
        shared = {field.name: getattr(plain, field.name) for field in fields(plain)}
        return cls(**shared, amendments=tuple(amendments), notes=tuple(notes), refusal=refusal)

    @cached_property
    def differences(self) -> list[Difference]:
        old, new = self.shown.rows[self.row : self.row + 2]
        if old.gene is None or new.gene is None:
            return []
        models = old.gene.model, old.residues, new.gene.model, new.residues
        return SharedCodons.of(*models).differences()

    @cached_property
    def moved(self) -> tuple[Array, Array]:
        """The columns of `shown` that hold the residues that go, and those that come."""
        old, new = (
            row.residue_columns()[[r for place in self.differences for r in place[side]]]
            for side, row in enumerate(self.shown.rows[self.row : self.row + 2])
        )
        return old, new

    @cached_property
    def first_change(self) -> Place:
        """In `shown`: a new intron, a dropped one, or else the new start or end."""
        old, new = map(model_introns, self.shown.rows[self.row : self.row + 2])
        for row, own, other in ((self.row + 1, new, old), (self.row, old, new)):
            for offset, intron in own.items():
                if intron not in other.values():
                    return Place(row, offset)
        stretch = self.differences[0].new if self.differences else range(0)
        return Place(self.row + 1, offset_in(stretch.stop if stretch.start else 0))

    @property
    def focus(self) -> int:
        row, offset = self.first_change
        return column_of(site_of_offset(self.shown.rows[row], offset))

    def changes(self) -> list[str]:
        """In a few words each."""
        old, new = (family.rows[self.row] for family in (self.before, self.after))
        return [
            f"Residues: {old.residue_count:,} → {new.residue_count:,}",
            f"Introns: {len(old.introns or ()):,} → {len(new.introns or ()):,}",
        ]


def preview_model(
    family: Family,
    index: int,
    model: GeneModel,
    amendments: Sequence[Amendment],
    scoring: Scoring,
    notes: Sequence[str] = (),
    refusal: str = "",
) -> RepairProposal:
    placed = replace_model(family, index, model, amendments, scoring)
    return RepairProposal.of(family, placed, index, scoring, amendments, notes, refusal)


def preview_nothing(
    family: Family, index: int, scoring: Scoring, notes: Sequence[str] = ()
) -> RepairProposal:
    placed = Placed(family, with_old_row(family, index, family.rows[index]))
    return RepairProposal.of(family, placed, index, scoring, notes=notes)


def preview_repair(
    context: RepairContext,
    family: Family,
    index: int,
    scoring: Scoring,
    progress: Progress = no_progress,
) -> RepairProposal:
    """All that the genome suggests for the row, sure and likely."""
    _, _, repair, remarks = propose_repair(context, family, index, progress)
    notes = [note.text for note in remarks]
    if repair is None:
        return preview_nothing(family, index, scoring, notes)
    return preview_model(family, index, repair.model, amendments_of(repair.changes), scoring, notes)


def preview_restoring(family: Family, index: int, scoring: Scoring) -> RepairProposal:
    return RepairProposal.of(family, restore_model(family, index, scoring), index, scoring)


class TreeEffect(NamedTuple):
    sites: tuple[int, int]
    """The family's in the intron table, before and after."""
    events: tuple[tuple[str, str, float], ...]
    """(branch, "gains" or "losses", change in their expected number), the largest first."""

    def describe(self) -> str:
        before, after = self.sites
        table = f"kept sites of the family go from {before:,} to {after:,}"
        if before == after:
            table = f"the family keeps its {counted(after, 'site')} in the table"
        return f"{self.headline}; {table}."

    @property
    def headline(self) -> str:
        words = [
            f"{f'{change:+.1f}'.replace('-', '−')} {kind} on {branch}"
            for branch, kind, change in self.events
        ]
        return listed(words, 4) or "no gain or loss changes"


def tree_effect(project: Project, history: History, proposal: Proposal) -> TreeEffect:
    """At the rates of this fit, which one row hardly moves."""
    sites, totals = [], []
    for family in (proposal.before, proposal.after):
        table = build_table([family], project.settings, project.species)
        found = posteriors(replace(history, table=table.of_species(history.table.species)))
        sites.append(table.site_count)
        totals.append(np.array([found.gained.sum(axis=1), found.lost.sum(axis=1)], float))
    events = [
        (node.name, kind, float(change))
        for kind, changes in zip(("gains", "losses"), totals[1] - totals[0], strict=True)
        for node, change in zip(history.nodes, changes, strict=True)
        if node.gains is not None and abs(change) >= NOTICEABLE_EVENTS
    ]
    return TreeEffect((sites[0], sites[1]), tuple(sorted(events, key=lambda e: -abs(e[2]))))
