import pytest

from intronview.core.data.species import match_tips
from intronview.core.project.loading import load


@pytest.fixture
def opened(tmp_path):
    def open_(tree, *families):
        for number, titles in enumerate(families):
            (tmp_path / f"f{number}.fa").write_text("".join(f">{t}\nMKW\n" for t in titles))
        (tmp_path / "tree").write_text(tree)
        return load(tmp_path)

    return open_


@pytest.mark.parametrize(
    ("name", "tip", "rule"),
    [
        *((f"Mmus{mark}g1", "Mmus", "a prefix") for mark in "@.:|_-/#"),
        ("g1@Mus_musculus", "Mus musculus", "a suffix"),
        ("tr|Mmus|g1", "Mmus", "a part"),
        ("g:1(x)", "g_1_x_", "apart from case and punctuation"),
        ("XP_1.2", "Mmus_XP_1.2", "a longer name"),
    ],
)
def test_a_row_finds_its_tip_and_the_rule_is_said(opened, name, tip, rule):
    loaded = opened(f"('{tip}',Hsap);", [name])
    assert loaded.project.matched_tips == {tip: tip} and rule in loaded.warnings[0]


def test_a_row_that_fits_two_tips_gets_neither(opened):
    loaded = opened("(Mmus,Hsap);", ["Mmus|x|Hsap", "Mmus|y"])
    assert loaded.project.matched_tips == {"Mmus": "Mmus"}
    assert "several tips, and got none: Mmus|x|Hsap (Mmus, Hsap)" in loaded.warnings[1]


def test_species_find_tips_by_the_same_rules_but_never_by_a_guess(opened):
    loaded = opened("(Mus_musculus_ott5,b);", ['a /organism="Mus musculus"'])
    assert loaded.project.matched_tips == {"Mus_musculus_ott5": "Mus musculus"}
    assert "Mus musculus to Mus_musculus_ott5" in loaded.warnings[0]
    assert match_tips(["Mus"], ["Mus caroli", "Mus musculus"], {}) == {}
    assert match_tips(["Mus_caroli", "Mus_musculus"], ["Mus", "Mus caroli"], {}) == {
        "Mus_caroli": "Mus caroli"
    }
    assert match_tips(["a_1"], ["a:1", "a.1"], {}) == {}
    assert match_tips(["a_1"], ["a:1"], {"a_1": ""}) == {}


def test_a_space_and_an_underscore_make_one_species(opened):
    loaded = opened(
        "(Mus_musculus,b);", ['a /organism="Mus musculus"'], ["a /organism=Mus_musculus"]
    )
    assert loaded.project.species == ("Mus musculus",) and "one species" in loaded.warnings[0]
