"""The way in to the rules for keeping sites."""

from intronview.core.base import checks
from intronview.core.data.family import Family
from intronview.core.data.settings import BLOCKS, BOTH, Settings
from intronview.core.sites.block_evidence import BlockEvidence
from intronview.core.sites.blocks import find_blocks
from intronview.core.sites.flank_evidence import FlankEvidence
from intronview.core.sites.flanks import (
    FlankSettings,
)
from intronview.core.sites.rule import Evidence as Evidence


def find_evidence(family: Family, settings: Settings | None = None) -> Evidence:
    """Judge a family's sites by the rule in the settings: blocks, flanks or both.

    Args:
        family: An aligned family.
        settings: `evidence` names the rule; α, the gap share and the flank settings tune it.

    The result answers `keeps(site)`, `supports(row, site)` and `why_not(row, site)`, for a site
    (3 × column + phase) and the index of a row. Its `kept_introns` has the rows with an intron
    that counts at each kept site, and `positions` the number of kept positions.

    >>> rows = [Row("a", "MKWVHCFY", [10]), Row("b", "MKWVHCFY", []), Row("c", "MKWVH-FY", [])]
    >>> evidence = find_evidence(Family.from_rows("f", rows), Settings(evidence="flanks", flank=3))
    >>> evidence.kept_introns, evidence.why_not(2, 10)
    ({10: [0]}, 'gap 2 columns to the right')
    """
    checks.instance(family, Family, "the family")
    settings = checks.optional(settings, Settings, "the settings") or Settings()
    if settings.evidence == BLOCKS:
        return BlockEvidence(family, find_blocks(family, settings))
    flanks = FlankSettings(settings.scoring.matrix, settings.flank, settings.flank_score)
    return FlankEvidence(
        family, flanks, find_blocks(family, settings) if settings.evidence == BOTH else None
    )
