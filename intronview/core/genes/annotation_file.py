"""An annotation file, and the gene models or proteins in it."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from intronview.core.base.errors import InputError, located
from intronview.core.base.progress import Progress, part_of
from intronview.core.data.gene_model import GeneModel
from intronview.core.formats.annotations import genbank, gff
from intronview.core.formats.annotations.sniffing import annotation_format
from intronview.core.formats.annotations.streams import read_head
from intronview.core.formats.annotations.translation import with_translations


class Annotation(NamedTuple):
    path: Path
    species: str | None = None
    genome: Path | None = None
    """FASTA, to check or to make the proteins of a GFF3 or GTF."""
    genetic_code: int = 1
    """NCBI's number, for genes that do not state their own."""

    @property
    def stem(self) -> str:
        return Path(self.path.name.removesuffix(".gz")).stem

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


def read_models(
    annotation: Annotation, wanted: Callable[[GeneModel], bool], progress: Progress
) -> list[GeneModel]:
    """Only the wanted ones are kept in memory."""
    stages = 2 if annotation.genome else 1
    with located(annotation.path):
        models = list(filter(wanted, _stream(annotation.path, part_of(progress, 0, stages))))
        if annotation.genome is None:
            return models
        return with_translations(
            models, annotation.genome, annotation.genetic_code, part_of(progress, 1, stages)
        )


def _stream(path: Path, progress: Progress) -> Iterator[GeneModel]:
    # A pipe cannot be read twice, and is far likelier to carry GFF than anything else.
    kind = "GFF" if path.is_fifo() else annotation_format(read_head(path))
    if kind is None:
        problem = "this is no gene annotation" if read_head(path).strip() else "the file is empty"
        raise InputError(problem, "Give GFF3, GTF, GenBank or EMBL.")
    return (
        gff.read_models(path, progress)
        if kind == "GFF"
        else genbank.read_models(path, kind, progress)
    )
