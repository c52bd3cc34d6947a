"""GenBank, GenPept and EMBL, through Biopython."""

import re
import warnings
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, TextIO

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress
from intronview.core.data.coordinates import CODON
from intronview.core.data.gene_model import GeneModel, Span, joined, merged
from intronview.core.formats.annotations.qualifiers import (
    TRANS_SPLICED,
    TRANSCRIPT_ONLY,
    is_transcript,
    with_declarations,
)
from intronview.core.formats.annotations.streams import open_text
from intronview.core.formats.annotations.translation import with_dna
from intronview.core.formats.tags import plain_description

_GENE_KEYS = ("locus_tag", "systematic_id", "gene", "label")
_PSEUDO = ("pseudo", "pseudogene")
_INHERITED = (*_PSEUDO, "trans_splicing", "artificial_location", "ribosomal_slippage")
"""What a gene or an mRNA declares for its CDS too."""
_ACCESSION = re.compile(r"([A-Za-z][\w.]*):")
_GENOMIC_ACCESSION = re.compile(r"(N[CGTWZ]|AC)_")
"""RefSeq's. Any other accession may as well be that of an mRNA."""
_UNREADABLE = "its location cannot be read"
_ELSEWHERE = "some of its exons are in another record"

Relatives = dict[str, list[Any]]
"""A record's gene and mRNA features, by the name of their gene."""


class _WithPlainSpaces:
    """A record that was copied from a web page has no-break spaces, and its columns count."""

    def __init__(self, text: TextIO):
        self._text = text

    def read(self, size: int = -1) -> str:
        return self._text.read(size).replace("\xa0", " ")

    def readline(self) -> str:
        return self._text.readline().replace("\xa0", " ")


def read_models(
    path: Path, kind: str, progress: Progress, usual_code: int = 1
) -> Iterator[GeneModel]:
    for record in read_records(path, kind, progress):
        coding = [feature for feature in record.features if feature.type == "CDS"]
        if record.annotations.get("molecule_type") == "protein":
            yield _protein_model(record, coding)
            continue
        relatives: Relatives = {}
        for feature in record.features:
            if feature.type in ("gene", "mRNA") and feature.location is not None:
                relatives.setdefault(_gene_name(feature), []).append(feature)
        dna = str(record.seq) if coding and record.seq.defined else ""
        molecule = _molecule(record)
        for index, feature in enumerate(coding, 1):
            model = _model(record, feature, index, relatives)
            if is_transcript(molecule) or molecule == "RNA":
                model = model._replace(problem=model.problem or TRANSCRIPT_ONLY)
            yield with_dna(model._replace(dna_in_file=True), dna, usual_code) if dna else model


def read_records(path: Path, kind: str, progress: Progress) -> Iterator[Any]:
    from Bio import BiopythonParserWarning, SeqIO

    # It warns of every oddity in the header, none of which touches a CDS.
    warnings.filterwarnings("ignore", category=BiopythonParserWarning)
    with open_text(path, progress) as (text, report):
        records, number = SeqIO.parse(_WithPlainSpaces(text), kind.lower()), 0
        while True:
            number += 1
            try:
                record = next(records, None)
            except InputError:
                raise
            except UnicodeEncodeError as error:
                problem = f"its sequence holds the character '{error.object[error.start]}'"
                remedy = "Remove it, or download the record again."
                raise InputError(problem, remedy, place=f"record {number}") from None
            except (ValueError, AssertionError, LookupError, AttributeError, RuntimeError) as error:
                problem = (
                    f"this is not valid {kind} ({str(error).strip()[:200] or 'it is cut short'})"
                )
                raise InputError(
                    problem, "Check that the file is complete.", place=f"record {number}"
                ) from None
            if record is None:
                return
            report()
            yield record


def _values(feature: Any, *keys: str) -> tuple[str, ...]:
    return tuple(value for key in keys for value in feature.qualifiers.get(key, ()) if value)


def _number(feature: Any, key: str) -> int | None:
    values = _values(feature, key)
    return next((int(value) for value in values if value.isdecimal() and len(value) < 3), None)


def _gene_name(feature: Any) -> str:
    return "".join(_values(feature, *_GENE_KEYS)[:1])


def _molecule(record: Any) -> str:
    sources = (feature for feature in record.features if feature.type == "source")
    stated = (value for source in sources for value in _values(source, "mol_type"))
    return next(stated, str(record.annotations.get("molecule_type", "")))


def _model(record: Any, feature: Any, index: int, relatives: Relatives) -> GeneModel:
    is_circular = record.annotations.get("topology") == "circular"
    strand, parts, problem = _parts(feature.location, len(record.seq) if is_circular else 0)
    translation = "".join("".join(_values(feature, "translation")[:1]).split())
    proteins, genes = _values(feature, "protein_id"), _values(feature, *_GENE_KEYS)
    model = GeneModel(
        proteins,
        _values(feature, "transcript_id") or proteins or genes[:1] or (f"{record.id}_cds{index}",),
        (*genes, *_values(feature, "old_locus_tag")),
        record.id,
        strand,
        parts,
        min(max((_number(feature, "codon_start") or 1) - 1, 0), CODON - 1),
        problem=problem,
        translation=translation.encode().removesuffix(b"*") or None,
        is_translation_given=bool(translation),
        genetic_code=_number(feature, "transl_table"),
        organism=" ".join(str(record.annotations.get("organism", "")).strip(".").split()) or None,
        product=plain_description(" ".join(_values(feature, "product")[:1])),
        is_partial=any(mark in str(feature.location) for mark in "<>"),
        is_circular=is_circular,
    )
    qualifiers = [(key, value) for key, values in feature.qualifiers.items() for value in values]
    if problem:
        return model
    around = [f for f in relatives.get(_gene_name(feature), ()) if _surrounds(f, model)]
    messengers = [other for other in around if other.type == "mRNA"]
    # Of several mRNAs, one may declare what does not hold for this CDS.
    for other in around if genes else ():
        keys = _INHERITED if other.type == "gene" or len(messengers) == 1 else _PSEUDO
        qualifiers += [(key, value) for key in keys for value in other.qualifiers.get(key, ())]
    return _with_exons(with_declarations(model, qualifiers), messengers)


def _surrounds(feature: Any, model: GeneModel) -> bool:
    location, ends = feature.location, (*model.parts[0], *model.parts[-1])
    try:
        return bool(location.strand == model.strand) and (
            int(location.start) <= min(ends) and max(ends) <= int(location.end)
        )
    except TypeError:
        return False


def _with_exons(model: GeneModel, messengers: list[Any]) -> GeneModel:
    """The format does not link a CDS to its mRNA, which is the only one with just its introns."""
    introns = sorted(gap for gap in model.gaps() if model.is_intron(gap))
    first, last = min(model.parts)[0], max(model.parts)[1]
    fitting = []
    for messenger in messengers:
        _, spans, problem = _parts(messenger.location, 0)
        exons = merged(spans)
        gaps = [(a[1], b[0]) for a, b in pairwise(exons) if first < b[0] and a[1] < last]
        if not problem and [gap for gap in gaps if model.is_intron(gap)] == introns:
            fitting.append((exons, _values(messenger, "transcript_id")))
    if len(fitting) != 1:
        return model
    exons, names = fitting[0]
    transcripts = tuple(dict.fromkeys((*model.transcripts, *names)))
    return model._replace(exons=exons[:: model.strand], transcripts=transcripts)


def _protein_model(record: Any, coding: list[Any]) -> GeneModel:
    """A GenPept record says in /coded_by where its CDS lies."""
    from Bio.SeqFeature import Location, SeqFeature

    feature = SeqFeature(qualifiers=dict(coding[0].qualifiers) if coding else {})
    place = "".join("".join(_values(feature, "coded_by")[:1]).split())
    sequences = list(dict.fromkeys(_ACCESSION.findall(place)))
    try:
        feature.location = Location.fromstring(_ACCESSION.sub("", place))
    except (ValueError, AssertionError, LookupError):
        feature.location = None
    feature.qualifiers["protein_id"] = [record.id]
    feature.qualifiers["translation"] = [str(record.seq).upper() if record.seq.defined else ""]
    named = (name for f in record.features if f.type == "Protein" for name in _values(f, "product"))
    feature.qualifiers.setdefault("product", list(named))
    model = _model(record, feature, 1, {})
    problem = model.problem
    if not place:
        problem = "the record does not say where the protein is coded"
    elif len(sequences) > 1:
        problem = _ELSEWHERE
    elif not any(map(model.is_intron, model.gaps())) and not _GENOMIC_ACCESSION.search(place):
        problem = problem or "it is coded in one piece, by a record that may be of an mRNA"
    return model._replace(sequence_name="".join(sequences[:1]), problem=problem, is_circular=False)


def _parts(location: Any, circumference: int) -> tuple[int, list[Span], str]:
    """The strand, the parts, and what stands in the way of their introns."""
    try:
        places = location.parts
        spans = [(int(place.start), int(place.end)) for place in places]
    except (AttributeError, TypeError):
        return 1, [], _UNREADABLE
    strand = places[0].strand or 1
    if any(place.ref for place in places):
        return strand, spans, _ELSEWHERE
    if len({place.strand for place in places}) > 1:
        return strand, spans, TRANS_SPLICED
    if getattr(location, "operator", "join") != "join":
        return strand, spans, "its location lists its parts without joining them"
    parts, turn = spans[:1], 0
    for earlier, later in pairwise(spans):
        if strand * (later[0] - earlier[0]) >= 0:
            parts.append((later[0] + turn, later[1] + turn))
        elif circumference and not turn:
            turn = strand * circumference
            parts = joined(parts, strand, [(later[0] + turn, later[1] + turn)])
        else:
            return strand, spans, "its exons are out of order, as if trans-spliced"
    inner_ends = [
        *(place.end if strand > 0 else place.start for place in places[:-1]),
        *(place.start if strand > 0 else place.end for place in places[1:]),
    ]
    if not all(str(end).isdecimal() for end in inner_ends):
        return strand, parts, "its exons have uncertain ends, as beside a gap in the assembly"
    return strand, parts, ""
