"""The DNA of a family's rows at one site, with a row's given and proposed models side by side."""

from typing import NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.data.coordinates import nucleotides
from intronview.core.data.family import Family
from intronview.core.data.gene_model import Span
from intronview.core.data.row import Row
from intronview.core.formats.gff3.feature import extent
from intronview.core.genes.repair.context import NoGenomeError, RepairContext
from intronview.core.genes.site_dna import (
    Place,
    SiteDna,
    model_introns,
    offset_at_site,
    site_dna,
    site_of_offset,
)

MOST_ROWS = 200


class DnaLine(NamedTuple):
    row: int
    name: str
    dna: SiteDna | None
    remark: str = ""
    """Why there is no DNA."""


class SiteLines(NamedTuple):
    own: SiteDna
    """At the place in question, with the candidates for its splice sites."""
    lines: list[DnaLine]
    """First the row in question; with a proposal, as given and as proposed."""
    reads: dict[Span, int] | None
    """Of the RNA junctions within that row's gene."""
    left_out: int


def site_lines(
    context: RepairContext,
    family: Family,
    place: Place,
    partner: int | None = None,
    centres: tuple[int, int] | None = None,
    progress: Progress = no_progress,
) -> SiteLines:
    """`partner` is a row with another model of the same gene, which is shown on the same DNA.

    Only the row at the `place` raises `NoGenomeError` or `GenomeChangedError`.
    """
    row = family.rows[place.row]
    own = site_dna(context, row, place.offset, True, centres)
    lines, models = [DnaLine(place.row, row.name, own)], [row.gene.model] if row.gene else []
    if partner is not None and (other := family.rows[partner]).gene:
        centres = own.donor.centre, own.acceptor.centre
        twin = site_dna(context, other, _offset_beside(other, own), False, centres)
        lines = sorted([*lines, DnaLine(partner, other.name, twin)], key=lambda line: line.row)
        models.append(other.gene.model)
    reads = context.surroundings(row).reads(*extent(p for model in models for p in model.parts))
    site = site_of_offset(row, place.offset)
    others = [
        index
        for index, other in enumerate(family.rows if family.aligned else ())
        if index not in (place.row, partner) and not other.excluded
    ]
    lines += [
        _line(context, family, index, site) for index in tracked(others[:MOST_ROWS], progress)
    ]
    return SiteLines(own, lines, reads, len(others[MOST_ROWS:]))


def _line(context: RepairContext, family: Family, index: int, site: int) -> DnaLine:
    row = family.rows[index]
    if (offset := offset_at_site(row, site)) is None:
        return DnaLine(index, row.name, None, "a gap in the alignment")
    try:
        return DnaLine(index, row.name, site_dna(context, row, offset))
    except NoGenomeError:
        return DnaLine(index, row.name, None, "no genome" if row.gene else "no gene model")
    except InputError as error:
        return DnaLine(index, row.name, None, error.problem)


def _offset_beside(row: Row, dna: SiteDna) -> int:
    """That of its intron in the same place, or of the same base, or else of its nearer end."""
    assert row.gene is not None
    model = row.gene.model
    start, stop = dna.intron or (dna.donor.centre,) * 2
    for offset, (first, last) in model_introns(row).items():
        if first <= stop and start <= last:
            return offset
    offset_here = model.offset_of(start)
    if offset_here is not None:
        return max(offset_here, 0) + nucleotides(model.leading_residues(row.residues))
    is_upstream = (start < extent(model.parts)[0]) == (model.strand > 0)
    return 0 if is_upstream else nucleotides(row.residue_count)
