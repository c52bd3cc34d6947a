"""The repair command."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from intronview.cli.annotate import add_genetic_code, labelled_path, read_annotations
from intronview.cli.console import print_table, progress_bar, report_written, warn, write_output
from intronview.cli.options import Command, add_input, add_output, aligned_families, read_project
from intronview.core.base.atomic_write import protect_inputs
from intronview.core.curation.repairs import repair_genes
from intronview.core.exports.bundle import alignment_files
from intronview.core.exports.repairs import note_sheet, repair_files, repair_records
from intronview.core.genes.annotate import annotate
from intronview.core.genes.annotation_file import Annotation
from intronview.core.genes.repair.proposal import ACCEPT
from intronview.core.project.gene_files import add_junctions, linked_files, relink_among
from intronview.core.project.project import Project
from intronview.core.project.project_file import ENDING, save_project


def _arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.set_defaults(with_genomes=True)
    add_output(parser, meaning=f"where to write; NAME{ENDING} saves a project")
    for flag, meaning in {
        "--annotation": "GFF3, GTF, GenBank or EMBL (a saved project may know its own)",
        "--genome": "FASTA, unless the annotation holds its DNA",
        "--junctions": "from RNA-seq: STAR's SJ.out.tab, BED12 or AUGUSTUS hints",
    }.items():
        parser.add_argument(
            flag,
            nargs="+",
            action="extend",
            default=[],
            type=labelled_path,
            metavar="[SPECIES=]FILE",
            help=meaning,
        )
    add_genetic_code(parser)
    parser.add_argument("--accept", choices=ACCEPT, default="sure", help="those to apply (sure)")


def _with_genes(project: Project, options: Namespace) -> tuple[Project, list[Annotation]]:
    annotations = read_annotations(options) if options.annotation else []
    given: list[Path] = [path for _, path in (*options.annotation, *options.genome)]
    with progress_bar("Reading annotations") as progress:
        project = relink_among(project, given, must_fit=not annotations, progress=progress)
        if annotations:
            result = annotate(project.families, annotations, progress)
            project = project.with_families(result.families)
            for warning in result.warnings:
                warn(warning)
    for species, path in options.junctions:
        project = add_junctions(project, [path], species)
    sources = (*project.sources, *linked_files(project), *(str(p.absolute()) for p in given))
    return replace(project, sources=tuple(dict.fromkeys(sources))), annotations


def repair(options: Namespace) -> None:
    project = read_project(options)
    aligned_families(project)
    project, annotations = _with_genes(project, options)
    protect_inputs([options.output], project.sources if options.output.suffix == ENDING else ())
    with progress_bar("Repairing") as progress:
        result = repair_genes(project, options.accept, options.jobs, progress, warn)
    project = result.project
    if options.output.suffix == ENDING:
        save_project(project, options.output, overwrite=options.overwrite)
        paths = [options.output]
    else:
        files = alignment_files(project, warn=warn)
        files |= repair_files(project, result.offers, annotations, warn)
        paths = write_output(options, project, files)
    repairs = [record.json() for record in repair_records(project, result.offers)]
    if repairs and not options.json:
        print_table(
            ["Family", "Row", "Tier", "Applied", "What was wrong"],
            [
                (
                    r["family"],
                    r["row"],
                    r["tier"],
                    "yes" if r["applied"] else "no",
                    ", ".join(r["kinds"]),
                )
                for r in repairs
            ],
        )
    notes = note_sheet(result.offers).records()
    report_written(options, paths, result.describe(), repairs=repairs, notes=notes)


COMMANDS = [Command("repair", "Mend gene models from their genomes.", _arguments, repair)]
