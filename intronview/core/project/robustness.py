"""Refitting a project under other settings, to see what its history depends on."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress, part_of
from intronview.core.data.settings import BLOCKS, FLANKS, Settings
from intronview.core.history.comparing import disagreements, node_ranges
from intronview.core.history.estimates import History
from intronview.core.history.robustness import FitLabel, RuleComparison, Sensitivity
from intronview.core.project.fitting import fit_project
from intronview.core.project.project import Project
from intronview.core.sites.wording import describe_rule

SITE_GRID: tuple[dict[str, Any], ...] = (
    {"evidence": BLOCKS, "alpha": 400, "max_gap_share": 0.0},
    {"evidence": BLOCKS, "alpha": 200, "max_gap_share": 0.0},
    {"evidence": BLOCKS, "alpha": 800, "max_gap_share": 0.0},
    {"evidence": BLOCKS, "alpha": 400, "max_gap_share": 0.25},
    {"evidence": FLANKS, "flank": 8, "flank_score": 20},
    {"evidence": FLANKS, "flank": 5, "flank_score": 20},
    {"evidence": FLANKS, "flank": 12, "flank_score": 20},
    {"evidence": FLANKS, "flank": 8, "flank_score": 10},
)
"""Each rule with its defaults, and with one setting moved at a time."""
LOSS_CLASSES = (1, 2)


def other_rule(rule: str) -> str:
    """The one to compare with. `both` has the flank rule in it already."""
    return FLANKS if rule == BLOCKS else BLOCKS


def compare_rules(project: Project, history: History, progress: Progress = no_progress) -> History:
    """Fit under the other rule for choosing sites, and note where the two histories disagree.

    They disagree on a branch if its gains, or its losses, per coding nucleotide differ at least
    twofold, and by at least four standard errors of counting; and if those four remain when one
    of the two fitted models reads both tables.

    Args:
        project: The study.
        history: Its fit, from `fit_project`.
        progress: Called with (done, total).

    Returns the history, whose `disagreements` each have a `branch`, a `quantity` ("gains" or
    "losses"), a `value` and an `other_value`. Its `comparison` stays None for a bare table, and
    where the other rule keeps too little to fit.

    >>> project = example_project()
    >>> compare_rules(project, fit_project(project)).comparison.other_rule
    'flanks'
    """
    checks.instance(project, Project, "the project")
    length = checks.instance(history, History, "the history").table.coding_length
    if history.comparison or not (project.families and length):
        return history
    rule = project.settings.evidence
    other = _fit_with(project, replace(project.settings, evidence=other_rule(rule)), progress)
    if other is None or not other.table.coding_length:
        return history
    comparison = RuleComparison(
        rule, other_rule(rule), length, other.table.coding_length, disagreements(history, other)
    )
    return replace(history, comparison=comparison)


def add_sensitivity(
    project: Project, history: History, progress: Progress = no_progress
) -> History:
    """Refit over a grid of settings, and give each number its range.

    The grid has four settings of the blocks and four of the flanks, each with one class of loss
    rates and with two. A bare table can only vary in its classes.

    Args:
        project: The study.
        history: Its fit, from `fit_project`. It counts towards the ranges too.
        progress: Called with (done, total).

    Returns the history with a `sensitivity`. Its `nodes` are in the order of the history's, and
    have (low, high) as `introns`, `gains` and `losses`; the same per 1,000 coding nucleotides as
    `density`, `gain_density` and `loss_density`; and a `verdict`: "net gain", "net loss" or None.

    >>> project = example_project().with_settings(Settings(fit=FitOptions("dollo")))
    >>> history = add_sensitivity(project, fit_project(project))
    >>> history.sensitivity.nodes[history.tree.node("Scer")].verdict
    'net loss'
    """
    checks.instance(project, Project, "the project")
    checks.instance(history, History, "the history")
    grid = dict(_grid(project))
    own = _describe(project.settings, bool(project.families))
    grid.pop(own, None)
    fits = {
        words: _fit_with(project, settings, part_of(progress, index, len(grid)))
        for index, (words, settings) in enumerate(grid.items())
    }
    sensitivity = Sensitivity(
        (own, *(words for words, fit in fits.items() if fit)),
        tuple(words for words, fit in fits.items() if not fit),
        node_ranges(history, list(filter(None, fits.values()))),
    )
    return replace(history, sensitivity=sensitivity)


def _grid(project: Project) -> Iterator[tuple[FitLabel, Settings]]:
    """Fits of one table follow each other, so that each family's sites are found once."""
    for sites in SITE_GRID if project.families else ({},):
        for classes in LOSS_CLASSES:
            fit = replace(project.settings.fit, loss_classes=classes)
            settings = replace(project.settings, fit=fit, **sites)
            yield _describe(settings, bool(project.families)), settings


def _describe(settings: Settings, has_families: bool) -> FitLabel:
    sites = describe_rule(settings) if has_families else "the table"
    if settings.fit.method == "dollo":
        return FitLabel(sites, "parsimony")
    return FitLabel(sites, counted(settings.fit.loss_classes, "loss class", "loss classes"))


def _fit_with(project: Project, settings: Settings, progress: Progress) -> History | None:
    try:
        return fit_project(replace(project, settings=settings), progress)
    except InputError:  # These settings keep no sites, or those of one species alone.
        return None
