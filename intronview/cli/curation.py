"""Commands that help to curate: review, tune."""

from argparse import ArgumentParser, Namespace
from itertools import permutations
from typing import Any

from intronview.cli.console import print_json, print_table, progress_bar
from intronview.cli.options import Command, add_input, aligned_families, read_project, whole_number
from intronview.core.base.phrases import counted
from intronview.core.curation import score_grid
from intronview.core.curation.suspects import KINDS, Suspect, find_suspects, suspect_column
from intronview.core.data.settings import MAX_PARAMETER
from intronview.core.history.sharing import Sharing
from intronview.core.project.project import Project


def _review_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument("--top", type=whole_number(1), metavar="N", help="only the first N")
    parser.add_argument("--kind", choices=KINDS, help="only this kind")


def list_suspects(options: Namespace) -> None:
    project = read_project(options)
    with progress_bar("Reviewing") as progress:
        found = find_suspects(
            aligned_families(project), project.settings.scoring, options.jobs, progress
        )
    found = [suspect for suspect in found if options.kind in (None, suspect.kind)]
    entries = [_entry(project, suspect) for suspect in found[: options.top]]
    if options.json:
        print_json({"suspects": entries, "total": len(found)})
        return
    keys = ("priority", "kind", "family", "row", "column", "offset", "reason")
    lines = [["" if entry[key] is None else entry[key] for key in keys] for entry in entries]
    print_table([key.capitalize() for key in keys], lines)
    print(counted(len(found), "suspect"))


def _entry(project: Project, suspect: Suspect) -> dict[str, Any]:
    return suspect._asdict() | {
        "column": suspect_column(project.family(suspect.family), suspect),
        "fix": suspect.fix and suspect.fix.kind,
        "new_offset": suspect.fix and suspect.fix.new_offset,
    }


def _tune_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    for flag, usual in (("--matches", score_grid.MATCHES), ("--mismatches", score_grid.MISMATCHES)):
        listed = " ".join(map(str, usual))
        number = whole_number(0, MAX_PARAMETER)
        parser.add_argument(
            flag, nargs="+", type=number, default=usual, metavar="N", help=f"({listed})"
        )
    parser.add_argument(
        "--sample", type=whole_number(1), metavar="N", help="use N random families (all)"
    )
    parser.add_argument("--seed", type=whole_number(0), default=1, metavar="N", help="(1)")


def tune(options: Namespace) -> None:
    project = read_project(options)
    grid = options.matches, options.mismatches, options.sample, options.seed
    with progress_bar("Tuning") as progress:
        found = score_grid.tune(
            aligned_families(project), project.settings.scoring, *grid, options.jobs, progress
        )
    if options.json:
        points = [point._asdict() | {"sharing": _pairs(point.sharing)} for point in found.points]
        print_json(
            {
                "families": found.families,
                "points": points,
                "choice": next(
                    p
                    for p, point in zip(points, found.points, strict=True)
                    if point is found.choice
                ),
            }
        )
        return
    print_table(
        ["Match", "Mismatch", "Sites", "Protein score", "Lost", ""],
        [
            (
                *point[:4],
                f"{point.protein_loss:.3%}",
                "fewest sites within 0.1%" if point is found.choice else "",
            )
            for point in found.points
        ],
    )
    for point in (found.choice, max(found.points, key=lambda point: point.intron_match)):
        sharing, count = point.sharing, len(point.sharing.species)
        print(
            "\nPer cent of the row's introns that the column has too, at match "
            f"{point.intron_match:,}:"
        )
        shares = [
            [sharing.share(a, b) if a != b else None for b in range(count)] for a in range(count)
        ]
        print_table(
            ["", *sharing.species],
            [
                [name, *("" if s is None else f"{100 * s:.1f}" for s in line)]
                for name, line in zip(sharing.species, shares, strict=True)
            ],
        )


def _pairs(sharing: Sharing) -> list[dict[str, Any]]:
    names = sharing.species
    return [
        {
            "species": names[a],
            "other": names[b],
            "shared": sharing.shared.item(a, b),
            "share": sharing.share(a, b),
        }
        for a, b in permutations(range(len(names)), 2)
    ]


COMMANDS = [
    Command(
        "review",
        "List suspect introns and rows, the likeliest first.",
        _review_arguments,
        list_suspects,
    ),
    Command("tune", "Compare a grid of intron scores.", _tune_arguments, tune),
]
