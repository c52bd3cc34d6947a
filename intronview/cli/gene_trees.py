"""The command gene-tree, and fitting on a gene tree."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from intronview.cli.console import print_table, progress_bar, report_written, warn, write_output
from intronview.cli.options import Command, add_input_and_output, read_project, whole_number
from intronview.core.base.errors import InputError
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import required_tree, tree_of_rows, tree_source
from intronview.core.exports.bundle import alignment_files
from intronview.core.exports.gene_trees import gene_tree_files
from intronview.core.phylogeny.building import BUILDERS, QUICK, REPLICATES, build_gene_trees
from intronview.core.phylogeny.rooting import root_gene_tree
from intronview.core.project.gene_history import PARSIMONY, on_gene_tree
from intronview.core.project.gene_trees import (
    LEAST_SPECIES,
    duplications_in,
    has_species_tree,
    owner_of,
    split_into_orthologs,
)
from intronview.core.project.loading import read_tree
from intronview.core.project.project import Project

GROUPS_FOLDER = "orthologs"


def add_gene_tree_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--gene-tree", type=Path, metavar="FILE", help="a tree whose tips are one family's rows"
    )


def subject_of_fit(project: Project, options: Namespace) -> Project:
    """The study; or one family on its gene tree, if that is asked for or is the only tree."""
    with_trees = [family for family in project.families if tree_of_rows(family)]
    if path := getattr(options, "gene_tree", None):
        family = owner_of(read_tree(path), with_trees)
    elif project.tree is None and len(with_trees) == 1:
        family = with_trees[0]
    else:
        if project.tree is not None and not has_species_tree(project):
            warn("the tree's tips look like genes. For parsimony on a gene tree, give --gene-tree.")
        return project
    if getattr(options, "error_rates", None):
        options.usage_error("--error-rates are those of species: they cannot go with a gene tree")
    return on_gene_tree(project, family, options.method or PARSIMONY)


def _arguments(parser: ArgumentParser) -> None:
    add_input_and_output(parser)
    add_gene_tree_flag(parser)
    group = parser.add_argument_group("the gene tree")
    group.add_argument(
        "--builder",
        choices=BUILDERS,
        help=f"build anew with this ({QUICK}, for the families that have no tree yet)",
    )
    group.add_argument(
        "--bootstrap",
        type=whole_number(0),
        default=REPLICATES,
        metavar="N",
        help=f"replicates for the support values; 0 for none ({REPLICATES})",
    )
    group.add_argument("--seed", type=whole_number(0), default=1, metavar="N", help="(1)")
    root = group.add_mutually_exclusive_group()
    root.add_argument(
        "--outgroup", nargs="+", default=[], metavar="NAME", help="root on these rows or species"
    )
    root.add_argument("--midpoint", action="store_true", help="root a given tree as built ones are")
    group.add_argument(
        "--split",
        type=whole_number(2),
        nargs="?",
        const=LEAST_SPECIES,
        metavar="N",
        help=f"write the ortholog groups of at least N species ({LEAST_SPECIES}) to "
        f"DIR/{GROUPS_FOLDER}",
    )


def gene_tree(options: Namespace) -> None:
    project = _with_trees(read_project(options), options)
    families = [f for f in project.families if not f.excluded and tree_of_rows(f)]
    facts = [_facts(project, family) for family in families]
    files = dict(gene_tree_files(families))
    if options.split:
        for family, about in zip(families, facts, strict=True):
            project = _split(project, family, options.split, about)
        groups = alignment_files(project, warn=warn)
        files |= {f"{GROUPS_FOLDER}/{name}": content for name, content in groups.items()}
    paths = write_output(options, project, files)
    if not options.json:
        columns = [
            "family",
            "tips",
            "duplications",
            *(["groups"] if options.split else []),
            "source",
        ]
        print_table(
            list(map(str.capitalize, columns)),
            [["?" if f[c] is None else f[c] for c in columns] for f in facts],
        )
    report_written(options, paths, trees=facts)


def _with_trees(project: Project, options: Namespace) -> Project:
    included = [family for family in project.families if not family.excluded]
    if not included:
        raise InputError("there are no proteins in it", "Give families.", source=project.name)
    wanted = [family for family in included if options.builder or not tree_of_rows(family)]
    settings = options.builder or QUICK, options.bootstrap, options.seed, project.settings.scoring
    with progress_bar("Building") as progress:
        built = build_gene_trees(wanted, *settings, options.jobs, progress, warn)
    families = {family.name: family for family in (*project.families, *built)}
    if options.outgroup or options.midpoint:
        for name in (family.name for family in included if tree_of_rows(families[family.name])):
            try:
                families[name] = root_gene_tree(families[name], options.outgroup)
            except InputError as error:
                if len(included) == 1:
                    raise
                warn(f"{error} It keeps its root.")
    return project.with_families(list(families.values()))


def _split(project: Project, family: Family, least: int, facts: dict[str, Any]) -> Project:
    """A family that cannot be split is written whole."""
    before = len(project.families)
    try:
        project = split_into_orthologs(project, family.name, least, warn)
    except InputError as error:
        warn(f"not split: {error}")
    facts["groups"] = len(project.families) - before
    return project


def _facts(project: Project, family: Family) -> dict[str, Any]:
    """Duplications are unknown for rows without a species."""
    found = sum(bool(each.shared) for each in duplications_in(project, family).values())
    return {
        "family": family.name,
        "tips": len(required_tree(family).tips),
        "duplications": found if any(row.species for row in family.rows) else None,
        "source": tree_source(family),
    }


COMMANDS = [Command("gene-tree", "Build a tree of each family's rows.", _arguments, gene_tree)]
