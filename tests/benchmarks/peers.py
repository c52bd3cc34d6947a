"""Speed beside Biopython, MUSCLE 3, IQ-TREE and SeaView."""

import shutil
import subprocess
import sys
import time

import numpy as np
from Bio.Align import PairwiseAligner, substitution_matrices

from intronview.cli.console import print_table
from intronview.core import fit_project, load, realign_row
from intronview.core.history.likelihood import Likelihood
from intronview.core.history.patterns import compress, uncompressed
from tests.benchmarks.common import (
    CILIATES,
    OOMYCETES,
    intronview,
    peak_megabytes,
    process,
    seconds,
    virtual_screen,
    write_large_alignment,
)


def line(work, ours, theirs, unit="s"):
    return [work, f"{ours:.3g} {unit}", f"{theirs:.3g} {unit}", f"{theirs / ours:.2f}×"]


def one_row(families):
    """Cells are residues × columns, for every row of the families of 490 to 510 columns.

    The peer aligns two rows of each. On unrelated sequences it would be several times slower.
    """
    peer = PairwiseAligner(
        substitution_matrix=substitution_matrices.load("BLOSUM62"),
        open_gap_score=-11,
        extend_gap_score=-1,
    )
    ours, changing, theirs = [], [], []
    for family in [family for family in families if 490 <= family.width <= 510]:
        first, second = (row.residues.decode() for row in family.rows[-2:])
        taken = seconds(lambda a=first, b=second: peer.align(a, b)[0], 5)
        theirs.append(taken * 500 * 500 / (len(first) * len(second)))
        for index, row in enumerate(family.rows):
            taken = seconds(lambda f=family, i=index: realign_row(f, i), 5)
            ours.append(taken * 500 * 500 / (row.residue_count * family.width))
            changing.append(realign_row(family, index) is not family)
    ours, theirs = 1e3 * np.array(ours), 1e3 * np.mean(theirs)
    yield line("realign a row, per 500 × 500 cells; PairwiseAligner", ours.mean(), theirs, "ms")
    yield line(
        f"  only the {np.mean(changing):.0%} of rows that change",
        ours[changing].mean(),
        theirs,
        "ms",
    )


def refining(folder):
    intronview("export", OOMYCETES[0], "-o", folder / "given")

    def refine(jobs, run):
        return intronview("realign", OOMYCETES[0], "-o", folder / f"{run}{jobs}", "--jobs", jobs)[0]

    # In turns, so that a busy spell of the machine falls on both.
    alone, paired = np.min([[refine(jobs, run) for jobs in (1, 2)] for run in "abcde"], axis=0)
    muscle = sum(
        process("muscle3", "-refine", "-quiet", "-in", path, "-out", folder / "refined")[0]
        for path in (folder / "given").iterdir()
    )
    yield line("refine the oomycetes, --jobs 1; muscle3 -refine", alone, muscle)
    yield line("  --jobs 2; --jobs 1", paired, alone)


def fitting(folder):
    project = load(*CILIATES).project
    history = fit_project(project)
    intronview("export", CILIATES[0], "--parts", "matrix", "-o", folder)
    command = [
        "iqtree2",
        "-s",
        folder / "intron_matrix.phy",
        "-st",
        "BIN",
        "-m",
        "GTR2+FO",
        "-redo",
        "-te",
        CILIATES[1],
    ]
    yield line(
        "fit the ciliates; iqtree2",
        seconds(lambda: fit_project(project), 3),
        seconds(lambda: process(*command), 3),
    )
    both = (
        Likelihood(history.tree, history.table.states(), arrange=way)
        for way in (compress, uncompressed)
    )
    times = [1e3 * seconds(lambda each=each: each.evaluate(history.model), 50) for each in both]
    yield line("one likelihood and gradient; uncompressed", *times, "ms")


def until_painted(screen, *command):
    """Seconds until much of the screen's middle is coloured, and the peak megabytes by then."""

    def is_painted():
        return (np.ptp(screen[370:450:2, 720:1000:2, :3], axis=2) > 10).mean() > 0.2

    while is_painted():
        time.sleep(0.05)
    start = time.perf_counter()
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as child:
        while not is_painted():
            if child.poll() is not None or time.perf_counter() > start + 30:
                child.kill()
                raise RuntimeError(f"{command[0]} painted nothing")
            time.sleep(0.005)
        measured = time.perf_counter() - start, peak_megabytes(child)
        child.kill()
    return measured


def launching(folder):
    path = write_large_alignment(folder / "large.fasta", 10_000, 5000)
    with virtual_screen(folder) as screen:
        commands = [sys.executable, "-m", "intronview"], [shutil.which("seaview")]
        runs = [[until_painted(screen, *command, path) for command in commands] for _ in range(7)]
    ours, theirs = np.median(runs, axis=0)
    yield line("launch to first paint, 10,000 × 5,000; SeaView", ours[0], theirs[0])
    yield line("  peak memory by then", ours[1], theirs[1], "MB")


def run(folder):
    lines = [
        *one_row(load(OOMYCETES[0]).project.families),
        *fitting(folder),
        *launching(folder),
        *refining(folder),
    ]
    print_table(["Work; beside", "Ours", "Theirs", "Theirs / ours"], lines)
