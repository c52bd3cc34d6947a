"""What repairs leave behind: their table, the annotations with them, and a part of the report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from intronview.core.base.atomic_write import Files, file_stems
from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.sheet import Cell, Sheet
from intronview.core.curation.repairs import Offer, as_annotated, locate
from intronview.core.data.gene_model import GeneModel, Span
from intronview.core.data.original_gene import BY_HAND, Amendment
from intronview.core.data.row import Row
from intronview.core.formats.gff3.feature import extent
from intronview.core.formats.gff3.writing import ModelChange, write_gff3
from intronview.core.genes.annotation_file import Annotation
from intronview.core.genes.repair.proposal import Tier
from intronview.core.genes.replacing.models import (
    amendments_of,
    is_same_model,
    kinds_of,
    tier_of,
)
from intronview.core.history.estimates import History
from intronview.core.project.fitting import fit_project
from intronview.core.project.project import Project

TABLE, NOTES = "repairs.tsv", "repair_notes.tsv"


class RepairRecord(NamedTuple):
    family: str
    row: Row
    applied: bool
    old: GeneModel
    new: GeneModel
    residues: tuple[int, int]
    amendments: tuple[Amendment, ...]

    @property
    def added(self) -> list[Span]:
        return _introns_only_in(self.new, self.old)

    @property
    def removed(self) -> list[Span]:
        return _introns_only_in(self.old, self.new)

    def json(self) -> dict[str, Any]:
        """Places count from 1, and include both ends."""
        return {
            "family": self.family,
            "row": self.row.name,
            "species": self.row.taxon,
            "tier": tier_of(self.amendments),
            "applied": self.applied,
            "kinds": list(kinds_of(self.amendments)),
            "transcript": self.old.name,
            "sequence": self.old.sequence_name,
            "strand": "+" if self.old.strand > 0 else "-",
            "added": [_from_one(intron) for intron in self.added],
            "removed": [_from_one(intron) for intron in self.removed],
            "old_cds": _from_one(extent(self.old.parts)),
            "new_cds": _from_one(extent(self.new.parts)),
            "old_residues": self.residues[0],
            "new_residues": self.residues[1],
            "reason": " ".join(amendment.reason for amendment in self.amendments),
        }


_COLUMNS = """
    family row species tier applied kinds transcript sequence strand added removed old_cds new_cds
    old_residues new_residues reason
""".split()  # noqa: SIM905


def _from_one(span: Span) -> list[int]:
    return [span[0] + 1, span[1]]


def _introns_only_in(model: GeneModel, other: GeneModel) -> list[Span]:
    return sorted(set(model.gaps()) - set(other.gaps()))


def repair_records(project: Project, offers: Sequence[Offer] = ()) -> list[RepairRecord]:
    """One for each repaired row; and one for each of the offers that is still open."""
    records = [
        RepairRecord(
            family.name,
            row,
            True,
            original.model,
            row.gene.model,
            (len(original.protein), row.residue_count),
            original.amendments,
        )
        for family in project.families
        for row in family.rows
        if row.gene and (original := row.gene.original)
    ]
    for offer in offers:
        if found := locate(project, offer):
            row = found[0].rows[found[1]]
            if row.gene and (repair := offer.open_for(row)):
                residues = row.residue_count, len(repair.protein)
                models, amendments = (row.gene.model, repair.model), amendments_of(repair.changes)
                records.append(
                    RepairRecord(offer.family, row, False, *models, residues, amendments)
                )
    return sorted(records, key=lambda r: (project.family_indices[r.family], r.row.name, r.applied))


def repair_sheet(records: Sequence[RepairRecord]) -> Sheet:
    def cells(record: RepairRecord) -> list[Cell]:
        facts = record.json()
        facts |= {key: "{}-{}".format(*facts[key]) for key in ("old_cds", "new_cds")}
        facts |= {k: ",".join(f"{a}-{b}" for a, b in facts[k]) for k in ("added", "removed")}
        facts["kinds"], facts["applied"] = (
            ", ".join(facts["kinds"]),
            "yes" if record.applied else "no",
        )
        # A spreadsheet would take a bare sign for a formula.
        facts["strand"] = "plus" if record.old.strand > 0 else "minus"
        return [facts[column] for column in _COLUMNS]

    return Sheet(_COLUMNS, list(map(cells, records)))


def note_sheet(offers: Sequence[Offer]) -> Sheet:
    rows = [[o.family, o.row, str(note.topic), note.text] for o in offers for note in o.notes]
    return Sheet(["family", "row", "topic", "note"], rows)


def repair_files(
    project: Project,
    offers: Sequence[Offer] = (),
    annotations: Sequence[Annotation] = (),
    warn: Warn = ignore_warning,
) -> Files:
    """The table, and as GFF3 these annotations and all that the rows come from."""
    records = repair_records(project, offers)
    files: Files = {TABLE: repair_sheet(records).tsv}
    if (notes := note_sheet(offers)).rows:
        files[NOTES] = notes.tsv
    changes: dict[str, list[ModelChange]] = {str(a.path.absolute()): [] for a in annotations}
    species: dict[str, set[str]] = {}
    for row in (row for family in project.families for row in family.rows):
        if row.gene:
            changes.setdefault(row.gene.annotation, [])
            species.setdefault(row.gene.annotation, set()).add(row.taxon)
    for annotation, change in _model_changes(records, warn):
        changes[annotation].append(change)
    stems = {path: Annotation(Path(path)).stem for path in changes}
    repeats = Counter(stems.values())
    # NCBI calls each species' file genomic.gff.
    names = (
        min(species[path]) if repeats[stem] > 1 and len(species.get(path, ())) == 1 else stem
        for path, stem in stems.items()
    )
    for name, (path, own) in zip(file_stems(names), changes.items(), strict=True):
        if Path(path).is_file():
            files[f"{name}.gff3"] = partial(write_gff3, Path(path), own)
        else:
            warn(
                f"{path} is no longer there, so {name}.gff3 is not written. Locate it with "
                "File › Locate a moved file, or give it to `intronview repair --annotation`."
            )
    return files


def _model_changes(
    records: Sequence[RepairRecord], warn: Warn
) -> Iterator[tuple[str, ModelChange]]:
    """A gene may stand in several families."""
    seen: dict[tuple[object, ...], RepairRecord] = {}
    for record in records:
        if record.applied and (gene := record.row.gene):
            old = record.old
            first = seen.setdefault(
                (gene.annotation, old.sequence_name, old.name, *old.parts), record
            )
            if first is record:
                new = record.new._replace(translation=record.row.residues)
                yield gene.annotation, ModelChange(old, new, kinds_of(record.amendments))
            elif not is_same_model(first.new, record.new):
                warn(
                    f"{old.name} was repaired in one way in {first.family} and in another in "
                    f"{record.family}. The annotation has the first."
                )


def has_repairs(project: Project) -> bool:
    return any(row.gene and row.gene.original for f in project.families for row in f.rows)


def species_sheet(project: Project) -> Sheet:
    """The repairs that were applied, counted for each species that has gene models."""
    genes = Counter(row.taxon for f in project.families for row in f.rows if row.gene)
    records: dict[str, list[RepairRecord]] = {species: [] for species in project.species}
    for record in repair_records(project):
        records.setdefault(record.row.taxon, []).append(record)
    tiers = (Tier.SURE, Tier.LIKELY, BY_HAND)
    rows: list[list[Cell]] = [
        [
            *(species, genes[species], len(own)),
            *(sum(tier_of(record.amendments) == tier for record in own) for tier in tiers),
            sum(len(record.added) for record in own),
            sum(len(record.removed) for record in own),
        ]
        for species, own in records.items()
        if genes[species]
    ]
    header = ["Species", "Genes", "Repaired", *(tier.capitalize() for tier in tiers)]
    return Sheet([*header, "Introns added", "Introns removed"], rows)


def history_before(project: Project) -> History | None:
    """With the genes as annotated, and all other edits in place. None if that cannot be fitted."""
    try:
        return fit_project(as_annotated(project))
    except InputError:
        return None


def comparison_sheet(before: History, after: History) -> Sheet:
    def change(old: float | None, new: float | None) -> str:
        amounts = ("?" if value is None else f"{value:,.1f}" for value in (old, new))
        return "" if old is None and new is None else " → ".join(amounts)

    earlier = {node.name: node for node in before.nodes}
    rows: list[list[Cell]] = [
        [
            new.name,
            *(change(getattr(old, k), getattr(new, k)) for k in ("introns", "gains", "losses")),
        ]
        for new in after.nodes
        if (old := earlier.get(new.name))
    ]
    return Sheet(["Node", "Introns", "Gains", "Losses"], rows)
