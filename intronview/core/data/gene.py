"""Where a row's protein comes from."""

import hashlib
import re
from typing import NamedTuple

from intronview.core.data.gene_model import GeneModel
from intronview.core.data.original_gene import OriginalGene

_NOT_A_BASE = re.compile("[^ACGT]")


class Gene(NamedTuple):
    model: GeneModel
    """In the frame and the genetic code that fit the row; without its DNA and translation."""
    annotation: str
    """The absolute path of the file that the model was read from."""
    genome: str | None = None
    """That of the file with its DNA, which may be the annotation itself."""
    checksum: str | None = None
    """`dna_checksum` of the spliced DNA of its parts, to tell whether a file still holds that."""
    original: OriginalGene | None = None
    """The gene as it was annotated, once `model` is a repaired one."""


def dna_checksum(dna: str) -> str:
    """Case makes no difference, U is T, and any other letter that is no base is N."""
    bases = _NOT_A_BASE.sub("N", dna.upper().replace("U", "T"))
    return hashlib.blake2b(bases.encode(), digest_size=8).hexdigest()
