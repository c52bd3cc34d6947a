"""Commands that write results: export, analyse."""

from argparse import ArgumentParser, Namespace

from intronview.cli.console import progress_bar, report_written, warn, write_output
from intronview.cli.gene_trees import add_gene_tree_flag
from intronview.cli.history import add_fit_flags, fitted, print_history
from intronview.cli.options import (
    Command,
    add_input_and_output,
    read_input,
    read_project,
    share,
)
from intronview.core.align.realign import refine_families
from intronview.core.base.atomic_write import protect_inputs
from intronview.core.exports.bundle import PARTS, alignment_files, export_files
from intronview.core.exports.study import needs_fit, possible_parts
from intronview.core.exports.tables import history_json
from intronview.core.formats.writing import FORMATS
from intronview.core.project.events import LEAST_PROBABILITY
from intronview.core.project.project_file import ENDING, save_project
from intronview.core.sites.intron_sites import family_totals, sum_totals


def _export_arguments(parser: ArgumentParser) -> None:
    add_input_and_output(parser)
    parser.add_argument("--format", choices=FORMATS, default="fasta", help="(fasta)")
    parser.add_argument("--blocks-only", action="store_true", help="cut to the conserved blocks")
    parser.add_argument(
        "--parts",
        nargs="+",
        choices=PARTS,
        metavar="PART",
        help=f"write these instead of just the alignments: {', '.join(PARTS)}",
    )
    parser.add_argument(
        "--min-probability",
        type=share,
        default=LEAST_PROBABILITY,
        metavar="P",
        help="of the events listed (0.05)",
    )
    add_gene_tree_flag(parser)
    add_fit_flags(parser)


def export(options: Namespace) -> None:
    loaded = read_input(options)
    project = loaded.project
    if options.output.suffix == ENDING:
        if options.blocks_only or options.parts:
            options.usage_error("a project holds everything: leave out --blocks-only and --parts")
        protect_inputs([options.output], project.sources)
        history = fitted(project, options, loaded.history) if options.bootstrap else loaded.history
        save_project(project, options.output, history, overwrite=options.overwrite)
        report_written(options, [options.output])
        return
    if options.parts:
        parts, least = options.parts, options.min_probability
        history = fitted(project, options, loaded.history) if needs_fit(project, parts) else None
        files = export_files(project, history, parts, options.format, warn, min_probability=least)
    else:
        files = alignment_files(project, options.format, options.blocks_only, warn)
    report_written(options, write_output(options, project, files))


def _analyse_arguments(parser: ArgumentParser) -> None:
    add_input_and_output(parser)
    parser.add_argument("--no-refine", action="store_true", help="take the alignments as they are")
    add_fit_flags(parser)


def analyse(options: Namespace) -> None:
    project = read_project(options)
    if project.tree is None:
        options.usage_error("a species tree is needed: give --tree")
    if project.families and not options.no_refine:
        with progress_bar("Refining") as progress:
            families = refine_families(
                project.families, project.settings.scoring, options.jobs, progress, warn
            )
        project = project.with_families(families)
    history = fitted(project, options)
    files = export_files(project, history, possible_parts(project), warn=warn)
    paths = write_output(options, project, files)
    if not options.json:
        totals = [family_totals(f, project.settings) for f in project.families if f.in_analysis]
        if totals:
            print(sum_totals(totals).describe(project.settings.evidence))
        print_history(history)
    report_written(options, paths, **history_json(history))


COMMANDS = [
    Command(
        "export",
        "Write cleaned alignments, other results, or a project.",
        _export_arguments,
        export,
    ),
    Command("analyse", "Refine, fit, and write every result.", _analyse_arguments, analyse),
]
