"""Simulated genomes and annotations for aligned families, with some wrong gene models."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from intronview.core.data.coordinates import CODON
from intronview.core.data.family import Family
from intronview.core.data.gene_model import GeneModel, Span
from intronview.core.data.row import Row
from intronview.core.genes.annotate import annotate
from intronview.core.genes.annotation_file import Annotation
from intronview.core.genes.repair.dna import Stretch
from intronview.core.genes.repair.proposal import Kind
from intronview.core.simulation.genes import (
    SimulatedGene,
    noncoding,
    simulate_gene,
    translated,
    with_wrong_model,
)

CHROMOSOME = "chr1"
_BETWEEN_GENES = (400, 1200)
_USUAL_INTRON = 80
_LINE = 60
_COMPLEMENT = str.maketrans("ACGT", "TGCA")

_Cell = tuple[int, int]
"""A column of the true family, and 0; or the how-manieth residue inserted after that column."""


class WrongModel(NamedTuple):
    family: str
    row: str
    kind: Kind


@dataclass(frozen=True)
class SimulatedGenomes:
    families: tuple[Family, ...]
    """With the proteins of the annotated models, and their genes attached."""
    annotations: tuple[Annotation, ...]
    """One for each species, with its genome."""
    junctions: dict[str, Path]
    """By species: every true intron, as STAR lists it."""
    true_models: dict[tuple[str, str], GeneModel]
    """By family and row."""
    faults: tuple[WrongModel, ...]


def simulate_genomes(
    families: Sequence[Family],
    folder: Path,
    rng: np.random.Generator,
    wrong_share: float = 0.0,
    kinds: Sequence[Kind] = tuple(Kind),
    genetic_code: int = 1,
) -> SimulatedGenomes:
    """Write a genome, a GFF3 and junctions for each species. Genes lie on both strands.

    The families are taken as true, but each protein is made to begin with M. About `wrong_share`
    of the rows get a wrong model, of one of the `kinds` that their gene allows.
    """
    chromosomes: dict[str, _Chromosome] = {}
    given_families, true_models, faults = [], {}, []
    for family in families:
        rows, cells = [], []
        for row in family.rows:
            lengths = {i.offset: i.length or _USUAL_INTRON for i in row.intron_records if i.offset}
            gene = simulate_gene(row.residues, lengths, genetic_code, rng)
            for number in rng.permutation(len(kinds)) if rng.random() < wrong_share else ():
                if wrong := with_wrong_model(gene, kinds[number], genetic_code, rng):
                    gene = wrong
                    faults.append(WrongModel(family.name, row.name, kinds[number]))
                    break
            name = f"{row.name}_{family.name}"
            chromosome = chromosomes.setdefault(row.taxon, _Chromosome())
            true_models[family.name, row.name] = chromosome.add(name, gene, rng)
            description = f"{row.description} /protein_id={name}".strip()
            rows.append(Row(row.name, b"", species=row.taxon, description=description))
            cells.append(_given_cells(row, gene, genetic_code))
        given_families.append(_aligned(family.name, rows, cells))

    folder.mkdir(parents=True, exist_ok=True)
    annotations = tuple(
        chromosome.write(folder, species, rng)._replace(genetic_code=genetic_code)
        for species, chromosome in chromosomes.items()
    )
    return SimulatedGenomes(
        tuple(annotate(given_families, annotations).families),
        annotations,
        {species: folder / f"{species}.SJ.out.tab" for species in chromosomes},
        true_models,
        tuple(faults),
    )


def _given_cells(row: Row, gene: SimulatedGene, code: int) -> dict[_Cell, str]:
    """A codon that begins where a true one does takes its column."""

    def codon_starts(parts: list[Span]) -> list[int]:
        return [place for start, stop in parts for place in range(start, stop)][:-CODON:CODON]

    columns = dict(zip(codon_starts(gene.parts), row.residue_columns().tolist(), strict=True))
    protein = translated("".join(gene.dna[start:stop] for start, stop in gene.given), code)
    cells, cell = {}, (-1, 0)
    for start, residue in zip(codon_starts(gene.given), protein[:-1], strict=True):
        cell = (columns[start], 0) if start in columns else (cell[0], cell[1] + 1)
        cells[cell] = residue
    return cells


def _aligned(name: str, rows: list[Row], cells: list[dict[_Cell, str]]) -> Family:
    order = sorted({cell for own in cells for cell in own})
    texts = ("".join(own.get(cell, "-") for cell in order).encode() for own in cells)
    return Family.from_rows(
        name, [replace(row, text=text) for row, text in zip(rows, texts, strict=True)]
    )


class _Chromosome:
    def __init__(self) -> None:
        self.dna = ""
        self.features = ["##gff-version 3"]
        self.junctions: list[str] = []

    def add(self, name: str, gene: SimulatedGene, rng: np.random.Generator) -> GeneModel:
        """Returns the true model."""
        self.dna += noncoding(int(rng.integers(*_BETWEEN_GENES)), rng)
        strand, start = int(rng.choice([1, -1])), len(self.dna)
        self.dna += gene.dna if strand > 0 else gene.dna.translate(_COMPLEMENT)[::-1]
        stretch = Stretch(start, len(self.dna), strand, np.zeros(0))

        def placed(parts: list[Span]) -> GeneModel:
            spans = map(stretch.on_genome, parts)
            return GeneModel((name,), (name,), (), CHROMOSOME, strand, tuple(spans), has_stop=True)

        self._describe(placed(gene.given))
        true = placed(gene.parts)
        for first, last in sorted(true.gaps()):
            mark, reads = 1 if strand > 0 else 2, rng.integers(3, 60)
            fields = CHROMOSOME, first + 1, last, mark, mark, 0, reads, 0, 40
            self.junctions.append("\t".join(map(str, fields)))
        return true

    def _describe(self, model: GeneModel) -> None:
        def add(kind: str, span: Span, phase: object, attributes: str) -> None:
            place = span[0] + 1, span[1], ".", "+" if model.strand > 0 else "-", phase
            fields = CHROMOSOME, "simulated", kind, *place, attributes
            self.features.append("\t".join(map(str, fields)))

        name, read = model.name, 0
        whole = min(model.parts)[0], max(model.parts)[1]
        add("gene", whole, ".", f"ID={name}.gene")
        add("mRNA", whole, ".", f"ID={name};Parent={name}.gene")
        for part in model.parts:
            add("exon", part, ".", f"Parent={name}")
            add("CDS", part, -read % CODON, f"ID={name}.cds;Parent={name};protein_id={name}")
            read += part[1] - part[0]

    def write(self, folder: Path, species: str, rng: np.random.Generator) -> Annotation:
        dna = self.dna + noncoding(_BETWEEN_GENES[1], rng)
        lines = (dna[start : start + _LINE] for start in range(0, len(dna), _LINE))
        for ending, content in (
            ("fasta", [f">{CHROMOSOME} simulated", *lines]),
            ("gff3", self.features),
            ("SJ.out.tab", self.junctions),
        ):
            (folder / f"{species}.{ending}").write_text("".join(f"{line}\n" for line in content))
        return Annotation(folder / f"{species}.gff3", species, folder / f"{species}.fasta")
