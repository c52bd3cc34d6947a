"""Building a study in one step: reading, grouping, aligning and fitting."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from intronview.core.align.multiple.choose import align_family
from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn
from intronview.core.base.progress import (
    Progress,
    do_nothing,
    map_on_threads,
    no_progress,
)
from intronview.core.building.findings import WARNING, Survey
from intronview.core.building.finished_work import FinishedWork, Work, digest
from intronview.core.building.plan import StudyPlan
from intronview.core.building.planning import Given, plan_study
from intronview.core.building.selection import Selected, select_own
from intronview.core.building.survey import Stage, check_plan
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring, Settings
from intronview.core.data.steps.building import TakeGroups
from intronview.core.history.estimates import History
from intronview.core.homology.group import group_species
from intronview.core.homology.orthologs import one_row_per_species
from intronview.core.project.fitting import fit_project
from intronview.core.project.json_values import encoder
from intronview.core.project.project import Project

_TENTHS = 10
_READ, _ALIGNED = 2, 9
"""Where the stages end on the progress bar."""


class Built(NamedTuple):
    project: Project
    history: History | None
    """None without a tree, or if a warning says why."""
    groups: Selected
    """What became of each group: see its `describe()` and `sheet()`."""
    warnings: tuple[str, ...]


def build_study(
    plan: StudyPlan | Survey | str | Path | Iterable[Given],
    settings: Settings | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
    stage: Stage = do_nothing,
) -> Built:
    """From annotated genomes to aligned families with their introns, and a fitted tree.

    Finished work is kept on disk for two weeks. After a cancel or a crash, the same
    call goes on from it.

    Args:
        plan: From `plan_study`, or its survey from `check_plan`; or just the folder or the files.
        settings: The scores to align with, and the model to fit.
        jobs: How many cores to use.
        progress: Called with (done, total).
        stage: Told what is being done now.

    Returns:
        The `project`, its `history` if there is a tree, the fate of the `groups`, and `warnings`.

    >>> import pathlib, tempfile
    >>> genes = "c . CDS 1 7 . + 0 Parent=g1\\nc . CDS 38 48 . + 2 Parent=g1\\n##FASTA\\n>c\\n"
    >>> dna = "ATGAAATGT" + "C" * 26 + "AGGGGTTCATTAA\\n"
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     for name in ("fly", "bee"):
    ...         _ = pathlib.Path(folder, f"{name}.gff3").write_text(genes + dna)
    ...     _ = pathlib.Path(folder, "og.tsv").write_text("Orthogroup\\tfly\\tbee\\nA\\tg1\\tg1")
    ...     built = build_study(folder)
    >>> [(row.name, row.residues, row.introns) for row in built.project.family("A").rows]
    [('bee|g1', b'MKWVH', (7,)), ('fly|g1', b'MKWVH', (7,))]
    """
    settings = checks.optional(settings, Settings, "the settings") or Settings()
    jobs = checks.whole_number(jobs, "the number of jobs", 1)
    if isinstance(plan, Survey):
        survey, read = plan, 0
    else:
        planned = plan if isinstance(plan, StudyPlan) else plan_study(plan)
        survey, read = check_plan(planned, _between(progress, 0, _READ), stage), _READ
    survey.raise_problem()
    warnings = [str(finding) for finding in survey.at(WARNING)]
    store, aligning = FinishedWork(warnings.append), _between(progress, read, _ALIGNED)
    if survey.selected is None:
        stage("Grouping")
        selected = _grouped(survey, settings.scoring, store, jobs, aligning, warnings.append)
        families = selected.families
    else:
        stage("Aligning")
        selected = survey.selected
        align = partial(_aligned, settings.scoring, store)
        families = map_on_threads(align, selected.families, jobs, aligning)
    project = _project(survey, selected, families, settings)
    if survey.plan.paralogs == "best":
        stage("Choosing orthologs")
        waiting = _between(progress, _ALIGNED, _ALIGNED)
        chosen = one_row_per_species(project.families, settings.scoring, (), jobs, waiting)
        project = project.with_families(chosen)
    history = None
    if len(survey.tips) > 1:
        stage("Fitting")
        try:
            history = fit_project(project, _between(progress, _ALIGNED, _TENTHS))
        except InputError as error:
            warnings.append(f"Nothing was fitted: {error}")
    return Built(project, history, selected, tuple(warnings))


def _between(progress: Progress, start: int, stop: int) -> Progress:
    return lambda done, total: progress(
        start * max(total, 1) + done * (stop - start), _TENTHS * max(total, 1)
    )


def _bare(row: Row) -> Row:
    """All that an alignment depends on."""
    return Row(row.name, row.residues, row.introns, unknown_offsets=row.unknown_offsets)


def _aligned(scoring: Scoring, store: FinishedWork, family: Family, progress: Progress) -> Family:
    bare = Family.from_rows(family.name, map(_bare, family.rows))
    inputs = encoder(Scoring)(scoring), [(r.name, r.text, r.introns) for r in bare.rows]
    (aligned,) = store.result(
        inputs, lambda: Work([align_family(bare, scoring, progress=progress)])
    ).families
    rows = (
        old.moved(new.text, new.sites) for old, new in zip(family.rows, aligned.rows, strict=True)
    )
    return replace(aligned, name=family.name, rows=tuple(rows), note=family.note)


def _grouped(
    survey: Survey, scoring: Scoring, store: FinishedWork, jobs: int, progress: Progress, warn: Warn
) -> Selected:
    genes = [digest([(row, row.gene) for row in rows]) for rows in survey.proteomes.values()]

    def remember(step: str, compute: Callable[[], Sequence[Family]]) -> Sequence[Family]:
        inputs = step, genes, encoder(Scoring)(scoring)
        return store.result(inputs, lambda: Work(compute())).families

    grouped = group_species(survey.proteomes, scoring, jobs, progress, warn, remember)
    if grouped.left_out:
        warn(grouped.describe())
    selected = select_own(grouped.families, grouped.species, survey.plan)
    if not selected.families:
        raise InputError(selected.describe().removesuffix("."))
    return selected


def _project(
    survey: Survey, selected: Selected, families: Sequence[Family], settings: Settings
) -> Project:
    plan, program = survey.plan, survey.groups.program if survey.groups else ""
    step = TakeGroups(program, len(selected.fates), selected.species, selected.least, plan.paralogs)
    # The choice of groups comes before their alignment, unless that is how they were found.
    families = [
        family.with_marks(steps=(step, *family.steps) if program else (*family.steps, step))
        for family in families
    ]
    tips = survey.tree.tip_names if survey.tree else ()
    project = Project(
        plan.name,
        tree=survey.tree,
        settings=settings,
        tip_species=tuple(
            (tip, survey.tips.get(tip, ""))
            for tip in tips
            if survey.tips.get(tip, plan.matches.get(tip, tip)) != tip
        ),
        sources=tuple(str(file.path) for file in plan.files if file.is_used),
    )
    return project.with_families(sorted(families, key=lambda family: family.name))
