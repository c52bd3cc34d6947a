"""Which of the lines under one transcript's ID make up one protein.

Usually all do. But copies of a gene may share the ID, and a transcript may code for several.
"""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from intronview.core.data.coordinates import CODON, phase_of
from intronview.core.data.gene_model import Span, merged
from intronview.core.formats.annotations.gff_lines import CDS, EXON, STOP, UTR, Line

_LONGEST_SLIP = 20
"""Parts that overlap by more are of different proteins."""
_PLACE, _SPAN = itemgetter(0, 1), itemgetter(2, 3)


class Protein(NamedTuple):
    coding: list[Line]
    """From left to right, as are the others."""
    others: list[Line]
    """The exons, UTRs and special codons of its locus."""
    has_namesake: bool
    """Whether lines of the same protein's name lie elsewhere."""


def proteins(lines: list[Line], holders: list[Line]) -> Iterator[Protein]:
    """`holders` are the lines of the transcript itself."""
    pieces = [
        (name, coding, locus)
        for locus in _loci(sorted(lines, key=_SPAN), holders)
        for (name, _), coding in _by_protein(locus).items()
    ]
    counts = Counter(name for name, _, _ in pieces) if len(pieces) > 1 else None
    for name, coding, locus in pieces:
        others = [line for line in locus if line.kind != CDS]
        for single in _alternatives(coding, others):
            yield Protein(single, others, counts is not None and counts[name] > 1)


def protein_name(line: Line) -> str:
    facts = line.facts
    return facts.get("protein_id") or facts.get("proteinId") or facts.get("Derives_from", "")


def overlap(lines: list[Line]) -> bool:
    """Whether any, in their order from left to right, overlap too far to be of one protein."""
    return any(first.stop - second.start > _LONGEST_SLIP for first, second in pairwise(lines))


def _loci(lines: list[Line], holders: list[Line]) -> Iterator[list[Line]]:
    places: dict[tuple[str, str], list[Line]] = {}
    for place, run in groupby(lines, _PLACE):
        places.setdefault(place, []).extend(run)
    for place, own in places.items():
        yield from _copies(own, [h[2:4] for h in holders if h[:2] == place])


def _copies(lines: list[Line], transcripts: list[Span]) -> list[list[Line]]:
    """On one strand of one sequence. Each has a transcript line, or ends in a stop codon."""
    cuts = [start for start, _ in merged(transcripts)[1:]] if len(transcripts) > 1 else []
    stops = [line for line in lines if line.kind == STOP]
    if not cuts and len(stops) > 1 and len({protein_name(s) for s in stops}) == 1:
        coding = merged([line[2:4] for line in lines if line.kind <= STOP])
        cuts = _cuts_after_stops(coding, merged([s[2:4] for s in stops]), lines[0].strand)
        if cuts:
            # Nothing says which copy an exon of the UTR is of.
            lines = [line for line in lines if line.kind not in (EXON, UTR)]
    if not cuts:
        return [lines]
    loci: dict[int, list[Line]] = {}
    for line in lines:
        loci.setdefault(bisect(cuts, line.start), []).append(line)
    return list(loci.values())


def _cuts_after_stops(coding: list[Span], stops: list[Span], strand: str) -> list[int]:
    ends, length = set(), 0
    for start, stop in reversed(stops) if strand == "-" else stops:
        length += stop - start  # An intron may lie within a stop codon.
        if length >= CODON:
            ends.add(start if strand == "-" else stop)
            length = 0
    return [
        second[0]
        for first, second in pairwise(coding)
        if (second[0] if strand == "-" else first[1]) in ends
    ]


def _by_protein(lines: list[Line]) -> dict[tuple[str, str], list[Line]]:
    """The CDS lines of each. In a GTF, different genes may give their transcripts one name."""
    groups: dict[tuple[str, str], list[Line]] = {}
    facts, group = None, list[Line]()
    for line in lines:
        if line.kind == CDS:
            if line.facts is not facts:  # Lines with the same attributes share one dictionary.
                facts = line.facts
                group = groups.setdefault((protein_name(line), facts.get("gene_id", "")), [])
            group.append(line)
    return groups


def _alternatives(lines: list[Line], others: list[Line]) -> list[list[Line]]:
    """One transcript may have several CDS, told apart by ID; but some files number each part."""
    together = list(dict(zip(map(_SPAN, lines), lines, strict=True)).values())
    if len(lines) == 1 or len({line.facts.get("ID", "") for line in lines}) == 1:
        return [together]
    by_id: dict[str, dict[Span, Line]] = {}
    for line in lines:
        by_id.setdefault(line.facts.get("ID", ""), {})[line[2:4]] = line
    groups = [list(group.values()) for group in by_id.values()]
    are_whole = not any(phase_of(sum(line.stop - line.start for line in g)) for g in groups)
    in_one_exon = any(
        other.kind == EXON and other.start <= lines[0].start and lines[-1].stop <= other.stop
        for other in others
    )
    ids_span_lines = "" not in by_id and len(groups) < len(together)
    are_apart = overlap(lines) or ids_span_lines or (are_whole and in_one_exon)
    return groups if are_apart else [together]
