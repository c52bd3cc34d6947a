"""The time that aligning takes: beside MAFFT, on a first run, and to add a species."""

import os
import random
from dataclasses import replace
from unittest import mock

from intronview.core import add_species, align_family, load
from intronview.core.align.multiple.progressive import without_gaps
from intronview.core.data.family import Family
from intronview.core.formats import fasta
from tests.benchmarks.common import DATA, OOMYCETES, intronview, process, seconds


def beside_mafft(folder):
    """Whole commands, with their start. MAFFT is started once for each family."""
    (bare := folder / "bare").mkdir()
    families = [
        Family.from_rows(family.name, [without_gaps(row) for row in family.rows])
        for family in load(DATA / "g3po" / "families").project.families
    ]
    for family in families:
        (bare / f"{family.name}.fasta").write_bytes(fasta.write(family))
    align_family(families[0])  # Compiles.
    ours = min(
        intronview("align", bare, "-o", folder / f"aligned{run}", "--jobs", 1)[0] for run in "abc"
    )
    theirs = seconds(lambda: [process("mafft", "--anysymbol", path) for path in bare.iterdir()], 3)
    print(f"Aligning G3PO: {ours:.1f} s; MAFFT's default {theirs:.1f} s; {ours / theirs:.2f}×")


def first_realignment(folder):
    (path := folder / "one.fasta").write_bytes(fasta.write(load(OOMYCETES[0]).project.families[0]))
    with mock.patch.dict(os.environ, INTRONVIEW_CACHE=str(folder / "cold")):
        first = intronview("realign", path, "-o", folder / "first")[0]
    later = min(intronview("realign", path, "-o", folder / f"later{run}")[0] for run in "abc")
    print(f"Realigning a family: {first:.1f} s at first; {later:.1f} s later; {first / later:.1f}×")


def adding():
    families = load(OOMYCETES[0]).project.families
    sample = random.Random(1).sample(families, 100)
    cut = [replace(f, rows=tuple(r for r in f.rows if r.species != "albu")) for f in sample]
    own = [row for family in families for row in family.rows if row.species == "albu"]
    taken = seconds(lambda: add_species(cut, "albu", own))
    print(f"Adding a species of {len(own):,} proteins: {taken / len(cut):.3f} s a family")


def run(folder):
    beside_mafft(folder)
    first_realignment(folder)
    adding()
