"""Giving rows their introns from annotations, and making rows from annotations."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TypeVar

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.progress import Progress, no_progress, part_of
from intronview.core.base.unique_names import distinct
from intronview.core.data.family import Family
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.name_matching import NameIndex, spelling
from intronview.core.data.row import Row
from intronview.core.data.species import assign_species
from intronview.core.data.steps.genes import AttachAnnotations, ExtractProteins
from intronview.core.formats.annotations.genome import diagnosis
from intronview.core.formats.interleaved import plain_names
from intronview.core.genes.annotation_file import (
    Annotation,
    NoCodingGenesError,
    checked,
    read_models,
)
from intronview.core.genes.attach import Verdict, attach, doubt_from_stops
from intronview.core.genes.lookup import Candidate, Place, find_candidates
from intronview.core.genes.outcomes import (
    AGREES,
    GENOME_IN_DOUBT,
    MISMATCHED,
    NO_TRANSLATION,
    SHARED_ID,
    STATUSES,
    UNMATCHED,
    UNTOLD,
    Annotated,
    Outcome,
    cautions,
)
from intronview.core.genes.ownership import settle, sources_for
from intronview.core.genes.protein_fit import fit

__all__ = ["STATUSES", "Annotated", "Outcome", "annotate", "extract_proteins"]

Result = TypeVar("Result")


def annotate(
    families: Sequence[Family], annotations: Sequence[Annotation], progress: Progress = no_progress
) -> Annotated:
    """Give each row the introns of its gene. Rows for which nothing fits stay as they are.

    Args:
        families: Proteins, aligned or not.
        annotations: The files to look them up in, by name or else by sequence.
        progress: Called with (done, total).

    Returns:
        The new `families`, `outcomes` that say for each row what was found, and `warnings`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     genes = pathlib.Path(folder, "genes.gff3")
    ...     _ = genes.write_text(
    ...         "chr1 . CDS 1 10 . + 0 Parent=t1\\nchr1 . CDS 71 78 . + 2 Parent=t1\\n"
    ...     )
    ...     result = annotate([Family.from_rows("f", [Row("t1", b"MKWVH")])], [Annotation(genes)])
    >>> result.families[0].rows[0].introns, result.describe()
    ((10,), '1 matched, 0 unmatched, 0 mismatched')
    """
    families = checks.instances(families, Family, "the families")
    annotations = checked(annotations)
    warnings: list[str] = []
    labels = [annotation.species for annotation in annotations if annotation.species]
    named = assign_species(families, labels, ignore_warning)
    rows = {(f, r): row for f, family in enumerate(named) for r, row in enumerate(family.rows)}
    species = {row.species for row in rows.values() if row.species}
    sources = cache(partial(sources_for, annotations))
    served: dict[Annotation, dict[Place, Row]] = {source: {} for source in annotations}
    for place, row in rows.items():
        for source in sources(row.species, named[place[0]].name):
            served[source][place] = row
    candidates: dict[Place, list[Candidate]] = {}
    refusals: dict[Place, str] = {}

    def look_up(source: Annotation, progress: Progress) -> None:
        found = find_candidates(
            served[source], source, NameIndex(species), progress, warnings.append
        )
        kept, refused = settle(found, rows, [f.name for f in named], set(map(spelling, species)))
        refusals.update(refused)
        for place, own in kept.items():
            candidates.setdefault(place, []).extend(own)

    list(_each_with_genes(annotations, look_up, progress, warnings.append))
    results, outcomes, step = [], [], AttachAnnotations(*_file_names(annotations))
    for number, family in enumerate(families):
        attached = []
        for place in ((number, index) for index in range(len(family.rows))):
            row, verdict = attach(rows[place], candidates.get(place, ()))
            if place in refusals and place not in candidates:
                verdict = Verdict(UNMATCHED, refusals[place])
            attached.append(row)
            outcomes.append(Outcome(family.name, row.name, *verdict))
        results.append(family.after(step, family.with_rows(dict(enumerate(attached)))))
    return Annotated(tuple(results), tuple(outcomes), (*warnings, *cautions(outcomes)))


def extract_proteins(
    annotations: Sequence[Annotation], progress: Progress = no_progress
) -> Annotated:
    """For each annotation, its proteins with their introns, as a family that is not aligned.

    Args:
        annotations: Each must hold its proteins or its DNA, or come with its genome.
        progress: Called with (done, total).

    Returns:
        The `families`, `outcomes` with a line for each coding transcript, and `warnings`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     genes = pathlib.Path(folder, "yeast.gff3")
    ...     _ = genes.write_text("chr1 . CDS 1 9 . + 0 Parent=t1\\n##FASTA\\n>chr1\\nATGTGGTAA\\n")
    ...     (row,) = extract_proteins([Annotation(genes)]).families[0].rows
    >>> row.name, row.species, row.residues, row.introns
    ('t1', 'yeast', b'MW', ())
    """
    annotations = checked(annotations)
    warnings: list[str] = []
    outcomes: list[Outcome] = []
    names = dict(zip(annotations, distinct(s.species or s.stem for s in annotations), strict=True))

    def extract(source: Annotation, progress: Progress) -> Family:
        models = read_models(source, lambda _: True, progress, warnings.append)
        if finding := diagnosis(models, source.genetic_code):
            warnings.append(f"{source.path.name}: {finding}")
        rows = []
        for name, model in zip(plain_names(m.name for m in models), models, strict=True):
            row, verdict = _own_row(name, model, source, bool(finding))
            outcomes.append(Outcome(names[source], name, *verdict))
            rows += [row] if row else []
        if not rows:
            if all(model.problem for model in models):
                problem = f"no gene in it gives a protein ({models[0].name}: {models[0].problem})"
                raise NoCodingGenesError(problem, source=str(source.path))
            remedy = "Give the proteins, or the genome to make them from."
            raise InputError("it holds no proteins", remedy, source=str(source.path))
        step = ExtractProteins(*_file_names(annotations))
        return replace(Family.from_rows(names[source], rows), aligned=False, steps=(step,))

    families = tuple(_each_with_genes(annotations, extract, progress, warnings.append))
    return Annotated(families, tuple(outcomes), (*warnings, *cautions(outcomes)))


def _file_names(annotations: Sequence[Annotation]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    genomes = dict.fromkeys(source.genome.name for source in annotations if source.genome)
    return tuple(source.path.name for source in annotations), tuple(genomes)


def _each_with_genes(
    annotations: Sequence[Annotation],
    work: Callable[[Annotation, Progress], Result],
    progress: Progress,
    warn: Warn,
) -> Iterator[Result]:
    """Files of other features, such as rRNA genes, are passed over unless there are no others."""
    barren = []
    for done, source in enumerate(annotations):
        try:
            yield work(source, part_of(progress, done, len(annotations)))
        except NoCodingGenesError as error:
            barren.append(error)
            warn(f"{source.path.name} is left out: {error.problem}.")
    if barren and len(barren) == len(annotations):
        raise barren[0]


def _own_row(
    name: str, model: GeneModel, source: Annotation, is_genome_doubtful: bool
) -> tuple[Row | None, Verdict]:
    protein = model.translation
    if not protein or not protein.replace(b"*", b"").isalpha():
        if model.problem:
            return None, Verdict(UNMATCHED, UNTOLD, f"{model.name}: {model.problem}")
        return None, Verdict(UNMATCHED, NO_TRANSLATION)
    species = source.species or model.organism or source.stem
    row = Row(name, protein, species=species, description=model.product)
    if doubt := doubt_from_stops(model, is_genome_doubtful):
        return row, Verdict(MISMATCHED, UNTOLD, f"{model.name}: {doubt}")
    row, verdict = attach(row, [Candidate(source, model, fit(model, protein), "")])
    if verdict.reason == AGREES and (is_genome_doubtful or model.is_fragment):
        verdict = verdict._replace(reason=GENOME_IN_DOUBT if is_genome_doubtful else SHARED_ID)
    return row, verdict
