"""The annotate command, and the arguments of any command that reads annotations."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from intronview.cli.console import print_table, progress_bar, report_written, warn, write_output
from intronview.cli.options import (
    Command,
    add_input_and_output,
    read_project,
    whole_number,
)
from intronview.core.base.atomic_write import Files
from intronview.core.base.sheet import Sheet
from intronview.core.exports.bundle import alignment_files
from intronview.core.genes.annotate import (
    STATUSES,
    Outcome,
    annotate,
    extract_proteins,
)
from intronview.core.genes.annotation_file import Annotation
from intronview.core.project.project import Project


def labelled_path(text: str) -> tuple[str | None, Path]:
    species, equals, path = text.partition("=")
    return (species, Path(path)) if equals and not Path(text).exists() else (None, Path(text))


def add_genetic_code(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--genetic-code", type=whole_number(1, 33), default=1, metavar="N", help="NCBI's number (1)"
    )


def add_annotation_arguments(parser: ArgumentParser) -> None:
    files = {"nargs": "+", "action": "extend", "type": labelled_path, "metavar": "[SPECIES=]FILE"}
    parser.add_argument("--annotation", required=True, help="GFF3, GTF, GenBank or EMBL", **files)  # type: ignore[arg-type]
    parser.add_argument("--genome", default=[], help="to check or to make the proteins", **files)  # type: ignore[arg-type]
    add_genetic_code(parser)


def _annotate_arguments(parser: ArgumentParser) -> None:
    add_input_and_output(parser)
    add_annotation_arguments(parser)


def read_annotations(options: Namespace) -> list[Annotation]:
    genomes = dict(options.genome)
    known = {species for species, _ in options.annotation}
    if len(genomes) < len(options.genome) or not genomes.keys() <= known | {None}:
        options.usage_error("give each --genome the SPECIES= of its annotation")
    return [
        Annotation(path, species, genomes.get(species, genomes.get(None)), options.genetic_code)
        for species, path in options.annotation
    ]


def attach_annotations(options: Namespace) -> None:
    annotations = read_annotations(options)
    project = read_project(options) if options.paths or options.example else Project()
    with progress_bar("Reading annotations") as progress:
        if project.families:
            result = annotate(project.families, annotations, progress)
        else:
            result = extract_proteins(annotations, progress)
    sources = (*project.sources, *(file for source in annotations for file in source.files))
    project = replace(project.with_families(result.families), sources=sources)
    for warning in result.warnings:
        warn(warning)
    report = Sheet(Outcome._fields, result.outcomes)
    paths = write_families(options, project, {"annotation_report.tsv": report.tsv})
    if not options.json:
        print_table(["Rows", "Status", "Reason"], result.reasons())
    counts = {status: result.count(status) for status in STATUSES}
    rows = [outcome._asdict() for outcome in result.outcomes]
    report_written(
        options,
        paths,
        f"Rows: {result.describe()}. Each is in annotation_report.tsv.",
        **counts,
        rows=rows,
    )


def write_families(options: Namespace, project: Project, more: Files) -> list[Path]:
    return write_output(options, project, alignment_files(project, warn=warn) | more)


COMMANDS = [
    Command(
        "annotate",
        "Tag proteins with their introns, from gene annotations.",
        _annotate_arguments,
        attach_annotations,
    ),
]
