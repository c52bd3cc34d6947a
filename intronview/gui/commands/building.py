"""Building families: annotations, first alignments, orthologs and new species."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from intronview.core.align.multiple.choose import align_families
from intronview.core.base.errors import InputError, Warn
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, available_cores, part_of
from intronview.core.base.unique_names import distinct
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.steps.aligning import GroupProteomes
from intronview.core.genes.annotation_file import Annotation
from intronview.core.homology.add_species import Added, add_species, read_proteome
from intronview.core.homology.group import Grouped, group_proteomes, is_proteome
from intronview.core.homology.hmm_search import require_pyhmmer
from intronview.core.homology.orthologs import keep_orthologs
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import has_paralogs
from intronview.gui.commands import batch, history, saving
from intronview.gui.commands.action import Action, has_alignment
from intronview.gui.dialogs.aligning import AlignDialog
from intronview.gui.dialogs.annotating import AnnotationDialog
from intronview.gui.dialogs.orthologs import OrthologsDialog
from intronview.gui.dialogs.species import SpeciesDialog
from intronview.gui.state.messages import Notice
from intronview.gui.state.scroller import Scroller


class Context(batch.Context, history.Context, saving.Context, Protocol):
    scroller: Scroller


def offer_next_steps(context: Context, annotations: Sequence[Path] = ()) -> None:
    """Say what the open families still lack. The introns end up in front, as aligning uses them."""
    offer_aligning(context)
    if unknown := _unknown_rows(context.document.project):
        buttons = {"Attach annotations…": partial(attach_annotations, context, annotations)}
        context.messages.post(
            Notice(
                f"Introns are unknown for {counted(unknown, 'row')}.",
                buttons=buttons,
                is_current=lambda project: _unknown_rows(project) == unknown,
            )
        )


def offer_aligning(context: Context) -> None:
    waiting = context.document.project.unaligned
    if not waiting:
        return
    text = f"Not aligned yet: {counted(len(waiting), 'set')} of proteins."
    buttons = {"Align…": partial(_align, context)}
    grouping = {"Group proteomes into families": partial(_group, context)}
    if len(waiting) > 1 and all(map(is_proteome, waiting)):
        text, buttons = "Each file holds the proteins of one species.", grouping
    elif len(waiting) > 1 and not any(row.species for f in waiting for row in f.rows):
        buttons |= grouping
    context.messages.post(
        Notice(text, buttons=buttons, is_current=lambda project: project.unaligned)
    )


def _unknown_rows(project: Project) -> int:
    return sum(map(_unknown_rows_in, project.families))


@cached_per_family
def _unknown_rows_in(family: Family) -> int:
    return sum(row.introns is None for row in family.rows)


def _with_sources(project: Project, files: Sequence[str]) -> Project:
    return replace(project, sources=(*project.sources, *files))


def attach_annotations(context: Context, paths: Sequence[Path] = ()) -> None:
    def use() -> None:
        outcome, annotations = dialog.outcome, dialog.annotations()
        assert outcome is not None
        files = [file for annotation in annotations for file in annotation.files]
        if dialog.extracts:
            project = Project(
                annotations[0].path.resolve().parent.name, outcome.families, sources=tuple(files)
            )
            saving.confirm_leaving(context, partial(show, project))
            return
        project, _ = context.document.project.with_results(dialog.base, outcome.families)
        if project is not context.document.project:
            context.document.apply(_with_sources(project, files))
            context.scroller.show_introns()
        context.messages.show_status(f"Rows: {outcome.describe()}.")

    def show(project: Project) -> None:
        context.document.open(project)
        offer_next_steps(context)

    dialog = AnnotationDialog(context.document, context.jobs, context.prompts, paths)
    context.prompts.show(dialog, use)


def _require_idle(context: Context) -> None:
    if not batch.can_start(context):
        raise InputError("other work on the families is under way", "Wait for it, or cancel it.")


def _align(context: Context) -> None:
    def start() -> None:
        names, (aligner, thorough) = dialog.family_names(), dialog.method()

        def work(project: Project, progress: Progress, warn: Warn) -> list[Family]:
            chosen = [family for family in project.families if family.name in names]
            scoring, jobs = project.settings.scoring, available_cores()
            aligned = iter(align_families(chosen, scoring, aligner, jobs, progress, warn, thorough))
            return [
                next(aligned) if family.name in names else family for family in project.families
            ]

        title = "Align thoroughly" if thorough else f"Align with {aligner}"
        batch.start(context, title, "Aligning", work)

    _require_idle(context)
    dialog = AlignDialog(context.document, context.cursor, context.prompts)
    context.prompts.show(dialog, start)


def _proteomes(project: Project) -> list[Family]:
    """A file with a single protein passes for an alignment."""
    return [f for f in project.families if not f.excluded and (not f.aligned or len(f.rows) == 1)]


def _group(context: Context) -> None:
    def apply(grouped: Grouped) -> None:
        project, used = context.document.project, {family.name for family in proteomes}
        if _proteomes(project) != proteomes:
            error = InputError("the proteomes were edited meanwhile", "Group them again.")
            context.prompts.error(error)
            return
        families = [*(f for f in project.families if f.name not in used), *grouped.families]
        names = distinct((family.name for family in families), str.casefold)
        named = [
            family if name == family.name else replace(family, name=name)
            for family, name in zip(families, names, strict=True)
        ]
        context.document.apply(project.with_families(named, GroupProteomes(scoring.used)))
        context.messages.post_about_edit(grouped.describe(), grouped.details())
        context.messages.warn(warnings)
        history.offer_matching(context)

    require_pyhmmer()
    _require_idle(context)
    proteomes = _proteomes(context.document.project)
    scoring = context.document.project.settings.scoring
    warnings: list[str] = []
    work = partial(group_proteomes, proteomes, scoring, available_cores(), warn=warnings.append)
    context.jobs.start(batch.JOB, work, apply, title="Grouping proteins")


def _choose_orthologs(context: Context) -> None:
    def apply() -> None:
        base, chosen = dialog.base, dialog.chosen
        results = [
            keep_orthologs(f, chosen[f.name]) if f.name in chosen else f for f in base.families
        ]
        project, _ = context.document.project.with_results(base, results)
        context.document.apply(project)

    if not any(
        family.in_analysis and has_paralogs(family) for family in context.document.project.families
    ):
        raise InputError(
            "there is nothing to choose: no aligned family has several rows for one species",
            "If you expected some, check Edit › Set the species.",
        )
    dialog = OrthologsDialog(context.document, context.jobs, context.prompts)
    context.prompts.show(dialog, apply)


def _add_species(context: Context) -> None:
    def start() -> None:
        species = dialog.species
        path = dialog.proteins.path
        annotation = dialog.annotation.path
        sister = dialog.sister.currentData() if dialog.sister.isEnabled() else ""
        assert path is not None
        warnings: list[str] = []
        outcomes: list[Added] = []

        def work(project: Project, progress: Progress, _: Warn) -> Sequence[Family]:
            proteins = read_proteome(
                path,
                Annotation(annotation) if annotation else None,
                warnings.append,
                part_of(progress, 0, 20),
            )
            outcomes.append(
                add_species(
                    project.families,
                    species,
                    proteins,
                    project.settings.scoring,
                    available_cores(),
                    progress,
                )
            )
            return outcomes[0].families

        def finish(project: Project) -> Project:
            tree = project.tree
            if tree is not None and sister in tree.labels and species not in tree.labels:
                project = replace(
                    project, tree=tree.with_labels().with_sister(tree.node(sister), species)
                )
            return _with_sources(project, [str(file) for file in (path, annotation) if file])

        def report() -> None:
            lines = [
                addition.describe()
                for addition in outcomes[0].additions
                if addition.status != "added"
            ]
            context.messages.post_about_edit(
                " ".join([f"{species}: {outcomes[0].describe()}.", *warnings]), lines
            )

        batch.start(context, f"Add {species}", f"Searching for {species}", work, finish, report)

    require_pyhmmer()
    dialog = SpeciesDialog(context.document, context.prompts)
    context.prompts.show(dialog, start)


def _has_proteomes(context: Context) -> bool:
    return (
        batch.can_start(context)
        and bool(context.document.project.unaligned)
        and len(context.document.project.families) > 1
    )


ACTIONS: list[Action[Context]] = [
    Action(
        "annotate",
        "Attach &annotations…",
        attach_annotations,
        tip="Take introns from GFF3, GTF, GenBank or EMBL files.",
    ),
    Action(
        "group",
        "&Group proteomes into families",
        _group,
        _has_proteomes,
        tip="Take each unaligned set for one species, and find the homologs.",
    ),
    Action("align", "A&lign from scratch…", _align, batch.can_start),
    Action("orthologs", "Choose &orthologs…", _choose_orthologs, batch.can_start),
    Action(
        "add species",
        "Add a &species…",
        _add_species,
        lambda context: has_alignment(context) and batch.can_start(context),
    ),
]
