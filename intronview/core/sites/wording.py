"""What to call the rules for keeping sites, wherever a text depends on the one in use."""

from intronview.core.data.settings import BLOCKS, BOTH, FLANKS, Settings

RULE_NAMES = {BLOCKS: "blocks", FLANKS: "flanks", BOTH: "blocks and flanks"}

KEPT_COLUMNS = {BLOCKS: "conserved block", FLANKS: "kept columns", BOTH: "kept columns"}
NOT_KEPT = {BLOCKS: "outside the blocks", FLANKS: "not counted", BOTH: "not counted"}
"""For the keys of pictures."""

HOW_TO_KEEP_MORE = {
    BLOCKS: "lower α, or allow gaps in blocks",
    FLANKS: "lower the flank score, or shorten the flanks",
    BOTH: "lower α or the flank score, or use flanks alone",
}


def keep_more(evidence: str) -> str:
    """The remedy for too few kept sites, as a sentence."""
    remedy = HOW_TO_KEEP_MORE[evidence]
    return f"{remedy[0].upper()}{remedy[1:]}."


def describe_rule(settings: Settings) -> str:
    """With its parameters: "flanks (length 8, score 20)"."""
    share = settings.max_gap_share
    gaps = f"gaps in at most {share:.0%} of rows" if share else "no gaps"
    blocks = f"blocks (α = {settings.alpha}, {gaps})"
    flanks = f"flanks (length {settings.flank}, score {settings.flank_score})"
    return {BLOCKS: blocks, FLANKS: flanks, BOTH: f"{blocks} and {flanks}"}[settings.evidence]
