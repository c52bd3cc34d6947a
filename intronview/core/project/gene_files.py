"""The files behind a project's genes: RNA-seq junctions, and genomes that have moved."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.name_matching import NameIndex
from intronview.core.data.steps.repairing import Relink, UseJunctions
from intronview.core.formats.junctions import read_junctions
from intronview.core.genes.annotation_file import is_annotation_file
from intronview.core.genes.relink import gene_files, relinked
from intronview.core.genes.repair.context import RepairContext
from intronview.core.project.project import Project


def species_with_genome(project: Project) -> list[str]:
    rows = (row for family in project.families for row in family.rows)
    return sorted({row.taxon for row in rows if row.gene and row.gene.genome})


def linked_files(project: Project) -> list[str]:
    """Those that the project names, but does not hold."""
    return list(dict.fromkeys([*gene_files(project.families), *(p for _, p in project.junctions)]))


def repair_context(
    project: Project, progress: Progress = no_progress, warn: Warn = ignore_warning
) -> RepairContext:
    junctions: dict[str | None, list[str]] = {}
    present = species_with_genome(project)
    for species, path in project.junctions:
        if not Path(path).is_file():
            warn(f"{path}: the file is no longer there, so its junctions are not used.")
        elif species is None or species in present:
            junctions.setdefault(species, []).append(path)
    return RepairContext(project.families, junctions, progress, warn)


def add_junctions(
    project: Project, paths: Sequence[str | Path], species: str | None = None
) -> Project:
    """Let RNA-seq splice junctions count as evidence in repairs. The project remembers the files.

    Args:
        project: A study whose rows know their genes and genomes.
        paths: STAR's SJ.out.tab, BED12, or AUGUSTUS hints.
        species: Whose reads they are. By default they serve each species that has no others.

    >>> add_junctions(example_project(), []).junctions
    ()
    """
    checks.instance(project, Project, "the project")
    if isinstance(paths, str | Path):
        paths = [paths]
    if checks.optional(species, str, "the species") is not None:
        known = species_with_genome(project)
        if (match := NameIndex(known).find(species or "")) is None:
            raise InputError(
                f"there are junctions for {species}, but no row of that species has a genome",
                f"Choose one of {listed(known)}."
                if known
                else "Attach an annotation and a genome.",
            )
        species = match.name
    files = [str(Path(path).absolute()) for path in paths]
    if files:
        read_junctions(files)  # So that a bad file is refused now.
    return with_junctions(project, [*project.junctions, *((species, path) for path in files)])


def with_junctions(project: Project, junctions: Sequence[tuple[str | None, str]]) -> Project:
    junctions = tuple(dict.fromkeys(junctions))
    if junctions == project.junctions:
        return project
    step = UseJunctions(tuple(Path(path).name for _, path in junctions))
    sources = tuple(dict.fromkeys([*project.sources, *(path for _, path in junctions)]))
    return project.after(step, junctions=junctions, sources=sources)


def relink(
    project: Project, old: str | Path, new: str | Path, progress: Progress = no_progress
) -> Project:
    """Tell a project where one of its genomes or annotations is now.

    The new file must hold the same DNA, or the same gene models, for each row that used the old.
    Other files that the project misses are looked for beside it, under their own names.

    Args:
        project: A study whose rows know their genes.
        old: The path that the project has.
        new: The file to use instead.
        progress: Called with (done, total).

    >>> try:
    ...     relink(example_project(), "/old/genome.fa", "genome.fa")
    ... except InputError as error:
    ...     print(error.problem)
    no gene of the project comes from this file
    """
    checks.instance(project, Project, "the project")
    old, new = str(Path(old).absolute()), Path(new).absolute()
    if old not in (known := gene_files(project.families)):
        remedy = f"Choose one of {listed(known)}." if known else ""
        raise InputError("no gene of the project comes from this file", remedy, source=old)
    families, found = relinked(project.families, old, new, progress), {old: str(new)}
    for path in linked_files(project):
        beside = new.parent / Path(path).name
        if path != old and not Path(path).exists() and beside.is_file():
            with suppress(InputError):
                families = relinked(families, path, beside, progress)
                found[path] = str(beside)
    step = Relink(tuple(Path(path).name for path in found))
    return replace(
        project.with_families(families, step),
        junctions=tuple((species, found.get(path, path)) for species, path in project.junctions),
        sources=tuple(dict.fromkeys([*project.sources, *found.values()])),
    )


def relink_among(
    project: Project, files: Sequence[Path], must_fit: bool, progress: Progress = no_progress
) -> Project:
    """Each of these files takes the place of a missing one whose genes it holds.

    With `must_fit` it may take that of any genome, and one that fits none is refused.
    """
    for file in files:
        known = gene_files(project.families)
        if str(file.absolute()) in known:
            continue
        genomes = {row.gene.genome for f in project.families for row in f.rows if row.gene}
        wanted = [old for old in known if not Path(old).exists() or (must_fit and old in genomes)]
        if not is_annotation_file(file):
            wanted = [old for old in wanted if old in genomes]
        errors = []
        for old in sorted(
            wanted, key=lambda old: (Path(old).name != file.name, Path(old).exists())
        ):
            try:
                project = relink(project, old, file, progress)
                break
            except InputError as error:
                errors.append(error)
        else:
            if must_fit:
                problem, remedy = (
                    "no row has a genome that it could replace",
                    "Give its annotation too.",
                )
                raise errors[0] if errors else InputError(problem, remedy, source=str(file))
    return project
