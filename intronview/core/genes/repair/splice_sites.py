"""The splice sites that an intron could use instead, for moving one by hand."""

from typing import NamedTuple

import numpy as np

from intronview.core.base.errors import InputError
from intronview.core.data.coordinates import CODON
from intronview.core.data.gene_model import GeneModel, Span
from intronview.core.genes.repair.changes import as_model
from intronview.core.genes.repair.dna import STOP, codon_letters
from intronview.core.genes.repair.locus import Locus
from intronview.core.genes.repair.signals import ACCEPTOR, DONOR
from intronview.core.genes.repair.structure import Structure
from intronview.core.genes.repair.surroundings import Surroundings

SIDES = ("donor", "acceptor")
_MOTIFS = (DONOR, ACCEPTOR)


class SpliceSite(NamedTuple):
    intron: Span
    """The whole intron with this site, on the genome."""
    shift: int
    """Nucleotides from the present site, in the direction of reading."""
    bases: str
    """The intron's first two for a donor, its last two for an acceptor."""
    bits: float
    """The log-odds of the signal. Real sites mostly have 3 to 12."""
    reads: int | None
    """Of the whole intron. None without RNA data for the sequence."""
    keeps_frame: bool
    adds_stop: bool
    """Whether the gene would have more stop codons within it than it has now."""


def splice_sites_near(
    around: Surroundings, intron: Span, side: str, reach: int = 150
) -> list[SpliceSite]:
    """The present site, and each GT, GC or AG, or site in RNA, within `reach` nucleotides of it.

    `side` is donor or acceptor. They come in the order of reading, and leave the exon a base.
    """
    if side not in SIDES:
        raise InputError(f"an intron has no side called {side}", "Choose donor or acceptor.")
    end, number = SIDES.index(side), _number_of(around, intron)
    locus = around.locus(50, 50)
    dna, own = locus.dna, locus.dna.local(intron)
    exons = [dna.local(part) for part in around.model.parts]
    least = min(*around.signals.lengths.shortest, own[1] - own[0])
    lowest, highest = (
        (own[0] + least, exons[number + 1][1] - 1)
        if end
        else (exons[number][0] + 1, own[1] - least)
    )
    lowest, highest = max(lowest, own[end] - reach), min(highest, own[end] + reach)
    found = {
        own[end],
        *locus.canonical_sites(_MOTIFS[end]).tolist(),
        *(i[end] for i in locus.reads),
    }
    sites = sorted(site for site in found if lowest <= site <= highest)
    has_rna, stops = around.reads(*intron) is not None, _stops(locus, locus.given)

    candidates = []
    for site, bits in zip(sites, locus.signal_bits(_MOTIFS[end], sites).tolist(), strict=True):
        moved = (own[0], site) if end else (site, own[1])
        model = _with_intron(around.model, number, dna.on_genome(moved))
        candidates.append(
            SpliceSite(
                dna.on_genome(moved),
                site - own[end],
                dna.intron_ends(moved).split("-")[end],
                bits,
                locus.reads.get(moved, 0) if has_rna else None,
                (site - own[end]) % CODON == 0,
                _stops(locus, Structure.of(model, dna, around.code)) > stops,
            )
        )
    return candidates


def with_moved_intron(around: Surroundings, intron: Span, moved: Span) -> GeneModel:
    """The model with one intron's ends elsewhere, translated anew. A stop within it reads X."""
    model = _with_intron(around.model, _number_of(around, intron), moved)
    if moved[0] >= moved[1] or any(start >= stop for start, stop in model.parts):
        raise InputError("the intron would swallow an exon, or vanish", "Choose a nearer site.")
    locus = around.locus(50, 50)
    return as_model(
        Structure.of(model, locus.dna, around.code), around.model, locus.dna, around.code
    )


def _number_of(around: Surroundings, intron: Span) -> int:
    introns = around.model.gaps()
    if around.obstacle:
        raise InputError(f"the splice sites of {around.model.name} are unknown: {around.obstacle}")
    if intron not in introns:
        raise InputError(f"{around.model.name} has no intron at {intron[0] + 1}–{intron[1]}")
    return introns.index(intron)


def _with_intron(model: GeneModel, number: int, intron: Span) -> GeneModel:
    parts = list(model.parts)
    left, right = (number, number + 1)[:: model.strand]
    parts[left], parts[right] = (parts[left][0], intron[0]), (intron[1], parts[right][1])
    return model._replace(parts=tuple(parts))


def _stops(locus: Locus, structure: Structure) -> int:
    return int(np.count_nonzero(codon_letters(locus.code)[structure.numbers(locus.dna)] == STOP))
