"""Simulated trees, intron tables and families, whose true history is known."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import AMINO_ACIDS, GAP_BYTE, OTHER
from intronview.core.data.coordinates import (
    column_of,
    nucleotides,
    offset_in,
    phase_of,
)
from intronview.core.data.family import Family
from intronview.core.data.intron_table import SYMBOLS, IntronTable
from intronview.core.data.row import Row
from intronview.core.data.substitution_matrix import BACKGROUND, load_matrix
from intronview.core.data.tree import Tree
from intronview.core.history.model import Model

_LETTERS = np.frombuffer(AMINO_ACIDS.encode(), np.uint8)
_PHASE_WEIGHTS = np.array([1.5, 0.8, 0.7])
"""Real introns favour phase 0."""


class SimulatedTable(NamedTuple):
    table: IntronTable
    """Only the sites at which an observed species has an intron."""
    introns: Array
    """[node]: the true numbers, over the unobserved sites too."""
    gains: Array
    losses: Array


class Fault(NamedTuple):
    """Something wrong that was planted in a family."""

    family: str
    row: str
    offset: int
    kind: str
    """Either misaligned or misannotated."""


@dataclass(frozen=True)
class SimulatedFamilies:
    families: tuple[Family, ...]
    """With the faults in them."""
    true_families: tuple[Family, ...]
    faults: tuple[Fault, ...]


def yule_harding_tree(tips: int, rng: np.random.Generator) -> Tree:
    """Grown by splitting a random tip each time. Branch lengths are random too."""
    children: list[list[int]] = [[]]
    living = [0]
    while len(living) < tips:
        index = int(rng.integers(len(living)))
        pair = [len(children), len(children) + 1]
        children[living[index]] = pair
        children += [[], []]
        living[index] = pair[0]
        living.append(pair[1])
    lengths = (0.02 + rng.exponential(0.08, len(children))).round(4).tolist()
    tree = Tree.from_children(0, children, [""] * len(children), [None, *lengths[1:]])
    numbers = {tip: number for number, tip in enumerate(tree.tips, 1)}
    names = [f"sp{numbers[node]}" if node in numbers else "" for node in range(len(tree))]
    return replace(tree, names=tuple(names))


def random_model(tree: Tree, rng: np.random.Generator, root: float = 0.1) -> Model:
    """Losses of 3 to 25% on each branch, and gains that about make up for them."""
    losses = rng.uniform(0.03, 0.25, len(tree))
    gains = root * rng.uniform(0.03, 0.25, len(tree))
    gains[0] = losses[0] = 0
    return Model(root, gains, losses)


def evolve_sites(tree: Tree, model: Model, sites: int, rng: np.random.Generator) -> Array:
    """[node, site]: whether there is an intron."""
    classes = rng.choice(len(model.class_weights), sites, p=model.class_weights)
    gains, losses = model.class_probabilities()
    present = np.empty((len(tree), sites), bool)
    present[0] = rng.random(sites) < model.root
    for node in range(1, len(tree)):
        above = present[tree.parents[node]]
        change = np.where(above, losses[classes, node], gains[classes, node])
        present[node] = above ^ (rng.random(sites) < change)
    return present


def simulate_table(
    tree: Tree, model: Model, sites: int, rng: np.random.Generator, unknown_share: float = 0.0
) -> SimulatedTable:
    """`sites` counts those that no species will show too."""
    present = evolve_sites(tree, model, sites, rng)
    above = present[[0, *tree.parents[1:]]]
    symbols = present[list(tree.tips)] + np.uint8(SYMBOLS[0])
    for row in symbols if unknown_share else ():
        row[rng.random(sites) < unknown_share] = SYMBOLS[-1]
    return SimulatedTable(
        IntronTable(tree.tip_names, symbols).of_species(tree.tip_names),
        present.sum(axis=1),
        (present & ~above).sum(axis=1),
        (above & ~present).sum(axis=1),
    )


def simulate_families(
    tree: Tree,
    model: Model,
    count: int,
    rng: np.random.Generator,
    misaligned_share: float = 0.5,
    misannotated_share: float = 0.25,
) -> SimulatedFamilies:
    """Proteins with conserved stretches between loops, and introns that follow the model.

    The shares are those of the families that get such a fault.
    """
    families, true_families, faults = [], [], []
    for number in range(1, count + 1):
        family = _evolve_family(f"simulated{number:0{len(str(count))}}", tree, model, rng)
        true_families.append(family)
        untouched = rng.permutation(len(family.rows)).tolist()
        for kind, share, plant in (
            ("misaligned", misaligned_share, misalign),
            ("misannotated", misannotated_share, _misannotate),
        ):
            if rng.random() < share and (planted := plant(family, untouched, rng)):
                index, row, offset = planted
                untouched.remove(index)
                rows = [*family.rows[:index], row, *family.rows[index + 1 :]]
                family = Family.from_rows(family.name, rows, family.width)
                faults.append(Fault(family.name, row.name, offset, kind))
        families.append(family)
    return SimulatedFamilies(tuple(families), tuple(true_families), tuple(faults))


def _evolve_family(name: str, tree: Tree, model: Model, rng: np.random.Generator) -> Family:
    stretches = [
        np.full(rng.integers(8, 22) if loop else rng.integers(30, 80), loop)
        for loop in [True, *[False, True] * int(rng.integers(3, 7))]
    ]
    in_loop = np.concatenate(stretches)
    letters = _evolve_letters(tree, in_loop, rng)
    present = evolve_sites(tree, model, nucleotides(len(in_loop)), rng)
    # Moving some sites between codons gives phase 0 its real lead.
    sites = np.arange(nucleotides(len(in_loop)))
    sites -= phase_of(sites) * (rng.random(len(sites)) > np.tile(_PHASE_WEIGHTS, len(in_loop)))
    used = (letters[list(tree.tips)] != GAP_BYTE).any(axis=0)
    rows = []
    for tip in tree.tips:
        filled = letters[tip] != GAP_BYTE
        own = np.unique(sites[present[tip] & filled[column_of(sites)]])
        offsets = offset_in(filled.cumsum()[column_of(own)] - 1, phase_of(own))
        introns = tuple(offsets[offsets > 0].tolist())
        rows.append(
            Row(
                tree.names[tip],
                letters[tip, used].tobytes().rstrip(b"-"),
                introns,
                species=tree.names[tip],
                description=f"simulated /organism={tree.names[tip]}",
                intron_lengths=tuple((45 + rng.geometric(0.01, len(introns))).tolist()) or None,
            )
        )
    return Family.from_rows(name, rows)


def _evolve_letters(tree: Tree, in_loop: Array, rng: np.random.Generator) -> Array:
    """[node, column]: text. Loops change quickly, and lose and regain stretches."""
    odds = BACKGROUND * 2 ** (load_matrix("VTML240").table[:OTHER, :OTHER] / 40)
    np.fill_diagonal(odds, 0)
    thresholds = (odds / odds.sum(axis=1, keepdims=True)).cumsum(axis=1)[:, :-1]
    width = len(in_loop)
    rates = rng.gamma(1.2, np.where(in_loop, 3.0, 0.7))
    codes = np.empty((len(tree), width), int)
    gaps = np.zeros((len(tree), width), bool)
    codes[0] = rng.choice(OTHER, width, p=BACKGROUND)
    for node in range(1, len(tree)):
        parent = tree.parents[node]
        length = max(tree.lengths[node] or 0.1, 0)
        replacements = (rng.random((width, 1)) > thresholds[codes[parent]]).sum(axis=1)
        codes[node] = np.where(
            rng.random(width) < np.exp(-rates * length), codes[parent], replacements
        )
        gaps[node] = gaps[parent]
        for start in rng.choice(in_loop.nonzero()[0], rng.poisson(0.1 * length * in_loop.sum())):
            stretch = slice(start, start + rng.integers(1, 6))
            gaps[node, stretch] = in_loop[stretch] & ~gaps[node, start]
    return np.where(gaps, GAP_BYTE, _LETTERS[codes]).astype(np.uint8)


def _shared_introns(family: Family, rows: list[int]) -> list[tuple[int, int, int]]:
    """(row, offset, site) of the introns that at least three rows have."""
    sharing = family.tally().introns
    return [
        (index, offset, site)
        for index in rows
        for offset, site in family.rows[index].placed_introns()
        if sharing[site] >= 3
    ]


def misalign(
    family: Family, rows: list[int], rng: np.random.Generator
) -> tuple[int, Row, int] | None:
    """Put a gap on the wrong side of a shared intron, as an aligner blind to introns may."""
    for index, offset, site in _shared_introns(family, rows):
        row, column = family.rows[index], column_of(site)
        gap = row.text.find(b"-", column, column + 9)
        start = column - int(rng.integers(1, 3))
        if gap > column and start > 0 and b"-" not in row.text[start:gap]:
            length = len(row.text[gap:]) - len(row.text[gap:].lstrip(b"-"))
            text = row.text[:start] + b"-" * length + row.text[start:gap] + row.text[gap + length :]
            return index, row.moved(text, ()), offset
    return None


def _misannotate(
    family: Family, rows: list[int], rng: np.random.Generator
) -> tuple[int, Row, int] | None:
    """Shift a shared intron by a nucleotide or two, or invent one that hides a frameshift."""
    for index, offset, _ in _shared_introns(family, rows):
        row = family.rows[index]
        lengths = dict(zip(row.introns or (), row.intron_lengths or (), strict=True))
        if rng.random() < 0.5:
            wrong = offset + int(rng.choice([-2, -1, 1, 2]))
            length = lengths.pop(offset)
        else:
            wrong = int(rng.integers(3, nucleotides(row.residue_count)))
            length = int(rng.integers(1, 12))
        if wrong not in lengths and 0 < wrong < nucleotides(row.residue_count):
            introns, new_lengths = zip(*sorted({**lengths, wrong: length}.items()), strict=True)
            return index, replace(row, introns=introns, intron_lengths=new_lengths, sites=()), wrong
    return None
