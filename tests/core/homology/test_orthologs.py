import random
from itertools import combinations, product

from intronview.core.data.edits import set_species
from intronview.core.data.settings import Scoring
from intronview.core.homology.orthologs import choose_orthologs, keep_orthologs, pair_score
from intronview.core.sites.intron_sites import has_paralogs, species_rows
from tests.support import slow_alignment as slow
from tests.support.families import family_of, random_family, texts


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


def test_shared_introns_do_not_decide_among_paralogs():
    """Or the choice would make up the conservation that the analysis then measures."""
    introns = [4, 8, 13]
    others = [("MKWVHC", introns)] * 2
    family = set_species(family_of(("MKWIHC", introns), ("MKWVHC", []), *others), [0, 1], "x")
    (choice,) = choose_orthologs(family)
    assert choice.chosen == 1


def slow_choice(family, order):
    """For each species, the chosen row and the support of each candidate."""
    plain, rows = slow.as_plain(family), species_rows(family)

    def score(a, b):
        return slow.alignment_score([plain[a], plain[b]], Scoring().without_introns())

    def support(row, name):
        scores = [score(row, other) for species, other in chosen.items() if species != name]
        return sum(sorted(scores, reverse=True)[:5])

    triple = max(
        product(*(rows[name] for name in order[:3])),
        key=lambda triple: sum(score(a, b) for a, b in combinations(triple, 2)),
    )
    chosen = dict(zip(order[:3], triple, strict=True))
    for name in order[3:]:
        chosen[name] = max(rows[name], key=lambda row, name=name: support(row, name))
    return {name: (chosen[name], {row: support(row, name) for row in rows[name]}) for name in order}


def test_after_the_anchors_each_species_gets_the_row_with_the_best_five_pairs():
    rng = random.Random(2)
    for _ in range(5):
        family = random_family(rng, 16, 20, 0.1)
        for index, name in enumerate("stuvwxyz"):
            family = set_species(family, [2 * index, 2 * index + 1], name)
        choices = choose_orthologs(family, anchors=["z", "absent", "w"])
        assert {c.species for c in choices if c.is_anchor} == set("zws")
        assert {c.species: (c.chosen, c.scores) for c in choices} == slow_choice(family, "zwstuvxy")
