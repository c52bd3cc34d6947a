"""Repairing gene models: accuracy on G3PO, survival of real gains and losses, speed and memory."""

from collections import Counter

from intronview.core.base.progress import no_progress
from intronview.core.genes.annotate import annotate
from intronview.core.genes.annotation_file import Annotation, read_models
from intronview.core.project.loading import load
from tests.benchmarks.common import DATA

G3PO = DATA / "g3po"
TUNING = ("BBS1", "BBS13", "BBS17", "BBS21", "BBS5", "BBS9")
"""Every other family, by name. No score or threshold was chosen by looking at the rest."""


def models_in(name):
    return {m.name: m for m in read_models(Annotation(G3PO / name), lambda _: True, no_progress)}


def g3po_families():
    source = Annotation(G3PO / "genes.gff3", genome=G3PO / "dna.fasta.gz")
    return annotate(load(G3PO / "families").project.families, [source]).families


def tally(verdicts, given, truth, replaced, accept):
    counts = Counter()
    for verdict in verdicts:
        if verdict.row not in truth:
            continue
        repair = verdict.repair and verdict.repair.accepted(accept)
        true, old = set(truth[verdict.row].gaps()), set(given[verdict.row].gaps())
        new = set(repair.model.gaps()) if repair else old
        if verdict.row in replaced:
            counts.update(wrong=len(new ^ true), replaced=1, exact=int(new == true))
        if old == true:
            counts.update(right=1, spoilt=int(new != old))
    return counts
