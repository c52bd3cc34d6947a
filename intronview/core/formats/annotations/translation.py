"""From a genome to the proteins of gene models."""

import re
from collections.abc import Sequence
from pathlib import Path

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress
from intronview.core.data.gene_model import GeneModel
from intronview.core.formats.annotations.streams import read_sequences

_COMPLEMENT = str.maketrans("ACGT", "TGCA")
_OTHER_CODES = (2, 3, 4, 5, 6, 10, 12)
"""Of mitochondria, ciliates and some yeasts."""
_NOT_A_BASE = re.compile("[^ACGT]")


def genetic_codes() -> dict[str, str]:
    """The title of each, by NCBI's number."""
    from Bio.Data.CodonTable import unambiguous_dna_by_id as tables

    return {str(number): f"{number}: {table.names[0]}" for number, table in tables.items()}


def spliced(sequence: str, model: GeneModel) -> str:
    exons = [
        sequence[max(start, 0) : stop].upper().replace("U", "T") for start, stop in model.parts
    ]
    return "".join(
        exons if model.strand > 0 else [exon.translate(_COMPLEMENT)[::-1] for exon in exons]
    )


def translate(coding: str, model: GeneModel, usual_code: int = 1) -> bytes:
    """Without its stop codon, and without codons that are cut short."""
    from Bio.Data import CodonTable
    from Bio.Seq import translate as translate_codons

    code = model.genetic_code or usual_code
    if code not in CodonTable.unambiguous_dna_by_id:
        raise InputError(f"there is no genetic code {code}", "Give one of NCBI's numbers.")
    bases = _NOT_A_BASE.sub("N", coding.upper())[model.phase :]
    protein: str = translate_codons(bases[: len(bases) // 3 * 3], code)
    return protein.removesuffix("*").encode()


def differences(model: GeneModel, protein: bytes) -> int:
    """Start codons, selenocysteine and unknown residues are none; nor is another genetic code.

    A GTF does not say which of its genes are mitochondrial.
    """

    def count(translation: bytes) -> int:
        own = translation[model.leading_residues(translation) :]
        pairs = zip(protein.upper()[1:], own.upper()[1:], strict=False)
        return sum(a != b and a not in b"XU*" and b not in b"XU*" for a, b in pairs)

    found = 0 if model.translation in (None, protein) else count(model.translation or b"")
    if found and model.coding and model.genetic_code is None:
        return min(found, *(count(translate(model.coding, model, code)) for code in _OTHER_CODES))
    return found


def with_translations(
    models: Sequence[GeneModel], genome: Path, usual_code: int, progress: Progress
) -> list[GeneModel]:
    """The genome is read one sequence at a time. Models that it does not cover stay as they are."""
    places: dict[str, list[int]] = {}
    for index, model in enumerate(models):
        places.setdefault(model.sequence_name, []).append(index)
    translated, found = list(models), False
    for name, sequence in read_sequences(genome, places.__contains__, progress):
        found = True
        for index in places[name]:
            model = models[index]
            if not model.problem and max(stop for _, stop in model.parts) <= len(sequence):
                coding = spliced(sequence, model)
                protein = translate(coding, model, usual_code)
                translated[index] = model._replace(translation=protein, coding=coding)
    if places and not found:
        raise InputError(
            f"it has none of the annotation's sequences ({listed(list(places), 3)})",
            "Give the genome, as FASTA, from the same source as the annotation.",
            source=str(genome),
        )
    return translated
