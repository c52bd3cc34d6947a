"""Moving a splice site by hand, from one candidate to another."""

from intronview.core.base.phrases import counted
from intronview.core.curation.repair_proposal import RepairProposal, preview_model, preview_nothing
from intronview.core.data.coordinates import phase_of
from intronview.core.data.family import Family
from intronview.core.data.gene_model import GeneModel, Span
from intronview.core.data.original_gene import BY_HAND, Amendment
from intronview.core.data.settings import Scoring
from intronview.core.formats.annotations.translation import translate
from intronview.core.genes.repair.context import RepairContext
from intronview.core.genes.repair.proposal import Kind
from intronview.core.genes.repair.splice_sites import with_moved_intron
from intronview.core.genes.repair.surroundings import Surroundings
from intronview.core.genes.replacing.models import is_same_model


def preview_moved_site(
    context: RepairContext,
    family: Family,
    index: int,
    intron: Span,
    moved: Span,
    scoring: Scoring,
    draft: RepairProposal | None = None,
) -> RepairProposal:
    """It builds on the `draft`, so that both ends can move before anything is applied."""
    given = context.surroundings(family.rows[index])
    around = context.surroundings(draft.after.rows[index]) if draft else given
    model = with_moved_intron(around, intron, moved)
    if is_same_model(model, given.model):
        return preview_nothing(family, index, scoring, ["This is the model that the row has."])
    earlier = draft.amendments if draft else ()
    reason = f"A splice site was moved by hand, for an intron at {moved[0] + 1:,}–{moved[1]:,}."
    amendments = [*earlier, Amendment((str(Kind.SHIFTED_SITE),), BY_HAND, reason)]
    return preview_model(family, index, model, amendments, scoring, refusal=_fault(given, model))


def _fault(given: Surroundings, model: GeneModel) -> str:
    """What would leave the gene without its protein."""
    old = given.model
    exons = [given.dna(*part) for part in old.parts]
    coding = "".join(exon.text(slice(None)) for exon in exons)
    stops = translate(model.coding, model, given.code).count(b"*")
    stops -= translate(coding, old, given.code).count(b"*")
    within = f"{counted(stops, 'stop codon')} within the gene"
    if phase_of(model.coding_length) not in (0, phase_of(old.coding_length)):
        shifted = f"The reading frame is shifted{f', with {within}' if stops > 0 else ''}."
        return f"{shifted} Move the intron's other end too, or choose another site."
    return f"This puts {within}. Choose another site." if stops > 0 else ""
