"""From the paths that the user gave to a plan."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from intronview.core.base import checks
from intronview.core.base.compression import without_packing
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress, part_of, tracked
from intronview.core.building.downloads import is_download, with_downloads_unpacked
from intronview.core.building.file_names import absolute, species_part
from intronview.core.building.input_files import (
    ALIGNMENT,
    ANNOTATION,
    GENOME,
    GROUPS,
    OF_A_SPECIES,
    PROTEOME,
    TREE,
    UNREADABLE,
    Contents,
    identify,
    list_files,
)
from intronview.core.building.pairing import pair_files
from intronview.core.building.plan import BY_THE_USER, InputFile, StudyPlan
from intronview.core.building.species_names import match_names
from intronview.core.formats.groups.detect import KNOWN_FORMATS, NO_GROUPS, read_groups
from intronview.core.project.loading import read_tree

Given = str | Path | tuple[str | None, str | Path]
"""A path, or a species and the path of one of its files."""

_FEW_FILES = 60
_ANNOTATION_ENDING = re.compile(r"(?i)\.(gff3?|gtf|gb|gbk|gbff|embl)$")


def plan_study(
    paths: str | Path | Iterable[Given],
    groups: str | Path | Sequence[str | Path] = (),
    tree: str | Path | None = None,
    progress: Progress = no_progress,
    without: Path | None = None,
) -> StudyPlan:
    """Tell what each file holds, and whose it is. One that could be of two species gets neither.

    Args:
        paths: Folders, and files of annotations, genomes and proteomes, in any mix. Groups and a
            tree may be among them. A pair (species, path) says whose the files are.
        groups: The results of OrthoFinder, Proteinortho, BUSCO or compleasm, instead of any there.
        tree: The species tree, instead of any there.
        progress: Called with (done, total).
        without: A folder to pass over, such as that of earlier results.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "yeast.gtf").write_text("I . CDS 1 9 . + 0 transcript_id t1")
    ...     _ = pathlib.Path(folder, "download.fa").write_text(">I\\nATGTGGTAA\\n")
    ...     plan = plan_study(folder)
    >>> [(file.kind, file.species, file.reason) for file in plan.files]
    [('genome', 'yeast', 'by the names of its sequences'), ('annotation', 'yeast', 'by its name')]
    """
    given = [_labelled(each) for each in _several(paths, "the paths")]
    listing: dict[Path, set[str]] = {}
    for species, path in given:
        for file in with_downloads_unpacked(list_files([path], without), part_of(progress, 0, 3)):
            listing.setdefault(file, set()).update([species] if species else [])
    found = [
        _input_file(path, species)
        for path in tracked(list(listing), part_of(progress, 1, 3))
        for species in sorted(listing[path]) or [""]
    ]
    files = list(dict.fromkeys(found))
    if chosen := [_labelled(each)[1] for each in _several(groups, "the groups")]:
        files = _with_groups(files, chosen)
    files = _with_one_tree(files, _labelled(tree)[1] if tree else None, {p for _, p in given})
    plan = StudyPlan(_study_name([path for _, path in given]), tuple(files))
    tips, columns = _stated_names(plan)
    paired = pair_files(files, [*tips, *columns], part_of(progress, 2, 3))
    plan = replace(plan, files=tuple(paired))
    # Exported families meet the tree again, so their species are best called as its tips are.
    fixed = {*(species for species, _ in given), *tips}
    for tip, species in match_names(tips, plan).items():
        if species not in fixed and tip == species_part(tip) and tip not in plan.species:
            plan = plan.renamed(species, tip)
    return plan


def replanned(plan: StudyPlan, paths: Sequence[Path], progress: Progress) -> StudyPlan:
    """A plan of these paths, with all that the user has chosen in the old one."""
    chosen = [file for file in plan.files if file.reason == BY_THE_USER]
    new = plan_study([*paths, *((file.species, file.path) for file in chosen)], progress=progress)
    for file in chosen:
        new = new.with_use(file.path, file.is_wanted)
    return replace(plan, name=new.name, files=new.files)


def _several(given: object, what: str) -> tuple[object, ...]:
    return (given,) if isinstance(given, str | Path) else checks.instances(given, object, what)


def _labelled(given: object) -> tuple[str, Path]:
    species, path = given if isinstance(given, tuple) and len(given) == 2 else (None, given)
    if not isinstance(path, Path):
        path = Path(checks.instance(path, str, "a path"))
    name = checks.optional(species, str, "a species") or ""
    return " ".join(name.split()), absolute(path)


def _input_file(path: Path, species: str = "") -> InputFile:
    contents = identify(path)
    if contents.kind in OF_A_SPECIES:
        return InputFile(path, contents, species, BY_THE_USER if species else "")
    return InputFile(path, contents, "", contents.detail, contents.kind in (GROUPS, TREE))


def _with_groups(files: list[InputFile], chosen: list[Path]) -> list[InputFile]:
    found = [_input_file(path) for path in list_files(chosen)]
    if not any(file.kind == GROUPS for file in found):
        if len(found) == 1 and found[0].kind == UNREADABLE:
            raise InputError(found[0].reason.removesuffix("."), source=str(found[0].path))
        raise InputError(NO_GROUPS, KNOWN_FORMATS, source=str(chosen[0]))
    taken = {f.path: f for f in found if f.kind == GROUPS or _is_inferred_tree(f)}
    others = (_passed_over(f) if f.kind == GROUPS else f for f in files if f.path not in taken)
    return [*others, *taken.values()]


def _is_inferred_tree(file: InputFile) -> bool:
    return file.kind == TREE and file.path.parent.name == "Species_Tree"


def _with_one_tree(
    files: list[InputFile], chosen: Path | None, named: set[Path]
) -> list[InputFile]:
    """One that was named goes before those found in folders, and OrthoFinder's comes last.

    Between equals nothing is guessed.
    """
    if chosen:
        read_tree(chosen)
        files = [file for file in files if file.path != chosen]
        files.append(InputFile(chosen, Contents(TREE), reason=BY_THE_USER))
    trees = [file for file in files if file.kind == TREE]
    own = [file for file in trees if not _is_inferred_tree(file)]
    best = trees[-1:] if chosen else [file for file in own if file.path in named] or own or trees
    if len(best) > 1:
        doubt = f"one of {len(trees)} trees: choose the species tree"
        return [_passed_over(file, doubt) if file.kind == TREE else file for file in files]
    return [_passed_over(f) if f.kind == TREE and f not in best else f for f in files]


def _passed_over(file: InputFile, reason: str = "another was given") -> InputFile:
    return file._replace(is_wanted=False, reason=reason)


def _stated_names(plan: StudyPlan) -> tuple[list[str], list[str]]:
    """The tips and the columns. The check will say what is wrong with a file that fails here."""
    tips: list[str] = []
    columns: list[str] = []
    with suppress(InputError):
        tips = [tip for file in plan.used(TREE) for tip in read_tree(file.path).tip_names]
    with suppress(InputError):
        if tables := [file.path for file in plan.used(GROUPS)]:
            columns = list(read_groups(tables).columns)
    # Both may name a species, which must not look like two.
    return tips, [column for column in columns if species_part(column) not in tips]


def _study_name(paths: list[Path]) -> str:
    folders = [path if path.is_dir() else path.parent for path in paths]
    return (folders[0].name if folders else "") or "study"


def holds_genomes(paths: Sequence[Path]) -> bool:
    """Whether these are the makings of a study, rather than families to open. It answers quickly.

    Annotation files that come alone are not: they may be meant for the open families.
    """
    try:
        listing = list_files(paths)
    except InputError:
        return False
    if len(listing) > _FEW_FILES and not any(
        _ANNOTATION_ENDING.search(without_packing(path.name)) for path in listing
    ):
        return False
    kinds = []
    for path in listing:
        if is_download(path):
            return True
        kinds.append(identify(path).kind)
        if kinds[-1] == ALIGNMENT:
            return False
    annotations = kinds.count(ANNOTATION)
    if GROUPS in kinds:
        return annotations > 0 or GENOME in kinds
    has_more = GENOME in kinds or TREE in kinds or any(path.is_dir() for path in paths)
    return annotations > 1 and has_more and kinds.count(PROTEOME) <= 2 * annotations
