"""The command that draws figures."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from intronview.cli.console import report_written, warn
from intronview.cli.history import add_fit_flags, fitted
from intronview.cli.options import (
    Command,
    add_input,
    add_output,
    aligned_families,
    read_input,
)
from intronview.core.base.atomic_write import write_file
from intronview.core.figures.alignment import Excerpt, alignment_pages, structure_pages
from intronview.core.figures.history import HISTORY_VIEWS, HistoryView, history_figure
from intronview.core.figures.residues import SCHEMES
from intronview.core.figures.shapes import PICTURE_ENDINGS, stacked
from intronview.core.figures.svg import to_svg
from intronview.core.figures.units import UNITS
from intronview.gui import preflight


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
]
