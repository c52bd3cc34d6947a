"""Noticing that the settings keep almost nothing of a family, and finding some that keep more."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from intronview.core.base import checks
from intronview.core.base.phrases import counted
from intronview.core.data.edits import force_columns
from intronview.core.data.family import Family
from intronview.core.data.settings import BLOCKS, FLANKS, Settings
from intronview.core.project.project import Project
from intronview.core.sites.carriers import count_sites
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.wording import describe_rule

FEW = 0.2
"""Up to this share of the sites is almost nothing."""
LEAST_SITES = 5
NEARLY_ALL = 0.9
SAMPLE = 20
"""A larger study is judged by so many of its families."""

_TRIALS: tuple[dict[str, Any], ...] = (
    {"evidence": BLOCKS, "max_gap_share": 0.1},
    {"evidence": BLOCKS, "max_gap_share": 0.25},
    {"evidence": FLANKS, "flank": 8, "flank_score": 20},
    {"evidence": BLOCKS, "max_gap_share": 0.5, "alpha": 100},
    {"evidence": FLANKS, "flank": 4, "flank_score": 0},
)
"""From strict to lenient. Each still asks that the proteins be alike around a site."""


class Offer(NamedTuple):
    families: tuple[str, ...]
    """Those that were judged."""
    sites: int
    kept: int
    would_keep: int
    settings: Settings
    all_columns: bool = False
    """No settings help, unless every column is forced into the blocks."""

    @property
    def finding(self) -> str:
        where = f" in {len(self.families)} families" if len(self.families) > 1 else ""
        return f"Only {self.kept:,} of {counted(self.sites, 'site')} kept{where}."

    @property
    def remedy(self) -> str:
        if self.all_columns:
            return (
                f"The others lie where the proteins align badly. Using all columns keeps "
                f"{self.would_keep:,}, but an intron that other rows lack there may be old too."
            )
        rule = describe_rule(self.settings)
        return f"{rule[0].upper()}{rule[1:]} would keep {self.would_keep:,}."

    def applied_to(self, project: Project) -> Project:
        forced = [
            with_all_columns(family)
            if self.all_columns and family.name in self.families
            else family
            for family in project.families
        ]
        return project.with_settings(self.settings).with_families(forced)


def with_all_columns(family: Family) -> Family:
    """Forced into the blocks, but for those that were forced out."""
    if not family.aligned:
        return family
    result = force_columns(family, range(family.width), True)
    for start, stop, include in family.masks:
        result = result if include else force_columns(result, range(start, stop), False)
    return result


def suggest_settings(families: Sequence[Family], settings: Settings | None = None) -> Offer | None:
    """If these settings keep a fifth of the sites or less, find some that keep more.

    Of five more lenient ones, it takes the strictest that keeps nearly as many introns as any.

    Args:
        families: Of more than 20, a sample is judged.
        settings: Those in use.

    Returns None, or an offer: the `settings`, the number of `sites`, how many are `kept` now and
    how many it `would_keep`; `all_columns`, if it takes forcing every column into the blocks;
    and `applied_to(project)`.

    >>> suggest_settings(example_project().families) is None
    True
    """
    settings = checks.optional(settings, Settings, "the settings") or Settings()
    used = [f for f in checks.instances(families, Family, "the families") if f.in_analysis]
    used = used[:: max(-(-len(used) // SAMPLE), 1)]
    sites, kept = count_sites(used), _kept(used, settings)[0]
    if sites < LEAST_SITES or kept > FEW * sites:
        return None
    names = tuple(family.name for family in used)
    # Copies, so that the trials do not push out what is cached for the settings in use.
    used = [family.with_marks() for family in used]
    trials = [replace(settings, **changes) for changes in _TRIALS]
    counts = {trial: _kept(used, trial) for trial in trials}
    enough = {trial: count for trial, count in counts.items() if count[0] > FEW * sites}
    for trial, (would_keep, introns) in enough.items():
        if introns >= NEARLY_ALL * max(count[1] for count in enough.values()):
            return Offer(names, sites, kept, would_keep, trial)
    by_blocks = replace(settings, evidence=BLOCKS)
    would_keep, _ = _kept(list(map(with_all_columns, used)), by_blocks)
    return Offer(names, sites, kept, would_keep, by_blocks, True) if would_keep > kept else None


def _kept(families: Sequence[Family], settings: Settings) -> tuple[int, int]:
    """The sites, and the introns at them."""
    found = [rows for f in families for rows in find_evidence(f, settings).kept_introns.values()]
    return len(found), sum(map(len, found))
