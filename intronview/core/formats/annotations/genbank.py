"""GenBank and EMBL, through Biopython."""

import warnings
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress
from intronview.core.data.gene_model import GeneModel, joined
from intronview.core.formats.annotations.streams import open_text
from intronview.core.formats.annotations.translation import translate
from intronview.core.formats.tags import plain_description


def read_models(path: Path, kind: str, progress: Progress) -> Iterator[GeneModel]:
    from Bio import BiopythonParserWarning, SeqIO

    # It warns of every oddity in the header, none of which touches a CDS.
    warnings.filterwarnings("ignore", category=BiopythonParserWarning)
    with open_text(path, progress) as (text, report):
        records, number, found = SeqIO.parse(text, kind.lower()), 0, False
        while True:
            number += 1
            try:
                record = next(records, None)
            except (ValueError, AssertionError, LookupError, AttributeError, RuntimeError) as error:
                problem = (
                    f"this is not valid {kind} ({str(error).strip()[:200] or 'it is cut short'})"
                )
                raise InputError(
                    problem, "Check that the file is complete.", place=f"record {number}"
                ) from None
            if record is None:
                break
            report()
            coding = [feature for feature in record.features if feature.type == "CDS"]
            found = found or bool(coding)
            for index, feature in enumerate(coding, 1):
                yield _model(record, feature, index)
        if not found:
            raise InputError("there are no CDS features in it", "Give a file with its features.")


def _model(record: Any, feature: Any, index: int) -> GeneModel:
    def values(*keys: str) -> tuple[str, ...]:
        return tuple(value for key in keys for value in feature.qualifiers.get(key, ()) if value)

    def number(key: str) -> int | None:
        return next(
            (int(value) for value in values(key) if value.isdecimal() and len(value) < 3), None
        )

    strand, parts, problem = _parts(record, feature)
    translation = "".join("".join(values("translation")[:1]).split()).encode().removesuffix(b"*")
    proteins = values("protein_id")
    genes = values("locus_tag", "systematic_id", "gene", "label")
    model = GeneModel(
        proteins,
        values("transcript_id") or proteins or genes[:1] or (f"{record.id}_cds{index}",),
        genes,
        record.id,
        strand,
        parts,
        min(max((number("codon_start") or 1) - 1, 0), 2),
        problem=problem,
        translation=translation or None,
        genetic_code=number("transl_table"),
        organism=" ".join(str(record.annotations.get("organism", "")).strip(".").split()) or None,
        product=plain_description(" ".join(values("product")[:1])),
    )
    is_pseudo = feature.qualifiers.keys() & {"pseudo", "pseudogene"}
    if translation or problem or is_pseudo or not record.seq.defined or not len(record.seq):
        return model
    return model._replace(translation=translate(str(feature.extract(record.seq)), model))


def _parts(record: Any, feature: Any) -> tuple[int, list[tuple[int, int]], str]:
    """The strand, the parts, and what stands in the way of their introns."""
    try:
        places = feature.location.parts
        spans = [(int(place.start), int(place.end)) for place in places]
    except (AttributeError, TypeError):
        return 1, [], "its location cannot be read"
    strand = places[0].strand or 1
    if any(place.ref for place in places):
        return strand, spans, "some of its exons are in another record"
    if "trans_splicing" in feature.qualifiers or len({place.strand for place in places}) > 1:
        return strand, spans, "it is trans-spliced"
    parts, turn = spans[:1], 0
    for earlier, later in pairwise(spans):
        if strand * (later[0] - earlier[0]) >= 0:
            parts.append((later[0] + turn, later[1] + turn))
        elif record.annotations.get("topology") == "circular" and not turn:
            turn = strand * len(record.seq)
            parts = joined(parts, strand, [(later[0] + turn, later[1] + turn)])
        else:
            return strand, spans, "its exons are out of order, as if trans-spliced"
    return strand, parts, ""
