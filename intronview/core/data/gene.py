"""Where a row's protein comes from."""

from typing import NamedTuple

from intronview.core.data.gene_model import GeneModel


class Gene(NamedTuple):
    model: GeneModel
    annotation: str
    """The absolute path of the file that the model was read from."""
    genome: str | None = None
    """That of the file with its DNA, which may be the annotation itself."""
    checksum: str | None = None
    """Of the gene's DNA, to tell whether a file still holds the same."""
