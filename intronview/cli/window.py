"""With no command: the window, or the analysis in words where there is no display."""

import gc
import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from intronview.cli.gene_trees import add_gene_tree_flag
from intronview.cli.options import Command, add_input, load_input, read_project
from intronview.core.sites.intron_sites import family_totals, sum_totals
from intronview.gui import preflight


def _arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_gene_tree_flag(parser)


def open_window(options: Namespace) -> int:
    if options.paths and options.example:
        options.usage_error("give either PATH or --example")
    if problem := preflight.display_problem():
        print(f"{problem} Here is the analysis instead of the window.\n", file=sys.stderr)
        _print_analysis(options)
        return 0
    preflight.require_libraries(preflight.platform_plugin())
    gc.disable()  # The window collects for itself, and importing it leaves no garbage.
    from intronview.gui.app.application import run

    options.with_genomes = True
    paths = [*options.paths, options.tree] if options.paths and options.tree else options.paths
    return run(partial(load_input, options), paths)


def _print_analysis(options: Namespace) -> None:
    from intronview.cli.history import print_history, with_warnings
    from intronview.core.project.fitting import fit_project

    options.example = not options.paths
    project = read_project(options)
    print(project.name)
    if totals := [family_totals(f, project.settings) for f in project.families if f.in_analysis]:
        print(sum_totals(totals).describe(project.settings.evidence))
    if project.tree is None:
        print("Give --tree to infer the history of the introns.")
    else:
        print_history(with_warnings(project, fit_project(project)))
    source = "--example" if options.example else "PATH --tree T"
    print(
        "\nThese commands write files, and need no display:\n"
        f"  intronview analyse {source} -o DIR    every result, with a report\n"
        f"  intronview realign {source} -o DIR    refined alignments\n"
        f"  intronview export {source} -o DIR     cleaned data\n"
        "`intronview --help` lists the others."
    )


COMMANDS = [
    Command(
        "",
        "Open the editor on alignments with introns, or on a simulated example.",
        _arguments,
        open_window,
    )
]
