"""Opening files, folders and archives as one project."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from intronview.core.base.errors import InputError, Warn, ignore_warning, located, prefixed
from intronview.core.base.progress import Progress, do_nothing, no_progress
from intronview.core.base.read_text import as_path, read_bytes
from intronview.core.data.family import Family
from intronview.core.data.tree import Tree
from intronview.core.formats.archives import list_sources
from intronview.core.formats.detect import (
    clean_text,
    read_tree_content,
)
from intronview.core.history.estimates import History
from intronview.core.project.found_files import FoundFiles, with_trees
from intronview.core.project.gene_trees import (
    with_gene_tree_of,
)
from intronview.core.project.project import Project
from intronview.core.project.project_file import is_project_file, open_project


@dataclass(frozen=True)
class Loaded:
    project: Project
    warnings: tuple[str, ...] = ()
    skipped: tuple[InputError, ...] = ()
    """Why some of the files were left out."""
    annotations: tuple[Path, ...] = ()
    """Files of gene structures that lay among the others."""
    history: History | None = None
    """This and the rest are set for a saved project: its last fit, its place and its revision."""
    path: Path | None = None
    revision: str | None = None


def read_tree(path: str | Path, warn: Warn = ignore_warning) -> Tree:
    """Read a tree from a file in Newick, NEXUS or phyloXML, which may be compressed.

    Args:
        path: The file. Of several trees in it, the first is taken.
        warn: Told of what was odd, such as decimal commas.

    >>> _ = Path("tree.nwk").write_text("((a,b),c);")
    >>> read_tree("tree.nwk").tip_names
    ('a', 'b', 'c')
    """
    path = as_path(path, "the tree's path")
    warn = prefixed(warn, path)
    with located(path):
        return read_tree_content(clean_text(read_bytes(path), warn), warn)


def load(
    paths: str | Path | Iterable[str | Path],
    tree: str | Path | None = None,
    progress: Progress = no_progress,
    on_family: Callable[[Family], object] = do_nothing,
    gene_tree: str | Path | None = None,
) -> Loaded:
    """Read alignments, an intron table, a tree or a saved project.

    Tables of protein domains that lie among the alignments are given to their rows.

    Args:
        paths: One or more files, folders or archives. A saved project must come alone.
        tree: The file of the species tree. Without it, a lone tree among the paths is used.
            A tree whose tips are the genes of a family becomes that family's gene tree.
        progress: Called with (done, total).
        on_family: Sees each family as soon as its file is read, before any renaming and before
            the tree gives its rows their species.
        gene_tree: The file of one family's tree, which is then never taken for a species tree.

    Returns an object with the `project`; `warnings`, as sentences; `skipped`, an `InputError`
    for each bad file (if all are bad, the first is raised); and `annotations`, the paths of gene
    annotations among the files. A saved project also gives `history`, `path` and `revision`.

    >>> _ = Path("actin.fasta").write_text(">a {i 4 i}\\nMKW\\n>b {i i}\\nMKW\\n")
    >>> load("actin.fasta").project.family("actin").rows[0].introns
    (4,)
    """
    if isinstance(paths, str | bytes) or not isinstance(paths, Iterable):
        paths = [paths]
    given = [as_path(path, "a path") for path in paths]
    if not given:
        raise InputError("there is nothing to read", "Give a file, a folder or an archive.")
    found = FoundFiles(on_family)
    warn = found.warnings.append
    chosen_tree = (Path(tree).name, read_tree(tree, warn)) if tree else None
    chosen_genes = (Path(gene_tree).name, read_tree(gene_tree, warn)) if gene_tree else None
    if saved := [path for path in given if is_project_file(path)]:
        if len(given) > 1:
            problem = "a saved project cannot be opened together with other files"
            raise InputError(problem, "Give it alone.", source=str(saved[0]))
        project, history, facts = open_project(saved[0])
        if chosen_tree is not None:
            project = with_trees(project, chosen_tree, [], warn)
        if chosen_genes is not None:
            project = with_gene_tree_of(project, chosen_genes[1], chosen_genes[0], warn)
        return Loaded(
            project, tuple(found.warnings), (), (), history, saved[0], facts.get("revision")
        )
    for done, path in enumerate(given):
        progress(done, len(given))
        sources = list_sources(path, progress if len(given) == 1 else no_progress)
        for source in sources:
            found.add(source)
    found.drop_earlier_results()
    project = found.project(given, chosen_tree, chosen_genes)
    trees = map(Path, filter(None, [tree, gene_tree]))
    inputs = [*found.files, *trees, *filter(Path.is_dir, given)]
    project = replace(project, sources=tuple(str(path.absolute()) for path in inputs))
    return Loaded(project, tuple(found.warnings), tuple(found.skipped), tuple(found.annotations))
