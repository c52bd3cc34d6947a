"""The build command: from annotated genomes to a study."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from intronview.cli.annotate import labelled_path
from intronview.cli.console import (
    print_json,
    print_table,
    progress_bar,
    report_written,
    warn,
    write_output,
)
from intronview.cli.history import print_history
from intronview.cli.options import Command, add_input, add_output, whole_number, with_flags
from intronview.core.base.atomic_write import Files
from intronview.core.base.errors import InputError
from intronview.core.building.findings import FINE, PROBLEM, WARNING, Survey
from intronview.core.building.input_files import ANNOTATION, FATES_FILE, GENOME, PROTEOME
from intronview.core.building.plan import StudyPlan
from intronview.core.building.planning import plan_study
from intronview.core.building.study import Built, build_study
from intronview.core.building.survey import check_plan
from intronview.core.data.settings import Settings
from intronview.core.data.steps.building import PARALOG_RULES
from intronview.core.exports.bundle import alignment_files, export_files
from intronview.core.exports.tables import history_json
from intronview.core.formats import newick
from intronview.core.project.project_file import ENDING, save_project

_FILE_FLAGS = {
    ANNOTATION: "GFF3, GTF, GenBank or EMBL",
    GENOME: "DNA, as FASTA",
    PROTEOME: "proteins, as FASTA",
}


def _code(text: str) -> tuple[str, int]:
    species, _, number = text.rpartition("=")
    return species, whole_number(1, 33)(number)


def _arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_output(parser, meaning=f"a folder, or a project: NAME{ENDING}", required=False)
    group = parser.add_argument_group("the genomes (or a folder of them, as PATH)")
    many: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    for kind, meaning in _FILE_FLAGS.items():
        group.add_argument(
            f"--{kind}", type=labelled_path, metavar="[SPECIES=]FILE", help=meaning, **many
        )
    group.add_argument(
        "--orthogroups",
        type=Path,
        metavar="PATH",
        help="from OrthoFinder, Proteinortho, BUSCO or compleasm (else proteins are grouped here)",
        **many,
    )
    group.add_argument(
        "--match", metavar="SPECIES=NAME", help="its column in the groups, or its tip", **many
    )
    group.add_argument(
        "--paralogs",
        choices=PARALOG_RULES,
        default="omit",
        help="where a species has several genes in a group: omit it, take the best, or keep all",
    )
    group.add_argument(
        "--min-species", type=whole_number(2), metavar="N", help="that a group needs (nine in ten)"
    )
    group.add_argument(
        "--genetic-code", type=_code, metavar="[SPECIES=]N", help="NCBI's number (1)", **many
    )
    group.add_argument("--check", action="store_true", help="say what matches, and build nothing")


def _plan(options: Namespace) -> StudyPlan:
    flagged = [(kind, given) for kind in _FILE_FLAGS for given in getattr(options, kind)]
    if options.example or not (options.paths or flagged):
        options.usage_error("give a folder of genomes, or --annotation")
    if not (options.output or options.check):
        options.usage_error("give -o, or --check to build nothing")
    if not all("=" in match for match in options.match):
        options.usage_error("give --match as SPECIES=NAME")
    given = [*(labelled_path(str(path)) for path in options.paths), *(f[1] for f in flagged)]
    with progress_bar("Looking at the files") as progress:
        plan = plan_study(given, options.orthogroups, options.tree, progress, options.output)
    files = {file.path.resolve(): file for file in plan.files}
    for kind, (_, path) in flagged:
        file = files.get(path.resolve())
        if file and file.kind != kind and not file.contents.is_barren:
            problem = f"this is no {kind} ({file.contents.summary})"
            raise InputError(problem, f"Give {_FILE_FLAGS[kind]}.", source=str(path))
        if file and file.is_wanted and not file.species:
            raise InputError(file.reason, "Give it as SPECIES=FILE.", source=str(path))
    for species, _, name in (match.partition("=") for match in options.match):
        plan = plan.with_match(name, species)
    return replace(
        plan,
        paralogs=options.paralogs,
        min_species=options.min_species,
        genetic_code=dict(options.genetic_code).get("", 1),
        species_codes={species: code for species, code in options.genetic_code if species},
    )


def _report_check(options: Namespace, survey: Survey) -> dict[str, Any]:
    plan = survey.plan
    lines = [
        (name, file.kind, file.species if file.is_used else "(not used)", file.reason)
        for file, name in zip(plan.files, plan.short_names(), strict=True)
    ]
    if not options.json:
        print_table(["File", "Holds", "Species", "Why"], lines)
        print("", *survey.at(FINE), sep="\n", flush=True)
    for finding in (*survey.at(WARNING), *survey.at(PROBLEM)[1:]):
        warn(str(finding))
    survey.raise_problem()
    return {
        "inputs": [
            {"path": str(f.path), "kind": f.kind, "species": f.species or None, "used": f.is_used}
            for f in plan.files
        ],
        "findings": [finding._asdict() for finding in survey.findings],
    }


def _files(built: Built) -> Files:
    project, history = built.project, built.history
    files = alignment_files(project, warn=warn) | {FATES_FILE: built.groups.sheet().tsv}
    if project.tree is not None:
        tree = project.tree
        for tip, species in project.matched_tips.items():
            tree = tree if species in tree.labels else tree.renamed(tree.node(tip), species)
        files["tree.nwk"] = f"{newick.write(tree)}\n".encode
    return files | export_files(project, history, ["report", *(["nodes"] if history else [])])


def build(options: Namespace) -> None:
    plan, settings = _plan(options), with_flags(Settings(), options)
    with progress_bar("Reading genes") as progress:
        survey = check_plan(plan, progress)
    facts = _report_check(options, survey)
    if options.check:
        if options.json:
            print_json(facts)
        return
    with progress_bar("Building") as progress:
        built = build_study(survey, settings, options.jobs, progress)
    history = built.history
    remarks = (*history.notes, *history.cautions) if history else ()
    for message in (*built.warnings[len(survey.at(WARNING)) :], *remarks):
        warn(message)
    if options.output.suffix == ENDING:
        save_project(built.project, options.output, history, overwrite=options.overwrite)
        paths = [options.output]
    else:
        paths = write_output(options, built.project, _files(built))
    if history and not options.json:
        print()
        print_history(history)
    report_written(
        options,
        paths,
        built.groups.describe(),
        **facts,
        families=[family.name for family in built.project.families],
        groups=built.groups.sheet().records(),
        history=history and history_json(history),
    )


COMMANDS = [
    Command("build", "From annotated genomes to aligned families and a fit.", _arguments, build)
]
