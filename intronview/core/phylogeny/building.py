"""Giving a family a gene tree, by our own method or by another program."""

from collections.abc import Sequence

from intronview.core.align.multiple.choose import align_family
from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, located, python_warning
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress, map_on_threads, no_progress
from intronview.core.data.alphabet import OTHER
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import sort_by_gene_tree
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.gene_trees import BuildGeneTree
from intronview.core.phylogeny.external import PROGRAMS, Built, tree_by
from intronview.core.phylogeny.quick_tree import least_overlap, letter_table, quick_tree
from intronview.core.phylogeny.rooting import at_midpoint, tidied

QUICK = "quick"
BUILDERS = (QUICK, *PROGRAMS)
REPLICATES = 100
MAX_ROWS_FOR_QUICK = 3000
"""Time grows with the cube of the rows, and memory with the square."""

_QUICK_METHOD = "VTML distances with gamma rates, BIONJ, balanced minimum evolution"


def build_gene_tree(
    family: Family,
    builder: str = QUICK,
    replicates: int = REPLICATES,
    seed: int = 1,
    scoring: Scoring | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
) -> Family:
    """Give a family a tree of its rows, rooted at its midpoint, and sort the rows by it.

    Args:
        family: If it is not aligned, it is aligned first. Only its proteins count, not its introns.
        builder: "quick", a distance tree; or "iqtree" or "fasttree", if it is installed.
        replicates: Of the bootstrap; 0 for no support values. IQ-TREE makes at least 1,000, and
            FastTree has a test of its own.
        seed: Of the random numbers.
        scoring: For aligning, in 1/60 bit.
        jobs: The threads of the quick tree's bootstrap.
        progress: Called with (done, total).
        warn: Told of rows that are left out of the tree. By default that is a Python warning.

    >>> family = build_gene_tree(example_project().families[0], replicates=10)
    >>> family.tree.tip_names == tuple(row.name for row in family.rows)
    True
    """
    checks.instance(family, Family, "the family")
    checks.one_of(builder, BUILDERS)
    replicates = checks.whole_number(replicates, "the number of replicates", 0)
    seed = checks.whole_number(seed, "the seed", 0)
    if builder == QUICK and len(family.rows) > MAX_ROWS_FOR_QUICK:
        problem = f"the quick tree takes at most {MAX_ROWS_FOR_QUICK:,} rows"
        raise InputError(problem, "Build it with FastTree.", source=family.name)
    if not family.aligned:
        family = align_family(family, scoring, progress=progress, warn=warn)
    rows = comparable_rows(family)
    with located(family.name):
        if len(rows) < 2:
            raise InputError("a gene tree needs two rows that overlap", "Add more proteins.")
        if builder == QUICK or len(rows) == 2:
            tree = quick_tree(rows, replicates, seed, jobs, progress)
            support = counted(replicates, "bootstrap replicate") if tree.supports else ""
            built = Built(tree, "intronview", _QUICK_METHOD, support)
        else:
            built = tree_by(builder, rows, replicates, seed, progress)
    placed = set(built.tree.tip_names)
    if short := [row.name for row in family.rows if row.name not in placed]:
        warn(f"{family.name}: too few residues are aligned to place {listed(short)} in the tree.")
    result = sort_by_gene_tree(family.with_marks(tree=tidied(at_midpoint(built.tree))))
    return family.after(BuildGeneTree(built.program, built.model, built.support, seed), result)


def comparable_rows(family: Family) -> list[Row]:
    """Those with enough residues in the columns of others, excluded or not."""
    letters = letter_table(family.rows)
    enough = (letters < OTHER).sum(axis=1) >= least_overlap(letters)
    return [row for row, is_enough in zip(family.rows, enough, strict=True) if is_enough]


def build_gene_trees(
    families: Sequence[Family],
    builder: str,
    replicates: int,
    seed: int,
    scoring: Scoring,
    jobs: int,
    progress: Progress,
    warn: Warn,
) -> list[Family]:
    """Among several families, one that can have no tree is named, and stays as it is."""
    alone = len(families) == 1

    def build(family: Family, beat: Progress) -> Family:
        own_jobs = jobs if alone else 1
        try:
            return build_gene_tree(family, builder, replicates, seed, scoring, own_jobs, beat, warn)
        except InputError as error:
            if alone:
                raise
            failures.append(error)
            return family

    failures: list[InputError] = []
    built = map_on_threads(build, families, jobs, progress)
    if failures and len(failures) == len(families):
        raise failures[0]
    for message in sorted(map(str, failures)):
        warn(message)
    return built
