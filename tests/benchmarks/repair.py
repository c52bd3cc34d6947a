"""Repairing gene models: accuracy on G3PO, survival of real gains and losses, speed and memory."""

import resource
import shutil
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np

from intronview.core.base.progress import no_progress
from intronview.core.building.study import build_study
from intronview.core.formats.indexed_genome import open_genome
from intronview.core.genes.annotate import annotate
from intronview.core.genes.annotation_file import Annotation, read_models
from intronview.core.genes.repair.context import RepairContext
from intronview.core.genes.repair.proposal import Kind, Tier
from intronview.core.genes.repair.propose import (
    propose_repair,
    propose_repairs,
)
from intronview.core.project.loading import load
from intronview.core.simulation.example import simulate_example
from intronview.core.simulation.genomes import simulate_genomes
from tests.benchmarks.common import DATA, process
from tests.support.repair import conserved_family, survival

G3PO = DATA / "g3po"
TUNING = ("BBS1", "BBS13", "BBS17", "BBS21", "BBS5", "BBS9")
"""Every other family, by name. Scores and thresholds were chosen on these."""


def models_in(name):
    return {m.name: m for m in read_models(Annotation(G3PO / name), lambda _: True, no_progress)}


def g3po_families():
    source = Annotation(G3PO / "genes.gff3", genome=G3PO / "dna.fasta.gz")
    return annotate(load(G3PO / "families").project.families, [source]).families


class Truth:
    def __init__(self):
        self.given, self.true = (
            {name: set(model.gaps()) for name, model in models_in(file).items()}
            for file in ("genes.gff3", "truth.gff3")
        )
        self.replaced = set((G3PO / "replaced.txt").read_text().split())

    def score(self, rows, introns):
        """`introns` has those of the rows whose model was changed."""
        counts = Counter()
        for row in rows & self.true.keys():
            true, new = self.true[row], introns.get(row, self.given[row])
            if row in self.replaced:
                counts.update(wrong=len(new ^ true), replaced=1, exact=int(new == true))
            if self.given[row] == true:
                counts.update(right=1, spoilt=int(new != true))
        return (
            f"{counts['wrong']:3} wrong introns, {counts['exact']:2} of {counts['replaced']} genes "
            f"exact, {counts['spoilt']:2} of {counts['right']} spoilt"
        )

    def precision(self, rows, verdicts, tier):
        """Of the introns that this tier's changes add or remove, in the confirmed genes."""
        right = [
            (intron in self.true[verdict.row]) == (intron in change.added)
            for verdict in verdicts
            if verdict.repair and verdict.row in rows and verdict.row in self.true
            for change in verdict.repair.changes
            if change.tier is tier
            for intron in change.added + change.removed
        ]
        return f"{sum(right)} of {len(right)} intron changes are right ({np.mean(right):.0%})"


def accepted(verdicts, accept):
    repairs = ((v.row, v.repair and v.repair.accepted(accept)) for v in verdicts)
    return {row: set(repair.model.gaps()) for row, repair in repairs if repair}


def miniprot(families, folder):
    """The introns of its best alignment to each gene's DNA, and its seconds of one core."""
    genome, introns = open_genome(G3PO / "dna.fasta.gz"), {}
    dna, proteins = folder / "gene.fasta", folder / "others.fasta"
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    for family in families:
        for row in family.rows:
            dna.write_bytes(b">gene\n%b\n" % genome.fetch(row.gene.model.sequence_name, 0, 10**9))
            others = (other for other in family.rows if other is not row)
            proteins.write_bytes(b"".join(b">p\n%b\n" % other.residues for other in others))
            command = "miniprot", "-t1", "--gff-only", dna, proteins
            hits = []
            for line in subprocess.run(command, capture_output=True, text=True).stdout.splitlines():
                fields = line.split("\t")
                if fields[2:3] == ["mRNA"]:
                    hits.append((int(fields[5]), []))
                elif fields[2:3] == ["CDS"]:
                    hits[-1][1].append((int(fields[3]) - 1, int(fields[4])))
            if hits:
                starts, stops = zip(*sorted(max(hits)[1]), strict=True)
                introns[row.name] = set(zip(stops, starts[1:], strict=False))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return introns, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def on_g3po(folder):
    families, truth = g3po_families(), Truth()
    start = time.process_time()
    verdicts = propose_repairs(context := RepairContext(families), families)
    marks = [time.process_time()]
    for family in families:
        for index in range(len(family.rows)):
            propose_repair(context, family, index)
            marks.append(time.process_time())
    total, each = marks[0] - start, 1000 * np.diff(marks)
    print(
        f"G3PO, {len(verdicts)} genes: {total:.1f} s of one core. "
        f"One gene: median {np.median(each):.0f} ms, most {each.max():.0f} ms"
    )
    results = {"as given": {}, "sure": accepted(verdicts, "sure"), "all": accepted(verdicts, "all")}
    if shutil.which("miniprot"):
        results["miniprot"], seconds = miniprot(families, folder)
        print(f"miniprot: {seconds:.1f} s of one core; ours is {total / seconds:.2f} of that")
    else:
        print("miniprot is not on the PATH")
    tuning = {verdict.row for verdict in verdicts if verdict.family in TUNING}
    every = {verdict.row for verdict in verdicts}
    for title, rows in (("tuning", tuning), ("held-out", every - tuning), ("all", every)):
        print(f"\n{title} families")
        for method, introns in results.items():
            print(f"  {method:9}{truth.score(rows, introns)}")
        for tier in Tier:
            print(f"  {tier:9}{truth.precision(rows, verdicts, tier)}")


def on_simulated_genomes(folder):
    families = simulate_example(100, seed=15).true_families
    simulated = simulate_genomes(families, folder, np.random.default_rng(15), 0.2)
    junctions = {species: [path] for species, path in simulated.junctions.items()}
    for title, files in (("without RNA", None), ("with RNA", junctions)):
        verdicts = propose_repairs(RepairContext(simulated.families, files), simulated.families)
        n = survival(simulated, verdicts)
        print(
            f"\nSimulated genomes, all accepted, {title}: {n['gains_kept']} of {n['gains']} "
            f"gains and {n['losses_kept']} of {n['losses']} losses survive; {n['changed']} of "
            f"{n['right']} right models are changed"
        )
        mended = {
            (v.family, v.row)
            for v in verdicts
            if v.repair and v.repair.model.parts == simulated.true_models[v.family, v.row].parts
        }
        for kind in Kind:
            exact = [fault[:2] in mended for fault in simulated.faults if fault.kind is kind]
            print(f"  {kind:20}{sum(exact):3} of {len(exact):3} mended exactly")


def on_plasmodium():
    """It has no truth. But the curated annotations should get few proposals."""
    families = build_study(DATA / "plasmodium").project.families
    species = {(family.name, row.name): row.taxon for family in families for row in family.rows}
    counts = {taxon: Counter() for taxon in sorted(set(species.values()))}
    for verdict in propose_repairs(RepairContext(families), families):
        tier = [verdict.repair.tier.value] if verdict.repair else []
        counts[species[verdict[:2]]].update(
            ["genes", *tier, *(n.topic.value for n in verdict.notes)]
        )
    print("\nPlasmodium")
    for taxon, own in counts.items():
        print(f"  {taxon}: {', '.join(f'{what} {count}' for what, count in own.items())}")


def mend_a_long_gene(folder):
    """Simulated: 2,000 residues over 500 kb, with an intron of 120 kb, and a missed exon."""
    rng = np.random.default_rng(0)
    introns = {150 * n: 120_000 if n == 20 else 10_000 for n in range(1, 40)}
    family = conserved_family(2000, introns, rng, rows=4)
    simulated = simulate_genomes([family], folder, rng, 1.0, [Kind.MISSED_EXON])
    repair = propose_repair(RepairContext(simulated.families), simulated.families[0], 0).repair
    assert repair.model.parts == simulated.true_models["f", "s0"].parts


def run(folder):
    on_g3po(folder)
    on_simulated_genomes(folder / "simulated")
    on_plasmodium()
    seconds, megabytes = process(sys.executable, "-m", __name__, folder / "long")
    print(f"\nA gene of 500 kb, simulated and mended: {seconds:.1f} s, {megabytes:.0f} MB at most")


if __name__ == "__main__":
    mend_a_long_gene(Path(sys.argv[1]))
