"""A row's DNA at one place in its protein: at both ends of its intron, or where it has none."""

from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import (
    column_of,
    nucleotides,
    phase_of,
    residue_of,
    site_at,
)
from intronview.core.data.gene_model import Span
from intronview.core.data.row import Row
from intronview.core.formats.annotations.translation import translate
from intronview.core.genes.repair.context import RepairContext
from intronview.core.genes.repair.splice_sites import SIDES, SpliceSite, splice_sites_near
from intronview.core.genes.repair.surroundings import Surroundings

REACH = 150
"""Nucleotides on either side of a splice site."""
NONCODING = -1


class Place(NamedTuple):
    row: int
    offset: int


class Flank(NamedTuple):
    """DNA around one end of an intron, in the direction of reading."""

    centre: int
    """A boundary on the genome, as a rule that between exon and intron."""
    strand: int
    side: int
    """0 for the donor, 1 for the acceptor."""
    bases: str
    """`REACH` on each side of the centre. Past the end of the sequence they are spaces."""
    offsets: Array
    """[base]: the coding nucleotides before it, or `NONCODING`."""
    sites: tuple[SpliceSite, ...] = ()
    """The intron's own, with a shift of 0, and any candidates."""

    @property
    def own_site(self) -> SpliceSite | None:
        return next((site for site in self.sites if site.shift == 0), None)

    def edge_of(self, intron: Span) -> int:
        """The end of the intron that is on this side."""
        return intron[:: self.strand][self.side]

    def distance(self, intron: Span) -> int:
        """From the centre to that end, in the direction of reading."""
        return (self.edge_of(intron) - self.centre) * self.strand

    def moved(self, intron: Span, site: SpliceSite) -> Span:
        """The intron with its end on this side at the site."""
        ends = list(intron[:: self.strand])
        ends[self.side] = self.edge_of(site.intron)
        start, stop = ends[:: self.strand]
        return start, stop

    def next_site(self, intron: Span, direction: int) -> SpliceSite | None:
        """The nearest candidate downstream (1) or upstream (-1) of the intron's end."""
        here = self.distance(intron)
        sites = self.sites[::direction]
        return next((s for s in sites if (self.distance(s.intron) - here) * direction > 0), None)


class SiteDna(NamedTuple):
    row: Row
    offset: int
    residues: bytes
    """The translation of the DNA, with a star for each stop codon."""
    intron: Span | None
    donor: Flank
    """Without an intron, this and the next have the same centre."""
    acceptor: Flank
    spliced_reads: int | None
    """Of the intron; without one, of the best junction across the place. None without RNA data."""


def model_introns(row: Row) -> dict[int, Span]:
    """By offset, whatever the user has corrected by hand."""
    return row.gene.model.introns(row.residues) if row.gene else {}


def site_of_offset(row: Row, offset: int) -> int:
    """Where an intron at this offset is, or would be."""
    if (site := row.site_of(offset)) is not None:
        return site
    columns = row.residue_columns()
    if residue_of(offset) >= len(columns):
        return site_at(int(columns[-1]) + 1)
    return site_at(int(columns[residue_of(offset)]), phase_of(offset))


def offset_at_site(row: Row, site: int) -> int | None:
    """None where the row has no residue at the site, nor any beside it or an intron there."""
    column, offset = column_of(site), row.offset_at(site)
    if row.has_residue(column):
        return offset
    is_beside = row.has_residue(column - 1) or offset in (row.introns or ())
    return offset if is_beside and not phase_of(site) else None


def site_dna(
    context: RepairContext,
    row: Row,
    offset: int,
    with_candidates: bool = False,
    centres: tuple[int, int] | None = None,
) -> SiteDna:
    """Raises `NoGenomeError` or `GenomeChangedError`, rather than show other DNA than the row's.

    `centres` are places on the genome to centre the flanks on, instead of the intron's ends.
    """
    around = context.surroundings(row)
    model, protein = around.model, row.residues
    lead = nucleotides(model.leading_residues(protein))
    positions = np.concatenate([np.arange(*part)[:: model.strand] for part in model.parts])
    positions = positions[model.phase :]
    intron = model.introns(protein).get(offset)
    if intron:
        edges = intron[:: model.strand]
    else:
        at = max(offset - lead, 0)
        edge = positions[at] if at < len(positions) else positions[-1] + model.strand
        edges = (int(edge) + (model.strand < 0),) * 2
    donor, acceptor = (
        _flank(around, centre, side, positions, lead)
        for side, centre in enumerate(centres or edges)
    )
    if intron and not around.obstacle:
        reach = REACH if with_candidates else 0
        donors, acceptors = (splice_sites_near(around, intron, side, reach) for side in SIDES)
        donor = donor._replace(sites=tuple(donors))
        acceptor = acceptor._replace(sites=tuple(acceptors))
    coding = "".join(around.dna(*part).text(slice(None)) for part in model.parts)
    read = protein[: residue_of(lead)] + translate(coding, model, around.code)
    stop = b"*" * (len(positions) >= nucleotides(len(read) + 1) - lead)
    return SiteDna(row, offset, read + stop, intron, donor, acceptor, _reads(around, intron, edges))


def _flank(around: Surroundings, edge: int, side: int, positions: Array, lead: int) -> Flank:
    strand = around.model.strand
    dna = around.dna(edge - REACH, edge + REACH)
    before = dna.local((edge, edge))[0]
    bases = (" " * (REACH - before) + dna.text(slice(None))).ljust(2 * REACH)
    places = REACH + (positions - edge if strand > 0 else edge - 1 - positions)
    near = np.flatnonzero((places >= 0) & (places < 2 * REACH))
    offsets = np.full(2 * REACH, NONCODING)
    offsets[places[near]] = near + lead
    return Flank(edge, strand, side, bases, offsets)


def _reads(around: Surroundings, intron: Span | None, edges: tuple[int, ...]) -> int | None:
    start, stop = min(edges), max(edges)
    if intron:
        found = around.reads(start, stop)
        return None if found is None else found.get(intron, 0)
    found = around.reads(start - around.reach, stop + around.reach)
    if found is None:
        return None
    return max((reads for (a, b), reads in found.items() if a <= start <= b), default=0)
