"""An annotation of any format as GFF3, with some gene models changed and all else as it was."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from intronview.core.base.errors import InputError, located
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.gene_model import GeneModel, merged
from intronview.core.formats.annotations.sniffing import annotation_format
from intronview.core.formats.annotations.streams import open_text, read_head
from intronview.core.formats.gff3.feature import (
    HEADER,
    Feature,
    Identifiers,
    columns,
    escaped,
    extent,
)
from intronview.core.formats.gff3.from_flat_file import flat_file_as_gff3
from intronview.core.formats.gff3.from_gtf import gtf_as_gff3
from intronview.core.formats.gff3.transcript import PARTIAL, Lines, kind_of, rewritten

REPAIR_KEY = "repaired"
"""The attribute of a transcript that says what was mended."""

_GFF3_ATTRIBUTE = re.compile(r"\s*[^\s=;\"]+=")
_LINK = re.compile(r"(?:^|;)\s*(ID|Parent|Derives_from)=([^;]*)")


class ModelChange(NamedTuple):
    old: GeneModel
    new: GeneModel
    kinds: Sequence[str]


def write_gff3(
    path: Path, changes: Sequence[ModelChange] = (), progress: Progress = no_progress
) -> bytes:
    """The lines of a GFF3 that no change touches are copied letter for letter."""
    with located(path):
        lines = list(_gff3_lines(path, progress))
        if changes:
            file = _File(lines, changes)
            for change in changes:
                file.change(change)
            lines = list(file.lines())
    if not lines or not re.match(r"##gff-version\s+3", lines[0]):
        lines = [HEADER, *(line for line in lines if not line.startswith("##gff-version"))]
    return "\n".join([*lines, ""]).encode()


def _gff3_lines(path: Path, progress: Progress) -> Iterator[str]:
    kind = annotation_format(read_head(path))
    if kind is None:
        raise InputError("this is no gene annotation", "Give GFF3, GTF, GenBank or EMBL.")
    if kind != "GFF":
        yield from flat_file_as_gff3(path, kind, progress)
        return
    with open_text(path, progress) as (text, _):
        lines = [line.rstrip("\r\n ") for line in text]
    coding = (fields for fields in map(columns, lines) if fields and fields[2].upper() == "CDS")
    if (first := next(coding, None)) is None or _GFF3_ATTRIBUTE.match(first[8]):
        yield from (line if "\t" in line else "\t".join(columns(line) or [line]) for line in lines)
        return
    features = list(takewhile(lambda line: not line.startswith(("##FASTA", ">")), lines))
    yield from gtf_as_gff3(features)
    if fasta := [line for line in lines[len(features) :] if line != "##FASTA"]:
        yield from ("##FASTA", *fasta)


class _File:
    """Only the lines on a sequence with a change are looked into."""

    def __init__(self, lines: list[str], changes: Sequence[ModelChange]):
        self._lines = lines
        self._edited: dict[int, list[Feature]] = {}
        self._by_id: dict[tuple[str, str], list[int]] = {}
        self._below: dict[tuple[str, str], list[int]] = {}
        self._coding: dict[tuple[str, int], list[int]] = {}
        """By their sequence and either end."""
        sequences, taken = {change.old.sequence_name for change in changes}, set[str]()
        for number, fields in enumerate(map(columns, lines)):
            if fields is None:
                continue
            sequence, links = unquote(fields[0]), _LINK.findall(fields[8])
            taken.update(names for key, names in links if key == "ID")
            if sequence not in sequences:
                continue
            for key, names in links:
                index = self._by_id if key == "ID" else self._below
                for name in [names] if key == "ID" else names.split(","):
                    index.setdefault((sequence, name.strip()), []).append(number)
            if fields[2].lower() in ("cds", "so:0000316"):
                for end in (int(fields[3]) - 1, int(fields[4])):
                    self._coding.setdefault((sequence, end), []).append(number)
        self._identifiers = Identifiers(taken)

    def lines(self) -> Iterator[str]:
        for number, line in enumerate(self._lines):
            if number not in self._edited:
                yield line
            else:
                old = Feature.read(line)
                yield from (line if new == old else new.line() for new in self._edited[number])

    def change(self, change: ModelChange) -> None:
        sequence = change.old.sequence_name
        name, children = self._transcript(change.old)
        own = {number: self._alone(feature, name) for number, feature in children.items()}
        copies = self._own_copy_of_cds(children, own)
        replaced, span = rewritten(own | copies, change.old, change.new, self._identifiers)
        for number, features in replaced.items():
            self._replace(number, children[number], own[number], features, name)
        for number, holder in self._holders(sequence, name, extent(change.old.parts)).items():
            if number in children:
                continue
            # A prokaryote's CDS hangs right under its gene.
            marks: dict[str, str | None] = {REPAIR_KEY: ",".join(map(escaped, change.kinds))}
            if change.old.is_partial and not change.new.is_partial:
                marks |= dict.fromkeys(PARTIAL)
            self._edited[number] = [holder.at(span).having(**marks)]
            for parent in holder.parents:
                self._fit_gene(sequence, parent, holder)

    def _features(self, numbers: Sequence[int]) -> list[tuple[int, Feature]]:
        found = ((n, self._edited.get(n, [Feature.read(self._lines[n])])) for n in numbers)
        return [(number, feature) for number, features in found for feature in features if feature]

    def _holders(self, sequence: str, name: str, span: tuple[int, int]) -> Lines:
        """Copies of a gene may share its ID."""
        found = self._features(self._by_id.get((sequence, name), ()))
        return {n: f for n, f in found if f.start < span[1] and span[0] < f.stop}

    def _transcript(self, model: GeneModel) -> tuple[str, Lines]:
        """The ID and the lines of the one with these coding parts; of several, by its name."""
        sequence, span = model.sequence_name, extent(model.parts)
        start = model.parts[0][model.strand < 0]
        names = []
        for _, feature in self._features(self._coding.get((sequence, start), ())):
            for parent in feature.parents or [feature.id]:
                # MetaEuk hangs each CDS line under an exon.
                above = self._holders(sequence, parent, span).values()
                names += [p for f in above if kind_of(f) == "exon" for p in f.parents] or [parent]
        for name in sorted(dict.fromkeys(names), key=lambda n: unquote(n) not in model.transcripts):
            children = self._children(sequence, name, span)
            coding = [f.span for f in children.values() if kind_of(f) in ("cds", "stop_codon")]
            if merged(coding) == merged(model.parts):
                return name, children
        raise InputError(
            f"the gene model {model.name} is not in it as it was, alone in its transcript",
            "Give the annotation that the rows were taken from, or restore that row's model.",
        )

    def _children(self, sequence: str, name: str, span: tuple[int, int]) -> Lines:
        holders = self._holders(sequence, name, span)
        children = {
            number: feature
            for number, feature in self._features(self._below.get((sequence, name), ()))
            if name in (*feature.parents, feature.attributes.get("Derives_from"))
        }
        for exon in [f for f in children.values() if kind_of(f) == "exon" and f.id != name]:
            children |= self._features(self._below.get((sequence, exon.id), ()))
        if holders and len(self._by_id[sequence, name]) > len(holders):
            start, stop = extent(holder.span for holder in holders.values())
            children = {n: f for n, f in children.items() if f.start < stop and start < f.stop}
        # A CDS may stand alone, as several lines of one ID.
        return children | {n: f for n, f in holders.items() if kind_of(f) == "cds"}

    def _alone(self, feature: Feature, name: str) -> Feature:
        """As a line of this transcript and no other. TAIR names the protein as a parent too."""
        kept = [name, *(parent for parent in feature.parents if parent.endswith("-Protein"))]
        is_alone = not feature.parents or set(feature.parents) == set(kept)
        return feature if is_alone else feature.having(Parent=",".join(kept))

    def _own_copy_of_cds(self, children: Lines, own: Lines) -> Lines:
        """Lines of one ID are one feature, which isoforms cannot go on sharing in part."""
        coding = [number for number, feature in own.items() if kind_of(feature) == "cds"]
        names = {own[number].id for number in coding}
        if len(names) > 1 or "" in names or all(own[n] == children[n] for n in coding):
            return {}
        copy = self._identifiers.new(names.pop())
        return {number: own[number].having(ID=copy) for number in coding}

    def _replace(
        self, number: int, old: Feature, own: Feature, features: list[Feature], name: str
    ) -> None:
        """A line that other transcripts share stays for them."""
        rest = [f for _, f in self._features([number]) if f != old]
        others = [parent for parent in old.parents if parent not in own.parents]
        if name in old.parents and others:
            shared = old if own in features else old.having(Parent=",".join(others))
            apart = [feature for feature in features if feature != own]
            if old.id and any(feature.id == old.id for feature in apart):
                new_id = self._identifiers.new(old.id)
                apart = [f.having(ID=new_id) if f.id == old.id else f for f in apart]
            features = [shared, *apart]
        self._edited[number] = [*features, *rest]

    def _fit_gene(self, sequence: str, name: str, old: Feature) -> None:
        """An end of the gene moves if it was the transcript's, or the transcript has passed it."""
        for number, gene in self._holders(sequence, name, old.span).items():
            below = self._features(self._below.get((sequence, name), ()))
            spans = [f.span for _, f in below if f.start < gene.stop and gene.start < f.stop]
            start, stop = extent(spans or [gene.span])
            start = start if gene.start == old.start else min(start, gene.start)
            stop = stop if gene.stop == old.stop else max(stop, gene.stop)
            self._edited[number] = [gene.at((start, stop))]
