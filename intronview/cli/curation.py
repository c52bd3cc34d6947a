"""Commands that help to curate: review, quality, tune."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from itertools import permutations
from pathlib import Path
from textwrap import fill
from typing import Any

from intronview.cli.console import print_json, print_table, progress_bar, report_written
from intronview.cli.options import (
    Command,
    add_input,
    aligned_families,
    given,
    read_input,
    read_project,
    whole_number,
)
from intronview.core.base.atomic_write import protect_inputs
from intronview.core.base.phrases import counted
from intronview.core.curation import score_grid
from intronview.core.curation.bulk import preview_action
from intronview.core.curation.doubts import RULE
from intronview.core.curation.findings import KINDS
from intronview.core.curation.quality import assess_quality
from intronview.core.curation.queue import Entry, QueueFilter, history_if_any, review_queue
from intronview.core.curation.suspects import find_suspects
from intronview.core.data.settings import MAX_PARAMETER
from intronview.core.data.steps.curating import ACTIONS
from intronview.core.exports.records import Records, suspect_records
from intronview.core.history.estimates import History
from intronview.core.history.sharing import Sharing
from intronview.core.project.project import Project
from intronview.core.project.project_file import ENDING, save_project

_TEXT_WIDTH = 100


def _review_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "--by-effect", action="store_true", help="first those that would change the history most"
    )
    only = parser.add_argument_group("which suspects")
    only.add_argument("--top", type=whole_number(1), metavar="N", help="only the first N")
    only.add_argument("--kind", choices=KINDS, help="only this kind")
    only.add_argument("--species", metavar="NAME", help="only in this species")
    only.add_argument("--family", metavar="NAME", help="only in this family")
    only.add_argument(
        "--branch", metavar="NODE", help="only those that bear on the branch above it"
    )
    only.add_argument("--kept-only", action="store_true", help="only those at a kept site")
    bulk = parser.add_argument_group("acting on all of them")
    bulk.add_argument(
        "--action",
        choices=ACTIONS,
        help="show what it does to the tree to accept their fixes, dismiss or mark them as unknown",
    )
    bulk.add_argument(
        "-o", "--output", type=Path, metavar=f"NAME{ENDING}", help="save the result as a project"
    )
    bulk.add_argument(
        "--overwrite", action="store_true", help="replace even a file of another kind"
    )


def review(options: Namespace) -> None:
    if options.output and not options.action:
        options.usage_error("-o saves the result of an action: give --action too")
    if options.output and options.output.suffix != ENDING:
        options.usage_error(f"the result is a project, so its name must end in {ENDING}")
    loaded = read_input(options)
    project, families = loaded.project, aligned_families(loaded.project)
    if project.tree is None and options.branch:
        options.usage_error("--branch needs a species tree: give --tree")
    if options.output:
        protect_inputs([options.output], project.sources)
    only = QueueFilter(**given(options, "species", "branch", "kind", "family", "kept_only"))
    is_plain = only == QueueFilter(kind=only.kind) and only.kind != "unsupported"
    if is_plain and not (options.by_effect or options.action):
        with progress_bar("Reviewing") as progress:
            found = find_suspects(families, project.settings.scoring, options.jobs, progress)
        found = [suspect for suspect in found if options.kind in (None, suspect.kind)]
        _print_suspects(options, suspect_records(project, found[: options.top]), len(found))
        return
    with progress_bar("Fitting") as progress:
        history = history_if_any(project, loaded.history, progress)
    with progress_bar("Reviewing") as progress:
        entries = review_queue(project, only, history, options.jobs, progress)
    if not options.by_effect:
        entries.sort(key=lambda entry: entry.suspect.rank)
    if options.action:
        _act(options, project, entries[: options.top], only, history)
    else:
        _print_suspects(options, suspect_records(project, entries[: options.top]), len(entries))


def _print_suspects(options: Namespace, records: Records, total: int) -> None:
    if options.json:
        print_json({"suspects": records, "total": total})
        return
    keys = ["priority", "kind", "family", "row", "column", "offset", "reason"]
    if records and "effect" in records[0]:
        keys = ["effect", *keys[:-1], "branch", keys[-1]]
    lines = [["" if record[key] is None else record[key] for key in keys] for record in records]
    print_table([key.capitalize() for key in keys], lines)
    print(counted(total, "suspect"))


def _act(
    options: Namespace,
    project: Project,
    entries: Sequence[Entry],
    only: QueueFilter,
    history: History | None,
) -> None:
    with progress_bar("Trying it") as progress:
        preview = preview_action(
            project, entries, options.action, only.describe(), history, progress
        )
    outcome = preview.outcome
    if options.output:  # Before any printing, which a closed pipe would end.
        save_project(outcome.project, options.output, preview.after, overwrite=options.overwrite)
    facts: dict[str, Any] = {
        "action": options.action,
        "total": len(entries),
        "done": outcome.step.suspects,
        "skipped": outcome.skipped,
        "sites_before": preview.sites_before,
        "sites_after": preview.sites_after,
        "branches": preview.sheet().records(),
    }
    if not options.json:
        print(preview.describe())
        if preview.branches:
            print_table(
                ["Branch", "Gains before", "after", "Losses before", "after"],
                [
                    [name, *("" if amount is None else f"{amount:,.1f}" for amount in amounts)]
                    for name, *amounts in preview.branches
                ],
            )
    if options.output:
        report_written(options, [options.output], **facts)
    elif options.json:
        print_json(facts | {"files": []})
    else:
        print(f"This is a preview. To keep the result, add -o NAME{ENDING}")


def quality(options: Namespace) -> None:
    project = read_project(options)
    aligned_families(project)
    with progress_bar("Judging") as progress:
        found = assess_quality(project, progress)
    if options.json:
        print_json({"species": [species.as_dict() for species in found.species], "rule": RULE})
        return
    print_table(*found.readable())
    print(f"\n{found.describe()}")
    for paragraph in (*(species.describe() for species in found.doubtful), RULE):
        print(fill(paragraph, _TEXT_WIDTH, subsequent_indent="  "))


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
        review,
    ),
    Command("quality", "Say which species' gene models are doubtful.", add_input, quality),
    Command("tune", "Compare a grid of intron scores.", _tune_arguments, tune),
]
