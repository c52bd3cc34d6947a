"""The rule for doubtful genomes on simulated faults, and the review's time against its rows."""

import random
import time
from dataclasses import replace

import numpy as np

from intronview.core import Family, Project, Row, align_family, assess_quality, load, review_queue
from intronview.core.formats import newick
from intronview.core.simulation.example import example_model, simulate_example
from intronview.core.simulation.simulate import simulate_families
from tests.benchmarks.common import DATA, OOMYCETES
from tests.benchmarks.evidence import (
    changed,
    coding_taken_for_intron,
    false_last_exon,
    true_gain,
)


def clean_studies(seeds=range(11, 16)):
    studies = [Project("", simulate_example(60, seed).true_families) for seed in seeds]
    verdicts = [each.doubtful for study in studies for each in assess_quality(study).species]
    print(f"Clean simulated species: {sum(verdicts)} of {len(verdicts)} doubtful")


def distant_species():
    """The families are aligned anew, so that the distant row's introns can be misaligned."""
    for length in (1, 2, 4):
        near = "((a:.05,b:.05):.05,(c:.05,d:.05):.05):.05,(e:.1,f:.1):.05"
        tree = newick.parse(f"({near},far:{length});")[0]
        rng, families = np.random.default_rng(length), []
        for family in simulate_families(tree, example_model(tree), 100, rng, 0, 0).families:
            rows = [replace(row, text=row.residues, sites=()) for row in family.rows]
            families.append(align_family(Family.from_rows(family.name, rows)))
        far = assess_quality(Project("", families, tree)).species[-1]
        print(f"Branch of {length}, {far.usual_share:.0%} unsupported: {far.describe()}")


def planted_in_the_cleanest_oomycete():
    families = load(*OOMYCETES).project.families
    errors = coding_taken_for_intron, false_last_exon
    for kinds, count in ((errors, 40), (errors, 80), (errors, 160), ((true_gain,), 800)):
        rng, planted = random.Random(count), list(families)
        for number in rng.sample(range(len(families)), count):
            family = families[number]
            index, row = next((i, r) for i, r in enumerate(family.rows) if r.taxon == "phpa")
            change = rng.choice(kinds)(rng, row.residue_count, None)
            planted[number] = changed(family, index, change, rng)
        phpa = next(s for s in assess_quality(Project("", planted)).species if s.name == "phpa")
        print(f"{count} {'errors' if kinds is errors else 'true gains'} in {phpa.describe()}")


def with_simulated_introns(real, rows):
    """Twelve sites that 40% of the rows have, one in twenty misplaced; and some lone introns."""
    rng = random.Random(1)
    sites, made = [rng.randrange(9, 3 * real.width - 9) for _ in range(12)], []
    for number in range(rows):
        row = real.rows[number % len(real.rows)]
        offsets = {row.offset_at(site) for site in sites if rng.random() < 0.4}
        offsets = {o + rng.choice([-3, -1, 1, 2, 3]) if rng.random() < 0.05 else o for o in offsets}
        if rng.random() < 0.3:
            offsets.add(rng.randrange(1, 3 * row.residue_count))
        inside = sorted(offset for offset in offsets if 0 < offset < 3 * row.residue_count)
        made.append(Row(f"row{number}", row.text, inside))
    return Family.from_rows("large", made)


def review_times():
    real = load(DATA / "large" / "DHFR.a2m").project.families[0]
    for rows in (907, 3629, 14_516):
        project = Project("", [with_simulated_introns(real, rows)])
        start = time.process_time()
        entries = review_queue(project)
        print(
            f"{rows:,} rows: {len(entries):,} entries in {time.process_time() - start:.1f} s of CPU"
        )


def run(folder):
    clean_studies()
    distant_species()
    planted_in_the_cleanest_oomycete()
    review_times()
