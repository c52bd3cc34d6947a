"""The command that draws figures."""

import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable
from pathlib import Path

from intronview.cli.console import report_written, warn
from intronview.cli.gene_trees import add_gene_tree_flag, subject_of_fit
from intronview.cli.history import add_fit_flags, fitted
from intronview.cli.options import (
    Command,
    add_input,
    add_output,
    aligned_families,
    given,
    read_input,
    whole_number,
)
from intronview.core.figures.drawing import (
    ALIGNMENT,
    STRUCTURES,
    VIEWS,
    draw_figure,
    family_to_draw,
    usual_view,
)
from intronview.core.figures.history import HISTORY_VIEWS
from intronview.core.figures.page import (
    FONT_SIZES,
    ONE_COLUMN,
    RESOLUTIONS,
    TWO_COLUMNS,
    WIDTHS,
    PageSetup,
)
from intronview.core.figures.residues import SCHEMES
from intronview.core.figures.shapes import PICTURE_ENDINGS
from intronview.core.figures.structure.style import (
    DOMAIN_PLACES,
    GROUPINGS,
    MOST_CLADES,
    SCALES,
    StructureStyle,
)
from intronview.core.figures.units import UNITS
from intronview.core.project.domains import add_domains, add_groups
from intronview.core.project.gene_trees import owner_of
from intronview.core.project.loading import read_tree
from intronview.core.project.project import Project
from intronview.pictures import save_figure

_PRESETS = {"one-column": ONE_COLUMN, "two-columns": TWO_COLUMNS}
_STYLE_FLAGS = {
    "scale": "scale",
    "show_domains": "domains",
    "colour_by": "groups",
    "clades": "clades",
    "show_tree": "tree",
    "branch_lengths": "branch_lengths",
    "joins": "joins",
    "kept": "kept",
}
"""The field of `StructureStyle` that each sets."""


def _arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_output(parser, "FILE", "the picture: .svg, .pdf or .png")
    parser.add_argument(
        "--view",
        choices=VIEWS,
        help="(structures with a gene tree or domains, else the tree, else the alignment)",
    )
    parser.add_argument("--family", metavar="NAME", help="the one to draw, of several")
    parser.add_argument("--rows", nargs="+", default=[], metavar="NAME", help="some of its rows")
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
    parser.add_argument(
        "--dated", action="store_true", help="draw the tree to scale, with rates per million years"
    )
    parser.add_argument(
        "--time-unit",
        type=_number_of("million years", 1e-6, 1e6),
        metavar="MYR",
        help="the million years that a branch of length 1 stands for (1)",
    )
    add_gene_tree_flag(parser)
    _add_page_flags(parser)
    _add_structure_flags(parser)
    add_fit_flags(parser)


def _add_page_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "in print (any but --dpi lays the figure out anew)"
    ).add_argument
    add("--width", type=_width, metavar="MM", help="or one-column, 85, or two-columns (180)")
    add("--font-size", type=_number_of("pt", *FONT_SIZES), metavar="PT", help="in points (7)")
    add("--font", metavar="NAME", help="(Arial)")
    add("--italic-species", action="store_true", default=None, help="set their names in italics")
    add("--dpi", type=whole_number(*RESOLUTIONS), metavar="N", help="of a PNG (300 in print)")


def _add_structure_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("gene structures").add_argument
    add(
        "--domains",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="from InterProScan, CD-Search or HMMER, or a table; may be repeated",
    )
    add("--groups", type=Path, metavar="FILE", help="a table of rows and their groups")
    add("--scale", choices=SCALES, help="shortened is the genome with short introns (alignment)")
    add("--show-domains", choices=DOMAIN_PLACES, help="(beside, if there is room; else exons)")
    add("--colour-by", choices=GROUPINGS, help="(named groups if there are any, else clades)")
    add("--clades", type=whole_number(1, MOST_CLADES), metavar="N", help="how many to colour (4)")
    for flag, meaning in (
        ("--show-tree", "draw the gene tree (yes)"),
        ("--branch-lengths", "draw it to scale (yes)"),
        ("--joins", "join the introns of one site (yes)"),
        ("--kept", "show which introns count (yes, without a gene tree or domains)"),
    ):
        add(flag, action=BooleanOptionalAction, help=meaning)


def _number_of(unit: str, least: float, most: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        found = re.fullmatch(rf"\s*([0-9]*[.,]?[0-9]+)\s*({unit})?", text)
        if found is None or not least <= (value := float(found[1].replace(",", "."))) <= most:
            raise ArgumentTypeError(f"'{text}' is not from {least:g} to {most:,g} {unit}")
        return value

    return parse


def _width(text: str) -> float:
    return _PRESETS.get(text) or _number_of("mm", *WIDTHS)(text)


def _columns(text: str) -> range:
    found = re.fullmatch(r"([0-9]+)[-–:]([0-9]+)", text)
    if found is None or not 0 < int(found[1]) <= int(found[2]):
        raise ArgumentTypeError(f"'{text}' is not a range of columns such as 101-160")
    return range(int(found[1]) - 1, int(found[2]))


def draw(options: Namespace) -> None:
    if options.output.suffix.lower() not in PICTURE_ENDINGS:
        options.usage_error("the output's name must end in .svg, .pdf or .png")
    loaded = read_input(options)
    project = loaded.project
    for path in options.domains:
        project = add_domains(project, path, warn)
    if options.groups:
        project = add_groups(project, options.groups, warn)
    chosen = {_STYLE_FLAGS[flag]: value for flag, value in given(options, *_STYLE_FLAGS).items()}
    time_unit = options.time_unit or (1.0 if options.dated else None)
    is_part, is_styled = (
        options.rows or options.columns,
        chosen or options.domains or options.groups or options.gene_tree,
    )
    view = options.view or ("tree" if time_unit else None)
    view = view or usual_view(project, options.family, bool(is_part), bool(is_styled))
    if time_unit and view != "tree":
        options.usage_error("only the tree can be drawn to a scale of time")
    history = None
    if view in HISTORY_VIEWS:
        history = fitted(subject_of_fit(project, options), options, loaded.history)
    page = given(options, "width", "font_size", "font", "italic_species")
    figure = draw_figure(
        project,
        view,
        setup=PageSetup(**page) if page else None,
        family=_family(project, options, view) if view in (ALIGNMENT, STRUCTURES) else None,
        rows=options.rows,
        columns=options.columns,
        colours=options.colours,
        style=StructureStyle(**chosen),
        history=history,
        unit=options.unit,
        species=options.species,
        time_unit=time_unit,
        warn=warn,
    )
    save_figure(figure, options.output, options.dpi, options.overwrite, project.sources)
    report_written(options, [options.output])


def _family(project: Project, options: Namespace, view: str) -> str:
    """Structures need no alignment."""
    if options.family:
        return str(options.family)
    families = aligned_families(project) if view == ALIGNMENT else project.families
    if options.gene_tree:
        return owner_of(read_tree(options.gene_tree), families).name
    name = family_to_draw(project, None).name
    if len(families) > 1:
        warn(f"of {len(families):,} families, {name} is drawn. Choose with --family.")
    return name


COMMANDS = [Command("draw", "Draw an alignment, gene structures or the history.", _arguments, draw)]
