"""Reading all proteins of one species with their introns, from whichever files it has."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from intronview.core.base.checks import unchecked_copy
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress, part_of
from intronview.core.building.file_names import stem
from intronview.core.building.finished_work import FinishedWork, Work, fingerprint
from intronview.core.building.input_files import ANNOTATION, GENOME, PROTEOME
from intronview.core.building.plan import InputFile, StudyPlan
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.formats.annotations.genome import OtherGenomeError
from intronview.core.genes.annotate import annotate, extract_proteins
from intronview.core.genes.annotation_file import Annotation, NoCodingGenesError
from intronview.core.genes.outcomes import CANNOT_TELL, MATCHED, NO_TRANSLATION, Annotated
from intronview.core.homology.isoforms import gene_numbers
from intronview.core.project.loading import load


class SpeciesGenes(NamedTuple):
    rows: list[Row]
    """Every isoform."""
    genes: list[int]
    """For each row, the index of the one that stands for its gene."""
    warnings: list[str]

    @property
    def longest(self) -> list[Row]:
        return [self.rows[number] for number in sorted(set(self.genes))]


def read_species(
    plan: StudyPlan, species: str, store: FinishedWork, progress: Progress
) -> SpeciesGenes:
    """Proteomes are taken as they are. An annotation that has none makes its own proteins."""
    annotations, genomes = plan.used(ANNOTATION, species), plan.used(GENOME, species)
    tasks: list[tuple[Path | None, list[InputFile]]] = [
        (file.path, _nearest(file, annotations)) for file in plan.used(PROTEOME, species)
    ]
    served = {file.path for _, own in tasks for file in own}
    tasks += [(None, [file]) for file in annotations if file.path not in served]
    if not tasks:
        raise InputError("it has a genome, but no annotation", "Add one, or leave the genome out.")
    code = plan.code_of(species)
    rows: list[Row] = []
    files: list[int] = []
    warnings: list[str] = []
    for number, (proteome, own) in enumerate(tasks):
        choices = [
            [Annotation(file.path, None, dna, code) for dna in _likeliest(file, genomes)]
            for file in own
        ]
        paths = {proteome, *(file.path for file in (*own, *genomes))}
        inputs = proteome, choices, [fingerprint(path) for path in sorted(filter(None, paths))]
        work = store.result(
            inputs, partial(_read, proteome, choices, part_of(progress, number, len(tasks)))
        )
        found = [unchecked_copy(row, species=species) for f in work.families for row in f.rows]
        rows += found
        files += [number] * len(found)
        warnings += work.notes
    if not rows:
        raise InputError("its files give no protein", " ".join(warnings[:1]))
    return SpeciesGenes(rows, gene_numbers(rows, files), list(dict.fromkeys(warnings)))


def _nearest(file: InputFile, others: list[InputFile]) -> list[InputFile]:
    """Chunks of a genome each number their genes from the start, so they must not be mixed."""
    beside = [other for other in others if other.path.parent == file.path.parent]
    name = f"{stem(file.path.name)}."
    namesakes = [o for o in beside or others if f"{stem(o.path.name)}.".startswith(name)]
    return namesakes or beside or others


def _likeliest(annotation: InputFile, genomes: list[InputFile]) -> list[Path | None]:
    nearest, names = _nearest(annotation, genomes), annotation.contents.sequence_names
    ranked = sorted(
        genomes, key=lambda own: (own not in nearest, names.isdisjoint(own.contents.sequence_names))
    )
    return [genome.path for genome in ranked] or [None]


def _read(proteome: Path | None, choices: list[list[Annotation]], progress: Progress) -> Work:
    """`choices` has each annotation with each of its genomes, the likeliest first."""
    if proteome is None:
        return _with_each_genome(extract_proteins, choices, progress)
    loaded = load(proteome)
    if not loaded.project.families:
        raise InputError("there are no proteins in it", "Give FASTA.", source=str(proteome))
    family = loaded.project.families[0]
    # Whose they are is settled, whatever the file says, and they are no alignment.
    rows = [
        replace(row, text=row.residues, sites=(), species=None) for row in family.rows if row.text
    ]
    family = replace(Family.from_rows("proteome", rows), aligned=False)
    if not choices:
        return Work([family], loaded.warnings)
    work = _with_each_genome(partial(annotate, [family]), choices, progress)
    return work._replace(notes=[*loaded.warnings, *work.notes])


def _with_each_genome(
    read: Callable[[Sequence[Annotation], Progress], Annotated],
    choices: list[list[Annotation]],
    progress: Progress,
) -> Work:
    """A genome may come as a file for each chromosome. They are tried until all genes have DNA."""
    rows: dict[str, Row] = {}
    warnings: list[str] = []
    errors: list[InputError] = []
    turns = max(map(len, choices))
    for turn in range(turns):
        try:
            result = read([own[turn] for own in choices], part_of(progress, turn, turns))
        except NoCodingGenesError as error:
            return Work([], [f"{Path(error.source).name} is left out: {error.problem}."])
        except OtherGenomeError as error:
            errors.append(error)
            continue
        warnings += _cautions(result)
        for row in result.families[0].rows:
            if row.name not in rows or _knowledge(row) > _knowledge(rows[row.name]):
                rows[row.name] = row
        if all(
            outcome.row in rows and _knowledge(rows[outcome.row]) == (True, True)
            for outcome in result.outcomes
            if outcome.status == MATCHED or outcome.reason == NO_TRANSLATION
        ):
            warnings = [warning for warning in warnings if " lacks " not in warning]
            break
    if not rows:
        raise errors[0]
    return Work([replace(Family.from_rows("genes", rows.values()), aligned=False)], warnings)


def _cautions(result: Annotated) -> list[str]:
    """Pseudogenes give no protein, and so are no loss. Proteins without their gene are."""
    names = {row.name for row in result.families[0].rows}
    unknown = [own for own in result.outcomes if own.status != MATCHED and own.row in names]
    said = [text for text in result.warnings if not text.startswith(CANNOT_TELL)]
    if unknown:
        examples = listed([f"{own.row} ({own.reason})" for own in unknown], 2)
        said.append(f"The introns of {counted(len(unknown), 'protein')} are unknown: {examples}.")
    return said


def _knowledge(row: Row) -> tuple[bool, bool]:
    return row.introns is not None, bool(row.gene and row.gene.genome)
