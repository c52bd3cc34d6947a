"""GenBank and EMBL as GFF3, with all their features, and their DNA after ##FASTA."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from intronview.core.base.progress import Progress
from intronview.core.data.gene_model import Span, merged
from intronview.core.formats.annotations.genbank import read_records
from intronview.core.formats.gff3.feature import (
    Feature,
    Identifiers,
    attributes_from,
    escaped,
    escaped_name,
    extent,
    phases,
)

_TYPES = {
    "source": "region",
    "misc_feature": "sequence_feature",
    "misc_RNA": "transcript",
    "precursor_RNA": "primary_transcript",
    "prim_transcript": "primary_transcript",
    "5'UTR": "five_prime_UTR",
    "3'UTR": "three_prime_UTR",
    "assembly_gap": "gap",
    "rep_origin": "origin_of_replication",
    "sig_peptide": "signal_peptide",
    "mat_peptide": "mature_protein_region",
    "mobile_element": "mobile_genetic_element",
    "regulatory": "regulatory_region",
    "variation": "sequence_alteration",
}
_KEYS = {"db_xref": "Dbxref", "note": "Note"}
_IMPLIED = ("translation", "codon_start", "ID", "Parent")
_TRANSCRIPTS = ("mRNA", "tRNA", "rRNA", "ncRNA", "tmRNA", "transcript", "primary_transcript")
_GENE_KEYS = ("locus_tag", "systematic_id", "gene", "label")
_LINE = 60

_Parts = list[Feature]
"""One feature of the file: a line for each part of its location, in the order of reading."""


def flat_file_as_gff3(path: Path, kind: str, progress: Progress) -> Iterator[str]:
    identifiers, fasta = Identifiers(), list[str]()
    for record in read_records(path, kind, progress):
        if len(record):
            yield f"##sequence-region {escaped_name(record.id)} 1 {len(record)}"
        yield from (feature.line() for feature in _hierarchy(record, kind, identifiers))
        if record.seq.defined and len(record):
            dna = str(record.seq)
            fasta += [f">{record.id}", *(dna[at : at + _LINE] for at in range(0, len(dna), _LINE))]
    if fasta:
        yield from ("##FASTA", *fasta)


def _parts(record: Any, feature: Any, source: str) -> _Parts:
    """Without the parts that lie in another record, or at no known place."""
    location = feature.location
    try:
        places = [(int(p.start), int(p.end), p.strand) for p in location.parts if not p.ref]
    except (AttributeError, TypeError):
        return []
    pairs = [
        (_KEYS.get(key, key), value or "true")
        for key, values in feature.qualifiers.items()
        if key not in _IMPLIED
        for value in values
    ]
    if any(mark in str(location) for mark in "<>"):
        pairs.append(("partial", "true"))
    if feature.type == "source" and record.annotations.get("topology") == "circular":
        pairs.append(("Is_circular", "true"))
    line = Feature(
        escaped_name(record.id),
        source,
        _TYPES.get(feature.type, feature.type),
        *(0, 0, ".", "+", "."),
        attributes_from(pairs),
    )
    # A site between two bases is written as the base before it.
    parts = [
        line.at((min(start, max(stop - 1, 0)), max(stop, 1)))._replace(
            strand="-" if strand == -1 else "+"
        )
        for start, stop, strand in places
    ]
    if feature.type != "CDS":
        return parts
    first = {"2": 1, "3": 2}.get(feature.qualifiers.get("codon_start", [""])[0], 0)
    frames = phases([part.span for part in parts], first)
    return [part._replace(phase=phase) for part, phase in zip(parts, frames, strict=True)]


def _hierarchy(record: Any, source: str, identifiers: Identifiers) -> Iterator[Feature]:
    """The format links nothing: features belong together by their gene's name, and their place."""
    groups: dict[str | int, list[_Parts]] = {}
    for number, feature in enumerate(record.features):
        if parts := _parts(record, feature, source):
            names = filter(None, map(parts[0].attributes.get, _GENE_KEYS))
            groups.setdefault(next(names, number), []).append(parts)
    for key, group in groups.items():
        name = key if isinstance(key, str) else f"{escaped(record.id)}.{key}"
        genes = [parts for parts in group if parts[0].type == "gene"]
        others = [parts for parts in group if parts[0].type != "gene"]
        for gene in genes:
            inside = [parts for parts in others if _holds(gene, parts)]
            others = [parts for parts in others if not _holds(gene, parts)]
            gene_id = identifiers.new(f"gene-{name}")
            # Some files give a gene the parts of its exons, but it must hold its transcripts.
            whole = [gene[0].at(extent(part.span for part in gene))] if inside else gene
            yield from (_named(part, ID=gene_id) for part in whole)
            yield from _products(inside, name, {"Parent": gene_id}, identifiers)
        yield from _products(others, name, {}, identifiers)


def _products(
    group: list[_Parts], name: str, parent: dict[str, str], identifiers: Identifiers
) -> Iterator[Feature]:
    """An mRNA without a name takes its protein's, by which other programs will then call it."""
    messengers = [parts for parts in group if parts[0].type == "mRNA"]
    for coding in (parts for parts in group if parts[0].type == "CDS"):
        exons = next((parts for parts in messengers if _codes_for(parts, coding)), None)
        if exons is None:
            names = {k: v for k, v in coding[0].attributes.items() if k in _GENE_KEYS}
            bare = coding[0]._replace(type="mRNA", phase=".", attributes=names)
            exons = [bare.at(span) for span in merged([part.span for part in coding])]
        else:
            messengers.remove(exons)
        protein = coding[0].attributes.get("protein_id", name)
        own = identifiers.new(exons[0].attributes.get("transcript_id", protein))
        yield from _transcript(exons, own, parent)
        coding_id = identifiers.new(f"cds-{protein}")
        yield from (_named(part, ID=coding_id, Parent=own) for part in coding)
    for parts in (*messengers, *(p for p in group if p[0].type not in ("mRNA", "CDS"))):
        first = parts[0]
        own = identifiers.new(first.attributes.get("transcript_id", f"{first.type}-{name}"))
        if first.type in _TRANSCRIPTS:
            yield from _transcript(parts, own, parent)
        else:
            yield from (_named(part, ID=own, **parent) for part in parts)


def _transcript(exons: _Parts, name: str, parent: dict[str, str]) -> Iterator[Feature]:
    yield _named(exons[0].at(extent(exon.span for exon in exons)), ID=name, **parent)
    yield from (exon._replace(type="exon", attributes={"Parent": name}) for exon in exons)


def _named(feature: Feature, **names: str) -> Feature:
    return feature._replace(attributes=names | feature.attributes)


def _holds(outer: _Parts, inner: _Parts) -> bool:
    (start, stop), (first, last) = (extent(part.span for part in own) for own in (outer, inner))
    return outer[0].strand == inner[0].strand and start <= first and last <= stop


def _codes_for(messenger: _Parts, coding: _Parts) -> bool:
    start, stop = extent(part.span for part in coding)
    introns = [gap for gap in _gaps(messenger) if start < gap[1] and gap[0] < stop]
    return _holds(messenger, coding) and introns == _gaps(coding)


def _gaps(parts: _Parts) -> list[Span]:
    return [(a[1], b[0]) for a, b in pairwise(merged([part.span for part in parts]))]
