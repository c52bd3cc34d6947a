"""What a study is to be built from, as a value that the user can look over and correct."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.building.file_names import absolute
from intronview.core.building.input_files import OF_A_SPECIES, OTHER, Contents
from intronview.core.data.steps.building import PARALOG_RULES
from intronview.core.formats.annotations.translation import check_genetic_code

USUAL_SHARE_OF_SPECIES = 0.9
"""So with up to nine species, a group needs them all."""
BY_THE_USER = "as you chose"


class InputFile(NamedTuple):
    path: Path
    contents: Contents = Contents(OTHER)
    species: str = ""
    reason: str = ""
    """Why it has this species, or why it is not used."""
    is_wanted: bool = True

    @property
    def kind(self) -> str:
        return self.contents.kind

    @property
    def is_used(self) -> bool:
        return self.is_wanted and (bool(self.species) or self.kind not in OF_A_SPECIES)


@dataclass(frozen=True)
class StudyPlan:
    """The files of a study with their species, and which groups to take. See `plan_study`.

    Args:
        name: That of the study.
        files: Each has a `path`, a `kind`, a `species`, and the `reason` for that.
        matches: The species of titles in the groups and of tips of the tree, where their names do
            not tell. An empty species leaves one out.
        paralogs: What to do where a species has several genes in a group. "omit" counts the
            species as missing; "best" keeps the gene most like the other species', and excludes
            the rest; "keep" leaves the choice to you.
        min_species: How many species a group needs. By default nine in ten, rounded up.
        genetic_code: NCBI's number, for genes that do not state their own.
        species_codes: The same for those species that have another.

    >>> StudyPlan(paralogs="best").least_of(20)
    18
    """

    name: str = ""
    files: tuple[InputFile, ...] = ()
    matches: Mapping[str, str] = field(default_factory=dict)
    paralogs: str = "omit"
    min_species: int | None = None
    genetic_code: int = 1
    species_codes: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        checks.instance(self.name, str, "a study's name")
        vars(self)["files"] = checks.instances(self.files, InputFile, "the files")
        checks.instance(self.matches, Mapping, "the matches")  # type: ignore[type-abstract]
        checks.one_of(self.paralogs, PARALOG_RULES)
        if self.min_species is not None:
            checks.whole_number(self.min_species, "the least number of species", 2)
        checks.instance(self.species_codes, Mapping, "the species' codes")  # type: ignore[type-abstract]
        for code in (self.genetic_code, *self.species_codes.values()):
            check_genetic_code(code)

    @property
    def species(self) -> list[str]:
        return sorted({file.species for file in self.files if file.is_used} - {""})

    def used(self, kind: str, species: str | None = None) -> list[InputFile]:
        return [
            file
            for file in self.files
            if file.is_used and file.kind == kind and species in (None, file.species)
        ]

    def short_names(self) -> list[str]:
        """For each file, as much of the end of its path as sets it apart."""
        depths = range(1, max((len(file.path.parts) for file in self.files), default=0) + 1)
        uses = Counter(file.path.parts[-depth:] for file in self.files for depth in depths)
        return [
            str(Path(*next((e for d in depths if uses[e := parts[-d:]] == 1), parts)))
            for parts in (file.path.parts for file in self.files)
        ]

    def code_of(self, species: str) -> int:
        return self.species_codes.get(species, self.genetic_code)

    def least_of(self, species: int) -> int:
        return self.min_species or max(2, math.ceil(round(USUAL_SHARE_OF_SPECIES * species, 6)))

    def with_species(self, path: str | Path, species: str) -> "StudyPlan":
        """With this file given to this species. An empty name leaves the file out."""
        name = " ".join(checks.instance(species, str, "the species").split())
        return self._with([Path(path)], species=name, is_wanted=bool(name), reason=BY_THE_USER)

    def with_use(self, path: str | Path, is_wanted: bool) -> "StudyPlan":
        return self._with([Path(path)], is_wanted=is_wanted, reason=BY_THE_USER)

    def with_match(self, name: str, species: str) -> "StudyPlan":
        """With this title in the groups, or this tip of the tree, standing for this species."""
        return replace(self, matches={**self.matches, name: species})

    def renamed(self, old: str, new: str, reason: str = "") -> "StudyPlan":
        """With another name for a species. If that is another species', the two become one."""
        if not (new := " ".join(checks.instance(new, str, "the species").split())):
            raise InputError("the species has no name", "Give it one.")
        paths = (file.path for file in self.files if file.species == old)
        plan = self._with(paths, species=new, **({"reason": reason} if reason else {}))
        return replace(
            plan,
            matches={name: new if own == old else own for name, own in self.matches.items()},
            species_codes={new if own == old else own: n for own, n in self.species_codes.items()},
        )

    def _with(self, paths: Iterable[Path], **changes: object) -> "StudyPlan":
        chosen = {absolute(path) for path in paths}
        for path in chosen - {file.path for file in self.files}:
            raise InputError("it is none of the plan's files", "Check the path.", source=str(path))
        files = (f._replace(**changes) if f.path in chosen else f for f in self.files)  # type: ignore[arg-type]
        return replace(self, files=tuple(files))
