"""Giving a row the introns of the gene that fits it, or saying why none does."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from intronview.core.base.phrases import counted
from intronview.core.data.coordinates import nucleotides
from intronview.core.data.gene import Gene, dna_checksum
from intronview.core.data.gene_model import SHORTEST_SPLICED, GeneModel, Structure
from intronview.core.data.intron import REPAIRED, Intron, Locus
from intronview.core.data.row import Row
from intronview.core.formats.annotations.genome import contradicts_dna
from intronview.core.genes.annotation_file import Annotation
from intronview.core.genes.lookup import Candidate
from intronview.core.genes.outcomes import (
    AGREES,
    FRAMESHIFTS,
    GENOME_IN_DOUBT,
    MATCHED,
    MISMATCHED,
    SHORT_INTRON,
    STOPS_INSIDE,
    UNMATCHED,
    UNTOLD,
)
from intronview.core.genes.protein_fit import OPEN_FRAME, Fit, frame_is_open


class Verdict(NamedTuple):
    status: str
    reason: str
    detail: str = ""
    rule: str = ""


def attach(row: Row, candidates: Sequence[Candidate]) -> tuple[Row, Verdict]:
    """The candidates are those of all annotations."""
    if not candidates:
        where = f"for {row.species}" if row.species else ""
        return row, Verdict(UNMATCHED, "no gene of this name", where)
    protein = row.residues
    tier = min(candidate.tier for candidate in candidates)
    named = [candidate for candidate in candidates if candidate.tier == tier]
    fits = [(c, c.fit) for c in named if c.fit] or [
        (c, c.fit) for c in candidates if c.fit and c.is_by_sequence
    ]
    if not fits:
        models = [candidate.model for candidate in named]
        return row, Verdict(MISMATCHED, *_why_not(models, protein), named[0].rule)
    least = min(found.misfit for _, found in fits)
    best = [(candidate, found) for candidate, found in fits if found.misfit == least]
    candidate, found = best[0]
    structures = [other.model.structure(protein) for _, other in best]
    if len({structure.introns for structure in structures}) > 1:
        names = ", ".join(dict.fromkeys(_where(other) for other, _ in best))
        reason = "several transcripts fit, with different introns"
        return row, Verdict(MISMATCHED, reason, names, candidate.rule)
    # Several genes may fit, and agree on no more than the places of their introns.
    is_one_gene = len({(f.model.sequence_name, *f.model.parts) for _, f in best}) == 1
    is_one_species = len({other.source.species for other, _ in best}) == 1
    is_off_its_dna = contradicts_dna(found.model, candidate.source.genetic_code)
    model = found.model._replace(coding="") if is_off_its_dna else found.model
    gene = _remembered(model, candidate.source) if is_one_gene and is_one_species else None
    if _is_corrected(row):
        kept = Verdict(MATCHED, "kept as corrected by hand", found.model.name, candidate.rule)
        return replace(row, gene=row.gene or gene), kept
    structure = structures[0]
    has_lengths = all(other.lengths == structure.lengths for other in structures)
    sites = row.sites if row.introns == structure.introns else ()
    attached = row.with_introns(
        (
            Intron(
                offset,
                sites[index] if sites else None,
                length=stop - start if has_lengths else None,
                locus=gene and Locus(model.sequence_name, start, stop, model.strand),
            )
            for index, (offset, (start, stop)) in enumerate(model.introns(protein).items())
        ),
        gene=gene,
        species=row.species or (candidate.source.species if is_one_species else None),
    )
    reason, remark = _how_it_fits(found, structure, row, is_off_its_dna)
    detail = ": ".join(filter(None, (_where(candidate), remark)))
    return attached, Verdict(MATCHED, reason, detail, candidate.rule)


def _is_corrected(row: Row) -> bool:
    return (
        row.annotated_introns is not None
        or bool(row.gene and row.gene.original)
        or any(intron.origin == REPAIRED for intron in row.intron_records)
    )


def _remembered(model: GeneModel, source: Annotation) -> Gene:
    genome = source.path if model.dna_in_file else source.genome
    kept = model._replace(
        parts=tuple(model.parts),
        exons=tuple(model.exons),
        translation=None,
        coding="",
        genetic_code=model.genetic_code
        or (None if source.genetic_code == 1 else source.genetic_code),
    )
    if not (genome and model.coding):
        return Gene(kept, str(source.path.absolute()))
    return Gene(
        kept, str(source.path.absolute()), str(genome.absolute()), dna_checksum(model.coding)
    )


def _where(candidate: Candidate) -> str:
    return f"{candidate.model.name} in {candidate.source.path.name}"


def _how_it_fits(
    found: Fit, structure: Structure, row: Row, is_off_its_dna: bool
) -> tuple[str, str]:
    """The reason is what most needs saying; the remark tells the rest too."""
    model = found.model
    short = [f"{length} nt" for length in structure.lengths if length < SHORTEST_SPLICED]
    stops = row.text.count(b"*")
    declared = f", declared as {model.declared}" if model.declared else ""
    findings = {
        SHORT_INTRON: short and f"an intron of {', '.join(short)}",
        FRAMESHIFTS: structure.frameshifts
        and counted(structure.frameshifts, "frameshift") + declared,
        "replaces a tag that was different": row.introns not in (None, structure.introns) and " ",
        GENOME_IN_DOUBT: is_off_its_dna and "the DNA does not code for the protein in the file",
        STOPS_INSIDE: stops and counted(stops, "stop codon"),
        "the translation nearly agrees": found.differences
        and f"differs at {counted(found.differences, 'residue')}",
    }
    remarks = {reason: str(remark).strip() for reason, remark in findings.items() if remark}
    plain = "the length fits" if model.translation is None else AGREES
    return next(iter(remarks), plain), "; ".join(filter(None, remarks.values()))


def _why_not(models: list[GeneModel], protein: bytes) -> tuple[str, str]:
    for model in models:
        if why := model.problem or (frame_is_open(model, protein) and OPEN_FRAME):
            return UNTOLD, f"{model.name}: {why}"
    for model in models:
        if model.is_fragment:
            return UNTOLD, f"{model.name}: its parts lie on several sequences, strands or loci"
    nearest = min(models, key=lambda model: abs(model.residue_counts[0] - len(protein)))
    if len(protein) - nearest.leading_residues(protein) in nearest.residue_counts:
        return "the translation differs", nearest.name
    detail = (
        f"the row has {counted(len(protein), 'residue')}; {nearest.name} codes for "
        f"{nearest.residue_counts[0]:,}"
    )
    return "the length does not fit", detail


def doubt_from_stops(model: GeneModel, is_genome_doubtful: bool) -> str:
    """Why a model's own translation speaks against its introns, if it does."""
    protein = model.translation or b""
    if b"*" not in protein:
        return ""
    ends = {offset for offset, gap in model.junctions() if model.is_intron(gap)}
    if any(
        nucleotides(at + 1) in ends for at in range(len(protein)) if protein.startswith(b"*M", at)
    ):
        return (
            "one exon ends in a stop codon and the next starts a gene, as if copies shared its ID"
        )
    return "its translation holds stop codons" if is_genome_doubtful else ""
