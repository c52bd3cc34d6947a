"""The ways of counting along a row, all from 0, and the arithmetic between them.

    offset    coding nucleotides before an intron; no alignment edit changes it
    residue   index in the ungapped protein
    column    index in the alignment
    boundary  the line just before the column of the same number
    phase     nucleotides of its codon that lie before an intron: 0, 1 or 2
    site      an intron's place in the alignment: a column and a phase, as one number

A phase-0 site lies on a boundary. The functions take numbers or arrays of them.
"""

from typing import Any, TypeVar

from intronview.core.base.arrays import Array

CODON = 3
"""Nucleotides to a residue, and so sites to a column."""
PHASES = range(CODON)

NO_SITE = -1
"""The site of an intron before the first codon or after the last."""

Index = TypeVar("Index", int, Array)


def site_at(column: Index, phase: Any = 0) -> Index:
    site: Index = CODON * column + phase
    return site


def column_of(site: Index) -> Index:
    """For phase 0, the column just after the boundary."""
    return site // CODON


def phase_of(site_or_offset: Index) -> Index:
    return site_or_offset % CODON


def offset_in(residue: Index, phase: Any = 0) -> Index:
    offset: Index = CODON * residue + phase
    return offset


def residue_of(offset: Index) -> Index:
    """For phase 0, the residue just after the intron."""
    return offset // CODON


def nucleotides(codons: Index) -> Index:
    """The length of so many residues, or the number of sites in so many columns."""
    return CODON * codons


def shift_site(site: Index, columns: int) -> Index:
    return site + CODON * columns
