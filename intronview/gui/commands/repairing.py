"""Repairing gene models from the genome."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtWidgets import QFileDialog

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, available_cores, part_of
from intronview.core.curation.queue import QueueFilter
from intronview.core.curation.repair_findings import REPAIR, SPLIT_OR_FUSED
from intronview.core.curation.repair_proposal import (
    RepairProposal,
    preview_repair,
    preview_restoring,
)
from intronview.core.curation.repairs import Offer, describe_offers, find_offers
from intronview.core.formats.indexed_genome import GenomeChangedError
from intronview.core.genes.relink import gene_files
from intronview.core.genes.repair.context import NoGenomeError
from intronview.core.genes.repair.proposal import Tier, Topic
from intronview.core.genes.replacing.models import original_of
from intronview.core.project import gene_files as files
from intronview.core.project.project import Project
from intronview.gui.commands import building, reviewing
from intronview.gui.commands.action import Action, has_alignment, has_family, has_rows
from intronview.gui.state.gene_focus import GeneFocus
from intronview.gui.state.messages import Notice
from intronview.gui.state.repairs import Repairs
from intronview.gui.state.requests import Pane
from intronview.gui.toolkit.prompts import Callback

_JOB, _FILE_JOB = "repair all", "gene files"
_SURE = QueueFilter(kind=REPAIR, tier=Tier.SURE)
_EVERY_SPECIES = "Every species that has no junctions of its own"


class Context(building.Context, reviewing.Context, Protocol):
    repairs: Repairs
    gene_focus: GeneFocus


def _explain(context: Context, again: Callback, error: InputError) -> None:
    """Say what is missing, and offer the way to give it."""
    problem = f"{error.problem[:1].upper()}{error.problem[1:]}."
    if isinstance(error, NoGenomeError):
        context.prompts.ask(
            f"{error.problem}.\n\nA repair reads the gene's DNA. Attach the species' annotation "
            "(GFF3, GTF, GenBank or EMBL), and its genome (FASTA) unless the annotation holds it.",
            {"Attach annotations…": partial(building.attach_annotations, context)},
        )
    elif isinstance(error, GenomeChangedError):
        context.prompts.ask(
            f"{error.source}:\n{problem}\n\n{error.remedy} It will be checked against every gene.",
            {"Locate it…": partial(_locate, context, error.source, again)},
        )
    else:
        context.prompts.error(error)


def _can_repair(context: Context) -> bool:
    row = context.cursor.row
    return (
        has_alignment(context)
        and row is not None
        and not context.cursor.open_family.rows[row].excluded
    )


def _repair(context: Context) -> None:
    family, row = context.cursor.family, context.cursor.row
    if family is None or row is None:
        return
    prepare, scoring = context.repairs.context(), context.document.project.settings.scoring

    def work(progress: Progress) -> RepairProposal:
        return preview_repair(prepare(progress), family, row, scoring, progress)

    context.requests.focus.emit(Pane.ALIGNMENT)
    context.previews.discard()
    failed = partial(_explain, context, partial(_repair, context))
    context.previews.work_out(row, work, f"Examining {family.rows[row].name}", failed)


def _can_restore(context: Context) -> bool:
    row = context.cursor.row
    return row is not None and original_of(context.cursor.open_family.rows[row]) is not None


def _restore(context: Context) -> None:
    family, row = context.cursor.open_family, context.cursor.row
    assert row is not None
    scoring = context.document.project.settings.scoring
    context.requests.focus.emit(Pane.ALIGNMENT)
    context.previews.discard()
    context.previews.offer(row, partial(preview_restoring, family, row, scoring))


def _repair_all(context: Context) -> None:
    project, prepare, warnings = context.document.project, context.repairs.context(), list[str]()

    def work(progress: Progress) -> tuple[list[Offer], int]:
        prepared = prepare(part_of(progress, 0, 10))
        return find_offers(project, prepared, available_cores(), progress, warnings.append)

    def report(found: tuple[list[Offer], int]) -> None:
        offers, examined = found
        context.repairs.offer(offers)
        repairs = [offer.repair for offer in offers if offer.repair]
        buttons: dict[str, Callback] = {}
        if any(repair.accepted("sure") for repair in repairs):
            buttons["Accept the sure ones…"] = partial(_accept_sure, context)
        topics = {note.topic for offer in offers for note in offer.notes}
        if repairs or topics & {Topic.SPLIT, Topic.FUSED}:
            context.review_queue.set_filter(QueueFilter(kind=REPAIR if repairs else SPLIT_OR_FUSED))
            context.requests.show.emit(Pane.REVIEW)
        notes = [f"{o.family}, {o.row}: {note.text}" for o in offers for note in o.notes]
        text = " ".join([describe_offers(offers, examined), *warnings])
        context.messages.post(Notice(text, [text, *notes], buttons))

    failed = partial(_explain, context, partial(_repair_all, context))
    context.jobs.start(_JOB, work, report, failed, "Examining the gene models")


def _has_sure(context: Context) -> bool:
    return context.review_queue.has_any(_SURE)


def _accept_sure(context: Context) -> None:
    queue = context.review_queue

    def once_fresh() -> None:
        if not queue.stale:
            queue.changed.disconnect(once_fresh)
            _accept_sure(context)

    if queue.stale:
        queue.changed.connect(once_fresh)
    elif not _has_sure(context):
        context.messages.show_status("No sure repair is left in the queue.")
    else:
        queue.set_filter(_SURE)
        reviewing.act_on_all(context)
        queue.set_filter(QueueFilter(kind=REPAIR))


def _move(side: int, direction: int, context: Context) -> None:
    context.requests.show.emit(Pane.GENE)
    context.gene_focus.step(side, direction)


def _can_move(context: Context) -> bool:
    return has_rows(context) and _can_repair(context) and context.gene_focus.can_move


def _change_files(
    context: Context, title: str, change: Callable[[Project, Progress], Project], then: Callback
) -> None:
    """Checking files takes a while. If the user edits meanwhile, it is done over."""
    base = context.document.project

    def apply(project: Project) -> None:
        if context.document.project is not base:
            _change_files(context, title, change, then)
        else:
            context.document.apply(project)
            then()

    context.jobs.start(_FILE_JOB, partial(change, base), apply, title=title)


def _locate(context: Context, old: str, then: Callback) -> None:
    def use(paths: list[Path]) -> None:
        def change(project: Project, progress: Progress) -> Project:
            return files.relink(project, old, paths[0], progress)

        _change_files(context, f"Checking {paths[0].name}", change, then)

    context.prompts.existing(f"Where is {Path(old).name}?", use)


def _locate_any(context: Context) -> None:
    paths = gene_files(context.document.project.families)
    if not paths:
        raise InputError("no row has a gene model", "Attach annotations first.")
    problem = context.gene_focus.problem
    wanted = [path for path in paths if not Path(path).is_file()]
    if isinstance(problem, GenomeChangedError):
        wanted = [problem.source]
    if wanted:
        _locate(context, wanted[0], lambda: None)
    else:
        question = "All files are in their places. Which one should another copy replace?"
        context.prompts.choose(
            question, paths, lambda at: _locate(context, paths[at], lambda: None)
        )


def _add_junctions(context: Context) -> None:
    species = files.species_with_genome(context.document.project)
    if not species:
        _explain(context, lambda: None, NoGenomeError("No row has both a gene model and a genome"))
        return

    def use(paths: list[Path], name: str | None) -> None:
        def report() -> None:
            context.messages.show_status(
                f"Repairs now weigh the junctions of {counted(len(paths), 'more file')}."
            )

        def change(project: Project, _: Progress) -> Project:
            return files.add_junctions(project, paths, name)

        _change_files(context, "Reading the junctions", change, report)

    def ask_whose(paths: list[Path]) -> None:
        # The selected row's species is the likeliest.
        family, row = context.cursor.family, context.cursor.row
        first = family.rows[row].taxon if family and row is not None else ""
        names = sorted(species, key=lambda name: (name not in paths[0].name, name != first))
        context.prompts.choose(
            "Whose RNA is this?",
            [*names, _EVERY_SPECIES],
            lambda at: use(paths, names[at] if at < len(names) else None),
        )

    title = "Open splice junctions (SJ.out.tab, BED12 or hints)"
    context.prompts.existing(title, ask_whose, QFileDialog.FileMode.ExistingFiles)


def _drop_junctions(context: Context) -> None:
    context.document.apply(files.with_junctions(context.document.project, ()))


ACTIONS: list[Action[Context]] = [
    Action(
        "repair",
        "&Repair row",
        _repair,
        _can_repair,
        "Ctrl+D",
        "dna",
        "Preview the gene model that fits the selected row's DNA and its family best.",
    ),
    Action(
        "repair all",
        "Repair a&ll",
        _repair_all,
        lambda context: has_family(context) and _JOB not in context.jobs.live(),
        "Ctrl+Shift+D",
        tip="Examine every gene, and put the repairs in the review queue. Nothing is changed yet.",
    ),
    Action(
        "accept sure",
        "Accept the &sure repairs…",
        _accept_sure,
        _has_sure,
        tip="Preview what all the sure repairs in the queue do to the tree, and apply them as one.",
    ),
    Action(
        "restore gene",
        "Restore the &original model",
        _restore,
        _can_restore,
        tip="Preview the selected row with its protein and gene model as they were annotated.",
    ),
    Action("donor up", "Move the donor &upstream", partial(_move, 0, -1), _can_move, "F7"),
    Action("donor down", "Move the donor &downstream", partial(_move, 0, 1), _can_move, "F8"),
    Action(
        "acceptor up", "Move the &acceptor upstream", partial(_move, 1, -1), _can_move, "Shift+F7"
    ),
    Action(
        "acceptor down",
        "Move the a&cceptor downstream",
        partial(_move, 1, 1),
        _can_move,
        "Shift+F8",
    ),
    Action("junctions", "Add RNA-seq &junctions…", _add_junctions, has_family),
    Action(
        "drop junctions",
        "Use &no junctions",
        _drop_junctions,
        lambda context: bool(context.document.project.junctions),
    ),
    Action("locate", "Locate a &moved file…", _locate_any, has_family),
]
