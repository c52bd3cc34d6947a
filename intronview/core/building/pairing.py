"""Telling whose each file is. Annotations found the species; genomes and proteomes join them."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, part_of
from intronview.core.base.unique_names import distinct
from intronview.core.building.file_names import (
    folder_label,
    is_accession,
    is_assembly,
    label_of,
    species_part,
    stem,
)
from intronview.core.building.input_files import ANNOTATION, GENOME, PROTEOME, fasta_names
from intronview.core.building.plan import InputFile
from intronview.core.building.species_names import aliases, species_named
from intronview.core.data.name_matching import spelling

_BY_NAME, _BY_FOLDER, _BY_ORGANISM = "by its name", "by its folder", "by the organism stated in it"
_LAST_WORD = re.compile(r"[._-][^._-]+$")
_SECOND_BEST = re.compile(r"(?i)abinitio|dna_rm|hardmasked")
"""Ensembl and Phytozome offer these beside the real annotation and the whole DNA."""


class _Facts(NamedTuple):
    annotations: list[InputFile]
    species: dict[str, set[str]]
    """With their aliases; and so are the names in the groups and the tree."""
    known: dict[str, list[str]]
    annotated: set[str]
    """Those of the known names that stand for one of the species."""


def pair_files(
    files: Sequence[InputFile], known: Collection[str], progress: Progress
) -> list[InputFile]:
    """Files that have a species keep it. `known` are the names in the groups and the tree."""
    names = {name: [species_part(name) or name] for name in known}
    unnamed = [file for file in files if file.kind == ANNOTATION and not file.species]
    founders = {file.path: file for file in _founders(unnamed, names)}
    files = [file if file.species else founders.get(file.path, file) for file in files]
    species = aliases(files)
    annotated = {
        found[0]
        for own in species.values()
        for alias in own
        if len(found := species_named(alias, names)) == 1
    }
    annotations = [file for file in files if file.kind == ANNOTATION]
    facts = _Facts(annotations, species, names, annotated)
    return _without_spares(
        [
            _joined(file, facts, part_of(progress, done, len(files)))
            if file.kind in (GENOME, PROTEOME) and not file.species
            else file
            for done, file in enumerate(files)
        ]
    )


def _founders(files: list[InputFile], known: dict[str, list[str]]) -> Iterator[InputFile]:
    """Files of one organism are one species, unless they are assemblies or named as two."""
    labels = _labels(files)
    tips = {label: species_named(label, known) for label in set(labels)}
    by_species: dict[tuple[str, str], list[tuple[InputFile, str]]] = {}
    for file, label in zip(files, labels, strict=True):
        organism = spelling(file.contents.organism)
        if is_assembly(label) or not organism:
            key = "", spelling(label)
        else:
            key = organism, spelling(known[tips[label][0]][0]) if len(tips[label]) == 1 else ""
        by_species.setdefault(key, []).append((file, label))
    # A GFF beside the GenBank file of the same name states no organism.
    for key in [key for key in by_species if not key[0]]:
        hosts = [
            own
            for other, own in by_species.items()
            if other[0] and key[1] in {spelling(label) for _, label in own}
        ]
        if len(hosts) == 1:
            hosts[0] += by_species.pop(key)
    uses = Counter(label for own in by_species.values() for label in {label for _, label in own})
    titles = [_title(own, uses) for own in by_species.values()]
    for own, name, title in zip(by_species.values(), distinct(titles), titles, strict=True):
        for file, label in own:
            by_label = _BY_NAME if label in file.path.name else _BY_FOLDER
            reason = by_label if label == title or is_assembly(label) else _BY_ORGANISM
            yield file._replace(species=name, reason=reason)


def _labels(files: list[InputFile]) -> list[str]:
    labels = [label_of(file.path) for file in files]
    in_folder: dict[Path, set[str]] = {}
    for file, label in zip(files, labels, strict=True):
        in_folder.setdefault(file.path.parent, set()).add(label)
    # One name in several folders that hold no other is the pipeline's, and not a species'.
    alone = Counter(next(iter(own)) for own in in_folder.values() if len(own) == 1)
    labels = [
        folder_label(file.path) if alone[label] > 1 and _is_pipeline(label, labels) else label
        for file, label in zip(files, labels, strict=True)
    ]
    while len(set(labels)) > 1 and not any(map(is_accession, labels)):
        endings = {found and found[0] for found in map(_LAST_WORD.search, labels)}
        if len(endings) > 1 or None in endings:
            break
        labels = [_LAST_WORD.sub("", label) for label in labels]
    return labels


def _is_pipeline(label: str, labels: list[str]) -> bool:
    return 2 * labels.count(label) > len(labels)


def _title(own: list[tuple[InputFile, str]], uses: Counter[str]) -> str:
    label = own[0][1]
    organism = next(filter(None, (file.contents.organism for file, _ in own)), "")
    is_telling = len({other for _, other in own}) == uses[label] == 1 and not is_accession(label)
    return label if is_telling or not organism else organism


def _joined(file: InputFile, facts: _Facts, progress: Progress) -> InputFile:
    """Each kind of evidence narrows the candidates that the ones before it have left."""
    candidates: list[str] = []
    for reason, found in _evidence(file, facts, progress):
        candidates = [name for name in candidates if name in found] or candidates or found
        if len(candidates) == 1:
            return file._replace(species=candidates[0], reason=reason)
    if file.contents.is_tagged and not candidates:
        return file._replace(species=file.contents.organism or label_of(file.path), reason=_BY_NAME)
    doubt = f"it could be of {listed(candidates, 3)}" if candidates else "no annotation fits it"
    return file._replace(reason=doubt)


def _evidence(
    file: InputFile, facts: _Facts, progress: Progress
) -> Iterator[tuple[str, list[str]]]:
    annotations, species, known, annotated = facts
    label, own_name = label_of(file.path), species_part(file.path.name)
    beside = sorted({a.species for a in annotations if a.path.parent == file.path.parent})
    # The groups or the tree may know it as a species that has no annotation here.
    named = species_named(label, known) if own_name or not beside else []
    is_stranger = len(named) == 1 and named[0] not in annotated
    if not is_stranger and (own_name or len(beside) < 2):
        yield _BY_NAME if own_name else _BY_FOLDER, species_named(label, species)
    stated = f"_{spelling(file.contents.organism or file.contents.detail)}_"
    organisms = {(spelling(a.contents.organism), a.species) for a in annotations}
    yield _BY_ORGANISM, sorted({name for key, name in organisms if key and f"_{key}_" in stated})
    try:
        names = fasta_names(file.path, progress)
    except InputError:
        names = set(file.contents.sequence_names)  # Reading it in earnest will say what is wrong.
    shared = set()
    for other in annotations:
        own = other.contents.sequence_names if file.kind == GENOME else other.contents.gene_names
        if any(not name.isdecimal() or file.kind == GENOME for name in names & own):
            shared.add(other.species)
    if is_stranger and not (len(shared) == 1 and len(species) > 1 and _are_unique(names)):
        yield _BY_NAME, [own_name or label]
    yield f"by the names of its {'sequences' if file.kind == GENOME else 'genes'}", sorted(shared)
    if len(beside) == 1 and len(species) > 1:
        yield _BY_FOLDER, beside


def _are_unique(names: set[str]) -> bool:
    """Accessions belong to one genome; names like chr1 and g1.t1 to any."""
    return any(re.search(r"[A-Za-z]_?\d{5}", name) for name in names)


def _without_spares(files: list[InputFile]) -> list[InputFile]:
    """Databases offer one annotation in several formats, and lesser versions of a file."""
    has_sequences = {file.species for file in files if file.kind in (GENOME, PROTEOME)}

    def rank(file: InputFile) -> tuple[bool, bool]:
        is_gff = file.contents.detail == "GFF"
        return is_gff != (file.species in has_sequences), ".gtf" in file.path.name.lower()

    result = []
    for file in files:
        better = [
            other
            for other in (files if file.species else ())
            if (other.species, other.kind) == (file.species, file.kind)
            and (
                (_SECOND_BEST.search(file.path.name) and not _SECOND_BEST.search(other.path.name))
                or (_is_same_annotation(file, other) and rank(other) < rank(file))
            )
        ]
        reason = f"{better[0].path.name} serves instead" if better else ""
        result.append(file._replace(is_wanted=False, reason=reason) if better else file)
    return result


def _is_same_annotation(first: InputFile, second: InputFile) -> bool:
    return (
        first.kind == ANNOTATION
        and first.path.parent == second.path.parent
        and stem(first.path.name) == stem(second.path.name)
    )
