"""DNA as small numbers, read along a gene's own strand, and genetic codes."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError
from intronview.core.data.alphabet import OTHER, encode
from intronview.core.data.gene_model import Span

BASES = b"ACGTN"
A, C, G, T, N = range(5)
CODONS = 64
"""Also the number of any codon that has an unknown base."""
ATG = 16 * A + 4 * T + G
STOP = OTHER + 1
"""Beside the letter codes of residues."""

_CODES = bytes(BASES.find(byte) if byte in BASES else N for byte in range(256))
_COMPLEMENT = np.array([T, G, C, A, N], np.uint8)


@dataclass(frozen=True, eq=False)
class Stretch:
    """A piece of a genome. Its own positions count from 0 in the direction of reading."""

    start: int
    stop: int
    strand: int
    bases: Array

    @classmethod
    def of(cls, forward: bytes, start: int, strand: int) -> "Stretch":
        bases = np.frombuffer(forward.translate(_CODES), np.uint8)
        read = bases if strand > 0 else _COMPLEMENT[bases[::-1]]
        return cls(start, start + len(bases), strand, read)

    def __len__(self) -> int:
        return len(self.bases)

    def local(self, span: Span) -> Span:
        if self.strand > 0:
            return span[0] - self.start, span[1] - self.start
        return self.stop - span[1], self.stop - span[0]

    def on_genome(self, span: Span) -> Span:
        if self.strand > 0:
            return self.start + span[0], self.start + span[1]
        return self.stop - span[1], self.stop - span[0]

    def text(self, positions: Array | slice) -> str:
        return np.frombuffer(BASES, np.uint8)[self.bases[positions]].tobytes().decode()

    def intron_ends(self, intron: Span) -> str:
        """Such as GT-AG."""
        start, stop = intron
        return f"{self.text(slice(start, start + 2))}-{self.text(slice(max(stop - 2, 0), stop))}"


def codon_numbers(first: Array, second: Array, third: Array) -> Array:
    numbers = 16 * first.astype(np.intp) + 4 * second + third
    return np.where((first | second | third) >= N, CODONS, numbers)


def codons_from(bases: Array) -> Array:
    """[position]: the codon that begins there, for each position and the one past the end."""
    padded = np.concatenate([bases, np.full(3, N, np.uint8)])
    return codon_numbers(padded[:-2], padded[1:-1], padded[2:])


@cache
def codon_letters(code: int) -> Array:
    """[codon]: the letter code of its residue, or `STOP`."""
    from Bio.Data.CodonTable import unambiguous_dna_by_id as tables

    if code not in tables:
        raise InputError(f"there is no genetic code {code}", "Give one of NCBI's numbers.")
    residues = tables[code].forward_table
    text = "".join(residues.get(a + b + c, "*") for a in "ACGT" for b in "ACGT" for c in "ACGT")
    letters = encode(f"{text}X".encode()).copy()
    letters[[index for index, letter in enumerate(text) if letter == "*"]] = STOP
    return letters


@cache
def stop_codons(code: int) -> Array:
    """[codon]: whether a gene can end in it. In a few codes it may also stand for a residue."""
    from Bio.Data.CodonTable import unambiguous_dna_by_id as tables

    codon_letters(code)
    stops = tables[code].stop_codons
    return np.array([a + b + c in stops for a in "ACGT" for b in "ACGT" for c in "ACGT"] + [False])
