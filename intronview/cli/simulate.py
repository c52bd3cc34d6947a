"""The command that simulates data."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from intronview.cli.console import report_written, warn
from intronview.cli.options import Command, add_output, share, whole_number
from intronview.core.base.atomic_write import Files, write_files
from intronview.core.data.tree import MAX_TIPS
from intronview.core.exports.bundle import alignment_files
from intronview.core.formats import malin, newick
from intronview.core.project.loading import read_tree
from intronview.core.simulation.study import simulate


def _arguments(parser: ArgumentParser) -> None:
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


def write_simulation(options: Namespace) -> None:
    if (options.tree and options.tips) or (options.families and options.sites):
        options.usage_error(
            "give --tree or --tips, and --families or --sites, but not both of a pair"
        )
    given = read_tree(options.tree, warn) if options.tree else options.tips
    project, truth = simulate(
        given, options.families, options.sites, options.unknown_share, options.seed
    )
    tree, table = project.tree, project.table
    assert tree is not None
    files: Files = {"tree.nwk": lambda: f"{newick.write(tree)}\n".encode()}
    if table is None:
        files |= alignment_files(project)
    else:
        files["intron_table.txt"] = lambda: b"# simulated\n" + malin.write(table)
    files["truth.json"] = lambda: json.dumps(truth, indent=1).encode()
    inputs = [str(options.tree)] if options.tree else []
    paths = write_files(options.output, files, inputs, overwrite=options.overwrite)
    report_written(options, paths, "Simulated data.")


COMMANDS = [
    Command(
        "simulate", "Simulate families or a table, with the truth.", _arguments, write_simulation
    )
]
