"""A rooted tree as flat tuples. Nothing recurses, so depth is no limit."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import listed

MAX_TIPS = 20_000


@dataclass(frozen=True)
class Tree:
    """Nodes are numbered in preorder: the root is 0, and a clade is a range of numbers."""

    parents: tuple[int, ...]
    """-1 for the root."""
    names: tuple[str, ...]
    """Empty for an unnamed inner node."""
    lengths: tuple[float | None, ...]
    """Of the branch above each node. The fit does not use them."""
    supports: tuple[float | None, ...] = field(default=(), repr=False, compare=False)
    """Of the branch above each node, from 0 to 1. Empty if no branch has one."""

    @classmethod
    def from_children(
        cls,
        root: int,
        children: Sequence[Sequence[int]],
        names: Sequence[str],
        lengths: Sequence[float | None],
        supports: Sequence[float | None] = (),
    ) -> "Tree":
        """Build from nodes in any numbering."""
        order: list[int] = []
        parents: list[int] = []
        waiting = [(root, -1)]
        while waiting:
            node, parent = waiting.pop()
            waiting += [(child, len(order)) for child in reversed(children[node])]
            order.append(node)
            parents.append(parent)
        kept = tuple(supports[node] for node in order) if supports else ()
        return cls(
            tuple(parents),
            tuple(names[node] for node in order),
            tuple(lengths[node] for node in order),
            kept if any(support is not None for support in kept) else (),
        )

    def __len__(self) -> int:
        return len(self.parents)

    @cached_property
    def children(self) -> tuple[tuple[int, ...], ...]:
        children: list[list[int]] = [[] for _ in self.parents]
        for node in range(1, len(self)):
            children[self.parents[node]].append(node)
        return tuple(map(tuple, children))

    @cached_property
    def tips(self) -> tuple[int, ...]:
        return tuple(node for node, children in enumerate(self.children) if not children)

    @cached_property
    def tip_names(self) -> tuple[str, ...]:
        return tuple(self.names[tip] for tip in self.tips)

    @cached_property
    def clade_sizes(self) -> tuple[int, ...]:
        """Nodes in each node's clade, itself included."""
        sizes = [1] * len(self)
        for node in range(len(self) - 1, 0, -1):
            sizes[self.parents[node]] += sizes[node]
        return tuple(sizes)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """A distinct name for every node."""
        taken, reserved = set(self.tip_names), set(self.names)
        labels = list(self.names)
        number = 0
        for node, name in enumerate(self.names):
            if not self.children[node]:
                continue
            if not name or name in taken:
                name = "root" if node == 0 else ""
                while not name or name in reserved:
                    number += 1
                    name = f"node{number}"
            taken.add(name)
            labels[node] = name
        return tuple(labels)

    def support(self, node: int) -> float | None:
        return self.supports[node] if self.supports else None

    def clade(self, node: int) -> range:
        return range(node, node + self.clade_sizes[node])

    def leaves(self, node: int) -> list[str]:
        return [self.names[member] for member in self.clade(node) if not self.children[member]]

    def lineage(self, node: int) -> list[int]:
        """The nodes from the root down to this one."""
        path = [node]
        while path[-1]:
            path.append(self.parents[path[-1]])
        return path[::-1]

    def node(self, label: str) -> int:
        if label not in self.labels:
            remedy = f"Choose one of {listed(list(self.labels))}."
            raise InputError(f"the tree has no node called {label}", remedy)
        return self.labels.index(label)

    def checked(self) -> "Tree":
        """Refuse a tree whose tips cannot stand for species."""
        if len(self.tips) > MAX_TIPS:
            raise InputError(
                f"the tree has more than {MAX_TIPS:,} tips", "Prune it to the species of the data."
            )
        if "" in self.tip_names:
            problem = f"tip {self.tip_names.index('') + 1} of the tree has no name"
            raise InputError(problem, "Name every tip after its species.")
        if repeated := [name for name, count in Counter(self.tip_names).items() if count > 1]:
            problem = f"the tree has several tips called {listed(repeated)}"
            raise InputError(problem, "Give each species one tip.")
        return self

    def with_labels(self) -> "Tree":
        """With made-up names fixed, so that they survive pruning and reordering."""
        return replace(self, names=self.labels)

    def renamed(self, node: int, name: str) -> "Tree":
        if name != self.names[node] and name in self.names and name:
            raise InputError(f"the tree already has a node called {name}", "Choose another name.")
        return replace(self, names=(*self.names[:node], name, *self.names[node + 1 :])).checked()

    def with_tip_names(self, new: Mapping[str, str]) -> "Tree":
        """By their old names. The other tips keep theirs."""
        pairs = zip(self.names, self.children, strict=True)
        return replace(self, names=tuple(n if below else new.get(n, n) for n, below in pairs))

    def pruned(self, keep: Collection[str]) -> "Tree":
        """Only these tips, of which there must be one, and no node with a single child."""
        stand_in: list[int | None] = [None] * len(self)
        children: list[list[int]] = [[] for _ in self.parents]
        lengths, supports = list(self.lengths), list(self.supports)
        for node in reversed(range(len(self))):
            below = [heir for child in self.children[node] if (heir := stand_in[child]) is not None]
            if len(below) == 1:
                stand_in[node] = below[0]
                lengths[below[0]] = _added(lengths[below[0]], lengths[node])
                if supports and children[below[0]]:
                    # Either branch vouches for the split that is left.
                    known = [s for s in (supports[below[0]], supports[node]) if s is not None]
                    supports[below[0]] = max(known, default=None)
            elif below or (not self.children[node] and self.names[node] in keep):
                stand_in[node], children[node] = node, below
        assert stand_in[0] is not None
        if supports:
            supports[stand_in[0]] = None
        return Tree.from_children(stand_in[0], children, self.names, lengths, supports)

    def sorted_by(self, key: Callable[[int], float]) -> "Tree":
        children = [sorted(below, key=key) for below in self.children]
        return Tree.from_children(0, children, self.labels, self.lengths, self.supports)

    def ladderised(self) -> "Tree":
        """Small clades first; or last, if they are first already."""
        ladder = self.sorted_by(self.clade_sizes.__getitem__)
        if ladder.names != self.labels:
            return ladder
        return self.sorted_by(lambda node: -self.clade_sizes[node])

    def with_sister(self, node: int, name: str) -> "Tree":
        """With a new tip that branches off halfway along the branch above a node."""
        children, names, lengths, joint = self._split_branch(node)
        children[joint].append(len(children))
        if node == 0 and names[0] == "root":
            names[0] = ""
        tree = Tree.from_children(
            0 if node else joint, [*children, []], [*names, name], [*lengths, lengths[node]]
        )
        return tree.checked()

    def rerooted(self, node: int, on_branch: bool = True, share: float = 0.5) -> "Tree":
        """Rooted this share of the way up the branch above a node, or at the inner node itself."""
        if node == 0:
            return self
        children, names, lengths, joint = self._split_branch(node, share)
        supports = [*self.supports, self.supports[node]] if self.supports else []
        path = [*self.lineage(node)[:-1], joint]
        if not on_branch and self.children[node]:
            path.append(node)
        for upper, lower in pairwise(path):
            children[upper].remove(lower)
            children[lower].append(upper)
            lengths[upper] = lengths[lower]
            if supports:
                supports[upper] = supports[lower]
            names[upper] = ""  # Its clade is another one now.
        lengths[path[-1]], names[path[-1]] = None, ""
        tree = Tree.from_children(path[-1], children, names, lengths, supports)
        return tree.pruned(set(self.tip_names))

    def _split_branch(
        self, node: int, share: float = 0.5
    ) -> tuple[list[list[int]], list[str], list[float | None], int]:
        """The tree as lists, with a new node on the branch above this one."""
        joint, length = len(self), self.lengths[node]
        children = [
            [joint if child == node else child for child in below] for below in self.children
        ]
        lengths = [*self.lengths, None]
        if length is not None:
            lengths[node], lengths[joint] = length * share, length * (1 - share)
        return [*children, [node]], [*self.names, ""], lengths, joint


def _added(first: float | None, second: float | None) -> float | None:
    return None if first is None and second is None else (first or 0) + (second or 0)
