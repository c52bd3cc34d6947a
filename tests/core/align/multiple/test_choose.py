import random
import shutil
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from intronview.core.align.multiple.choose import OWN_ALIGNER, align_family
from intronview.core.align.multiple.external import PROGRAMS
from intronview.core.align.multiple.progressive import without_gaps
from intronview.core.data.edits import force_columns
from intronview.core.simulation.example import example_model, simulate_example
from intronview.core.simulation.simulate import simulate_families, yule_harding_tree
from intronview.core.sites.intron_sites import carriers
from tests.support.families import assert_sound, family_of, random_family


def unaligned(family):
    return replace(family, rows=tuple(map(without_gaps, family.rows)), aligned=False)


def share_of_pairs_kept(true, found):
    def pairs(family):
        residues = [
            {c: r for r, c in enumerate(row.residue_columns().tolist())} for row in family.rows[:12]
        ]
        return {
            (a, b, x[c], y[c])
            for (a, x), (b, y) in combinations(enumerate(residues), 2)
            for c in x.keys() & y
        }

    return len(pairs(true) & pairs(found)) / len(pairs(true))


@pytest.mark.parametrize("aligner", [OWN_ALIGNER, *PROGRAMS])
def test_a_simulated_family_is_aligned_back_with_its_introns(aligner):
    if aligner != OWN_ALIGNER and not shutil.which(aligner):
        pytest.skip(f"{aligner} is not installed")
    true = simulate_example(1).true_families[0]
    odd = replace(
        true.rows[0], name="odd name (1)", text=true.rows[0].text.replace(b"C", b"U").lower()
    )
    true = true.with_rows({0: odd})
    found = align_family(unaligned(true), aligner=aligner)
    assert_sound(found, true)
    assert found.aligned and share_of_pairs_kept(true, found) > 0.95
    assert len(carriers(found)) <= len(carriers(true)) + 2


def test_a_family_too_large_for_all_pairs_is_aligned_as_well():
    rng = np.random.default_rng(0)
    tree = yule_harding_tree(70, rng)
    true = simulate_families(tree, example_model(tree), 1, rng).true_families[0]
    assert share_of_pairs_kept(true, align_family(unaligned(true))) > 0.93


def test_odd_families_can_be_aligned():
    rng = random.Random(0)
    for family in [
        family_of("M"),
        family_of("MK", "-", "W"),
        *(random_family(rng, 4, 9) for _ in range(30)),
    ]:
        assert_sound(align_family(family), family)


def test_forced_columns_are_dropped_with_the_gaps_that_they_were_counted_in():
    family = force_columns(family_of("--MKW", "--MKW"), range(2, 4), False)
    assert family.masks and not align_family(family).masks
