"""Replacing a row's gene model with a repaired one, or with its original."""

from collections.abc import Iterable, Sequence

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.data.family import Family
from intronview.core.data.gene import Gene, dna_checksum
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.intron import ANNOTATED, CORRECTED, REPAIRED, Intron, Locus
from intronview.core.data.original_gene import BY_HAND, Amendment, OriginalGene
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.repairing import RepairGene, RestoreGene
from intronview.core.data.unknown_marks import merged
from intronview.core.genes.repair.proposal import Change, Repair, Tier
from intronview.core.genes.replacing.anchors import anchored_columns, find_anchors
from intronview.core.genes.replacing.codons import SharedCodons
from intronview.core.genes.replacing.placing import Placed, place


def original_of(row: Row) -> OriginalGene | None:
    """None unless the row has been repaired."""
    return None if row.gene is None else row.gene.original


def is_same_model(first: GeneModel, second: GeneModel) -> bool:
    return all(
        getattr(first, name) == getattr(second, name) for name in ("sequence_name", "strand")
    ) and list(first.parts) == list(second.parts)


def amendments_of(changes: Iterable[Change]) -> tuple[Amendment, ...]:
    return tuple(Amendment(tuple(map(str, c.kinds)), str(c.tier), c.reason) for c in changes)


def kinds_of(amendments: Sequence[Amendment]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(kind for amendment in amendments for kind in amendment.kinds))


def tier_of(amendments: Sequence[Amendment]) -> str:
    """That of the change which the evidence vouches for least."""
    tiers = {amendment.tier for amendment in amendments}
    return next((str(t) for t in (BY_HAND, Tier.LIKELY) if t in tiers), str(Tier.SURE))


def apply_repair(family: Family, index: int, repair: Repair, scoring: Scoring) -> Family:
    return replace_model(family, index, repair.model, amendments_of(repair.changes), scoring).after


def replace_model(
    family: Family, index: int, model: GeneModel, amendments: Sequence[Amendment], scoring: Scoring
) -> Placed:
    """`model` comes with its translation and its coding DNA. The step is logged in `after`."""
    row = family.rows[index]
    assert row.gene is not None
    assert model.translation is not None
    original = row.gene.original or OriginalGene(
        row.gene.model,
        row.gene.checksum,
        row.residues,
        row.introns or (),
        row.unknown_offsets,
        anchors=find_anchors(family, index),
    )
    if row.gene.original and is_same_model(model, original.model):
        return restore_model(family, index, scoring)
    gene = row.gene._replace(
        model=model._replace(parts=tuple(model.parts), translation=None, coding=""),
        checksum=dna_checksum(model.coding),
        original=original._replace(
            amendments=tuple(dict.fromkeys((*original.amendments, *amendments)))
        ),
    )
    shared = SharedCodons.of(row.gene.model, row.residues, model, model.translation)
    new = _with_gene(row, gene, model.translation, *_carried(row, shared))
    old_introns, new_introns = set(row.gene.model.gaps()), set(model.gaps())
    counts = len(new_introns - old_introns), len(old_introns - new_introns)
    step = RepairGene(row.name, kinds_of(amendments), tier_of(amendments), *counts)
    after, shown = place(family, index, new, shared, scoring)
    return Placed(family.after(step, after), shown)


def restore_model(family: Family, index: int, scoring: Scoring) -> Placed:
    row = family.rows[index]
    if row.gene is None or (original := row.gene.original) is None:
        raise InputError(f"{row.name} has not been repaired", source=family.name)
    gene = row.gene._replace(model=original.model, checksum=original.checksum, original=None)
    shared = SharedCodons.of(row.gene.model, row.residues, gene.model, original.protein)
    corrected, marks = _carried(row, shared)
    # What the user had done where the repair struck comes back; elsewhere the present state holds.
    back = shared.reversed()
    lost = set(original.introns) ^ set(gene.model.introns(original.protein))
    corrected |= {offset for offset in lost if not back.offsets(range(offset, offset + 1))}
    marks += [span for span in original.unknown_offsets if not back.offsets(span)]
    new = _with_gene(row, gene, original.protein, corrected, marks)
    columns = anchored_columns(family, original.anchors, len(original.protein))
    after, shown = place(family, index, new, shared, scoring, columns)
    return Placed(family.after(RestoreGene(row.name), after), shown)


def restore_gene(family: Family, row: int | str, scoring: Scoring | None = None) -> Family:
    """Give a repaired row its annotated protein and gene model back. It needs no genome.

    Args:
        family: The family, which stays as it is.
        row: The row's name or index.
        scoring: The scores, in 1/60 bit, for realigning it if it cannot stand as it stood.

    Returns the new family, or the same object if the row has not been repaired.

    >>> family = example_project().families[0]
    >>> restore_gene(family, "Ncra") is family
    True
    """
    checks.instance(family, Family, "the family")
    scoring = checks.optional(scoring, Scoring, "the scoring") or Scoring()
    if isinstance(row, str):
        row = family.row_index(row)
    index = checks.whole_number(row, "the row", 0, len(family.rows) - 1)
    if original_of(family.rows[index]) is None:
        return family
    return restore_model(family, index, scoring).after


def _carried(row: Row, shared: SharedCodons) -> tuple[set[int], list[range]]:
    """The user's corrections and marks in the new protein, but for those that touch a change."""
    assert row.gene is not None
    corrected = set(row.introns or ()) ^ set(row.gene.model.introns(row.residues))
    moved = (shared.offsets(range(offset, offset + 1)) for offset in corrected)
    marks = map(shared.offsets, row.unknown_offsets)
    return {span.start for span in moved if span}, [span for span in marks if span]


def _with_gene(
    row: Row, gene: Gene, protein: bytes, corrected: set[int], marks: list[range]
) -> Row:
    """Without gaps. At a `corrected` offset the user has added an intron, or removed one."""
    model = gene.model
    annotated = set((gene.original.model if gene.original else model).gaps())
    modelled = model.introns(protein)
    records = [
        Intron(
            offset,
            length=stop - start,
            origin=ANNOTATED if (start, stop) in annotated else REPAIRED,
            locus=Locus(model.sequence_name, start, stop, model.strand),
        )
        for offset, (start, stop) in modelled.items()
        if offset not in corrected
    ]
    records += [Intron(offset, origin=CORRECTED) for offset in corrected - modelled.keys()]
    return row.with_introns(
        records,
        text=protein,
        gene=gene,
        annotated_introns=tuple(modelled) if corrected else None,
        unknown_offsets=merged(marks),
    )
