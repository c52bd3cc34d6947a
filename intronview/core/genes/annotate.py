"""Finding each row's gene model, and attaching its introns if it fits the protein."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from intronview.core.base.errors import InputError, ignore_warning
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress, part_of
from intronview.core.base.unique_names import distinct, in_folder, without_folder
from intronview.core.data.family import Family
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.intron_placement import place_introns
from intronview.core.data.row import Row
from intronview.core.data.species import assign_species, loose_spelling
from intronview.core.formats.annotations.translation import differences
from intronview.core.formats.interleaved import plain_names
from intronview.core.genes.annotation_file import Annotation, read_models
from intronview.core.genes.identifiers import model_names, row_names

STATUSES = ("matched", "unmatched", "mismatched")

_LEAST_IDENTITY = 0.9
"""A curated protein may differ here and there from the genome that it is placed on."""


class Outcome(NamedTuple):
    family: str
    row: str
    status: str
    reason: str
    """One of a few, so that they can be counted."""
    detail: str = ""


class Annotated(NamedTuple):
    families: tuple[Family, ...]
    outcomes: tuple[Outcome, ...]

    def count(self, status: str) -> int:
        return sum(outcome.status == status for outcome in self.outcomes)

    def describe(self) -> str:
        return ", ".join(f"{self.count(status):,} {status}" for status in STATUSES)

    def reasons(self) -> list[tuple[int, str, str]]:
        """How many rows have each status for each reason."""
        counts = Counter((STATUSES.index(o.status), o.reason) for o in self.outcomes)
        return [
            (count, STATUSES[status], reason) for (status, reason), count in sorted(counts.items())
        ]


class _Candidate(NamedTuple):
    rank: int
    source: Annotation
    model: GeneModel


def annotate(
    families: Sequence[Family], annotations: Sequence[Annotation], progress: Progress = no_progress
) -> Annotated:
    """Rows for which nothing fits stay as they are."""
    species = [annotation.species for annotation in annotations if annotation.species]
    named = assign_species(families, species, ignore_warning)
    index: dict[str, list[_Candidate]] = {
        name: [] for f in named for row in f.rows for name in row_names(row)
    }
    for done, source in enumerate(annotations):
        models = read_models(
            source,
            lambda model: any(name in index for name, _ in model_names(model)),
            part_of(progress, done, len(annotations)),
        )
        for model in models:
            for name, rank in model_names(model):
                index.get(name, []).append(_Candidate(rank, source, model))
    sources_for = cache(partial(_sources_for, annotations))
    results, outcomes = [], []
    for original, family in zip(families, named, strict=True):
        rows = []
        for row in family.rows:
            attached, *verdict = _attach(
                row, _candidates(row, sources_for(row.species, family.name), index)
            )
            rows.append(attached)
            outcomes.append(Outcome(family.name, row.name, *verdict))
        results.append(original.with_rows(dict(enumerate(place_introns(rows)))))
    return Annotated(tuple(results), tuple(outcomes))


def extract_proteins(
    annotations: Sequence[Annotation], progress: Progress = no_progress
) -> Annotated:
    """For each annotation, its proteins with their introns, as a family that is not aligned."""
    families, outcomes = [], []
    names = distinct(source.species or source.stem for source in annotations)
    for done, (name, source) in enumerate(zip(names, annotations, strict=True)):
        models = read_models(source, lambda _: True, part_of(progress, done, len(annotations)))
        rows = []
        for row_name, model in zip(
            plain_names(model.name for model in models), models, strict=True
        ):
            if not model.translation or not model.translation.replace(b"*", b"").isalpha():
                outcomes.append(
                    Outcome(name, row_name, "unmatched", "no translation", model.problem)
                )
                continue
            bare = Row(
                row_name,
                model.translation,
                species=source.species or model.organism or source.stem,
                description=model.product,
            )
            row, *verdict = _attach(bare, [_Candidate(0, source, model)])
            rows.append(row)
            outcomes.append(Outcome(name, row_name, *verdict))
        if not rows:
            remedy = "Give the proteins, or the genome to make them from."
            raise InputError("it holds no proteins", remedy, source=str(source.path))
        families.append(replace(Family.from_rows(name, rows), aligned=False))
    return Annotated(tuple(families), tuple(outcomes))


def _sources_for(
    annotations: Sequence[Annotation], species: str | None, family: str
) -> frozenset[Annotation]:
    """Where some are a row's own, the others may not serve it: they may reuse its gene's name."""
    owner = loose_spelling(species or without_folder(family))

    def stems(source: Annotation) -> list[str]:
        return [source.stem, source.stem.partition(".")[0]]

    own = [
        source
        for source in annotations
        if owner in map(loose_spelling, [source.species] if source.species else stems(source))
    ]
    beside = [s for s in own if family in (in_folder(s.path, stem) for stem in stems(s))]
    return frozenset(beside or own or (s for s in annotations if not (species and s.species)))


def _candidates(
    row: Row, sources: frozenset[Annotation], index: dict[str, list[_Candidate]]
) -> list[_Candidate]:
    """Those of the row's most specific name that is known; of each file, the best ranked."""
    for name in row_names(row):
        if found := [candidate for candidate in index[name] if candidate.source in sources]:
            best: dict[Annotation, int] = {}
            for rank, source, _ in found:
                best[source] = min(rank, best.get(source, rank))
            return [candidate for candidate in found if candidate.rank == best[candidate.source]]
    return []


def _attach(row: Row, candidates: list[_Candidate]) -> tuple[Row, str, str, str]:
    """The row, its status, the reason and the detail."""
    if not candidates:
        where = f"for {row.species}" if row.species else ""
        return row, "unmatched", "no gene of this name", where
    protein = row.residues
    fits = [(misfit, c) for c in candidates if (misfit := _misfit(c.model, protein)) is not None]
    if not fits:
        return row, "mismatched", *_why_not(candidates, protein)
    least = min(misfit for misfit, _ in fits)
    best = [candidate for misfit, candidate in fits if misfit == least]
    (_, source, model) = best[0]
    structures = [c.model.structure(protein) for c in best]
    if len({structure.introns for structure in structures}) > 1:
        names = ", ".join(dict.fromkeys(f"{c.model.name} in {c.source.path.name}" for c in best))
        return row, "mismatched", "several transcripts fit, with different introns", names
    if row.annotated_introns is not None:
        return row, "matched", "kept as corrected by hand", model.name
    introns, lengths, frameshifts = structures[0]
    if any(structure.lengths != lengths for structure in structures):
        lengths = ()  # Several genes fit, and agree on no more than the places of their introns.
    reason = "the length fits" if model.translation is None else "the translation agrees"
    detail = f"{model.name} in {source.path.name}"
    if frameshifts:
        reason = "has frameshifts, which are no introns"
        detail += f": {counted(frameshifts, 'frameshift')}"
    elif least[0]:
        reason = "the translation nearly agrees"
        detail += f": differs at {counted(least[0], 'residue')}"
    if row.introns not in (None, introns):
        reason = "replaces a tag that was different"
    is_sure = len({candidate.source.species for candidate in best}) == 1
    species = row.species or (source.species if is_sure else None)
    sites = row.sites if row.introns == introns else ()
    attached = replace(
        row, introns=introns, intron_lengths=lengths or None, sites=sites, species=species
    )
    return attached, "matched", reason, detail


def _misfit(model: GeneModel, protein: bytes) -> tuple[int, int] | None:
    """Residues that differ, and how unusual the length is. None if the model cannot be the one."""
    own = protein[model.leading_residues(protein) :]
    if model.problem or len(own) not in model.residue_counts:
        return None
    different = differences(model, own)
    if different > (1 - _LEAST_IDENTITY) * len(own):
        return None
    return different, model.residue_counts.index(len(own))


def _why_not(candidates: list[_Candidate], protein: bytes) -> tuple[str, str]:
    models = [candidate.model for candidate in candidates]
    for model in models:
        if model.problem or model.is_fragment:
            why = model.problem or "its parts lie on several sequences or strands"
            return "its introns cannot be told", f"{model.name}: {why}"
    nearest = min(models, key=lambda model: abs(model.residue_counts[0] - len(protein)))
    if len(protein) - nearest.leading_residues(protein) in nearest.residue_counts:
        return "the translation differs", nearest.name
    detail = (
        f"the row has {counted(len(protein), 'residue')}; {nearest.name} codes for "
        f"{nearest.residue_counts[0]:,}"
    )
    return "the length does not fit", detail
