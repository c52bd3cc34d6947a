"""Following a genome or an annotation to its new place, without ever taking the wrong DNA."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress, part_of, tracked
from intronview.core.data.family import Family
from intronview.core.data.gene import Gene, dna_checksum
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.row import Row
from intronview.core.formats.indexed_genome import open_genome
from intronview.core.genes.annotation_file import Annotation, read_models
from intronview.core.genes.repair.dna import Stretch


def gene_files(families: Sequence[Family]) -> list[str]:
    """The annotations and genomes that the rows' genes come from."""
    paths = (path for _, gene in _genes(families) for path in (gene.annotation, gene.genome))
    return list(dict.fromkeys(filter(None, paths)))


def relinked(
    families: Sequence[Family], old: str, new: Path, progress: Progress = no_progress
) -> list[Family]:
    """With the file `new` in the place of `old`, once it has proved to hold the same genes."""
    path = str(new.absolute())
    genes = list(_genes(families))
    if on_it := [(row, gene) for row, gene in genes if gene.genome == old]:
        _check_genome(on_it, new, part_of(progress, 0, 2))
    if in_it := [(row, gene) for row, gene in genes if gene.annotation == old]:
        _check_annotation(in_it, new, part_of(progress, 1, 2))

    def follow(row: Row) -> Row:
        if row.gene is None or old not in (row.gene.annotation, row.gene.genome):
            return row
        moved = {name: path for name in ("annotation", "genome") if getattr(row.gene, name) == old}
        return replace(row, gene=row.gene._replace(**moved))  # type: ignore[arg-type]

    return [family.with_rows(dict(enumerate(map(follow, family.rows)))) for family in families]


def _genes(families: Sequence[Family]) -> Iterator[tuple[Row, Gene]]:
    return ((row, row.gene) for family in families for row in family.rows if row.gene)


def _check_genome(genes: list[tuple[Row, Gene]], path: Path, progress: Progress) -> None:
    genome = open_genome(path, part_of(progress, 0, 2))
    for row, gene in tracked(genes, part_of(progress, 1, 2)):
        model = gene.model
        sequence = genome.find(model.name_in_genome or model.sequence_name)
        if sequence is None:
            problem = f"it has no sequence called {model.sequence_name}, which {row.name} lies on"
        else:
            exons = (Stretch.of(genome.fetch(sequence, *p), 0, model.strand) for p in model.parts)
            found = dna_checksum("".join(exon.text(slice(None)) for exon in exons))
            if gene.checksum in (None, found) or model.is_circular:
                continue
            problem = f"it has other DNA where {row.name} lies"
        remedy = "Give the genome that the annotation was made on."
        raise InputError(problem, remedy, source=str(path))


def _check_annotation(genes: list[tuple[Row, Gene]], path: Path, progress: Progress) -> None:
    models = [(row, (gene.original or gene).model) for row, gene in genes]
    wanted = {(model.sequence_name, *model.parts): row for row, model in models}

    def tick_off(model: GeneModel) -> bool:
        wanted.pop((model.sequence_name, *model.parts), None)
        return False

    read_models(Annotation(path), tick_off, progress)
    for row in wanted.values():
        remedy = "Give the annotation that the rows were taken from."
        raise InputError(f"it lacks the gene model of {row.name}", remedy, source=str(path))
