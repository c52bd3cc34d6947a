"""Laying gene models on their genome, and telling whether it is theirs."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.name_matching import NameIndex, Rule, describe_rules
from intronview.core.formats.annotations.streams import read_sequences
from intronview.core.formats.annotations.translation import (
    OTHER_CODES,
    count_differences,
    lies_within,
    translate,
    with_dna,
)

_MOST_BROKEN = 0.5
"""With a larger share of its genes broken, a sequence is not the one that was annotated."""
_USUALLY_BROKEN = 0.1
"""Up to this share, stop codons inside genes are selenocysteine, mitochondria and poor models."""
_MOST_DIFFERENT = 0.1
_CHROMOSOME = re.compile(r"(?i)^chr(om(osome)?)?[-_]?")
_VERSION = re.compile(r"\.\d+$")
_NOT_DNA = re.compile(r"[EFILPQefilpq]")
_SAME_SOURCE = "Give the genome, as FASTA, from the same source as the annotation."


class OtherGenomeError(InputError):
    """The genome has none of the annotation's sequences."""


def with_translations(
    models: Sequence[GeneModel],
    genome: Path,
    usual_code: int,
    progress: Progress,
    warn: Warn = ignore_warning,
    is_own_file: bool = False,
) -> list[GeneModel]:
    """The genome is read one sequence at a time. Models that it does not cover stay as they are.

    An annotation's own FASTA section may lack any of the sequences, or hold only proteins.
    """
    places: dict[str, list[int]] = {}
    for index, model in enumerate(models):
        places.setdefault(model.sequence_name, []).append(index)
    placed, missing, titles = list(models), dict.fromkeys(places), []
    beyond = 0

    def is_wanted(title: str) -> bool:
        titles.append(title)
        return title in missing

    def lay(name: str, title: str, sequence: str) -> None:
        nonlocal beyond
        if _NOT_DNA.search(sequence, 0, 1000):
            return
        own = [with_dna(models[index], sequence, usual_code) for index in places[name]]
        if name != title:
            if not _fits(own, usual_code):
                return
            own = [model._replace(name_in_genome=title) for model in own]
        for index, model in zip(places[name], own, strict=True):
            placed[index] = model._replace(dna_in_file=is_own_file)
            beyond += not lies_within(model, len(sequence))
        del missing[name]

    for title, sequence in read_sequences(genome, is_wanted, progress):
        lay(title, title, sequence)
    # A pipe cannot be read twice.
    if missing and genome.is_file() and (aliases := _aliases(missing, titles, places)):
        for title, sequence in read_sequences(genome, aliases.__contains__, progress):
            if aliases[title][0] in missing:
                lay(aliases[title][0], title, sequence)
        # A database before a name, as in lcl|chr1, is part of FASTA and needs no word.
        if used := {
            title: (name, rule)
            for title, (name, rule) in aliases.items()
            if name not in missing and name not in title.split("|")
        }:
            title, (name, _) = next(iter(used.items()))
            rules = describe_rules((rule for _, rule in used.values()), "sequence")
            warn(f"{genome.name} has other names, such as {title} for {name}: matched {rules}.")
    if not is_own_file and places and len(missing) == len(places):
        if not titles:
            raise InputError("it holds no FASTA sequences", _SAME_SOURCE, source=str(genome))
        problem = f"it has none of the annotation's sequences ({listed(list(places), 3)})"
        raise OtherGenomeError(problem, _SAME_SOURCE, source=str(genome))
    if not is_own_file and missing:
        genes = counted(sum(len(places[name]) for name in missing), "gene")
        warn(f"{genome.name} lacks {listed(list(missing), 3)}, with {genes}.")
    if beyond:
        warn(
            f"{genome.name} has sequences that end before {counted(beyond, 'gene')} on them, so "
            f"it is probably another assembly. {_SAME_SOURCE}"
        )
    return placed


def _aliases(
    missing: Iterable[str], titles: list[str], annotated: Iterable[str]
) -> dict[str, tuple[str, Rule]]:
    """For each title of the genome, the annotation's name for it. Each pair is the only choice."""
    taken = set(annotated)
    free = [title for title in dict.fromkeys(titles) if title not in taken]
    whole = NameIndex(free)
    shortened: dict[str, list[str]] = {}
    for title in free:
        for field in {_core(field) for field in title.split("|")}:
            shortened.setdefault(field, []).append(title)
    claims: dict[str, list[tuple[str, Rule]]] = {}
    for name in missing:
        found = (
            [tuple(match) for match in whole.same(name)]
            or [(title, Rule.INSIDE) for title in shortened.get(_core(name), ())]
            or [tuple(match) for match in whole.holding(name) or whole.within(name)]
        )
        if len(found) == 1:
            claims.setdefault(str(found[0][0]), []).append((name, Rule(found[0][1])))
    return {title: names[0] for title, names in claims.items() if len(names) == 1}


def _core(name: str) -> str:
    return _VERSION.sub("", _CHROMOSOME.sub("", name)).casefold()


def _fits(models: list[GeneModel], usual_code: int) -> bool:
    """Whether these genes can be on the DNA that they were given, by any usual genetic code."""
    usable = [model for model in models if not model.problem][:50]
    return any(
        sum(not m.coding or _is_broken(m, code) for m in usable) <= _MOST_BROKEN * len(usable)
        for code in (usual_code, *OTHER_CODES)
    )


def _is_broken(model: GeneModel, code: int) -> bool:
    return b"*" in translate(model.coding, model, code)


def contradicts_dna(model: GeneModel, usual_code: int) -> bool:
    """Whether the protein that the file gives is not what its DNA codes for."""
    if not (model.coding and model.translation and model.is_translation_given):
        return False
    stated = model.translation[model.leading_residues(model.translation) :]
    different = count_differences(stated, translate(model.coding, model, usual_code))
    return different > _MOST_DIFFERENT * len(stated)


def diagnosis(
    models: Sequence[GeneModel],
    usual_code: int,
    is_explained: Callable[[GeneModel], bool] = lambda _: False,
) -> str:
    """What is wrong, if many of these genes make no sense on their DNA."""
    read = [model for model in models if model.coding and not model.problem]
    broken = [
        model for model in read if b"*" in (model.translation or b"") and not is_explained(model)
    ]
    if len(broken) <= _USUALLY_BROKEN * len(read):
        sample = read[:: len(read) // 200 + 1]
        if sum(contradicts_dna(m, usual_code) for m in sample) <= _MOST_BROKEN * len(sample):
            return ""
        return (
            "the DNA does not code for the annotation's proteins, so it is probably of another "
            f"assembly. {_SAME_SOURCE}"
        )
    finding = f"{len(broken):,} of {counted(len(read), 'translation')} hold stop codons"
    sample = broken[:: len(broken) // 200 + 1]
    for code in OTHER_CODES:
        if sum(_is_broken(model, code) for model in sample) <= _USUALLY_BROKEN * len(sample):
            return (
                f"{finding}. Genetic code {code} would read through them: give it if it is the "
                "organism's. Otherwise the genome may be another assembly."
            )
    return f"{finding}, so the genome is probably another assembly. {_SAME_SOURCE}"
