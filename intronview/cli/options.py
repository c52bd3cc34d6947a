"""What commands have in common: their flags, and the project that the flags describe."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from intronview.cli.console import progress_bar, warn
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, available_cores, do_nothing
from intronview.core.base.read_text import typed_count
from intronview.core.data.family import Family
from intronview.core.data.settings import (
    EVIDENCE,
    MAX_FLANK,
    MAX_FLANK_SCORE,
    MAX_PARAMETER,
    Settings,
)
from intronview.core.data.substitution_matrix import MATRIX_NAMES, load_matrix
from intronview.core.project.few_sites import suggest_settings, with_all_columns
from intronview.core.project.gene_trees import with_gene_tree_of
from intronview.core.project.loading import Loaded, load, read_tree
from intronview.core.project.project import Project

_SCORE_FLAGS = {
    "intron_match": "reward for a shared intron (300)",
    "intron_mismatch": "penalty for an unshared intron (20)",
    "gap_open": "penalty for a gap (300)",
    "gap_extend": "penalty for each column of a gap (11)",
    "alpha": "penalty for each conserved block (400)",
}


class Command(NamedTuple):
    name: str
    summary: str
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], int | None]


def whole_number(least: int, most: float = math.inf) -> Callable[[str], int]:
    def parse(text: str) -> int:
        value = _number(text)
        if not (least <= value <= most and value.is_integer()):
            limits = f"from {least} to {most:,}" if most < math.inf else f"of at least {least}"
            raise ArgumentTypeError(f"'{text}' is not a whole number {limits}")
        return int(value)

    return parse


def share(text: str) -> float:
    if not 0 <= _number(text) <= 1:
        raise ArgumentTypeError(f"'{text}' is not a share from 0 to 1, such as 0.25")
    return _number(text)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        count = typed_count(text)
        return math.nan if count is None else float(count)


def add_input(parser: ArgumentParser) -> None:
    """The data to read, and the flags that all commands share."""
    parser.add_argument(
        "paths", nargs="*", type=Path, metavar="PATH", help="a file, folder, archive or project"
    )
    parser.add_argument("--example", action="store_true", help="use the simulated example")
    parser.add_argument("--tree", type=Path, metavar="T", help="the species tree")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    parser.add_argument(
        "--jobs",
        type=whole_number(1),
        default=available_cores(),
        metavar="N",
        help="cores to use (all)",
    )
    scores = parser.add_argument_group("scores, in 1/60 bit (a saved project brings its own)")
    for name, meaning in _SCORE_FLAGS.items():
        flag = "--" + name.replace("_", "-")
        scores.add_argument(flag, type=whole_number(0, MAX_PARAMETER), metavar="N", help=meaning)
    scores.add_argument("--matrix", metavar="M", help=f"a file, or {', '.join(MATRIX_NAMES)}")
    scores.add_argument(
        "--max-gap-share",
        type=share,
        metavar="S",
        help="share of rows with a gap that a block allows (0)",
    )
    sites = parser.add_argument_group("which sites are kept")
    sites.add_argument(
        "--evidence",
        choices=EVIDENCE,
        help="judge columns (blocks), each row at each site (flanks), or both (blocks)",
    )
    sites.add_argument(
        "--all-columns", action="store_true", help="force them into the blocks, aligned well or not"
    )
    sites.add_argument(
        "--flank",
        type=whole_number(1, MAX_FLANK),
        metavar="N",
        help="columns without a gap on each side of a site (8)",
    )
    sites.add_argument(
        "--flank-score",
        type=whole_number(-MAX_FLANK_SCORE, MAX_FLANK_SCORE),
        metavar="N",
        help="least mean score of a flank, in 1/60 bit (20)",
    )


def add_output(
    parser: ArgumentParser,
    what: str = "DIR",
    meaning: str = "where to write",
    required: bool = True,
) -> None:
    parser.add_argument("-o", "--output", type=Path, required=required, metavar=what, help=meaning)
    parser.add_argument(
        "--overwrite",
        action="store_true",
        help="replace even a file of another kind (never an input)",
    )


def add_input_and_output(parser: ArgumentParser) -> None:
    add_input(parser)
    add_output(parser)


def given(options: Namespace, *names: str) -> dict[str, Any]:
    """Those of the flags that the user set."""
    return {name: value for name in names if (value := getattr(options, name, None)) is not None}


def with_flags(settings: Settings, options: Namespace) -> Settings:
    scores = given(options, "intron_match", "intron_mismatch", "gap_open", "gap_extend")
    if options.matrix:
        scores["matrix"] = load_matrix(options.matrix)
    fit = given(options, "method", "correction", "loss_classes", "gain_classes")
    return replace(
        settings,
        scoring=replace(settings.scoring, **scores),
        fit=replace(settings.fit, **fit),
        **given(options, "alpha", "max_gap_share", "evidence", "flank", "flank_score"),
    )


def load_input(
    options: Namespace, progress: Progress, on_family: Callable[[Family], object] = do_nothing
) -> Loaded:
    """The given paths, or else the example, with the settings of the flags."""
    gene_tree = getattr(options, "gene_tree", None)
    if options.paths:
        loaded = load(options.paths, options.tree, progress, on_family, gene_tree)
    else:
        example = _example(getattr(options, "with_genomes", False))
        if gene_tree:
            example = with_gene_tree_of(example, read_tree(gene_tree), gene_tree.name, warn)
        loaded = Loaded(example.with_tree(read_tree(options.tree)) if options.tree else example)
    settings = with_flags(loaded.project.settings, options)
    project = replace(loaded.project, settings=settings)
    if getattr(options, "all_columns", False):
        project = project.with_families(list(map(with_all_columns, project.families)))
    if path := getattr(options, "error_rates", None):
        from intronview.core.project.fitting import with_error_rates_from

        project = with_error_rates_from(project, path, warn)
    return replace(loaded, project=project)


def _example(with_genomes: bool) -> Project:
    if with_genomes:
        from intronview.core.simulation.showcase import example_with_genomes

        return example_with_genomes()
    from intronview.core.simulation.example import example_project

    return example_project()


def read_input(options: Namespace, on_family: Callable[[Family], object] = do_nothing) -> Loaded:
    if bool(options.paths) == options.example:
        options.usage_error("give either PATH or --example")
    with progress_bar("Reading") as progress:
        loaded = load_input(options, progress, on_family)
    for message in loaded.warnings:
        warn(message)
    for error in loaded.skipped:
        warn(f"skipped {error}")
    return loaded


def read_project(options: Namespace) -> Project:
    return read_input(options).project


def warn_of_few_sites(project: Project) -> None:
    """If the settings keep almost nothing, name the flags that would keep more."""
    if offer := suggest_settings(project.families, project.settings):
        old = project.settings.flattened()
        flags = [
            f"--{name.replace('_', '-')} {value}"
            for name, value in offer.settings.flattened().items()
            if value != old[name]
        ]
        flags += ["--all-columns"] * offer.all_columns
        warn(f"{offer.finding} {offer.remedy} For that, give {' '.join(flags)}.")


def aligned_families(project: Project) -> list[Family]:
    """The families in the analysis, of which there must be one."""
    if families := [family for family in project.families if family.in_analysis]:
        if waiting := [family.name for family in project.unaligned]:
            warn(
                f"left out, having rows of different lengths and no gaps: {listed(waiting)}. Align "
                "them first."
            )
        return families
    files = [source for source in project.sources if not Path(source).is_dir()]
    source = files[0] if len(files) == 1 else project.name
    for family in project.families:
        if not family.aligned:
            odd = next((row for row in family.rows if len(row.text) < family.width), family.rows[0])
            raise InputError(
                f"it has {len(odd.text):,} columns, but the longest row has {family.width:,}",
                "Align the family first, with `intronview align`.",
                source=source if len(project.families) == 1 else family.name,
                place=f"row {odd.name}",
            )
    raise InputError("there are no alignments in it", "Give protein alignments.", source=source)
