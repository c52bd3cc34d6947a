"""Alignment accuracy on BAliBASE references with planted introns."""

import time
from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np

from intronview.cli.console import print_table
from intronview.core.align.multiple.choose import align_family
from intronview.core.align.multiple.external import PROGRAMS, align_with
from intronview.core.align.realign import refine_family
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.project.loading import load
from tests.benchmarks.common import DATA


class Case(NamedTuple):
    reference: Family
    unaligned: Family
    origins: list
    """For each row, the planted site behind each offset; None for an unrelated intron."""


def reliable_columns(family):
    texts = np.array([list(row.text.ljust(family.width, b"-")) for row in family.rows])
    upper = (texts >= ord("A")) & (texts <= ord("Z"))
    return upper, np.flatnonzero(upper.sum(axis=0) > 1)


def plant(reference, rng):
    upper, columns = reliable_columns(reference)
    length = np.mean([row.residue_count for row in reference.rows])
    count = min(max(round(length / 50), 1), len(columns))
    sites = 3 * rng.choice(columns, count, replace=False) + rng.integers(3, size=count)
    rows, origins = [], []
    for index, row in enumerate(reference.rows):
        unrelated = rng.integers(1, 3 * row.residue_count, rng.poisson(row.residue_count / 200))
        own = dict.fromkeys(unrelated.tolist())
        for site in sites.tolist():
            if upper[index, site // 3] and rng.random() < 0.5 and row.offset_at(site):
                own[row.offset_at(site)] = site
        rows.append(Row(row.name, row.residues.upper(), tuple(sorted(own))))
        origins.append(own)
    return Case(reference, Family.from_rows(reference.name, rows), origins)


def pairs(counts):
    return sum(count * (count - 1) // 2 for count in counts)


def measure(case, aligned):
    """Residue pairs recovered, shared intron pairs joined, and joined pairs that are false."""
    upper, _ = reliable_columns(case.reference)
    places = Counter()
    for index, (true, found) in enumerate(zip(case.reference.rows, aligned.rows, strict=True)):
        columns = true.residue_columns()
        sure = upper[index, columns]
        places.update(
            zip(columns[sure].tolist(), found.residue_columns()[sure].tolist(), strict=True)
        )
    introns = [
        (origins[offset], site)
        for row, origins in zip(aligned.rows, case.origins, strict=True)
        for offset, site in row.placed_introns()
    ]
    planted = [intron for intron in introns if intron[0] is not None]
    right = pairs(Counter(planted).values())
    shared = pairs(Counter(origin for origin, _ in planted).values())
    joined = pairs(Counter(site for _, site in introns).values())
    return (
        pairs(places.values()) / pairs(upper.sum(axis=0).tolist()),
        right / shared if shared else np.nan,
        1 - right / joined if joined else np.nan,
    )


def cases(seed=1):
    rng = np.random.default_rng(seed)
    return [plant(family, rng) for family in load(DATA / "balibase").project.families]


def by_program(program):
    return lambda family: Family.from_rows("", align_with(program, family.rows))


def run(folder):
    """The thorough aligner's constants were fitted to the other half."""
    held_out, lines = cases()[1::2], []

    def add(title, align, families):
        start = time.perf_counter()
        aligned = [align(family) for family in families]
        taken = time.perf_counter() - start
        means = np.nanmean([measure(*pair) for pair in zip(held_out, aligned, strict=True)], axis=0)
        lines.append([title, *(f"{mean:.3f}" for mean in means), f"{taken:.1f}"])
        return aligned

    unaligned = [case.unaligned for case in held_out]
    for title, thorough in (("align", False), ("align --thorough", True)):
        align_family(unaligned[0], thorough=thorough)  # Compiles.
        add(title, partial(align_family, thorough=thorough), unaligned)
    for program, title in PROGRAMS.items():
        add("  then refined", refine_family, add(title, by_program(program), unaligned))
    print(f"Means over {len(held_out)} families, on one core. The introns are planted.")
    print_table(
        ["Aligner", "Residue pairs", "Shared intron pairs", "False intron pairs", "Seconds"], lines
    )
