"""Commands on alignments: info, score, realign, blocks."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from functools import partial

from intronview.cli.console import (
    print_json,
    print_table,
    report_written,
    warn,
    write_output,
)
from intronview.cli.options import (
    Command,
    add_input,
    add_input_and_output,
    aligned_families,
    read_input,
    read_project,
    with_flags,
)
from intronview.core.align.audit import audit_refining
from intronview.core.align.realign import realign_row
from intronview.core.align.refine_pool import RefinePool
from intronview.core.align.scoring import score_family
from intronview.core.base.phrases import counted
from intronview.core.data.family import Family
from intronview.core.data.settings import BLOCKS, Settings
from intronview.core.exports.bundle import alignment_files
from intronview.core.project.project import Project
from intronview.core.sites.blocks import Blocks, find_blocks
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import carriers, count_sites, family_totals, sum_totals


def info(options: Namespace) -> None:
    loaded = read_input(options)
    project = loaded.project
    if options.json:
        families = [
            {
                "name": family.name,
                "columns": family.width,
                "aligned": family.aligned,
                "excluded": family.excluded,
                "rows": [
                    {
                        "name": row.name,
                        "species": row.species,
                        "residues": row.residue_count,
                        "introns": row.introns,
                        "excluded": row.excluded,
                    }
                    for row in family.rows
                ],
            }
            for family in project.families
        ]
        print_json(
            {
                "families": families,
                "species": project.species,
                "tips": project.tree and project.tree.tip_names,
                "table_sites": project.table and project.table.site_count,
                "simulated": project.simulated,
                "skipped": [str(error) for error in loaded.skipped],
            }
        )
        return
    lines = [
        (
            f.name,
            len(f.rows),
            f.width,
            sum(len(row.introns or ()) for row in f.rows),
            len(carriers(f)),
        )
        for f in project.families
    ]
    facts = [counted(len(project.species), "species", "species")]
    if lines:
        print_table(["Family", "Rows", "Columns", "Introns", "Sites"], lines)
        facts.insert(0, counted(len(lines), "family", "families"))
        facts.append(counted(sum(line[3] for line in lines), "intron"))
        facts.append(counted(sum(line[4] for line in lines), "site"))
    if project.unaligned:
        facts.append(f"{len(project.unaligned):,} not aligned")
    if project.table:
        facts.append(f"a table of {counted(project.table.site_count, 'site')}")
    if project.tree:
        facts.append(f"a tree of {counted(len(project.tree.tips), 'tip')}")
    print("Simulated: " if project.simulated else "", ", ".join(facts), sep="")


def score(options: Namespace) -> None:
    project = read_project(options)
    scored = [(f, score_family(f, project.settings.scoring)) for f in aligned_families(project)]
    if options.json:
        families = [
            {
                "name": family.name,
                "score": scores.score,
                "protein_score": scores.protein_score,
                "sites": scores.sites,
                "rows": [
                    {"name": row.name, "score": value}
                    for row, value in zip(family.rows, scores.rows, strict=True)
                ],
            }
            for family, scores in scored
        ]
        print_json({"families": families})
        return
    print_table(
        ["Family", "Score", "Protein score", "Sites"],
        [
            (family.name, scores.score, scores.protein_score, scores.sites)
            for family, scores in scored
        ],
    )


def _realign_arguments(parser: ArgumentParser) -> None:
    add_input_and_output(parser)
    parser.add_argument(
        "--row", metavar="NAME", help="only the row of this name, or of this species"
    )


def realign(options: Namespace) -> None:
    with RefinePool(options.jobs if options.row is None else 1) as pool:
        expected = with_flags(Settings(), options).scoring
        before = read_input(options, partial(pool.begin, scoring=expected)).project
        families = aligned_families(before)
        scoring = before.settings.scoring
        pool.keep_only(families, scoring)
        final: Callable[[Family], Family] = partial(pool.refined, scoring=scoring)
        if options.row is not None:
            final = _with_row_realigned(before, options.row)
        files = alignment_files(before, warn=warn, final=final)
        paths = write_output(options, before, files, "Realigning")
        after = before.with_families(list(map(final, before.families)))
    audit_refining(before.families, after.families, scoring, warn)
    changed = sum(new is not old for new, old in zip(after.families, before.families, strict=True))
    sites = [count_sites(project.families) for project in (before, after)]
    report_written(
        options,
        paths,
        f"{changed:,} of {counted(len(families), 'family', 'families')} changed. "
        f"Sites: {sites[0]:,} before, {sites[1]:,} after.",
        changed=changed,
        sites_before=sites[0],
        sites_after=sites[1],
    )


def _with_row_realigned(project: Project, name: str) -> Callable[[Family], Family]:
    families = [family for family in project.families if family.in_analysis]
    rows = [(f, index) for f in families if (index := _find_row(f, name)) is not None]
    if not rows:
        families[0].row_index(name)  # It raises, and lists the names that there are.
    realigned = {f.name: realign_row(f, index, project.settings.scoring) for f, index in rows}
    return lambda family: realigned.get(family.name, family)


def _find_row(family: Family, name: str) -> int | None:
    named = [index for index, row in enumerate(family.rows) if row.name == name]
    of_species = [
        i for i, row in enumerate(family.rows) if row.species == name and not row.excluded
    ]
    return (named or of_species)[0] if named or len(of_species) == 1 else None


def blocks(options: Namespace) -> None:
    project = read_project(options)
    families, settings = aligned_families(project), project.settings
    totals = [family_totals(family, settings) for family in families]
    if options.json:
        entries = []
        for family, total in zip(families, totals, strict=True):
            evidence = find_evidence(family, settings)
            entries.append(
                {
                    "name": family.name,
                    "blocks": _from_one(find_blocks(family, settings)),
                    "sites": total.sites,
                    "kept_sites": total.kept_sites,
                    "kept_columns": _from_one(evidence.stretches),
                    "positions": evidence.positions,
                }
            )
        print_json({"families": entries})
        return
    kept = [_spans(_from_one(find_evidence(family, settings).stretches)) for family in families]
    print_table(
        ["Family", "Sites", "Kept", "Blocks" if settings.evidence == BLOCKS else "Kept columns"],
        [
            (family.name, total.sites, total.kept_sites, spans)
            for family, total, spans in zip(families, totals, kept, strict=True)
        ],
    )
    print(sum_totals(totals).describe(settings.evidence))


def _from_one(stretches: Blocks) -> list[tuple[int, int]]:
    return [(start + 1, stop) for start, stop in stretches.ranges]


def _spans(ranges: Sequence[tuple[int, int]]) -> str:
    return "columns " + ", ".join(f"{first}-{last}" for first, last in ranges) if ranges else "none"


COMMANDS = [
    Command("info", "Say what was read.", add_input, info),
    Command("score", "Score each alignment and each of its rows.", add_input, score),
    Command("realign", "Realign one row, or refine every family.", _realign_arguments, realign),
    Command(
        "blocks", "Find the conserved blocks, or what the flank rule keeps.", add_input, blocks
    ),
]
