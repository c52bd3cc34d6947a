"""Time and memory at ten times the size. The data are simulated, or copies."""

import math
import os
import tracemalloc

import numpy as np

from intronview.cli.console import print_table
from intronview.core import align_family, load
from intronview.core.data import edits
from intronview.core.history.likelihood import Likelihood
from intronview.core.history.patterns import count_costs
from intronview.core.simulation.example import example_model
from intronview.core.simulation.simulate import (
    random_model,
    simulate_families,
    simulate_table,
    yule_harding_tree,
)
from tests.benchmarks.common import OOMYCETES, intronview, seconds, write_large_alignment


def pair(what, small, large):
    return [
        what,
        *(f"{taken:.1f} s, {memory:,.0f} MB" for taken, memory in (small, large)),
        f"{large[0] / small[0]:.1f}×, {large[1] / small[1]:.1f}×",
    ]


def many_families(folder):
    intronview("export", OOMYCETES[0], "-o", folder / "1")
    (folder / "10").mkdir()
    for path in (folder / "1").iterdir():
        for copy in range(10):
            os.link(path, folder / "10" / f"{copy}{path.name}")
    runs = (
        intronview("analyse", folder / n, "--tree", OOMYCETES[1], "-o", folder / f"out{n}")
        for n in ("1", "10")
    )
    return pair("analyse 1,917 and 19,170 families", *runs)


def many_sites(folder):
    runs = []
    for sites in (15_000, 150_000):
        intronview("simulate", "--tips", 265, "--sites", sites, "-o", folder / f"sites{sites}")
        runs.append(intronview("fit", folder / f"sites{sites}"))
    return pair("fit 265 species × 15,000 and 150,000 sites", *runs)


def many_rows(folder):
    paths = [
        write_large_alignment(folder / f"rows{rows}.fa", rows, 500) for rows in (10_000, 100_000)
    ]
    runs = (
        intronview("realign", path, "--row", "row5", "-o", folder / "realigned") for path in paths
    )
    intronview("realign", paths[0], "--row", "row5", "-o", folder / "compiling 64 bits")
    family = load(paths[1]).project.families[0]
    family.tally()
    taken = seconds(lambda: edits.insert_gaps(family, [5], 100).tally(), 3)
    tracemalloc.start()
    edited = edits.insert_gaps(family, [5], 100)
    print(
        f"An edit to {len(edited.rows):,} rows: {1e3 * taken:.0f} ms, "
        f"{tracemalloc.get_traced_memory()[0] / 1e6:.1f} MB for its undo step"
    )
    tracemalloc.stop()
    return pair("realign one of 10,000 and 100,000 rows", *runs)


def long_row(folder):
    paths = [write_large_alignment(folder / f"long{n}.fa", 9, n) for n in (3500, 35_000)]
    for path in paths:
        # A first row that is one column out leaves the search no part of the matrix to skip.
        title, first, rest = path.read_bytes().split(b"\n", 2)
        path.write_bytes(b"\n".join([title, b"-" + first[:-1], rest]))
    return pair(
        "realign a row of 3,500 and 35,000",
        *(intronview("realign", p, "--row", "row0", "-o", folder / "long") for p in paths),
    )


def large_annotation(folder):
    (folder / "p.fa").write_text(">t77\n" + "M" * 266 + "\n")
    runs = []
    for genes in (170_000, 1_700_000):
        with (folder / "genes.gff3").open("w") as stream:
            for gene in range(genes):
                start = 2000 * gene + 1
                stream.write(f"chr1\tsim\tmRNA\t{start}\t{start + 1900}\t.\t+\t.\tID=t{gene}\n")
                for exon in range(start, start + 1800, 200):
                    stream.write(
                        f"chr1\tsim\tCDS\t{exon}\t{exon + 88}\t.\t+\t0\tID=c{gene};Parent=t{gene}\n"
                    )
        runs.append(
            intronview(
                "annotate",
                folder / "p.fa",
                "--annotation",
                folder / "genes.gff3",
                "-o",
                folder / "tagged",
            )
        )
        assert "{i 89,178," in (folder / "tagged" / "p.fasta").read_text()
    size = (folder / "genes.gff3").stat().st_size / 1e9
    return pair(f"annotate from a tenth and all of a {size:.1f} GB GFF3", *runs)


def compression():
    """If the cost grows as sites / log(sites) at worst, the sixth column does not rise."""
    rng, lines = np.random.default_rng(1), []
    tree = yule_harding_tree(100, rng)
    model = random_model(tree, rng)
    for sites in (1000, 10_000, 100_000, 1_000_000):
        states = simulate_table(tree, model, sites, rng).table.states()
        costs = count_costs(tree, states)
        seen = states.shape[1]
        likelihood = Likelihood(tree, states)
        taken = seconds(lambda each=likelihood: each.evaluate(model), 3)
        lines.append(
            [seen, *costs, f"{costs.exact * math.log(seen) / seen:.0f}", f"{1e3 * taken:.2f}"]
        )
    print_table(
        [
            "Sites, 100 tips",
            "Direct",
            "Root only",
            "Bound",
            "Exact",
            "Exact × ln(sites) / sites",
            "ms",
        ],
        lines,
    )


def run(folder):
    compression()
    rng = np.random.default_rng(1)
    tree = yule_harding_tree(500, rng)
    families = simulate_families(tree, example_model(tree), 12, rng).true_families
    family = min(families, key=lambda family: abs(family.rows[0].residue_count - 400))
    print(
        f"Aligning 500 rows of about {family.rows[0].residue_count} residues: "
        f"{seconds(lambda: align_family(family)):.0f} s"
    )
    lines = [
        measure(folder)
        for measure in (many_families, many_sites, many_rows, long_row, large_annotation)
    ]
    print_table(["Whole command", "Usual", "Ten times", "Time, memory"], lines)
