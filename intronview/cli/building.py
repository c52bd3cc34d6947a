"""Commands that build families: group, align, orthologs, add-species."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from intronview.cli.annotate import add_genetic_code, write_families
from intronview.cli.console import print_table, progress_bar, report_written, warn
from intronview.cli.options import (
    Command,
    add_input_and_output,
    aligned_families,
    read_project,
)
from intronview.core.align.multiple.choose import OWN_ALIGNER, align_families
from intronview.core.align.multiple.external import PROGRAMS
from intronview.core.base.atomic_write import Files
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted, listed
from intronview.core.base.sheet import Sheet
from intronview.core.data.family import Family
from intronview.core.formats import newick
from intronview.core.genes.annotation_file import Annotation
from intronview.core.homology.add_species import Addition, add_species, read_proteome
from intronview.core.homology.group import group_proteomes, is_proteome
from intronview.core.homology.hmm_search import require_pyhmmer
from intronview.core.homology.orthologs import keep_orthologs, propose_orthologs
from intronview.core.phylogeny.orthology import paralog_warning
from intronview.core.project.project import Project


def group(options: Namespace) -> None:
    project = read_project(options)
    with progress_bar("Grouping") as progress:
        grouped = group_proteomes(
            project.families, project.settings.scoring, options.jobs, progress, warn
        )
    report_written(
        options,
        write_families(options, project.with_families(grouped.families), {}),
        f"Species: {listed(grouped.species, 12)}.\n{grouped.describe()}",
        proteins=grouped.placed + len(grouped.left_out),
        placed=grouped.placed,
        repeats=grouped.repeats,
        left_out=[
            {"name": row.name, "species": row.species, "homolog": homolog}
            for row, homolog in zip(grouped.left_out, grouped.homologs, strict=True)
        ],
    )


def _align_arguments(parser: ArgumentParser) -> None:
    add_input_and_output(parser)
    parser.add_argument(
        "--aligner",
        choices=[OWN_ALIGNER, *PROGRAMS],
        default=OWN_ALIGNER,
        help="for the first alignment (intronview)",
    )
    parser.add_argument(
        "--thorough", action="store_true", help="trade time for accuracy, with intronview's aligner"
    )
    parser.add_argument("--anew", action="store_true", help="families that have gaps already, too")


def _aligned(
    project: Project,
    options: Namespace,
    wanted: Callable[[Family], bool],
    aligner: str = OWN_ALIGNER,
    thorough: bool = False,
) -> Project:
    chosen = [family for family in project.families if wanted(family) and not family.excluded]
    with progress_bar("Aligning") as progress:
        done = {
            f.name: f
            for f in align_families(
                chosen, project.settings.scoring, aligner, options.jobs, progress, warn, thorough
            )
        }
    return project.with_families([done.get(family.name, family) for family in project.families])


def align(options: Namespace) -> None:
    if options.thorough and options.aligner != OWN_ALIGNER:
        options.usage_error(f"--thorough cannot be combined with --aligner {options.aligner}")
    project = read_project(options)
    # Proteins of one length look aligned, so gaps are what tells.
    kept = {
        f.name
        for f in project.families
        if not options.anew and any(b"-" in row.text for row in f.rows)
    }
    if kept:
        warn(
            f"kept as they are, having gaps already: {listed(sorted(kept))}. Give --anew to align "
            "them too."
        )
    if proteomes := [family.name for family in project.unaligned if is_proteome(family)]:
        warn(f"all rows are of one species in {listed(proteomes)}. Proteomes need `group` instead.")
    project = _aligned(
        project, options, lambda family: family.name not in kept, options.aligner, options.thorough
    )
    report_written(options, write_families(options, project, {}))


def _orthologs_arguments(parser: ArgumentParser) -> None:
    add_input_and_output(parser)
    parser.add_argument(
        "--anchors",
        nargs="+",
        default=[],
        metavar="SPECIES",
        help="up to three (those with the fewest rows)",
    )


def orthologs(options: Namespace) -> None:
    if len(options.anchors) > 3:
        options.usage_error("give at most three anchors")
    project = _aligned(read_project(options), options, lambda family: not family.aligned)
    if unknown := [name for name in options.anchors if name not in project.species]:
        raise InputError(
            f"there is no species {listed(unknown)}",
            f"Choose among {listed(list(project.species))}.",
        )
    families = aligned_families(project)
    with progress_bar("Choosing") as progress:
        found = propose_orthologs(
            families, project.settings.scoring, options.anchors, options.jobs, progress
        )
    lines = [
        (
            family.name,
            choice.species,
            family.rows[row].name,
            score,
            "yes" if row == choice.chosen else "no",
        )
        for family, choices in zip(families, found, strict=True)
        for choice in choices
        for row, score in choice.scores.items()
    ]
    kept = []
    for family, choices in zip(families, found, strict=True):
        chosen = {choice.species: choice.chosen for choice in choices}
        if warning := paralog_warning(family, chosen):
            warn(warning)
        kept.append(keep_orthologs(family, chosen))
    sheet = Sheet(["family", "species", "row", "score", "chosen"], lines)
    paths = write_families(options, project.with_families(kept), {"orthologs.tsv": sheet.tsv})
    if lines and not options.json:
        print_table([title.capitalize() for title in sheet.header], lines)
    summary = f"Left out {counted(sum(line[-1] == 'no' for line in lines), 'row')}."
    report_written(
        options,
        paths,
        summary,
        candidates=[dict(zip(sheet.header, line, strict=True)) for line in lines],
    )


def _species_arguments(parser: ArgumentParser) -> None:
    add_input_and_output(parser)
    parser.add_argument("--species", required=True, metavar="NAME")
    parser.add_argument(
        "--proteins", required=True, type=Path, metavar="FILE", help="FASTA, GenBank or EMBL"
    )
    parser.add_argument("--annotation", type=Path, metavar="FILE", help="GFF3 or GTF")
    add_genetic_code(parser)
    parser.add_argument(
        "--sister", metavar="NODE", help="also write the tree, with the new tip beside this node"
    )


def add_a_species(options: Namespace) -> None:
    project = read_project(options)
    species = " ".join(options.species.split())
    more = Files()
    if not species or (options.sister and project.tree is None):
        options.usage_error("--sister needs --tree" if species else "the species needs a name")
    aligned_families(project)
    if options.sister and project.tree:
        tree = project.tree.with_labels().with_sister(project.tree.node(options.sister), species)
        more["tree.nwk"] = f"{newick.write(tree)}\n".encode
    require_pyhmmer()
    with progress_bar("Searching") as progress:
        code = options.genetic_code
        annotation = options.annotation and Annotation(options.annotation, genetic_code=code)
        proteins = read_proteome(options.proteins, annotation, warn, genetic_code=code)
        added = add_species(
            project.families, species, proteins, project.settings.scoring, options.jobs, progress
        )
    more["additions.tsv"] = Sheet(Addition._fields, added.additions).tsv
    sources = (
        *project.sources,
        *(str(path) for path in (options.proteins, options.annotation) if path),
    )
    paths = write_families(
        options, replace(project, families=added.families, sources=sources), more
    )
    remarks = [addition.describe() for addition in added.additions if addition.status != "added"]
    entries = [addition._asdict() for addition in added.additions]
    report_written(options, paths, "\n".join([*remarks, f"{added.describe()}."]), families=entries)


COMMANDS = [
    Command("group", "Make aligned families out of proteomes.", add_input_and_output, group),
    Command("align", "Align unaligned families.", _align_arguments, align),
    Command("orthologs", "Keep one row for each species.", _orthologs_arguments, orthologs),
    Command(
        "add-species", "Find and align a new species' orthologs.", _species_arguments, add_a_species
    ),
]
