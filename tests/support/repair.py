"""Simulated studies for testing repairs, and what becomes of their real gains and losses."""

from collections import Counter

import numpy as np

from intronview.core.data.alphabet import AMINO_ACIDS
from intronview.core.data.family import Family
from intronview.core.data.row import Row

NEARBY = 30
"""A lost intron counts as put back if a repair adds one within so many nucleotides."""


def conserved_family(residues, introns, rng, rows=6, name="f"):
    """Each row differs from one protein by a tenth. `introns` are lengths by offset."""
    letters = np.frombuffer(AMINO_ACIDS.encode(), np.uint8)
    common = rng.choice(letters, residues)
    texts = np.where(
        rng.random((rows, residues)) < 0.1, rng.choice(letters, (rows, residues)), common
    )
    return Family.from_rows(
        name,
        [
            Row(f"s{n}", text.tobytes(), tuple(introns), intron_lengths=tuple(introns.values()))
            for n, text in enumerate(texts)
        ],
    )


def survival(simulated, verdicts):
    """Counts over the rows with a right model, if all repairs are accepted.

    A gain is an intron that most rows lack. A loss is the lack of one that most rows have.
    """
    repairs = {(verdict.family, verdict.row): verdict.repair for verdict in verdicts}
    wrong, counts = {fault[:2] for fault in simulated.faults}, Counter()
    for family in simulated.families:
        sharing = Counter(site for row in family.rows for site in row.sites)
        usual = {site for site, rows in sharing.items() if 2 * rows > len(family.rows)}
        for row in (row for row in family.rows if (family.name, row.name) not in wrong):
            repair, model = repairs[family.name, row.name], row.gene.model
            added, removed = (repair.added, repair.removed) if repair else ((), ())
            counts.update(right=1, changed=int(repair is not None))
            for intron in row.intron_records:
                if intron.site not in usual:
                    is_kept = (intron.locus.start, intron.locus.stop) not in removed
                    counts.update(gains=1, gains_kept=int(is_kept))
            bases = [place for part in model.parts for place in range(*part)[:: model.strand]]
            for site in usual - set(row.sites):
                place = bases[row.offset_at(site)]
                is_kept = not any(start - NEARBY < place < stop + NEARBY for start, stop in added)
                counts.update(losses=1, losses_kept=int(is_kept))
    return counts
