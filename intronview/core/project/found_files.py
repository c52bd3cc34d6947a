"""Sorting the files that were opened by what they hold, and making one project of them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath

from intronview.core.base.compression import without_packing
from intronview.core.base.errors import InputError, Warn, located, prefixed
from intronview.core.base.foreign_files import ForeignFileError
from intronview.core.base.phrases import listed
from intronview.core.base.unique_names import distinct, in_folder
from intronview.core.data.family import Family
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.species import report_matched_tips, unify_spellings
from intronview.core.data.tree import Tree
from intronview.core.formats.archives import EarlierResultError, Source, list_sources
from intronview.core.formats.detect import (
    AnnotationFileError,
    UnknownFormatError,
    clean_text,
    family_name,
    is_named_like_an_alignment,
    read_content,
)
from intronview.core.formats.domains.detect import is_domain_file
from intronview.core.formats.earlier_results import copied_families, derived_files
from intronview.core.formats.writing import COMPANION_ENDING, is_companion, with_companion
from intronview.core.project.database import damaged
from intronview.core.project.domains import with_domain_files
from intronview.core.project.gene_trees import (
    NamedTree,
    is_gene_tree,
    sort_out_trees,
    with_gene_tree_of,
    with_species_tree,
)
from intronview.core.project.project import Project
from intronview.core.project.project_file import ENDING

_RESULTS = (".tsv", ".json", ".svg", ".pdf", ".png", ".html", ".features", ".intronview")
"""Our own exports lie beside alignments, and need no mention."""


@dataclass
class FoundFiles:
    on_family: Callable[[Family], object]
    families: list[tuple[str, Family]] = field(default_factory=list)
    trees: list[tuple[str, Tree]] = field(default_factory=list)
    tables: list[tuple[str, IntronTable]] = field(default_factory=list)
    files: dict[Path, None] = field(default_factory=dict)
    companions: dict[str, bytes] = field(default_factory=dict)
    annotations: dict[Path, InputError] = field(default_factory=dict)
    domains: dict[Path, InputError] = field(default_factory=dict)
    """As for annotations, the error is for when no proteins come with them."""
    unchosen: set[str] = field(default_factory=set)
    """The labels of the files that the user did not name one by one."""
    results: list[str] = field(default_factory=list)
    strangers: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped: list[InputError] = field(default_factory=list)

    def add(self, source: Source) -> None:
        if isinstance(source.content, EarlierResultError):
            self.results.append(source.label)
            return
        self.files[source.file] = None
        if not source.named_by_user:
            self.unchosen.add(source.label)
        try:
            if isinstance(source.content, InputError):
                raise source.content
            warn = prefixed(self.warnings.append, source.label)
            with located(source.label):
                data = clean_text(source.content, warn)
                if is_companion(source.file_name, data):
                    self.companions[without_packing(source.label)] = data
                    return
                content = read_content(source.file_name, data, warn)
        except InputError as error:
            meant = source.named_by_user or is_named_like_an_alignment(source.file_name)
            if source.named_by_user and source.file_name.endswith(ENDING):
                with located(source.label):
                    raise damaged("it does not start as a project does") from None
            if isinstance(error, AnnotationFileError) and source.label == str(source.file):
                self.annotations[source.file] = error
            elif source.label == str(source.file) and is_domain_file(source.file, meant):
                remedy = "Give it together with its proteins, or after them."
                self.domains[source.file] = InputError(
                    "this is a table of protein domains", remedy, source=source.label
                )
            elif isinstance(error, UnknownFormatError | ForeignFileError) and not meant:
                if not source.file_name.endswith(_RESULTS):
                    self.strangers.append(source.file_name)
            else:
                self.skipped.append(error)
            return
        if isinstance(content, Family):
            self.families.append((source.label, content))
            self.on_family(content)
            if source.named_by_user and not data.startswith(b">"):
                self._add_companion(Path(_companion_label(source.label)))
        elif isinstance(content, Tree):
            self.trees.append((source.label, content))
        else:
            self.tables.append((source.label, content))

    def _add_companion(self, plain: Path) -> None:
        for path in (plain, *(Path(f"{plain}{end}") for end in (".gz", ".bz2", ".xz", ".zip"))):
            if path.is_file():
                self.add(next(list_sources(path)))
                return

    def drop_earlier_results(self) -> None:
        """They would count each intron twice."""
        labels = copied_families(self.families) | derived_files(self.unchosen)
        labels &= self.unchosen
        if any(label not in labels for label, _ in self.families):
            self.families = [pair for pair in self.families if pair[0] not in labels]
            self.trees = [pair for pair in self.trees if pair[0] not in labels]
            self.skipped = [error for error in self.skipped if error.source not in labels]
            self.results += sorted(labels)
        if self.results:
            self.warnings.append(
                f"Passed over, being earlier results or copies: {listed(self.results, 3)}. To use "
                "those, open them by themselves."
            )

    def project(
        self, paths: list[Path], tree: NamedTree | None, genes: NamedTree | None
    ) -> Project:
        warn = self.warnings.append
        if not self.families and not self.tables and (self.skipped or not self.trees):
            for error in (*self.skipped, *self.annotations.values(), *self.domains.values()):
                raise error
            raise InputError(
                "there is no alignment or intron table in it",
                "Choose the folder or archive that holds the alignments.",
                source=listed([str(path) for path in paths]),
            )
        if self.strangers:
            warn(f"Passed over, being no alignment, tree or table: {listed(self.strangers)}.")
        spare_tables = self.tables[0 if self.families else 1 :]
        if spare_tables:
            instead = "the alignments" if self.families else self.tables[0][0]
            warn(f"{listed([label for label, _ in spare_tables])}: not used; {instead} came first.")
        project = Project(
            _project_name(paths),
            self._named_families(),
            table=self.tables[0][1] if self.tables and not self.families else None,
        )
        chosen = [named[1] for named in (tree, genes) if named]
        others = [named for named in self.trees if named[1] not in chosen]
        project = with_trees(project, tree, others, warn, unify=True)
        if genes is not None:
            families = with_gene_tree_of(project, genes[1], genes[0], warn).families
            project = replace(project, families=families)
        return with_domain_files(project, sorted(self.domains), warn)

    def _named_families(self) -> tuple[Family, ...]:
        """In name order, and distinct even on a file system that ignores case."""
        folders: dict[str, set[PurePath]] = {}
        for label, family in self.families:
            folders.setdefault(family.name, set()).add(PurePath(label).parent)
        wanted = [
            in_folder(Path(label), family.name) if len(folders[family.name]) > 1 else family.name
            for label, family in self.families
        ]
        families = []
        for name, wish, (label, family) in zip(
            distinct(wanted, str.casefold), wanted, self.families, strict=True
        ):
            if name != wish:
                self.warnings.append(f"{label}: its name is taken, so the family is called {name}.")
            if name != family.name:
                family = replace(family, name=name)
            families.append(self._with_companion(label, family))
        return tuple(sorted(families, key=lambda family: family.name))

    def _with_companion(self, label: str, family: Family) -> Family:
        companion = _companion_label(label)
        if companion not in self.companions or without_packing(label).endswith(".fasta"):
            return family
        try:
            with located(companion):
                return with_companion(
                    family, self.companions[companion], prefixed(self.warnings.append, companion)
                )
        except InputError as error:
            self.skipped.append(error)
            return family


def with_trees(
    project: Project,
    chosen: NamedTree | None,
    found: list[NamedTree],
    warn: Warn,
    unify: bool = False,
) -> Project:
    """Gene trees go to their families. Of the others, the chosen or a lone one is the species'."""
    trees = [chosen, *found] if chosen else found
    if chosen and found and not is_gene_tree(chosen, project.families):
        families, others = sort_out_trees(project.families, found, warn, chosen[1])[0], [chosen]
    else:
        families, others = sort_out_trees(project.families, trees, warn, project.tree)
    if len(others) > 1:
        warn(f"None of the {len(others)} trees is used: say which is the species tree.")
    tree = others[0][1] if len(others) == 1 else None
    if unify:
        families = tuple(unify_spellings(families, tree.tip_names if tree else (), warn))
    project = replace(project, families=families)
    if tree and project.table is not None:
        report_matched_tips(tree.tip_names, project.table.species, warn)
    return with_species_tree(project, tree, warn) if tree else project


def _companion_label(label: str) -> str:
    return without_packing(label).rpartition(".")[0] + COMPANION_ENDING


def _project_name(paths: list[Path]) -> str:
    if len(paths) > 1:
        return paths[0].resolve().parent.name
    return family_name(paths[0].resolve().name)
