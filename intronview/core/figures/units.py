"""The unit in which a history's numbers are shown, and how they are written."""

from typing import NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.history.estimates import UNDETERMINED, History, Interval, NodeEstimate

UNITS = ("density", "counts", "percent")


class Unit(NamedTuple):
    caption: str
    per_intron: float
    decimals: int
    suffix: str = ""

    def number(self, introns: float) -> str:
        return f"{introns * self.per_intron:,.{self.decimals}f}{self.suffix}"

    def span(self, interval: Interval) -> str:
        return f"{self.number(interval[0]).removesuffix(self.suffix)}–{self.number(interval[1])}"

    def value(self, node: NodeEstimate) -> str:
        """A range for a root with two children; a question mark where other values fit as well."""
        if node.introns is None:
            return self.span(node.introns_range) if node.introns_range else UNDETERMINED
        return self.number(node.introns) + ("" if node.introns_determined else "?")

    def over_fits(self, history: History, index: int) -> str:
        """A node's range over the settings. Only counts are not put on the history's length."""
        if history.sensitivity is None:
            return ""
        ranges, length = history.sensitivity.nodes[index], history.table.coding_length
        span = ranges.introns
        if ranges.density and length and self != COUNTS:
            span = ranges.density[0] * length / 1000, ranges.density[1] * length / 1000
        return f"[{self.span(span)}]" if span else ""


COUNTS = Unit("introns", 1, 0)


def choose_unit(history: History, kind: str = "density", reference: str = "") -> Unit:
    """A density needs a coding length, and falls back on counts without one."""
    if kind == "percent":
        node = history.node(reference or history.tree.tip_names[0])
        if not node.introns:
            raise InputError(f"{node.name} has no introns to compare with", "Choose another.")
        return Unit(f"introns, in per cent of {node.name}", 100 / node.introns, 0, "%")
    if kind == "density" and (length := history.table.coding_length):
        return Unit("introns per 1,000 coding nucleotides", 1000 / length, 2)
    return COUNTS


def highest(node: NodeEstimate) -> float:
    """The largest number of introns that a picture of the node must have room for."""
    return max(node.introns or 0, *(node.introns_range or ()), *(node.introns_ci or ()), 0)
