"""The comparison of the rules, and the ranges over settings, in words and rounded numbers."""

from collections.abc import Sequence

from intronview.core.base.phrases import counted, listed
from intronview.core.data.settings import BOTH
from intronview.core.history.comparing import LEAST_ERRORS, LEAST_FACTOR
from intronview.core.history.estimates import History
from intronview.core.history.robustness import Disagreement, FitLabel, Range, RuleComparison

CRITERION = (
    f"a branch's gains or losses per coding nucleotide differ at least {LEAST_FACTOR}-fold, and by "
    f"at least {LEAST_ERRORS} standard errors of counting, even when one model reads both tables"
)


def rule_names(comparison: RuleComparison) -> tuple[str, str]:
    if comparison.rule == BOTH:
        return "both rules together", "blocks alone"
    return comparison.rule, comparison.other_rule


def rules_headline(comparison: RuleComparison | None, most: int = 3, brief: bool = False) -> str:
    """The worst disagreements in one line. Empty if there are none.

    The `brief` form has the tree's signs for gains and losses.
    """
    if not (comparison and comparison.disagreements):
        return ""
    rule, other = rule_names(comparison)
    cases = []
    for branch, quantity, *values in comparison.disagreements:
        (ours, theirs), sign = map(_count, values), "+" if quantity == "gains" else "−"
        words = (
            f"{sign}{ours} vs {sign}{theirs}" if brief else f"{quantity} {ours} against {theirs}"
        )
        cases.append(f"{branch} {words}")
    return f"{rule.capitalize()} and {other} disagree: {listed(cases, most)}."


def rules_advice(comparison: RuleComparison) -> str:
    rule, other = rule_names(comparison)
    return (
        f"The first number is by {rule}, over {comparison.length:,} nt, and the second by {other}, "
        f"over {comparison.other_length:,} nt. Blocks alone count wrong gene models as gains and "
        "losses; the flank rule leaves most of those out, and is the safer of the two."
    )


def rules_warning(comparison: RuleComparison | None) -> str:
    """All that a reader needs who sees nothing else of the comparison. Empty if they agree."""
    if not (comparison and comparison.disagreements):
        return ""
    return f"{rules_headline(comparison, 20)} {rules_advice(comparison)}"


def readable_disagreements(comparison: RuleComparison) -> tuple[list[str], list[list[str]]]:
    rules = rule_names(comparison)
    header = ["Branch to", "Change", *(f"By {rule}" for rule in rules)]
    header += [f"Per million nt, {rule}" for rule in rules]

    def line(entry: Disagreement) -> list[str]:
        rates = entry.value / comparison.length, entry.other_value / comparison.other_length
        numbers = entry.value, entry.other_value, *(1e6 * rate for rate in rates)
        return [entry.branch, entry.quantity, *map(_count, numbers)]

    return header, list(map(line, comparison.disagreements))


def describe_sensitivity(history: History) -> str:
    assert history.sensitivity is not None
    fits, skipped, _ = history.sensitivity
    text = f"Ranges over {counted(len(fits), 'fit')}: {_grouped(fits)}."
    return f"{text} These left too little to fit: {_grouped(skipped)}." if skipped else text


def _grouped(fits: Sequence[FitLabel]) -> str:
    """Such as "this; that: each with 1 loss class and 2 loss classes"."""
    models: dict[str, list[str]] = {}
    for sites, model in fits:
        models.setdefault(sites, []).append(model)
    groups: dict[str, list[str]] = {}
    for sites, own in models.items():
        groups.setdefault(" and with ".join(sorted(own)), []).append(sites)
    return "; and ".join(
        f"{'; '.join(sites)}{', each' if len(sites) > 1 else ''} with {own}"
        for own, sites in groups.items()
    )


def readable_sensitivity(history: History) -> tuple[list[str], list[list[str]]]:
    """A header and a line for each node. Counts are of tables of different lengths."""
    assert history.sensitivity is not None
    nodes = history.sensitivity.nodes
    columns = {
        "Node": list(history.tree.names),
        "Introns": [_span(node.introns) for node in nodes],
        "Per 1,000 nt": [_span(node.density, 2) for node in nodes],
        "Gains": [_span(node.gains) for node in nodes],
        "Gains per 1,000 nt": [_span(node.gain_density, 3) for node in nodes],
        "Losses": [_span(node.losses) for node in nodes],
        "Losses per 1,000 nt": [_span(node.loss_density, 3) for node in nodes],
        "In every fit": [node.verdict or "" for node in nodes],
    }
    if not history.table.coding_length:
        columns = {title: texts for title, texts in columns.items() if "nt" not in title.split()}
    return list(columns), [list(line) for line in zip(*columns.values(), strict=True)]


def _span(span: Range | None, decimals: int = 0) -> str:
    return "–".join(f"{end:,.{decimals}f}" for end in span or ())


def _count(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 or isinstance(value, int) else f"{value:.1f}"
