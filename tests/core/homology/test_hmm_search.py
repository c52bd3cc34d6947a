import pytest

from intronview.core.base.errors import InputError
from intronview.core.base.progress import no_progress
from intronview.core.homology import hmm_search
from intronview.core.homology.add_species import add_species
from tests.support.families import family_of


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


def test_without_pyhmmer_the_way_to_get_it_is_told(monkeypatch):
    monkeypatch.setattr(hmm_search, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install pyhmmer"):
        add_species([family_of("MKW")], "x", [])


def test_a_short_likeness_is_no_hit():
    pytest.importorskip("pyhmmer")
    protein = "MKWVHCFYDEAAGPLRNQISTWCHFYMKDLLSEGRTPVNAQ"
    proteins = family_of(protein, protein[:9]).rows
    (hits,) = hmm_search.search([family_of(protein, protein)], proteins, 1, no_progress)
    assert [hit.protein for hit in hits] == [0]
