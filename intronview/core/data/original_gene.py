"""What a repaired row was before its first repair, and why it was changed."""

from typing import NamedTuple

from intronview.core.data.gene_model import GeneModel

BY_HAND = "by hand"
"""The tier of a splice site that the user moved."""


class Amendment(NamedTuple):
    """One change that was made to a gene model."""

    kinds: tuple[str, ...]
    tier: str
    reason: str


class Anchor(NamedTuple):
    """A run of residues that stood in the columns of a run in another row."""

    row: str
    digest: int
    """Of that row's protein."""
    start: int
    partner_start: int
    length: int


class OriginalGene(NamedTuple):
    """All that it takes to bring the annotated gene back, without its files."""

    model: GeneModel
    checksum: str | None
    protein: bytes
    introns: tuple[int, ...]
    """The row's offsets, with any corrections by hand."""
    unknown_offsets: tuple[range, ...] = ()
    amendments: tuple[Amendment, ...] = ()
    anchors: tuple[Anchor, ...] = ()
