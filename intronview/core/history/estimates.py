"""What a fit says about each node and branch."""

from dataclasses import dataclass
from functools import cached_property

from intronview.core.base.arrays import Array
from intronview.core.base.phrases import applying
from intronview.core.data.intron_table import PRESENT, UNKNOWN, IntronTable
from intronview.core.data.settings import FitOptions
from intronview.core.data.tree import Tree
from intronview.core.history.model import Model
from intronview.core.history.robustness import Disagreement, RuleComparison, Sensitivity
from intronview.core.history.tip_errors import tip_errors

Interval = tuple[float, float]

UNDETERMINED = "undetermined"


@dataclass(frozen=True)
class NodeEstimate:
    """Expected numbers, unobserved sites included. Gains and losses are of the branch above."""

    name: str
    introns: float | None
    """None for a root with two children, which has `introns_range` instead. Both are None where
    the data set no upper limit."""
    gains: float | None
    """None for the root, and for its branches if it has only two."""
    losses: float | None
    introns_range: Interval | None = None
    introns_ci: Interval | None = None
    gains_ci: Interval | None = None
    losses_ci: Interval | None = None
    introns_determined: bool = True
    """False where other values fit the data as well."""
    changes_determined: bool = True

    @property
    def has_introns(self) -> bool:
        """Whether there is a number, or a range, to show for them."""
        return self.introns is not None or self.introns_range is not None


@dataclass(frozen=True)
class Resampling:
    """How the intervals were made."""

    kind: str
    replicates: int
    seed: int


@dataclass(frozen=True, eq=False)
class History:
    """The introns of every node and the changes on every branch, from `fit_project`.

    Attributes:
        tree: Pruned to the tips that have data, with a name for every node.
        table: The species of those tips, and the sites at which one has an intron.
        options: How it was fitted.
        nodes: For each node its `name` and `introns`, and the `gains` and `losses` on the branch
            above it: expected numbers, or None where undetermined. `node(name)` finds one.
        notes: What was left out.
        cautions: Why some of the numbers should not be trusted.
        model: The fitted probabilities. This and the next three are None for parsimony.
        log_likelihood: Of that model.
        plain_log_likelihood: With one class of rates.
        unobserved_sites: The estimated number of sites at which no species shows an intron.
        unobserved_bounded: False if that estimate grows without bound.
        unobserved_determined: False if other values of it fit as well.
        converged: Whether the search reached an optimum.
        starts_agree: Whether searches from different starts reached the same one.
        resampling: How the intervals were made, after `add_intervals`.
        comparison: With the other rule for choosing sites, after `compare_rules`.
        sensitivity: Ranges over a grid of settings, after `add_sensitivity`.

    `density(introns)` turns a number of introns into one per 1,000 coding nucleotides.

    >>> history = fit_project(example_project())
    >>> history.node("Hsap").introns > history.node("Scer").introns
    True
    """

    tree: Tree
    table: IntronTable
    """The species of those tips, in their order, and the sites that have an intron."""
    options: FitOptions
    nodes: tuple[NodeEstimate, ...]
    """Numbered as in the tree."""
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    model: Model | None = None
    log_likelihood: float | None = None
    plain_log_likelihood: float | None = None
    unobserved_sites: float | None = None
    unobserved_bounded: bool = True
    unobserved_determined: bool = True
    converged: bool = True
    starts_agree: bool = True
    resampling: Resampling | None = None
    comparison: RuleComparison | None = None
    sensitivity: Sensitivity | None = None

    @property
    def disagreements(self) -> tuple[Disagreement, ...]:
        """With the other rule, if the two have been compared."""
        return self.comparison.disagreements if self.comparison else ()

    @cached_property
    def shown(self) -> Array:
        """[node, true state, state shown], by the error rates."""
        return tip_errors(self.tree, self.table.species, self.options.error_rates)

    @property
    def possible_unobserved_sites(self) -> float | None:
        """None where the estimate has run off beyond the length of the sequences."""
        length, sites = self.table.coding_length, self.unobserved_sites
        too_many = length and sites and self.sites + sites > length
        return None if too_many and not self.unobserved_determined else sites

    @property
    def sites(self) -> int:
        return self.table.site_count

    @property
    def aic(self) -> float | None:
        if self.model is None or self.log_likelihood is None:
            return None
        spare = 2 * (len(self.tree.children[0]) == 2)
        return 2 * (self.model.parameter_count - spare - self.log_likelihood)

    @property
    def plain_aic(self) -> float | None:
        if self.plain_log_likelihood is None:
            return None
        spare = 2 * (len(self.tree.children[0]) == 2)
        return 2 * (2 * len(self.tree) - 1 - spare - self.plain_log_likelihood)

    @cached_property
    def _by_name(self) -> dict[str, NodeEstimate]:
        return {node.name: node for node in self.nodes}

    @cached_property
    def observed(self) -> dict[int, tuple[int, int]]:
        """For each tip, the introns that its species shows, and the sites where it is unknown."""
        states = self.table.states()
        counts = ((states == state).sum(axis=1).tolist() for state in (PRESENT, UNKNOWN))
        return dict(zip(self.tree.tips, zip(*counts, strict=True), strict=True))

    @property
    def has_unknowns(self) -> bool:
        """If so, the introns of tips are estimates too."""
        return any(unknown for _, unknown in self.observed.values())

    def _repr_svg_(self) -> str:
        from intronview.core.figures.notebook import history_svg

        return history_svg(self)

    def node(self, name: str) -> NodeEstimate:
        return self._by_name.get(name) or self.nodes[self.tree.node(name)]

    def has_the_inputs_of(self, other: "History") -> bool:
        mine = self.table, self.tree, self.options, self.notes
        return mine == (other.table, other.tree, other.options, other.notes)

    def doubts(self, node: int) -> str:
        """Which of a node's numbers the data leave open or the rules dispute, if any."""
        estimate = self.nodes[node]
        what = applying(
            {
                "introns": not estimate.introns_determined,
                "gains and losses": not estimate.changes_determined,
            }
        )
        doubts = [f"{', '.join(what)} not determined"] if what else []
        if disputed := sorted(d.quantity for d in self.disagreements if d.branch == estimate.name):
            doubts.append(f"the rules disagree on its {' and '.join(disputed)}")
        return "; ".join(doubts)

    def density(self, introns: float | None) -> float | None:
        """Per 1,000 coding nucleotides behind the table. None for a table without a length."""
        length = self.table.coding_length
        return 1000 * introns / length if length and introns is not None else None

    def density_range(self, introns: Interval | None) -> Interval | None:
        low, high = map(self.density, introns or (None, None))
        return None if low is None or high is None else (low, high)
