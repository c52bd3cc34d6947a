import os
import random
import shutil
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from itertools import combinations, product

import numpy as np
import pytest

from intronview.core.align.multiple.choose import OWN_ALIGNER, align_family
from intronview.core.align.multiple.consensus_kernel import merge_row
from intronview.core.align.multiple.external import PROGRAMS, align_with
from intronview.core.align.multiple.progressive import without_gaps
from intronview.core.base.errors import CancelledError, InputError
from intronview.core.data.edits import set_species
from intronview.core.data.settings import Scoring
from intronview.core.genes.annotate import extract_proteins
from intronview.core.genes.annotation_file import Annotation
from intronview.core.homology import hmm_search
from intronview.core.homology.add_species import add_species
from intronview.core.homology.group import group_proteomes
from intronview.core.homology.orthologs import choose_orthologs, keep_orthologs, pair_score
from intronview.core.simulation.example import example_model, simulate_example
from intronview.core.simulation.simulate import simulate_families, yule_harding_tree
from intronview.core.sites.intron_sites import carriers, has_paralogs, species_rows
from tests.support.families import assert_sound, family_of, random_family, texts

needs_pyhmmer = pytest.mark.skipif(not find_spec("pyhmmer"), reason="pyhmmer is not installed")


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


def best_total(gains):
    @cache
    def best(r, c):
        return (
            r
            and c
            and max(best(r - 1, c), best(r, c - 1), best(r - 1, c - 1) + gains[r - 1][c - 1])
        )

    return best(len(gains), len(gains[0]))


def test_the_consensus_step_equals_a_plain_recursion():
    rng = np.random.default_rng(0)
    for _ in range(100):
        own = np.array([np.sort(rng.choice(8, 5, replace=False)) for _ in range(3)], np.int32)
        others, columns = rng.integers(8, size=(3, 12), dtype=np.int32), np.arange(12) % 6
        weights = rng.integers(1, 4, 12)
        gains = [
            [((others == own[:, [r]]) * weights * (columns == c)).sum() for c in range(6)]
            for r in range(5)
        ]

        places, moved = merge_row(own, others, weights, columns, 6)
        assert sum(
            gains[r][c] for r, c in product(range(5), range(6)) if places[r] == moved[c]
        ) == best_total(gains)
        assert min(np.diff(places)) > 0 < min(np.diff(moved))


@pytest.mark.skipif(os.name == "nt", reason="needs a shell script")
def test_an_outside_aligner_that_fails_or_hangs_is_reported_or_stopped(tmp_path, monkeypatch):
    def cancel(done, total):
        raise CancelledError

    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    program, rows = tmp_path / "mafft", family_of("MKW", "MKW").rows
    for script, progress, error, message in [
        ("echo out of memory >&2; exit 1", lambda *_: None, InputError, "out of memory"),
        ("echo '>row0'; echo MK", lambda *_: None, InputError, "did not return all of a"),
        ("sleep 600", cancel, CancelledError, None),
    ]:
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        with pytest.raises(error, match=message):
            align_with("mafft", rows, progress)


def test_the_anchors_get_the_best_of_all_triples():
    rng = random.Random(1)
    for _ in range(20):
        family = random_family(rng, 9, 20, 0.1)
        for index, name in enumerate("xyz"):
            family = set_species(family, range(3 * index, 3 * index + 3), name)

        def score(triple, family=family):
            return sum(pair_score(family, a, b, Scoring()) for a, b in combinations(triple, 2))

        chosen = [choice.chosen for choice in choose_orthologs(family)]
        assert score(chosen) == max(map(score, product(*species_rows(family).values())))


def test_coronin_is_left_with_one_row_for_each_species(coronin):
    kept = keep_orthologs(
        coronin, {choice.species: choice.chosen for choice in choose_orthologs(coronin)}
    )
    assert has_paralogs(coronin) and not has_paralogs(kept)
    assert species_rows(kept).keys() == species_rows(coronin).keys() and texts(kept) == texts(
        coronin
    )


def test_the_rules_of_best_family_and_80_per_cent():
    hit = hmm_search.Hit
    hits = [
        [hit(0, 100, 0), hit(1, 90, 0), hit(2, 81, 0), hit(3, 79, 0)],
        [hit(1, 95, 0), hit(3, 50, 0)],
    ]
    assert [[found.protein for found in kept] for kept in hmm_search.candidates(hits)] == [
        [0, 2],
        [1],
    ]


def without(families, species):
    cut = [
        replace(f, rows=tuple(row for row in f.rows if row.species != species)) for f in families
    ]
    own = [next(row for row in f.rows if row.species == species) for f in families]
    return cut, [replace(row, name=f"p{index}", species=None) for index, row in enumerate(own)]


@needs_pyhmmer
def test_a_removed_species_is_put_back_with_close_calls_and_misses_reported():
    true = simulate_example(4).true_families
    cut, proteins = without(true, "Drer")
    added = add_species(
        [*cut[:3], true[3]],
        "Drer",
        [proteins[0], proteins[1], replace(proteins[1], name="copy"), proteins[3]],
    )
    assert [(a.status, a.protein) for a in added.additions] == [
        ("added", "p0"),
        ("close call", "p1"),
        ("no hit", None),
        ("skipped", None),
    ]
    row = added.families[0].rows[-1]
    assert (row.species, row.introns) == ("Drer", proteins[0].introns)
    assert len(carriers(added.families[0])) == len(carriers(true[0]))


@needs_pyhmmer
def test_real_orthologs_are_told_from_the_rest_of_a_proteome(oomycetes):
    cut, proteins = without(oomycetes.families, "albu")
    added = add_species(cut[100:112], "albu", proteins)
    assert [addition.protein for addition in added.additions] == [
        f"p{index}" for index in range(100, 112)
    ]


@needs_pyhmmer
def test_five_genbank_files_become_aligned_families_with_shared_introns(data):
    sources = [Annotation(path) for path in sorted((data / "genbank" / "five_fungi").iterdir())]
    proteomes = extract_proteins(sources).families
    families, species, left_out = group_proteomes(proteomes)
    given, placed = (sum(len(f.rows) for f in some) for some in (proteomes, families))
    assert len(species) == 5 and len(left_out) == given - placed > 0
    assert any("P450" in family.note for family in families)
    complete = [family for family in families if len(species_rows(family)) == 5]
    assert len(complete) >= 4 and not any(map(has_paralogs, families))
    assert any(len(rows) == 5 for family in complete for rows in carriers(family).values())


def test_without_pyhmmer_the_way_to_get_it_is_told(monkeypatch):
    monkeypatch.setattr(hmm_search, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install pyhmmer"):
        add_species([family_of("MKW")], "x", [])
