"""GFF3 and GTF, in the dialects of their main producers: from a transcript's lines to its model."""

import re
import sqlite3
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from itertools import pairwise
from operator import itemgetter
from pathlib import Path
from urllib.parse import unquote

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, part_of
from intronview.core.data.coordinates import CODON, phase_of
from intronview.core.data.gene_model import GeneModel, Span, joined, merged
from intronview.core.formats.annotations.gff_lines import (
    ALL_ATTRIBUTES,
    Facts,
    Kind,
    Line,
    SortedLines,
    qualifiers,
)
from intronview.core.formats.annotations.qualifiers import (
    PSEUDOGENE,
    TRANS_SPLICED,
    TRANSCRIPT_ONLY,
    is_transcript,
    with_declarations,
)
from intronview.core.formats.annotations.streams import open_text

_LONGEST_SLIP = 20
"""Parts that overlap by more are of different proteins."""
_NOT_SET = ("", "false", "0", "00", "no")
_COUNTED_FRAMESHIFTS = re.compile(r"(?i)(^|;)\s*frameshifts?=[1-9]")


def read_models(path: Path, progress: Progress) -> Iterator[GeneModel]:
    try:
        with closing(sqlite3.connect("")) as database:
            file = SortedLines(database)
            with open_text(path, part_of(progress, 0, 2)) as (text, report):
                file.read(text, report)
            for done, (parent, lines) in enumerate(file.transcripts()):
                if done % 1000 == 0:
                    progress(file.count + done, 2 * file.count)
                yield from _models(file, parent, lines)
    except sqlite3.OperationalError as error:
        problem = f"there is no room for temporary data ({error})"
        raise InputError(problem, "Free some space, or set TMPDIR.", source=str(path)) from None


def _models(file: SortedLines, parent: str, lines: list[Line]) -> Iterator[GeneModel]:
    if not any(line.kind == Kind.CDS for line in lines):
        return
    holders = file.holders(parent)
    places: dict[tuple[str, str], list[Line]] = {}
    for line in sorted(lines, key=itemgetter(2, 3)):
        places.setdefault(line[:2], []).append(line)
    pieces = [
        (protein, coding, locus)
        for place, own in places.items()
        for locus in _loci(own, [holder for holder in holders if holder[:2] == place])
        for protein, coding in _proteins(locus)
    ]
    copies = Counter(protein for protein, _, _ in pieces)
    for protein, coding, locus in pieces:
        others = [line for line in locus if line.kind != Kind.CDS]
        for single in _alternatives(coding, others):
            model = _model(file, parent, single, others, _holder(holders, single[0]))
            yield model._replace(is_fragment=True) if copies[protein] > 1 else model


def _loci(lines: list[Line], holders: list[Line]) -> list[list[Line]]:
    """Copies of a gene may share its ID. Each has a line of its own, or ends in a stop codon."""
    cuts = [start for start, _ in merged([holder[2:4] for holder in holders])[1:]]
    stops = [line for line in lines if line.kind == Kind.STOP]
    if not cuts and len(stops) > 1 and len({_protein(s) for s in stops}) == 1:
        coding = merged([line[2:4] for line in lines if line.kind <= Kind.STOP])
        cuts = _cuts_after_stops(coding, merged([s[2:4] for s in stops]), lines[0].strand)
        if cuts:
            # Nothing says which copy an exon of the UTR is of.
            lines = [line for line in lines if line.kind not in (Kind.EXON, Kind.UTR)]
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


def _protein(line: Line) -> str:
    facts = line.facts
    return facts.get("protein_id") or facts.get("proteinId") or facts.get("Derives_from", "")


def _proteins(lines: list[Line]) -> Iterator[tuple[str, list[Line]]]:
    """The CDS lines of each. In a GTF, different genes may give their transcripts one name."""
    groups: dict[tuple[str, str], list[Line]] = {}
    for line in lines:
        if line.kind == Kind.CDS:
            groups.setdefault((_protein(line), line.facts.get("gene_id", "")), []).append(line)
    return ((protein, group) for (protein, _), group in groups.items())


def _alternatives(lines: list[Line], others: list[Line]) -> list[list[Line]]:
    """One transcript may have several CDS, told apart by ID; but some files number each part."""
    by_id: dict[str, dict[Span, Line]] = {}
    for line in lines:
        by_id.setdefault(line.facts.get("ID", ""), {})[line[2:4]] = line
    together = list({line[2:4]: line for line in lines}.values())
    if len(by_id) == 1:
        return [together]
    groups = [list(group.values()) for group in by_id.values()]
    overlap = any(first.stop - second.start > _LONGEST_SLIP for first, second in pairwise(lines))
    are_whole = not any(phase_of(sum(line.stop - line.start for line in g)) for g in groups)
    in_one_exon = any(
        other.kind == Kind.EXON and other.start <= lines[0].start and lines[-1].stop <= other.stop
        for other in others
    )
    ids_span_lines = "" not in by_id and len(groups) < len(together)
    return groups if overlap or ids_span_lines or (are_whole and in_one_exon) else [together]


def _holder(holders: list[Line], line: Line) -> Facts:
    """Of the lines with one ID, the narrowest around this one; a transcript before its gene."""

    def distance(holder: Line) -> tuple[bool, bool, int]:
        holds = holder.sequence_name == line.sequence_name and (
            holder.start <= line.start < holder.stop
        )
        return not holds, holder.facts["type"].endswith("gene"), holder.stop - holder.start

    return min(holders, key=distance).facts if holders else {}


def _model(
    file: SortedLines, parent: str, lines: list[Line], others: list[Line], transcript: Facts
) -> GeneModel:
    strand = -1 if lines[0].strand == "-" else 1
    region = file.regions.get(lines[0].sequence_name)
    is_circular = region is not None and _is_set(region.facts, "Is_circular")
    if region and is_circular:
        lines, others = _across_the_origin(lines, others, region.stop)
    first = lines[::strand][0]
    facts = first.facts
    gene_name = transcript.get("Parent", "").partition(",")[0]
    gene = _holder(file.holders(gene_name), first) if gene_name else {}
    sources = [facts, transcript, gene, region.facts if region else {}]
    parts, has_stop = _parts(lines, others, strand)
    exons = sorted({line[2:4] for line in others if line.kind == Kind.EXON})
    untranslated = [line[2:4] for line in others if line.kind == Kind.UTR]
    code = next((source["transl_table"] for source in sources if "transl_table" in source), "")
    derived = [*file.proteins(facts.get("ID", "")), *file.proteins(parent)]
    model = GeneModel(
        _names(facts, "protein_id proteinId Name ID wormpep orig_protein_id protein_source_id")
        + _names(transcript, "protein_id proteinId")
        + tuple(map(unquote, derived)),
        (unquote(parent), *_names(transcript, "Name transcript_id Alias orig_transcript_id")),
        _names(facts, "gene_id locus_tag gene gene_name Derives_from")
        + _names(transcript, "Parent locus_tag")
        + _names(gene, "Name gene_id locus_tag Alias"),
        unquote(first.sequence_name),
        strand,
        parts,
        max(first.phase, 0),
        has_stop,
        _problem(parent, lines[::strand], sources),
        genetic_code=int(code) if code.isdecimal() and len(code) < 3 else None,
        exons=merged([*exons, *untranslated, *parts])[::strand] if exons or untranslated else (),
        is_partial=any(
            _is_set(source, "partial", "partial_mapping", "start_range", "end_range")
            for source in (facts, transcript)
        ),
        has_phase=first.phase >= 0,
        recoded=tuple(
            (line.start if strand > 0 else line.stop - 1, "U")
            for line in others
            if line.kind == Kind.SELENOCYSTEINE
        ),
        targets=tuple(
            {unquote(name): None for s in sources for name in s.get("Target", "").split()[:1]}
        ),
        is_circular=is_circular,
        dna_in_file=file.has_sequences,
    )
    own = [*(line.facts for line in lines), transcript, gene]
    columns = dict.fromkeys(source[ALL_ATTRIBUTES] for source in own if ALL_ATTRIBUTES in source)
    if len(parts) > 1 and not model.problem and any(map(_COUNTED_FRAMESHIFTS.search, columns)):
        # An aligner counts them, and leaves them inside its CDS lines.
        model = model._replace(problem="the annotation declares a frameshift within an exon")
    return with_declarations(model, [q for column in columns for q in qualifiers(column)], exons)


def _across_the_origin(
    lines: list[Line], others: list[Line], length: int
) -> tuple[list[Line], list[Line]]:
    """GFF3 counts on past the last base, but some files start again from the first."""
    if len(lines) < 2 or lines[0].start > 0 or lines[-1].stop != length:
        return lines, others
    _, turn = max((second.start - first.stop, second.start) for first, second in pairwise(lines))
    moved = sorted(
        (
            line._replace(start=line.start + length, stop=line.stop + length)
            if line.start < turn
            else line
            for line in lines
        ),
        key=itemgetter(2),
    )
    seam = next(index for index, line in enumerate(moved) if line.start == length)
    left, right = moved[seam - 1 : seam + 1]
    whole = (right if left.strand == "-" else left)._replace(start=left.start, stop=right.stop)
    return [*moved[: seam - 1], whole, *moved[seam + 1 :]], []


def _parts(lines: list[Line], others: list[Line], strand: int) -> tuple[list[Span], bool | None]:
    """With the stop codon, which GTF leaves out of the CDS; and whether there is one."""
    parts = [line[2:4] for line in lines[::strand]]
    stops = sorted({s[2:4] for s in others if s.kind == Kind.STOP and _may_end(s, lines[0])})
    start, stop = parts[-1]
    inside = [(a, b) for a, b in stops if start <= a and b <= stop]
    if any(b == stop if strand > 0 else a == start for a, b in inside) and (
        sum(b - a for a, b in stops if any(c <= a and b <= d for c, d in parts)) >= CODON
    ):
        return parts, True
    outside: list[Span] = []
    for a, b in stops[::strand]:
        # Stop codons further on are those of the transcript's other proteins.
        if (a >= stop if strand > 0 else b <= start) and sum(d - c for c, d in outside) < CODON:
            outside.append((a, b))
    return joined(parts, strand, outside) if outside else parts, True if stops else None


def _may_end(stop: Line, coding: Line) -> bool:
    genes = {line.facts["gene_id"] for line in (stop, coding) if "gene_id" in line.facts}
    return _protein(stop) in ("", _protein(coding)) and len(genes) < 2


def _problem(parent: str, lines: list[Line], sources: list[Facts]) -> str:
    first = lines[0]
    order = [int(n) for line in lines if (n := line.facts.get("part", "")[:9]).isdecimal()]
    if any(source.get("type", "").startswith("pseudogen") for source in sources):
        return PSEUDOGENE
    if order != sorted(order):
        return TRANS_SPLICED
    # TransDecoder names a protein after the transcript that it was found on.
    if is_transcript(sources[-1].get("mol_type", "")) or (
        first.facts.get("source") == "transdecoder"
        and re.search(rf"(^|::){re.escape(first.sequence_name)}(\.p\d|\|m\.|::)", parent)
    ):
        return TRANSCRIPT_ONLY
    if any(min(a.stop, b.stop) - max(a.start, b.start) > _LONGEST_SLIP for a, b in pairwise(lines)):
        return "its CDS lines overlap, as if several transcripts shared its ID"
    return "its strand is not given" if first.strand not in ("+", "-") and len(lines) > 1 else ""


def _is_set(facts: Facts, *keys: str) -> bool:
    return any(facts[key].lower() not in _NOT_SET for key in keys if key in facts)


def _names(facts: Facts, keys: str) -> tuple[str, ...]:
    return tuple(
        unquote(name)
        for key in keys.split()
        if key in facts
        for name in facts[key].split(",")
        if name
    )
