"""From a gene's DNA to its protein."""

from functools import cache
from itertools import product

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError
from intronview.core.data.coordinates import CODON, PHASES, nucleotides, phase_of, residue_of
from intronview.core.data.gene_model import GeneModel
from intronview.core.formats.annotations.qualifiers import spells_its_protein

OTHER_CODES = (6, 4, 10, 2, 3, 5, 12)
"""Of ciliates, mitochondria and some yeasts."""

_STOP = ord("*")
_BASES = "ACGT"
_COMPLEMENT = str.maketrans(_BASES, _BASES[::-1])
_BASE_NUMBERS = bytes(_BASES.find(chr(byte).upper().replace("U", "T")) % 5 for byte in range(256))
"""Any letter but a base is 4."""
_PLACE_VALUES = np.array([25, 5, 1], np.uint8)


def genetic_codes() -> dict[str, str]:
    """The title of each, by NCBI's number."""
    from Bio.Data.CodonTable import unambiguous_dna_by_id as tables

    return {str(number): f"{number}: {table.names[0]}" for number, table in tables.items()}


def check_genetic_code(code: int) -> None:
    if code != 1:
        _codon_table(code)


@cache
def _codon_table(code: int) -> tuple[Array, frozenset[str]]:
    """The residue of each codon, and the stop codons. In codes 27, 28 and 31 some are both."""
    from Bio.Data.CodonTable import unambiguous_dna_by_id as tables

    if code not in tables:
        raise InputError(f"there is no genetic code {code}", "Give one of NCBI's numbers.")
    letters = ""
    for choices in product([*_BASES, _BASES], repeat=CODON):
        meanings = {tables[code].forward_table.get("".join(c), "*") for c in product(*choices)}
        letters += meanings.pop() if len(meanings) == 1 else "X"
    return np.frombuffer(letters.encode(), np.uint8), frozenset(tables[code].stop_codons)


def stretch(sequence: str, start: int, stop: int, is_circular: bool = False) -> str:
    """In capitals. On a circle it may run past either end."""
    if is_circular and sequence:
        start, length = start % len(sequence), stop - start
        bases = sequence[start : start + length]
        bases += sequence[: length - len(bases)]
    else:
        bases = sequence[max(start, 0) : stop]
    return bases.upper().replace("U", "T")


def spliced(sequence: str, model: GeneModel) -> str:
    exons = [stretch(sequence, start, stop, model.is_circular) for start, stop in model.parts]
    return "".join(
        exons if model.strand > 0 else [exon.translate(_COMPLEMENT)[::-1] for exon in exons]
    )


def translate(coding: str, model: GeneModel, usual_code: int = 1) -> bytes:
    """Without its stop codon, and without codons that are cut short."""
    letters, stops = _codon_table(model.genetic_code or usual_code)
    bases = coding[model.phase :]
    count = residue_of(len(bases))
    numbers = bases[: nucleotides(count)].encode("ascii", "replace").translate(_BASE_NUMBERS)
    protein = bytearray(
        letters[np.frombuffer(numbers, np.uint8).reshape(-1, CODON) @ _PLACE_VALUES]
    )
    if count and not phase_of(len(bases)) and bases[-CODON:].upper() in stops:
        protein[-1] = _STOP
    for position, letter in model.recoded:
        offset = model.offset_of(position)
        if offset is not None and not phase_of(offset) and 0 <= residue_of(offset) < count:
            protein[residue_of(offset)] = ord(letter)
    return bytes(protein).removesuffix(b"*")


def lies_within(model: GeneModel, length: int) -> bool:
    return model.is_circular or all(start >= 0 and stop <= length for start, stop in model.parts)


def with_dna(model: GeneModel, sequence: str, usual_code: int = 1) -> GeneModel:
    """With its coding DNA, and translated unless its file gave the protein."""
    if not (spells_its_protein(model) and lies_within(model, len(sequence))):
        return model
    model = model._replace(coding=spliced(sequence, model))
    if model.translation is not None:
        return model
    readings = [
        reading._replace(translation=translate(model.coding, reading, usual_code))
        for reading in [model, *(other_frames(model) if model.frame_is_doubtful else ())]
    ]
    return min(readings, key=_implausibility)


def other_frames(model: GeneModel) -> list[GeneModel]:
    return [model._replace(phase=phase) for phase in PHASES if phase != model.phase]


def _implausibility(model: GeneModel) -> tuple[int, bool]:
    """Stop codons inside; then whether it has neither a start nor a stop at its ends."""
    protein = model.translation or b""
    starts = model.phase == 0 and protein.startswith(b"M")
    ends = nucleotides(len(protein) + 1) == model.coding_length
    return protein.count(b"*"), not (starts or ends)


def count_differences(protein: bytes, translation: bytes) -> int:
    """Start codons, selenocysteine and unknown residues are none."""
    if protein == translation:
        return 0
    pairs = zip(protein.upper()[1:], translation.upper()[1:], strict=False)
    return sum(a != b and a not in b"XU*?" and b not in b"XU*" for a, b in pairs)


def in_best_code(model: GeneModel, protein: bytes) -> tuple[GeneModel, int]:
    """The model in the genetic code that suits this protein, and the residues that still differ.

    A GTF does not say which of its genes are mitochondrial.
    """

    def faults(reading: GeneModel) -> tuple[int, int]:
        own = reading.translation or b""
        own = own[reading.leading_residues(own) :]
        if own == protein:
            return 0, 0
        # A stop codon is no difference, but a code that reads it as the protein does is better.
        pairs = zip(protein.upper(), own, strict=False) if b"*" in own else ()
        return count_differences(protein, own), sum(
            b == _STOP and a not in b"XU*" for a, b in pairs
        )

    readings = [model]
    is_open = model.coding and model.genetic_code is None and not model.is_translation_given
    if is_open and any(faults(model)):
        readings += [
            model._replace(genetic_code=code, translation=translate(model.coding, model, code))
            for code in OTHER_CODES
        ]
    best = min(readings, key=faults)
    return best, faults(best)[0]
