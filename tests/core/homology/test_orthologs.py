import random
from itertools import combinations, product

from intronview.core.data.edits import set_species
from intronview.core.data.settings import Scoring
from intronview.core.homology.orthologs import choose_orthologs, keep_orthologs, pair_score
from intronview.core.sites.intron_sites import has_paralogs, species_rows
from tests.support.families import random_family, texts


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
