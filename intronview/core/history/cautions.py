"""Why some of the numbers of a fit should not be trusted."""

from dataclasses import replace

from intronview.core.base.phrases import listed
from intronview.core.history.estimates import History
from intronview.core.history.runaway import without_runaways


def with_cautions(history: History) -> History:
    """With impossible numbers taken out, and the doubts about the rest listed."""
    history = without_runaways(history)
    return replace(history, cautions=list_cautions(history))


def list_cautions(history: History) -> tuple[str, ...]:
    cautions = []
    if not history.converged:
        cautions.append("The fit has not converged, so the estimates may be off.")
    if not history.starts_agree:
        cautions.append(
            "Different starts ended at different optima. The best is shown; a better may exist."
        )
    if not history.unobserved_bounded:
        cautions.append(
            "The sites without any intron cannot be counted: their estimate grows without bound, "
            "as when no intron seems gained twice. More families may help. Numbers at nodes are "
            "marked if they are in doubt too."
        )
    elif not history.unobserved_determined:
        cautions.append(
            "The data do not determine the number of unobserved sites, nor what depends on it."
        )
    loose = [
        node.name
        for node in history.nodes
        if (node.introns is not None and not node.introns_determined)
        or (node.gains is not None and not node.changes_determined)
    ]
    if loose:
        cautions.append(
            f"The data do not determine the introns, gains or losses of {listed(loose)}: "
            "other values fit as well."
        )
    if open_ended := [node.name for node in history.nodes if not node.has_introns]:
        cautions.append(
            f"The introns of {listed(open_ended)} are undetermined: the data set no upper limit "
            "to them, so no number is given."
        )
    return tuple(cautions)
