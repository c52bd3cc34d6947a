"""GFF3 and GTF, in the dialects of their main producers: from a transcript's lines to its model."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from itertools import accumulate, pairwise
from operator import itemgetter
from pathlib import Path
from urllib.parse import unquote

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, part_of
from intronview.core.data.coordinates import CODON, phase_of
from intronview.core.data.gene_model import GeneModel, Span, joined, merged
from intronview.core.formats.annotations.gff_lines import (
    ALL_ATTRIBUTES,
    EXON,
    NAMELESS,
    SELENOCYSTEINE,
    STOP,
    UTR,
    Facts,
    Line,
    SortedLines,
    qualifiers,
)
from intronview.core.formats.annotations.gff_proteins import (
    Protein,
    overlap,
    protein_name,
    proteins,
)
from intronview.core.formats.annotations.qualifiers import (
    PSEUDOGENE,
    TRANS_SPLICED,
    TRANSCRIPT_ONLY,
    is_pseudogene,
    is_transcript,
    with_declarations,
)
from intronview.core.formats.annotations.streams import open_text

# The attributes that hold names.
_PROTEIN_OF_A_TRANSCRIPT = ("protein_id", "proteinId")
_PROTEIN_OF_A_CDS = (
    *_PROTEIN_OF_A_TRANSCRIPT,
    *("Name", "ID", "wormpep", "orig_protein_id", "protein_source_id"),
)
_TRANSCRIPT = ("Name", "transcript_id", "Alias", "orig_transcript_id")
_GENE_OF_A_CDS = ("gene_id", "locus_tag", "gene", "gene_name", "Derives_from")
_GENE_OF_A_TRANSCRIPT = ("Parent", "locus_tag")
_GENE = ("Name", "gene_id", "locus_tag", "Alias")

_CIRCULAR = frozenset({"Is_circular"})
_PARTIAL = frozenset({"partial", "partial_mapping", "start_range", "end_range"})
_NOT_SET = ("", "false", "0", "00", "no")
_FRAMESHIFTS = re.compile(r"(^|;)\s*((?i:frameshifts?)=[1-9]|Gap=[^;]*\b[FR][1-9])")
"""An aligner counts them or spells out its alignment, and leaves them inside its CDS lines."""
_NAME_OF_A_TRANSCRIPT = re.compile(r"[NX]M_\d{6}|ENS[A-Z]*T\d{11}|TRINITY_\w+_i\d+$")
"""As RefSeq, Ensembl and Trinity give them."""


def read_models(path: Path, progress: Progress) -> Iterator[GeneModel]:
    try:
        with closing(sqlite3.connect("")) as database:
            file = SortedLines(database)
            with open_text(path, part_of(progress, 0, 2)) as (text, report):
                file.read(text, report)
            for done, (parent, lines) in enumerate(file.transcripts()):
                if done % 1000 == 0:
                    progress(file.count + done, 2 * file.count)
                holders = file.holders(parent)
                for protein in proteins(lines, holders):
                    yield _model(file, parent, protein, _holder(holders, protein.coding[0]))
    except sqlite3.OperationalError as error:
        problem = f"there is no room for temporary data ({error})"
        raise InputError(problem, "Free some space, or set TMPDIR.", source=str(path)) from None


def _holder(holders: list[Line], line: Line) -> Facts:
    """Of the lines with one ID, the narrowest around this one; a transcript before its gene."""
    if len(holders) < 2:
        return holders[0].facts if holders else {}

    def distance(holder: Line) -> tuple[bool, bool, int]:
        holds = holder.sequence_name == line.sequence_name and (
            holder.start <= line.start < holder.stop
        )
        return not holds, holder.facts["type"].endswith("gene"), holder.stop - holder.start

    return min(holders, key=distance).facts


def _model(file: SortedLines, parent: str, protein: Protein, transcript: Facts) -> GeneModel:
    lines, others, has_namesake = protein
    strand = -1 if lines[0].strand == "-" else 1
    region = file.regions.get(lines[0].sequence_name)
    is_circular = region is not None and _is_set(region.facts, _CIRCULAR)
    if region and is_circular:
        lines, others = _across_the_origin(lines, others, region.stop)
    first = lines[0 if strand > 0 else -1]
    facts = first.facts
    gene = _holder(file.gene(transcript, facts), first)
    # Where several of them have a key, the CDS comes first.
    stated = {**(region.facts if region else {}), **gene, **transcript, **facts}
    spans: dict[int, list[Span]] = {EXON: [], UTR: [], SELENOCYSTEINE: [], STOP: []}
    for line in others:
        if line.kind != STOP or _may_end(line, first):
            spans[line.kind].append(line[2:4])
    parts, has_stop = _with_stop([line[2:4] for line in lines[::strand]], spans[STOP], strand)
    exons = list(dict.fromkeys(spans[EXON]))
    code = stated.get("transl_table", "")
    model = GeneModel(
        _names(facts, _PROTEIN_OF_A_CDS)
        + _names(transcript, _PROTEIN_OF_A_TRANSCRIPT)
        + tuple(map(unquote, file.proteins(facts.get("ID", "")) + file.proteins(parent))),
        (unquote(parent), *_names(transcript, _TRANSCRIPT)),
        _names(facts, _GENE_OF_A_CDS)
        + _names(transcript, _GENE_OF_A_TRANSCRIPT)
        + _names(gene, _GENE),
        unquote(first.sequence_name),
        strand,
        parts,
        max(first.phase, 0),
        has_stop,
        _problem(parent, lines, [transcript, gene], stated),
        has_namesake,
        genetic_code=int(code) if code.isdecimal() and len(code) < 3 else None,
        exons=merged(exons + spans[UTR] + parts)[::strand] if exons or spans[UTR] else (),
        is_partial=_is_set(facts, _PARTIAL) or _is_set(transcript, _PARTIAL),
        has_phase=first.phase >= 0,
        recoded=tuple([(a if strand > 0 else b - 1, "U") for a, b in spans[SELENOCYSTEINE]]),
        targets=_targets([facts, transcript, gene]) if "Target" in stated else (),
        is_circular=is_circular,
        dna_in_file=file.has_sequences,
    )
    model = _as_declared(model, [*[line.facts for line in lines], transcript, gene], exons)
    if len(lines) > 1 and not model.problem and _phases_show_a_frameshift(model, lines[::strand]):
        return model._replace(problem="its phases show a frameshift within an exon")
    return model


def _as_declared(model: GeneModel, sources: list[Facts], exons: list[Span]) -> GeneModel:
    columns = {source[ALL_ATTRIBUTES]: None for source in sources if ALL_ATTRIBUTES in source}
    if not columns and not (exons and len(model.parts) > 1):
        return model
    if len(model.parts) > 1 and not model.problem and any(map(_FRAMESHIFTS.search, columns)):
        model = model._replace(problem="the annotation declares a frameshift within an exon")
    return with_declarations(model, [q for column in columns for q in qualifiers(column)], exons)


def _phases_show_a_frameshift(model: GeneModel, lines: list[Line]) -> bool:
    """A gene that ends within a codon is cut short, unless a later phase starts the count anew.

    Some files write one phase throughout, or swap 1 and 2; their phases show nothing.
    """
    if not phase_of(model.coding_length) or model.frame_is_doubtful:
        return False
    stated = [line.phase for line in lines]
    lengths = [line.stop - line.start for line in lines[:-1]]
    counted = [phase_of(-offset) for offset in accumulate(lengths, initial=-stated[0])]
    swapped = [phase_of(offset) for offset in accumulate(lengths, initial=stated[0])]
    vary = any(stated[1:]) and len(set(stated)) > 1
    return min(stated) >= 0 and vary and stated not in (counted, swapped)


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


def _with_stop(parts: list[Span], stops: list[Span], strand: int) -> tuple[list[Span], bool | None]:
    """With the stop codon, which GTF leaves out of the CDS; and whether there is one."""
    if not stops:
        return parts, None
    stops = sorted(set(stops))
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
    return joined(parts, strand, outside) if outside else parts, True


def _may_end(stop: Line, coding: Line) -> bool:
    gene = stop.facts.get("gene_id")
    is_of_its_gene = gene is None or gene == coding.facts.get("gene_id", gene)
    return is_of_its_gene and protein_name(stop) in ("", protein_name(coding))


def _problem(parent: str, lines: list[Line], holders: list[Facts], stated: Facts) -> str:
    first = lines[0]
    for holder in holders:
        if is_pseudogene(holder.get("type", "")):
            return PSEUDOGENE
    if _is_on_a_transcript(parent, first.sequence_name, stated):
        return TRANSCRIPT_ONLY
    if len(lines) == 1:
        is_nameless = not first.facts and parent.removeprefix(NAMELESS).isdecimal()
        return "its CDS line names no gene, and may be one exon of several" if is_nameless else ""
    if "part" in stated:
        order = [int(n) for line in lines if (n := line.facts.get("part", "")[:9]).isdecimal()]
        if order != sorted(order, reverse=first.strand == "-"):
            return TRANS_SPLICED
    if overlap(lines):
        return "its CDS lines overlap, as if several transcripts shared its ID"
    return "" if first.strand in ("+", "-") else "its strand is not given"


def _is_on_a_transcript(parent: str, sequence: str, stated: Facts) -> bool:
    if "mol_type" in stated:
        return is_transcript(stated["mol_type"])
    # TransDecoder names a protein after the transcript that it was found on.
    return bool(
        _NAME_OF_A_TRANSCRIPT.match(sequence)
        or (
            stated.get("source") == "transdecoder"
            and re.search(rf"(^|::){re.escape(sequence)}(\.p\d|\|m\.|::)", parent)
        )
    )


def _is_set(facts: Facts, keys: frozenset[str]) -> bool:
    return not keys.isdisjoint(facts) and any(
        facts[key].lower() not in _NOT_SET for key in keys if key in facts
    )


def _names(facts: Facts, keys: tuple[str, ...]) -> tuple[str, ...]:
    if not (text := ",".join(filter(None, map(facts.get, keys)))):
        return ()
    names = filter(None, text.split(","))
    return tuple(map(unquote, names) if "%" in text else names)


def _targets(sources: list[Facts]) -> tuple[str, ...]:
    return tuple({unquote(name): None for s in sources for name in s.get("Target", "").split()[:1]})
