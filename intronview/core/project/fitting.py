"""Fitting a project, unless an earlier fit still holds for it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn
from intronview.core.base.progress import Progress, no_progress
from intronview.core.formats.error_rates import read_error_rates
from intronview.core.history.estimates import History
from intronview.core.history.fit import fit_prepared, prepare
from intronview.core.history.reuse import reused
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import species_rows


def fit_project(
    project: Project, progress: Progress = no_progress, known: History | None = None
) -> History:
    """Build the project's table, and fit it on the project's tree.

    Args:
        project: It needs a tree. Its settings choose the sites and the model.
        progress: Called with (done, total).
        known: An earlier history. It is reused, with its intervals, if nothing behind it has
            changed.

    >>> history = fit_project(example_project())
    >>> history.node("Scer").losses > history.node("Scer").gains
    True
    """
    checks.instance(project, Project, "the project")
    checks.optional(known, History, "the known history")
    return reuse_or_fit(project, [known] if known else [], progress)


def reuse_or_fit(project: Project, known: Sequence[History], progress: Progress) -> History:
    prepared = _prepare_project(project, progress)
    return _first_reusable(known, prepared) or fit_prepared(prepared, progress)


def history_of(project: Project, known: Sequence[History]) -> History | None:
    """The first of these that holds for the project, without fitting anything."""
    try:
        return _first_reusable(known, _prepare_project(project, no_progress)) if known else None
    except InputError:
        return None


def with_error_rates_from(project: Project, path: Path, warn: Warn) -> Project:
    """With the rates in this file, which no export will then overwrite."""
    rates = read_error_rates(path, project.species, warn)
    settings = replace(project.settings, fit=replace(project.settings.fit, error_rates=rates))
    return replace(
        project.with_settings(settings), sources=(*project.sources, str(path.absolute()))
    )


def check_is_fit_of(project: Project, history: History) -> None:
    """Refuse a history whose sites are not those of the project, as after an edit."""
    checks.instance(project, Project, "the project")
    table = checks.instance(history, History, "the history").table
    if project.families:
        own = project.intron_table()
        if not set(table.species) <= set(own.species) or own.of_species(table.species) != table:
            raise InputError("the history is not of this project as it is now", "Fit it again.")


def _prepare_project(project: Project, progress: Progress) -> History:
    if project.tree is None:
        raise InputError("there is no tree", "Give a species tree in Newick format.")
    table = project.intron_table(progress)
    return prepare(
        table,
        project.tree,
        project.settings.fit,
        project.matched_tips,
        lambda: _with_paralogs(project),
        project.settings.evidence,
    )


def _with_paralogs(project: Project) -> set[str]:
    """The species that have several rows in most of their families."""
    lead: Counter[str] = Counter()
    for family in project.families:
        if family.in_analysis:
            for name, rows in species_rows(family).items():
                lead[name] += 1 if len(rows) > 1 else -1
    return {name for name, families in lead.items() if families >= 0}


def _first_reusable(known: Sequence[History], prepared: History) -> History | None:
    return next(filter(None, (reused(history, prepared) for history in known)), None)
