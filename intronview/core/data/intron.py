"""One intron of one row."""

from typing import NamedTuple

ANNOTATED, CORRECTED, REPAIRED = "annotated", "corrected", "repaired"
"""Where an intron comes from: the input, the user's hand, or a repair of the gene model."""


class Locus(NamedTuple):
    """A stretch of a genome: from 0, and without its stop."""

    sequence_name: str
    start: int
    stop: int
    strand: int = 1

    def describe(self) -> str:
        """As a genome browser takes it: from 1, with both ends."""
        return f"{self.sequence_name}:{self.start + 1}-{self.stop}"


class Intron(NamedTuple):
    """An intron, as `Row.intron_records` gives it.

    Attributes:
        offset: Coding nucleotides before it.
        site: 3 × column + phase; -1 outside the protein, and None until the row is in a family.
        length: In nucleotides, if known.
        origin: "annotated", "corrected" (by hand) or "repaired" (from the genome).
        locus: Its `sequence_name`, `start`, `stop` and `strand` on the genome, if known.

    >>> row = Row("a", "MKWV").with_introns([Intron(4, length=85)])
    >>> row.introns, row.intron_lengths
    ((4,), (85,))
    """

    offset: int
    site: int | None = None
    length: int | None = None
    origin: str = ANNOTATED
    locus: Locus | None = None
