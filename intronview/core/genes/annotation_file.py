"""An annotation file, and the gene models or proteins in it."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.compression import without_packing
from intronview.core.base.errors import InputError, Warn, ignore_warning, located
from intronview.core.base.progress import Progress, part_of
from intronview.core.data.gene_model import GeneModel
from intronview.core.formats.annotations import genbank, gff
from intronview.core.formats.annotations.genome import with_translations
from intronview.core.formats.annotations.sniffing import annotation_format
from intronview.core.formats.annotations.streams import read_head
from intronview.core.formats.annotations.translation import check_genetic_code


class NoCodingGenesError(InputError):
    """The file is sound, but has only other features. Beside other annotations that is no fault."""


class Annotation(NamedTuple):
    """A file of gene models, and what goes with it.

    Args:
        path: GFF3, GTF, GenBank, GenPept or EMBL, compressed or not.
        species: Whose genes they are. The file then serves no row of another species.
        genome: FASTA, to check or to make the proteins. Not needed if the file holds its DNA.
        genetic_code: NCBI's number, for genes that do not state their own.

    >>> Annotation(Path("mouse.gff3.gz"), "Mmus", genome=Path("mouse.fa.gz")).stem
    'mouse'
    """

    path: Path
    species: str | None = None
    genome: Path | None = None
    genetic_code: int = 1

    @property
    def stem(self) -> str:
        return Path(without_packing(self.path.name)).stem

    @property
    def files(self) -> list[str]:
        return [str(path.absolute()) for path in (self.path, self.genome) if path]


def is_annotation_file(path: Path) -> bool:
    try:
        return path.is_file() and annotation_format(read_head(path)) is not None
    except (InputError, OSError):
        return False  # Opening it will say what is wrong.


def only_annotations(paths: Sequence[Path]) -> list[Path]:
    """These files and those within these folders, if all are annotations; otherwise none."""
    found = []
    for path in paths:
        for file in filter(Path.is_file, path.rglob("[!.]*")) if path.is_dir() else [path]:
            if not is_annotation_file(file):
                return []
            found.append(file)
    return sorted(found)


def checked(annotations: Sequence[Annotation]) -> list[Annotation]:
    """With paths that were given as text made paths, and each annotation once."""
    annotations = checks.instances(annotations, Annotation, "the annotations")
    for source in annotations:
        checks.optional(source.species, str, "the species")
        check_genetic_code(checks.whole_number(source.genetic_code, "the genetic code", 1))
    return list(
        dict.fromkeys(
            source._replace(path=Path(source.path), genome=source.genome and Path(source.genome))
            for source in annotations
        )
    )


def read_models(
    annotation: Annotation,
    wanted: Callable[[GeneModel], bool],
    progress: Progress,
    warn: Warn = ignore_warning,
) -> list[GeneModel]:
    """Only the wanted ones are kept in memory. Where there is DNA, they come translated."""
    path, _, genome, code = annotation
    stages = 2 if genome else 1
    with located(path):
        kind, models, is_empty = _format(path), [], True
        for model in _stream(path, kind, code, part_of(progress, 0, stages)):
            is_empty = False
            if wanted(model):
                models.append(model)
        if is_empty:
            remedy = "Give an annotation of coding sequences."
            raise NoCodingGenesError("there are no CDS features in it", remedy)
        if genome:
            return with_translations(models, genome, code, part_of(progress, 1, stages), warn)
        if kind == "GFF" and path.is_file() and any(model.dna_in_file for model in models):
            return with_translations(
                models, path, code, lambda *_: progress(1, 1), warn, is_own_file=True
            )
        return models


def _format(path: Path) -> str:
    # A pipe cannot be read twice, and is far likelier to carry GFF than anything else.
    kind = "GFF" if path.is_fifo() else annotation_format(head := read_head(path))
    if kind is None:
        problem = "this is no gene annotation" if head.strip() else "the file is empty"
        if head.lstrip().startswith(b">"):
            problem = "this is FASTA, and no gene annotation"
        raise InputError(
            problem, "Give GenBank, EMBL, or GFF3 or GTF with nine tab-separated columns."
        )
    return kind


def _stream(path: Path, kind: str, usual_code: int, progress: Progress) -> Iterator[GeneModel]:
    if kind == "GFF":
        return gff.read_models(path, progress)
    return genbank.read_models(path, kind, progress, usual_code)
