"""Commands on intron history: sites, fit."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from intronview.cli.console import print_json, print_table, progress_bar, report_written, warn
from intronview.cli.gene_trees import add_gene_tree_flag, subject_of_fit
from intronview.cli.options import (
    Command,
    add_input,
    add_output,
    aligned_families,
    read_input,
    read_project,
    warn_of_few_sites,
    whole_number,
)
from intronview.core.base.atomic_write import write_file
from intronview.core.base.errors import located
from intronview.core.base.phrases import counted
from intronview.core.data.settings import CORRECTIONS, MAX_RATE_CLASSES, METHODS
from intronview.core.exports.events import (
    FATES_NOTE,
    describe_neighbours,
    fates_json,
    fates_title,
    readable_fates,
)
from intronview.core.exports.tables import history_json
from intronview.core.formats import malin
from intronview.core.history.bootstrap import KINDS, add_intervals
from intronview.core.history.estimates import History
from intronview.core.history.patterns import count_costs
from intronview.core.history.summary import describe_costs, describe_fit, readable_nodes
from intronview.core.history.verdicts import (
    describe_sensitivity,
    readable_sensitivity,
    rules_headline,
    rules_warning,
)
from intronview.core.project.fates import compare_introns
from intronview.core.project.fitting import fit_project
from intronview.core.project.project import Project
from intronview.core.project.robustness import add_sensitivity, compare_rules


def _sites_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_output(parser, "TABLE", "the file to write")


def sites(options: Namespace) -> None:
    project = read_project(options)
    aligned_families(project)
    warn_of_few_sites(project)
    table = project.intron_table()
    write_file(options.output, malin.write(table), project.sources, options.overwrite)
    summary = f"{counted(table.site_count, 'kept site')} in {len(table.species):,} species."
    report_written(
        options, [options.output], summary, sites=table.site_count, species=table.species
    )


def add_fit_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the fit")
    group.add_argument("--method", choices=METHODS, help="(likelihood; on a gene tree, dollo)")
    group.add_argument("--correction", choices=CORRECTIONS, help="for unobserved sites (per-site)")
    for kind in ("loss", "gain"):
        group.add_argument(
            f"--{kind}-classes",
            type=whole_number(1, MAX_RATE_CLASSES),
            metavar="N",
            help=f"classes of {kind} rates among sites (1)",
        )
    group.add_argument(
        "--error-rates",
        type=Path,
        metavar="FILE",
        help="a line for each species: its name, and its rates of false and of missed introns",
    )
    group.add_argument(
        "--sensitivity", action="store_true", help="refit over a grid of settings, and give ranges"
    )
    group.add_argument(
        "--bootstrap",
        type=whole_number(0),
        nargs="?",
        const=1000,
        metavar="N",
        help="make 95%% intervals from N replicates (1000)",
    )
    group.add_argument("--resample", choices=KINDS, default=KINDS[0], help="(simulation)")
    group.add_argument("--seed", type=whole_number(0), default=1, metavar="N", help="(1)")
    group.add_argument(
        "--length",
        type=whole_number(1),
        metavar="NT",
        help="coding nucleotides behind a bare table",
    )


def fitted(project: Project, options: Namespace, saved: History | None = None) -> History:
    if project.tree is None:
        options.usage_error("a species tree is needed: give --tree")
    if project.table is None:
        aligned_families(project)
        warn_of_few_sites(project)
    elif options.length:
        project = replace(project, table=replace(project.table, coding_length=options.length))
    with progress_bar("Fitting") as progress, located(options.tree or project.name):
        history = fit_project(project, progress, saved)
    if options.bootstrap:
        with progress_bar("Intervals") as progress:
            history = add_intervals(
                history, options.bootstrap, options.seed, options.resample, options.jobs, progress
            )
    if options.sensitivity:
        with progress_bar("Other settings") as progress:
            history = add_sensitivity(project, history, progress)
    return with_warnings(project, history)


def with_warnings(project: Project, history: History) -> History:
    """Compare the rules, and warn of all that is in doubt."""
    with progress_bar("Comparing the rules") as progress:
        history = compare_rules(project, history, progress)
    for message in (*history.notes, *history.cautions):
        warn(message)
    if history.comparison and history.disagreements:
        other = history.comparison.other_rule
        warn(f"{rules_warning(history.comparison)} For the other fit, give --evidence {other}.")
    return history


def print_history(history: History) -> None:
    print(describe_fit(history))
    print_table(*readable_nodes(history))
    if history.sensitivity:
        print(f"\n{describe_sensitivity(history)}")
        print_table(*readable_sensitivity(history))
    if history.disagreements:
        # The warning has scrolled away by now, and a file of the output would lack it.
        print(f"\nWARNING: {rules_headline(history.comparison)}\n")


def _fit_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_gene_tree_flag(parser)
    add_fit_flags(parser)
    group = parser.add_argument_group("gained, lost and kept introns")
    group.add_argument(
        "--branch",
        action="append",
        default=[],
        metavar="NODE",
        help="compare them on the branch to this species or node; may be repeated",
    )
    group.add_argument("--lineage", action="store_true", help="on all the way from the root to it")


def fit(options: Namespace) -> None:
    if options.lineage and not options.branch:
        options.usage_error("--lineage needs --branch")
    loaded = read_input(options)
    project = subject_of_fit(loaded.project, options)
    history = fitted(project, options, loaded.history)
    branches = [
        compare_introns(project, history, name, options.lineage, seed=options.seed)
        for name in options.branch
    ]
    costs = count_costs(history.tree, history.table.states())
    if options.json:
        more = {"compression": costs._asdict(), "branches": list(map(fates_json, branches))}
        print_json(history_json(history) | more)
        return
    print_history(history)
    print(describe_costs(costs))
    for fates in branches:
        print(f"\n{fates_title(fates)}")
        print_table(*readable_fates(fates))
        print(describe_neighbours(fates))
    if branches:
        print(f"\n{FATES_NOTE}")


COMMANDS = [
    Command("sites", "Write the intron table.", _sites_arguments, sites),
    Command("fit", "Infer gains and losses on a tree.", _fit_arguments, fit),
]
