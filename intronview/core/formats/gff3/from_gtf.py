"""GTF as GFF3: each gene gets its hierarchy, and each CDS its stop codon."""

from collections.abc import Iterable, Iterator
from itertools import takewhile

from intronview.core.data.gene_model import merged
from intronview.core.formats.annotations.gff_lines import qualifiers
from intronview.core.formats.gff3.feature import (
    Feature,
    Identifiers,
    attributes_from,
    columns,
    escaped,
    extent,
    phases,
)

_TYPES = {
    "5utr": "five_prime_UTR",
    "5'-utr": "five_prime_UTR",
    "five_prime_utr": "five_prime_UTR",
    "3utr": "three_prime_UTR",
    "3'-utr": "three_prime_UTR",
    "three_prime_utr": "three_prime_UTR",
    "cds": "CDS",
    "selenocysteine": "stop_codon_redefined_as_selenocysteine",
    "tss": "TSS",
    "tts": "transcription_end_site",
    **dict.fromkeys(("initial", "internal", "terminal", "single"), "coding_exon"),
}
_TRANSCRIPT_KEYS = ("transcript_id", "name", "protein_id", "proteinId", "gene_id")

_Key = tuple[str, str, str]
"""A sequence, a strand and a name."""


def gtf_as_gff3(lines: list[str]) -> Iterator[str]:
    """Only the comments at its head stay: later ones may repeat a protein that is to change."""
    head = takewhile(lambda line: columns(line) is None, lines)
    yield from (line for line in head if line.startswith("#") and not line.startswith("##gff"))
    genes: dict[_Key, dict[str, list[Feature]]] = {}
    gene_lines: dict[_Key, Feature] = {}
    features = list(_features(lines))
    gene_of = {
        _key(feature, _transcript(feature)): feature.attributes["gene_id"]
        for feature in features
        if "gene_id" in feature.attributes
    }
    for feature in features:
        name = _transcript(feature)
        gene = _key(
            feature, feature.attributes.get("gene_id") or gene_of.get(_key(feature, name), name)
        )
        transcripts = genes.setdefault(gene, {})
        if feature.type == "gene":
            gene_lines[gene] = feature
        else:
            transcripts.setdefault(name, []).append(feature)

    identifiers = Identifiers()
    # Transcripts choose first, as other programs name the proteins after them.
    ids = {
        (gene, name): identifiers.new(name) for gene, own in genes.items() for name in own if name
    }
    for gene, transcripts in genes.items():
        yield from (feature.line() for feature in transcripts.pop("", ()))
        members = [feature for own in transcripts.values() for feature in own]
        if not members and gene not in gene_lines:
            continue
        line = gene_lines.get(gene) or _holder(members[0], "gene", {"gene_id": gene[2]})
        gene_id = identifiers.new(gene[2] or "gene", f"gene-{gene[2]}")
        yield _identified(line.at(extent(f.span for f in (line, *members))), ID=gene_id).line()
        for name, own in transcripts.items():
            yield from (f.line() for f in _transcript_features(own, ids[gene, name], gene_id))


def _features(lines: Iterable[str]) -> Iterator[Feature]:
    for name, source, kind, first, last, score, strand, phase, text in filter(
        None, map(columns, lines)
    ):
        # AUGUSTUS and GFF2 give a bare name.
        if len(text.split()) == 1 and text.strip() != ".":
            attributes = {"gene_id" if kind == "gene" else "transcript_id": escaped(text.strip())}
        else:
            pairs = qualifiers(text)
            attributes = attributes_from(p for p in pairs if p[1] and p[0] not in ("ID", "Parent"))
        start, stop = sorted((int(first), int(last)))
        kind = _TYPES.get(kind.lower(), kind)
        yield Feature(name, source, kind, start - 1, stop, score, strand, phase, attributes)


def _transcript(feature: Feature) -> str:
    return next(filter(None, map(feature.attributes.get, _TRANSCRIPT_KEYS)), "")


def _key(feature: Feature, name: str) -> _Key:
    return feature.sequence_name, feature.strand, name


def _holder(member: Feature, kind: str, attributes: dict[str, str]) -> Feature:
    return member._replace(type=kind, score=".", phase=".", attributes=attributes)


def _identified(feature: Feature, **names: str) -> Feature:
    return feature._replace(attributes=names | feature.attributes)


def _transcript_features(own: list[Feature], name: str, gene_id: str) -> Iterator[Feature]:
    holders = [feature for feature in own if feature.type in ("transcript", "mRNA")]
    parts = _with_stop_codon([f for f in own if f.type not in ("transcript", "mRNA")])
    names = {k: v for k, v in own[0].attributes.items() if k in ("gene_id", "transcript_id")}
    line = holders[0] if holders else _holder(own[0], "transcript", names)
    if any(feature.type == "CDS" for feature in parts):
        line = line._replace(type="mRNA")
    yield _identified(line.at(extent(f.span for f in own)), ID=name, Parent=gene_id)
    yield from (_identified(feature, Parent=name) for feature in parts)


def _with_stop_codon(features: list[Feature]) -> list[Feature]:
    """In GTF it lies outside the CDS, and may be an exon's only coding part."""
    step = -1 if features and features[0].strand == "-" else 1
    coding = sorted((f for f in features if f.type == "CDS"), key=lambda f: f.span)[::step]
    if not coding:
        return features
    last = coding[-1]
    stops = merged([f.span for f in features if f.type == "stop_codon"])[::step]
    beyond = [s for s in stops if (s[0] >= last.stop if step > 0 else s[1] <= last.start)]
    spans = [last.span]
    for span in beyond:
        spans[-1:] = merged([spans[-1], span])[::step]
    every = [*coding[:-1], *map(last.at, spans)]
    # Old files count the phase the other way round, or leave it out.
    first = int(coding[0].phase) if coding[0].phase.isdecimal() else 0
    frames = phases([feature.span for feature in every], first)
    framed = [f._replace(phase=frame) for f, frame in zip(every, frames, strict=True)]
    heirs = {id(old): [new] for old, new in zip(coding, framed, strict=False)}
    heirs[id(last)] = framed[len(coding) - 1 :]
    return [new for old in features for new in heirs.get(id(old), [old])]
