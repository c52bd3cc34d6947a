"""Commands on intron history: sites, fit, simulate."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np

from intronview.cli.console import print_json, print_table, progress_bar, report_written, warn
from intronview.cli.options import (
    Command,
    add_input,
    add_output,
    aligned_families,
    read_input,
    read_project,
    share,
    whole_number,
)
from intronview.core.base.atomic_write import Files, write_file, write_files
from intronview.core.base.errors import located
from intronview.core.base.phrases import counted
from intronview.core.data.settings import CORRECTIONS, MAX_RATE_CLASSES, METHODS
from intronview.core.data.tree import MAX_TIPS
from intronview.core.exports.bundle import alignment_files
from intronview.core.exports.tables import history_json
from intronview.core.formats import malin, newick
from intronview.core.history.bootstrap import KINDS, add_intervals
from intronview.core.history.estimates import History
from intronview.core.history.patterns import count_costs
from intronview.core.history.summary import describe_costs, describe_fit, readable_nodes
from intronview.core.project.fitting import fit_project
from intronview.core.project.loading import read_tree
from intronview.core.project.project import Project
from intronview.core.simulation.example import example_model, example_tree
from intronview.core.simulation.simulate import (
    random_model,
    simulate_families,
    simulate_table,
    yule_harding_tree,
)


def _sites_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_output(parser, "TABLE", "the file to write")


def sites(options: Namespace) -> None:
    project = read_project(options)
    aligned_families(project)
    table = project.intron_table()
    write_file(options.output, malin.write(table), project.sources)
    summary = f"{counted(table.site_count, 'kept site')} in {len(table.species):,} species."
    report_written(
        options, [options.output], summary, sites=table.site_count, species=table.species
    )


def add_fit_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the fit")
    group.add_argument("--method", choices=METHODS, help="(likelihood)")
    group.add_argument("--correction", choices=CORRECTIONS, help="for unobserved sites (per-site)")
    for kind in ("loss", "gain"):
        group.add_argument(
            f"--{kind}-classes",
            type=whole_number(1, MAX_RATE_CLASSES),
            metavar="N",
            help=f"classes of {kind} rates among sites (1)",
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
    elif options.length:
        project = replace(project, table=replace(project.table, coding_length=options.length))
    with progress_bar("Fitting") as progress, located(options.tree or project.name):
        history = fit_project(project, progress, saved)
    if options.bootstrap:
        with progress_bar("Intervals") as progress:
            history = add_intervals(
                history, options.bootstrap, options.seed, options.resample, options.jobs, progress
            )
    for message in (*history.notes, *history.cautions):
        warn(message)
    return history


def print_history(history: History) -> None:
    print(describe_fit(history))
    print_table(*readable_nodes(history))


def _fit_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_fit_flags(parser)


def fit(options: Namespace) -> None:
    loaded = read_input(options)
    history = fitted(loaded.project, options, loaded.history)
    costs = count_costs(history.tree, history.table.states())
    if options.json:
        print_json({**history_json(history), "compression": costs._asdict()})
    else:
        print_history(history)
        print(describe_costs(costs))


def _simulate_arguments(parser: ArgumentParser) -> None:
    add_output(parser)
    parser.add_argument("--tree", type=Path, metavar="T", help="(that of the example)")
    parser.add_argument(
        "--tips", type=whole_number(2, MAX_TIPS), metavar="N", help="grow a Yule-Harding tree"
    )
    parser.add_argument("--families", type=whole_number(1), metavar="N", help="(40)")
    parser.add_argument(
        "--sites",
        type=whole_number(1),
        metavar="N",
        help="make a table instead, of N sites with the unobserved ones",
    )
    parser.add_argument(
        "--unknown-share", type=share, default=0, metavar="S", help="of a table's cells (0)"
    )
    parser.add_argument("--seed", type=whole_number(0), default=1, metavar="N", help="(1)")
    parser.add_argument("--json", action="store_true", help="print JSON")


def simulate(options: Namespace) -> None:
    if (options.tree and options.tips) or (options.families and options.sites):
        options.usage_error(
            "give --tree or --tips, and --families or --sites, but not both of a pair"
        )
    rng = np.random.default_rng(options.seed)
    tree = read_tree(options.tree, warn) if options.tree else example_tree()
    tree = (yule_harding_tree(options.tips, rng) if options.tips else tree).with_labels()
    files: Files = {"tree.nwk": lambda: f"{newick.write(tree)}\n".encode()}
    truth: dict[str, object] = {"simulated": True, "seed": options.seed}
    if options.sites:
        made = simulate_table(
            tree, random_model(tree, rng), options.sites, rng, options.unknown_share
        )
        files["intron_table.txt"] = lambda: b"# simulated\n" + malin.write(made.table)
        counts = zip(tree.names, *(part.tolist() for part in made[1:]), strict=True)
        truth["nodes"] = [
            dict(zip(("name", "introns", "gains", "losses"), node, strict=True)) for node in counts
        ]
    else:
        planted = simulate_families(tree, example_model(tree), options.families or 40, rng)
        files |= alignment_files(Project(families=planted.families))
        truth["faults"] = [fault._asdict() for fault in planted.faults]
    files["truth.json"] = lambda: json.dumps(truth, indent=1).encode()
    inputs = [str(options.tree)] if options.tree else []
    report_written(options, write_files(options.output, files, inputs), "Simulated data.")


COMMANDS = [
    Command("sites", "Write the intron table.", _sites_arguments, sites),
    Command("fit", "Infer gains and losses on a tree.", _fit_arguments, fit),
    Command(
        "simulate", "Simulate families or a table, with the truth.", _simulate_arguments, simulate
    ),
]
