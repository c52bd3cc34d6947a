"""The places that need a person: suspect introns and rows, the likeliest first."""

from collections.abc import Sequence
from dataclasses import replace

from intronview.core.base import checks
from intronview.core.base.progress import Progress, map_on_threads, no_progress
from intronview.core.curation.findings import Suspect
from intronview.core.curation.proposal import Proposal
from intronview.core.curation.queue import QueueFilter, family_findings, review_queue
from intronview.core.data.coordinates import column_of
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring, Settings
from intronview.core.data.tree import Tree
from intronview.core.project.project import Project


def find_suspects(
    families: Sequence[Family],
    scoring: Scoring | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
    *,
    only: QueueFilter | None = None,
    by_effect: bool = False,
    tree: Tree | None = None,
    settings: Settings | None = None,
) -> list[Suspect]:
    """List the introns and rows that deserve a look, the most suspect first.

    Args:
        families: Suspects that were dismissed in them are left out.
        scoring: The scores, in 1/60 bit, with which realignments are tried.
        jobs: The number of cores to use.
        progress: Called with (done, total).
        only: The suspects wanted. With this or `by_effect`, they are those of `review_queue`,
            which has the unsupported lone introns too.
        by_effect: Whether to put first those that would change the history most.
        tree: The species tree, for `by_effect` and for a filter by branch.
        settings: They decide which sites are kept, and how the tree is fitted.

    Returns records of `priority` (0 to 100), `kind`, `family`, `row`, the intron's `offset`, the
    `reason` in words, and a `fix` if there is one.

    >>> row = Row("a", "MKWVHCFYDE", introns=[10], intron_lengths=[4])
    >>> find_suspects([Family.from_rows("f", [row, Row("b", "MKWVHCFYDE", [])])])[0].reason
    '4 nt is too short to be spliced; it may patch a frameshift'
    """
    families = checks.instances(families, Family, "the families")
    settings = checks.optional(settings, Settings, "the settings") or Settings()
    chosen = checks.optional(scoring, Scoring, "the scoring") or settings.scoring

    def examine(family: Family, heartbeat: Progress) -> list[Suspect]:
        found = family_findings(family, chosen, heartbeat=heartbeat)
        return [each.suspect for each in found if each.suspect.key not in family.dismissed]

    if only is None and not by_effect:
        parts = map_on_threads(examine, [f for f in families if f.in_analysis], jobs, progress)
        suspects = [suspect for part in parts for suspect in part]
    else:
        project = Project("", families, tree, settings=replace(settings, scoring=chosen))
        suspects = [entry.suspect for entry in review_queue(project, only, None, jobs, progress)]
    return suspects if by_effect else sorted(suspects, key=lambda suspect: suspect.rank)


def suspect_column(family: Family, suspect: Suspect) -> int | None:
    """Counted from 1. A suspect row has none."""
    site = family.rows[family.row_index(suspect.row)].site_of(suspect.offset)
    return None if site is None else column_of(site) + 1


def propose_fix(family: Family, suspect: Suspect, scoring: Scoring) -> Proposal:
    assert suspect.fix is not None
    return suspect.fix.propose(family, suspect, scoring)
