"""A history in words and rounded numbers, for people."""

from intronview.core.base.phrases import counted
from intronview.core.history.estimates import UNDETERMINED, History, Interval, NodeEstimate
from intronview.core.history.patterns import Costs


def describe_fit(history: History) -> str:
    parts = [f"{counted(history.sites, 'site')} fitted"]
    if history.log_likelihood is None:
        losses = sum(node.losses or 0 for node in history.nodes)
        return f"{parts[0]} · Dollo parsimony · {counted(int(losses), 'loss', 'losses')}"
    if history.unobserved_determined:
        parts.append(f"about {history.unobserved_sites:,.0f} more with no intron in any species")
    parts.append(f"log-likelihood {history.log_likelihood:,.3f}")
    if history.model is not None and not history.model.is_plain:
        parts.append(
            f"AIC {history.aic:,.1f} (one rate class: {history.plain_log_likelihood:,.3f}, AIC "
            f"{history.plain_aic:,.1f})"
        )
    return " · ".join(parts).replace(" -", " −")


def describe_node(history: History, index: int) -> str:
    node = history.nodes[index]
    parts = [node.name, f"{_introns(node)} introns" if node.has_introns else ""]
    seen, unknown = history.observed.get(index, (0, 0))
    if unknown:
        parts.append(f"{seen:,} seen, and {counted(unknown, 'site')} unknown")
    if history.table.coding_length and node.has_introns:
        parts.append(f"{_density(history, node)} per 1,000 nt")
    if node.gains is not None:
        parts.append(f"{_amount(node.gains, node.gains_ci)} gained")
        parts.append(f"{_amount(node.losses, node.losses_ci)} lost")
    if history.sensitivity and (verdict := history.sensitivity.nodes[index].verdict):
        parts.append(f"{verdict} in all {len(history.sensitivity.fits)} fits")
    return " · ".join(filter(None, [*parts, history.doubts(index)]))


def describe_costs(costs: Costs) -> str:
    return (
        f"Terms in one likelihood: {costs.direct:,} direct, {costs.root_only:,} with equal columns "
        f"merged, {costs.exact:,} with equal subtrees merged (bound: {costs.bound:,})"
    )


def readable_nodes(history: History) -> tuple[list[str], list[list[str]]]:
    """A header and a line for each node."""
    nodes, seen = history.nodes, history.observed
    columns = {
        "Node": [node.name for node in nodes],
        "Introns": [_introns(node) for node in nodes],
        "Per 1,000 nt": [_density(history, node) for node in nodes],
        "Seen": [f"{seen[index][0]:,}" if index in seen else "" for index in range(len(nodes))],
        "Gains": [_amount(node.gains, node.gains_ci) for node in nodes],
        "Losses": [_amount(node.losses, node.losses_ci) for node in nodes],
        "Note": [history.doubts(index) for index in range(len(nodes))],
    }
    if not history.table.coding_length:
        del columns["Per 1,000 nt"]
    if not history.has_unknowns:
        del columns["Seen"]
    return list(columns), [list(line) for line in zip(*columns.values(), strict=True)]


def _introns(node: NodeEstimate) -> str:
    if span := node.introns_range:
        return f"{span[0]:,.1f} to {span[1]:,.1f}"
    return _amount(node.introns, node.introns_ci) or UNDETERMINED


def _density(history: History, node: NodeEstimate) -> str:
    densities = history.density_range(node.introns_range) or [history.density(node.introns)]
    return " to ".join(f"{density:.3f}" for density in densities if density is not None)


def _amount(value: float | None, interval: Interval | None) -> str:
    if value is None:
        return ""
    text = f"{value:,}" if isinstance(value, int) else f"{value:,.1f}"
    return f"{text} ({interval[0]:,.0f}–{interval[1]:,.0f})" if interval else text
