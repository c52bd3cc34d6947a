"""Fitting a project, unless an earlier fit still holds for it."""

from collections.abc import Sequence

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, no_progress
from intronview.core.history.estimates import History
from intronview.core.history.fit import fit_prepared, prepare
from intronview.core.history.reuse import reused
from intronview.core.project.project import Project


def fit_project(
    project: Project, progress: Progress = no_progress, known: History | None = None
) -> History:
    """Build the project's table, and fit it on the project's tree.

    A `known` history is reused, with its intervals, if nothing behind it has changed.
    """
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


def _prepare_project(project: Project, progress: Progress) -> History:
    if project.tree is None:
        raise InputError("there is no tree", "Give a species tree in Newick format.")
    table = project.intron_table(progress)
    return prepare(table, project.tree, project.settings.fit, project.matched_tips)


def _first_reusable(known: Sequence[History], prepared: History) -> History | None:
    return next(filter(None, (reused(history, prepared) for history in known)), None)
