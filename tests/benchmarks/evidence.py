"""Simulated gene-model errors and true events, planted in the oomycetes, under each rule."""

import random
import time
from collections import Counter
from typing import NamedTuple

from intronview.core import Row, Settings, build_table, load, realign_row
from intronview.core.data.alphabet import AMINO_ACIDS
from intronview.core.data.intron_table import ABSENT, PRESENT
from intronview.core.data.settings import EVIDENCE
from intronview.core.data.substitution_matrix import BACKGROUND
from intronview.core.sites.carriers import carriers, shared_site
from intronview.core.sites.evidence import find_evidence
from tests.benchmarks.common import OOMYCETES

EACH = 200
LEAST_CARRIERS = 5
"""Of an intron that is to be lost or spoilt, so that it is very likely real."""


class Change(NamedTuple):
    """Residues from `start` to `stop` give way, with their introns, to random ones."""

    start: int = 0
    stop: int = 0
    inserted: int = 0
    added: int | None = None
    """The offset of a new intron, in the changed protein."""
    removed: int | None = None


def coding_taken_for_intron(rng, length, offset):
    start = rng.randrange(1, length - 41)
    return Change(start, start + rng.randint(10, 40), added=3 * start + rng.randrange(3))


def retained_intron(rng, length, offset):
    return Change(offset // 3, offset // 3, rng.randint(20, 35), removed=offset)


def wrong_splice_site(rng, length, offset):
    """An exon runs on into its intron by some codons."""
    codons = rng.randint(1, 10)
    return Change(offset // 3, offset // 3, codons, offset + 3 * codons, offset)


def wrong_start(rng, length, offset):
    """The model starts inside an intron, and lacks the exons before it."""
    return Change(0, offset // 3, rng.randint(1, 20), removed=offset)


def false_last_exon(rng, length, offset):
    start = rng.randrange(length // 2, length - 1)
    return Change(start, length, rng.randint(5, 60), 3 * start + rng.randrange(3))


def true_gain(rng, length, offset):
    return Change(added=rng.randrange(1, 3 * length))


def true_loss(rng, length, offset):
    return Change(removed=offset)


ERRORS = coding_taken_for_intron, retained_intron, wrong_splice_site, wrong_start, false_last_exon
EVENTS = true_gain, true_loss


def changed(family, index, change, rng):
    """The row is realigned, as it would have been had it come with this protein."""
    row, growth = family.rows[index], change.inserted - (change.stop - change.start)
    offsets = {
        offset if offset <= 3 * change.start else offset + 3 * growth
        for offset in row.introns
        if offset != change.removed and not 3 * change.start < offset < 3 * change.stop
    }
    offsets = sorted(offsets | {change.added} - {None})
    noise = "".join(rng.choices(AMINO_ACIDS, BACKGROUND, k=change.inserted)).encode()
    protein = row.residues[: change.start] + noise + row.residues[change.stop :]
    if protein == row.residues:
        return family.with_rows({index: Row(row.name, row.text, offsets, species=row.species)})
    new = Row(row.name, protein, offsets, species=row.species)
    return realign_row(family.with_rows({index: new}), index)


def plant(family, kind, rng):
    """The family with one change in one row, and the (row, site, state) that would betray it."""
    shared = [
        (site, rows) for site, rows in carriers(family).items() if len(rows) >= LEAST_CARRIERS
    ]
    site, rows = rng.choice(shared)
    index, witness = rng.sample(rows, 2)
    row = family.rows[index]
    while True:
        change = kind(rng, row.residue_count, row.offset_at(site))
        if change.added not in row.introns:
            break
    planted, signs = changed(family, index, change, rng), []
    if change.added is not None:
        signs.append((index, planted.rows[index].site_of(change.added), PRESENT))
    if change.removed is not None:
        old_site = planted.rows[witness].site_of(family.rows[witness].offset_at(site))
        signs.append((index, shared_site(planted, old_site), ABSENT))
    return planted, signs


def is_counted(family, signs, rule):
    evidence = find_evidence(family, Settings(evidence=rule))
    return any(
        evidence.position(site) in evidence.kept_introns and evidence.state(row, site) == state
        for row, site, state in signs
    )


def planted_counts(families):
    rng, totals = random.Random(0), {ERRORS: Counter(), EVENTS: Counter()}
    suitable = [
        family
        for family in families
        if min(row.residue_count for row in family.rows) > 60
        and any(len(rows) >= LEAST_CARRIERS for rows in carriers(family).values())
    ]
    print(f"Counted as a gain or a loss, of {EACH} each, in {len(suitable):,} families")
    for kinds, total in totals.items():
        for kind in kinds:
            cases = [plant(family, kind, rng) for family in rng.sample(suitable, EACH)]
            counts = {rule: sum(is_counted(*case, rule) for case in cases) for rule in EVIDENCE}
            total.update(counts)
            print(f"  {kind.__name__.replace('_', ' '):26}{counts}")
        print(f"  all {len(kinds) * EACH:<22,}{dict(total)}")


def table_times(families, repeats=5):
    times = {rule: [] for rule in EVIDENCE}
    for _ in range(repeats):
        for rule in EVIDENCE:
            uncached = [family.with_layout() for family in families]
            start = time.process_time()
            build_table(uncached, Settings(evidence=rule))
            times[rule].append(time.process_time() - start)
    for rule, taken in times.items():
        ratio = min(taken) / min(times["blocks"])
        print(f"The table by {rule}: {min(taken):.2f} s of CPU, {ratio:.2f} × blocks")


def run(folder):
    families = load(*OOMYCETES).project.families
    planted_counts(families)
    table_times(families)
