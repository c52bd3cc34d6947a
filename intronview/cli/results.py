"""Commands that write results: draw, export, analyse."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from intronview.cli.console import progress_bar, report_written, warn, write_output
from intronview.cli.history import add_fit_flags, fitted, print_history
from intronview.cli.options import (
    Command,
    add_input,
    add_input_and_output,
    add_output,
    aligned_families,
    read_input,
    read_project,
    share,
)
from intronview.core.align.realign import refine_families
from intronview.core.base.atomic_write import protect_inputs, write_file
from intronview.core.exports.bundle import PARTS, alignment_files, export_files
from intronview.core.exports.study import needs_fit, possible_parts
from intronview.core.exports.tables import history_json
from intronview.core.figures.alignment import Excerpt, alignment_pages, structure_pages
from intronview.core.figures.history import HISTORY_VIEWS, HistoryView, history_figure
from intronview.core.figures.residues import SCHEMES
from intronview.core.figures.shapes import PICTURE_ENDINGS, stacked
from intronview.core.figures.svg import to_svg
from intronview.core.figures.units import UNITS
from intronview.core.formats.writing import FORMATS
from intronview.core.project.events import LEAST_PROBABILITY
from intronview.core.project.project_file import ENDING, save_project
from intronview.core.sites.intron_sites import family_totals, sum_totals
from intronview.gui import preflight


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


def _draw_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_output(parser, "FILE", "the picture: .svg, .pdf or .png")
    views = ("alignment", "structures", *HISTORY_VIEWS)
    parser.add_argument(
        "--view", choices=views, help="(the tree if there is one, else the alignment)"
    )
    parser.add_argument("--family", metavar="NAME", help="the one to draw, of several")
    parser.add_argument("--columns", type=_columns, metavar="FIRST-LAST", help="a part of it")
    parser.add_argument(
        "--colours", choices=SCHEMES, default="clustal", help="of residues (clustal)"
    )
    parser.add_argument("--unit", choices=UNITS, default=UNITS[0], help="at the nodes (density)")
    parser.add_argument(
        "--species",
        nargs="+",
        default=[],
        metavar="TIP",
        help="the lineages to follow; the first is 100%% for --unit percent",
    )
    add_fit_flags(parser)


def _columns(text: str) -> range:
    found = re.fullmatch(r"([0-9]+)[-–:]([0-9]+)", text)
    if found is None or not 0 < int(found[1]) <= int(found[2]):
        raise ArgumentTypeError(f"'{text}' is not a range of columns such as 101-160")
    return range(int(found[1]) - 1, int(found[2]))


def draw(options: Namespace) -> None:
    ending = options.output.suffix.lower()
    if ending not in PICTURE_ENDINGS:
        options.usage_error("the output's name must end in .svg, .pdf or .png")
    loaded = read_input(options)
    project = loaded.project
    of_history = (project.tree or project.table) and not (options.family or options.columns)
    kind = options.view or ("tree" if of_history else "alignment")
    if kind in HISTORY_VIEWS:
        species = tuple(options.species)
        view = HistoryView(
            kind, options.unit, "".join(species[:1]), species, simulated=project.simulated
        )
        pages = [history_figure(fitted(project, options, loaded.history), view)]
    else:
        families = [project.family(options.family)] if options.family else aligned_families(project)
        if len(families) > 1:
            warn(
                f"of {len(families):,} families, {families[0].name} is drawn. Choose with --family."
            )
        make = alignment_pages if kind == "alignment" else structure_pages
        pages = make(families[0], project.settings, Excerpt((), options.columns, options.colours))
    if ending == ".svg":
        content = to_svg(stacked(pages)).encode()
    else:
        preflight.require_libraries("offscreen")
        from intronview.gui.toolkit import render

        render.start_without_screen()
        content = render.picture(pages, ending)
    write_file(options.output, content, project.sources, options.overwrite)
    report_written(options, [options.output])


COMMANDS = [
    Command("draw", "Draw an alignment or the history.", _draw_arguments, draw),
    Command(
        "export",
        "Write cleaned alignments, other results, or a project.",
        _export_arguments,
        export,
    ),
    Command("analyse", "Refine, fit, and write every result.", _analyse_arguments, analyse),
]
