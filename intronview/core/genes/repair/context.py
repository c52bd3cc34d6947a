"""What repairs need to know of a whole study: genomes, neighbouring genes, signals and RNA."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, no_progress, part_of
from intronview.core.data.family import Family
from intronview.core.data.gene import Gene, dna_checksum
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.name_matching import NameIndex
from intronview.core.data.row import Row
from intronview.core.formats.indexed_genome import GenomeChangedError, IndexedGenome, open_genome
from intronview.core.formats.junctions import Junctions, read_junctions
from intronview.core.genes.annotation_file import Annotation, read_models
from intronview.core.genes.repair.dna import CODONS, STOP, Stretch, codon_letters
from intronview.core.genes.repair.evidence import CANONICAL
from intronview.core.genes.repair.signals import (
    ACCEPTOR,
    DONOR,
    START,
    Examples,
    learn,
    pooled,
)
from intronview.core.genes.repair.structure import Structure
from intronview.core.genes.repair.surroundings import (
    FARTHEST,
    Neighbour,
    Surroundings,
    extent,
    obstacle_in,
)

MOST_EXAMPLES = 600
"""Genes of one species that its signals are learned from."""
_MARGIN = 30

Item = TypeVar("Item")
JunctionFiles = Mapping[str | None, Sequence[str | Path]]
"""By species. Those under None serve every species that has none of its own."""


class NoGenomeError(InputError):
    """The row has no gene model, or no genome to go with it."""


class _Models:
    """The places of all the models of an annotation."""

    def __init__(self, models: Iterable[tuple[str, Neighbour]]):
        self.by_sequence: dict[str, list[Neighbour]] = {}
        for name, model in models:
            self.by_sequence.setdefault(name, []).append(model)
        self._extents: dict[str, Array] = {
            name: np.array([(model.parts.min(), model.parts.max()) for model in found])
            for name, found in self.by_sequence.items()
        }

    def near(self, model: GeneModel) -> list[Neighbour]:
        if model.sequence_name not in self._extents:
            return []
        (start, stop), (starts, stops) = extent(model), self._extents[model.sequence_name].T
        close = np.flatnonzero((stops > start - FARTHEST) & (starts < stop + FARTHEST))
        return [self.by_sequence[model.sequence_name][number] for number in close.tolist()]

    def sample(self) -> list[GeneModel]:
        every = [(name, model) for name, found in self.by_sequence.items() for model in found]
        return [model.as_model(name) for name, model in _spread(every)]


class RepairContext:
    """Made once for a study, and good for it after any edit or repair. Any thread may use it.

    It reads each annotation once more, for the genes beside those of the study, and indexes each
    genome. A genome that has moved or changed raises an error only when one of its rows is used.
    """

    def __init__(
        self,
        families: Sequence[Family],
        junctions: JunctionFiles | None = None,
        progress: Progress = no_progress,
        warn: Warn = ignore_warning,
    ):
        self._warn, self._lock = warn, threading.Lock()
        self._models: dict[str, _Models] = {}
        sources: dict[tuple[str, str], list[Row]] = {}
        for row in (row for family in families for row in family.rows):
            if row.gene is not None and row.gene.genome is not None:
                sources.setdefault((row.gene.annotation, row.gene.genome), []).append(row)
        rows = [row for own in sources.values() for row in own]
        self._junctions = _junctions_by_species(junctions or {}, rows, warn)

        examples: dict[str, Examples] = {}
        for done, ((annotation, genome), own) in enumerate(sources.items()):
            stage = part_of(progress, done, len(sources))
            try:
                _reopen(genome, part_of(stage, 0, 2))
                self._read_annotation(annotation, own, part_of(stage, 1, 2))
                self._collect(examples, own, self._models[annotation])
            except GenomeChangedError:
                continue
        pool = pooled(examples.values())
        self._signals = {species: learn(own, pool) for species, own in examples.items()}
        self._pooled_signals = learn(Examples.none(), pool)
        progress(1, 1)

    def surroundings(self, row: Row) -> Surroundings:
        """The row's gene on its genome. Raises `NoGenomeError` or `GenomeChangedError`."""
        gene, genome, sequence = _verified(row)
        self._read_annotation(gene.annotation, [row], no_progress)
        return Surroundings(
            gene.model._replace(translation=row.residues),
            gene.model.genetic_code or 1,
            genome,
            sequence,
            self._signals.get(_species(row), self._pooled_signals),
            self._junctions.get(row.taxon, self._junctions.get(None)),
            self._models[gene.annotation].near(gene.model),
        )

    def _read_annotation(self, path: str, rows: list[Row], progress: Progress) -> None:
        found: list[tuple[str, Neighbour]] = []

        def keep_its_place(model: GeneModel) -> bool:
            if model.parts:
                found.append((model.sequence_name, Neighbour.of(model)))
            return False

        with self._lock:
            if path in self._models:
                return
            try:
                if not Path(path).is_file():
                    raise InputError("the annotation is no longer there", source=path)
                read_models(Annotation(Path(path)), keep_its_place, progress)
            except InputError as error:
                self._warn(f"{error} Repairs cannot keep clear of genes outside the study.")
                for row in rows:
                    assert row.gene is not None
                    keep_its_place(row.gene.model)
            self._models[path] = _Models(found)

    def _collect(self, examples: dict[str, Examples], rows: list[Row], models: _Models) -> None:
        """An annotation of one species lends all its genes; one of several, only the study's."""
        by_species: dict[str, list[Row]] = {}
        for row in rows:
            by_species.setdefault(_species(row), []).append(row)
        for species, own in by_species.items():
            gene, genome, _ = _verified(own[0])
            code = gene.model.genetic_code or 1
            genes = [row.gene.model for row in _spread(own) if row.gene]
            counts = examples.setdefault(species, Examples.none())
            for model in max(genes, models.sample() if len(by_species) == 1 else [], key=len):
                _add_example(counts, model, genome, code)


def _spread(items: list[Item]) -> list[Item]:
    return items[:: -(-len(items) // MOST_EXAMPLES) or 1]


def _species(row: Row) -> str:
    """Rows without a species learn together with the others of their annotation."""
    return row.species or (row.gene.annotation if row.gene else "")


def _reopen(path: str, progress: Progress = no_progress) -> IndexedGenome:
    """It held DNA when the annotation was attached, so a fault in it now is a change."""
    try:
        return open_genome(path, progress)
    except InputError as error:
        if error.source != path:
            raise
        raise GenomeChangedError(error.problem, error.remedy, source=path) from None


def _verified(row: Row) -> tuple[Gene, IndexedGenome, str]:
    """With the genome's name for the gene's sequence."""
    gene = row.gene
    if gene is None or gene.genome is None:
        raise NoGenomeError(
            f"{row.name} has no {'genome' if gene else 'gene model'}",
            "Attach its annotation together with the genome, as FASTA.",
        )
    genome = _reopen(gene.genome)
    sequence = genome.find(gene.model.name_in_genome or gene.model.sequence_name)
    if sequence is None:
        problem = f"it has no sequence called {gene.model.sequence_name}, which {row.name} lies on"
    elif not _holds(genome, sequence, gene):
        problem = f"the DNA of {row.name} is not what it was when the annotation was attached"
    else:
        return gene, genome, sequence
    remedy = "Give the genome that the annotation was made on."
    raise GenomeChangedError(problem, remedy, source=gene.genome)


def _holds(genome: IndexedGenome, sequence: str, gene: Gene) -> bool:
    model = gene.model
    exons = (Stretch.of(genome.fetch(sequence, *part), 0, model.strand) for part in model.parts)
    spliced = "".join(exon.text(slice(None)) for exon in exons)
    return gene.checksum in (None, dna_checksum(spliced)) or model.is_circular


def _read(model: GeneModel, genome: IndexedGenome, sequence: str) -> Stretch:
    start, stop = extent(model)
    start = max(start - _MARGIN, 0)
    return Stretch.of(genome.fetch(sequence, start, stop + _MARGIN), start, model.strand)


def _add_example(examples: Examples, model: GeneModel, genome: IndexedGenome, code: int) -> None:
    sequence = genome.find(model.name_in_genome or model.sequence_name)
    if sequence is None or obstacle_in(model, genome.length(sequence)):
        return
    dna = _read(model, genome, sequence)
    structure = Structure.of(model, dna, code)
    codons = structure.numbers(dna)
    if not len(codons) or (codon_letters(code)[codons] == STOP).any():
        return
    usual = [intron for intron in structure.introns if dna.intron_ends(intron) in CANONICAL]
    donors, acceptors = np.array(usual, np.int64).reshape(-1, 2).T
    examples.add_sites(DONOR, dna.bases, donors)
    examples.add_sites(ACCEPTOR, dna.bases, acceptors)
    examples.add_sites(START, dna.bases, structure.codons[:1, 0])
    examples.codons += np.bincount(codons, minlength=CODONS + 1)[:CODONS]
    examples.lengths += (acceptors - donors).tolist()


def _junctions_by_species(
    files: JunctionFiles, rows: list[Row], warn: Warn
) -> dict[str | None, Junctions]:
    taxa = sorted({row.taxon for row in rows})
    index = NameIndex(taxa)
    paths: dict[str | None, list[str | Path]] = {}
    for species, own in files.items():
        match = index.find(species) if species else None
        if species and match is None:
            raise InputError(
                f"there are junctions for {species}, but no row of that species has a genome",
                f"Choose one of {listed(taxa)}." if taxa else "Attach an annotation and a genome.",
            )
        paths.setdefault(match.name if match else None, []).extend(own)
    junctions = {taxon: read_junctions(own) for taxon, own in paths.items() if own}
    for taxon, found in junctions.items():
        served = [row.gene.model for row in rows if row.gene and taxon in (None, row.taxon)]
        if not any(found.covers(model.sequence_name) for model in served):
            names = listed([str(path) for path in paths[taxon]])
            warn(f"{names}: no junction lies on a sequence that holds a gene of the study.")
    return junctions
