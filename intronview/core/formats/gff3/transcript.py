"""The lines below a transcript, once its gene model has changed."""

from collections.abc import Sequence
from itertools import pairwise

from intronview.core.data.coordinates import CODON
from intronview.core.data.gene_model import GeneModel, Span, merged
from intronview.core.formats.gff3.feature import Feature, Identifiers, extent, phases

_OUTDATED = ("Target", "Gap", "translation", "exon_id", "Identity", "constitutive")
"""Attributes that were true of a line's old stretch only."""
_NUMBERS = ("exon_number", "rank")
PARTIAL = ("partial", "start_range", "end_range")

Lines = dict[int, Feature]
"""By their numbers in the file."""


def kind_of(feature: Feature) -> str:
    word = feature.type.lower()
    if "utr" in word:
        return (
            "utr5"
            if word.startswith(("five", "5"))
            else "utr3"
            if word.startswith(("three", "3"))
            else "utr"
        )
    return {"so:0000316": "cds", "so:0000147": "exon"}.get(word, word)


def new_exons(old: GeneModel, new: GeneModel, exons: Sequence[Span]) -> list[Span]:
    """From left to right. A UTR stays where the CDS still ends within one of the old exons."""
    (old_start, old_stop), (start, stop) = extent(old.parts), extent(new.parts)
    spans = list(new.parts)
    if exons[0][0] < old_start and any(a <= start < b for a, b in exons):
        spans += [(a, min(b, start)) for a, b in exons if a < start]
    if exons[-1][1] > old_stop and any(a < stop <= b for a, b in exons):
        spans += [(max(a, stop), b) for a, b in exons if b > stop]
    return merged(spans)


def rewritten(
    children: Lines, old: GeneModel, new: GeneModel, identifiers: Identifiers
) -> tuple[dict[int, list[Feature]], Span]:
    """What takes the place of each line; and the transcript's new extent.

    It has the kinds of line that it had. A line whose stretch stays keeps all that it said.
    """
    by_kind: dict[str, Lines] = {}
    for number, feature in children.items():
        by_kind.setdefault(kind_of(feature), {})[number] = feature
    spliced = (f.span for f in children.values() if kind_of(f).startswith(("exon", "utr")))
    old_exons = merged([*spliced, *old.parts])
    exons = new_exons(old, new, old_exons)
    wanted = _stretches(new, exons)
    result: dict[int, list[Feature]] = {number: [] for number in children}
    for kind, lines in by_kind.items():
        if kind in wanted:
            for number, feature in _moved(lines, wanted[kind], kind, new, identifiers):
                result[number].append(_numbered(feature, wanted["exon"]))
        else:
            for number, feature in lines.items():
                if _within(feature.span, old_exons) == _within(feature.span, exons) != []:
                    result[number].append(feature)
    return result, extent(exons)


def _within(span: Span, exons: Sequence[Span]) -> list[Span]:
    return [(max(a, span[0]), min(b, span[1])) for a, b in exons if a < span[1] and span[0] < b]


def _stretches(model: GeneModel, exons: list[Span]) -> dict[str, list[Span]]:
    """Of each kind of line, in the order of reading."""
    step, parts = model.strand, list(model.parts)
    (first, last), (start, stop) = extent(exons), extent(parts)
    sides = [_within((first, start), exons), _within((stop, last), exons)][::step]
    before, after = ([span for span in side if span[0] < span[1]][::step] for side in sides)
    has_start = model.phase == 0 and (model.translation or b"M").startswith(b"M")
    return {
        "cds": parts,
        "coding_exon": parts,
        "exon": exons[::step],
        "intron": [(a[1], b[0]) for a, b in pairwise(exons)][::step],
        "utr5": before,
        "utr3": after,
        "utr": before + after,
        "start_codon": _first_codon(parts, step) if has_start else [],
        "stop_codon": _first_codon(parts[::-1], -step)[::-1] if model.has_stop else [],
        "polypeptide": [(start, stop)],
        "protein": [(start, stop)],
    }


def _first_codon(parts: list[Span], step: int) -> list[Span]:
    spans, lacking = [], CODON
    for start, stop in parts:
        if taken := min(lacking, stop - start):
            spans.append((start, start + taken) if step > 0 else (stop - taken, stop))
            lacking -= taken
    return spans


def _moved(
    lines: Lines, spans: list[Span], kind: str, model: GeneModel, identifiers: Identifiers
) -> list[tuple[int, Feature]]:
    """Each stretch is written like the old line nearest to it, and in its place."""

    def nearest(span: Span) -> int:
        return min(
            lines,
            key=lambda n: (
                max(lines[n].start, span[0]) - min(lines[n].stop, span[1]),
                lines[n].span != span,
            ),
        )

    old = list(lines.values())
    # The parts of a CDS may share one ID; any other ID belongs to one line.
    share_an_id = len({feature.id for feature in old}) == 1 and (kind == "cds" or len(old) > 1)
    models = [nearest(span) for span in spans]
    heirs = dict(zip(models[::-1], spans[::-1], strict=True))
    heirs |= {number: lines[number].span for number in models if lines[number].span in spans}
    frames = phases(spans, model.phase if kind in ("cds", "coding_exon") else 0)
    found = []
    for number, span, phase in zip(models, spans, frames, strict=True):
        feature = lines[number]
        if span != feature.span:
            feature = feature.at(span)._replace(score=".").having(**dict.fromkeys(_OUTDATED))
        if feature.id and not share_an_id and heirs[number] != span:
            name = identifiers.new(feature.id)
            is_named_so = feature.attributes.get("Name") == feature.id
            feature = feature.having(ID=name, **({"Name": name} if is_named_so else {}))
        if kind == "cds" or feature.phase != ".":
            feature = feature._replace(phase=phase)
        if not model.is_partial and kind == "cds":
            feature = feature.having(**dict.fromkeys(PARTIAL))
        found.append((number, feature))
    descends = model.strand < 0 if len(old) < 2 else old[0].start > old[-1].start
    return sorted(found, key=lambda pair: pair[1].span, reverse=descends)


def _numbered(feature: Feature, exons: list[Span]) -> Feature:
    """After the exon that holds it."""
    rank = next((n for n, (a, b) in enumerate(exons, 1) if a <= feature.start < b), None)
    return feature.having(**{k: str(rank) for k in _NUMBERS if rank and k in feature.attributes})
