import random
import shutil
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from intronview.core.align.multiple.choose import OWN_ALIGNER, align_family
from intronview.core.align.multiple.external import PROGRAMS
from intronview.core.align.multiple.progressive import without_gaps
from intronview.core.align.thorough import limits
from intronview.core.base.errors import CancelledError, InputError
from intronview.core.data.edits import force_columns
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import MAX_PARAMETER, Scoring
from intronview.core.exports.methods import methods
from intronview.core.project.project import Project
from intronview.core.simulation.example import example_model, simulate_example
from intronview.core.simulation.simulate import simulate_families, yule_harding_tree
from intronview.core.sites.intron_sites import carriers
from tests.support.families import assert_sound, family_of, random_family

both_ways = pytest.mark.parametrize("thorough", [False, True])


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


@pytest.mark.parametrize(
    ("aligner", "thorough"), [(OWN_ALIGNER, True), *((a, False) for a in (OWN_ALIGNER, *PROGRAMS))]
)
def test_a_simulated_family_is_aligned_back_with_its_introns(aligner, thorough):
    if aligner != OWN_ALIGNER and not shutil.which(aligner):
        pytest.skip(f"{aligner} is not installed")
    true = simulate_example(1).true_families[0]
    odd = replace(
        true.rows[0], name="odd name (1)", text=true.rows[0].text.replace(b"C", b"U").lower()
    )
    true = true.with_rows({0: odd})
    found = align_family(unaligned(true), aligner=aligner, thorough=thorough)
    assert_sound(found, true)
    assert found.aligned and share_of_pairs_kept(true, found) > 0.95
    assert len(carriers(found)) <= len(carriers(true)) + 2


def test_a_family_too_large_for_all_pairs_is_aligned_as_well():
    rng = np.random.default_rng(0)
    tree = yule_harding_tree(70, rng)
    true = simulate_families(tree, example_model(tree), 1, rng).true_families[0]
    assert share_of_pairs_kept(true, align_family(unaligned(true))) > 0.93


@both_ways
def test_odd_families_can_be_aligned(thorough):
    rng = random.Random(0)
    for family in [
        family_of("M"),
        family_of("MK", "-", "W"),
        *(random_family(rng, 4, 9) for _ in range(30)),
    ]:
        assert_sound(align_family(family, thorough=thorough), family)


def test_extreme_scores_still_give_a_thorough_alignment():
    family = random_family(random.Random(0), 5, 60)
    for terms in product((0, MAX_PARAMETER), repeat=4):
        assert_sound(align_family(family, Scoring(*terms), thorough=True), family)


@both_ways
def test_the_order_of_the_rows_does_not_matter(thorough):
    rng = random.Random(1)
    for _ in range(10):
        family = random_family(rng, 6, 20)
        turned = replace(family, rows=family.rows[::-1])
        expected = align_family(family, thorough=thorough).rows
        assert align_family(turned, thorough=thorough).rows[::-1] == expected


@pytest.mark.parametrize("codon", [6, 7, 8])
@pytest.mark.parametrize("phase", [1, 2])
def test_an_intron_decides_where_the_thorough_aligner_puts_a_gap(codon, phase):
    rows = [
        Row("long", "MKWHCAAAAAFYDEW", [3 * codon + phase]),
        Row("short", "MKWHCAAAFYDEW", [3 * 6 + phase]),
    ]
    assert len(carriers(align_family(Family.from_rows("f", rows), thorough=True))) == 1


@pytest.mark.parametrize(
    ("limit", "why"),
    [
        ("LONGEST_PROTEIN", "has 10 residues, and the limit is 9"),
        ("MOST_ROWS_TIMES_RESIDUES", "it has 2 rows"),
    ],
)
def test_a_family_beyond_the_limits_is_aligned_as_usual_and_says_so(monkeypatch, limit, why):
    family, warnings = family_of("MKWVHCFYDE", "MKWHCFYDE"), []
    monkeypatch.setattr(limits, limit, 9)
    found = align_family(family, warn=warnings.append, thorough=True)
    assert len(warnings) == 1 and why in warnings[0] and "not thoroughly" in warnings[0]
    assert found.steps == align_family(family).steps


def test_the_methods_name_the_thorough_mode():
    project = Project(families=(align_family(family_of("MKW", "MW"), thorough=True),))
    text = methods(project, None)
    assert "in its thorough mode" in text and "taken as given" not in text


def test_another_aligner_cannot_be_thorough():
    with pytest.raises(InputError, match="thorough mode"):
        align_family(family_of("MK"), aligner="mafft", thorough=True)


def test_thorough_progress_rises_to_the_end_and_can_cancel():
    family, shares = random_family(random.Random(2), 7, 30), []
    align_family(family, progress=lambda done, total: shares.append(done / total), thorough=True)
    assert shares == sorted(shares) and len(set(shares)) > 20 and shares[-1] == 1

    def cancel(done, total):
        raise CancelledError

    with pytest.raises(CancelledError):
        align_family(family, progress=cancel, thorough=True)


def test_forced_columns_are_dropped_with_the_gaps_that_they_were_counted_in():
    family = force_columns(family_of("--MKW", "--MKW"), range(2, 4), False)
    assert family.masks and not align_family(family).masks
