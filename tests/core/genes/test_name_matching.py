import pytest

from intronview.core.data.name_matching import NameIndex, Rule, describe_rules

TIPS = NameIndex(["Homo_sapiens", "Homo", "Mus", "E._coli__K-12_", "M__ller", "ab", "AB", "小鼠"])


@pytest.mark.parametrize(
    ("name", "known", "rule"),
    [
        ("Homo", "Homo", Rule.WHOLE),
        ("homo sapiens", "Homo_sapiens", Rule.SPELLING),
        ("E. coli (K-12)", "E._coli__K-12_", Rule.SPELLING),
        ("Homo%20sapiens", "Homo_sapiens", Rule.SPELLING),
        ("Müller", "M__ller", Rule.SPELLING),
        *((f"Homo_sapiens{mark}g1", "Homo_sapiens", Rule.PREFIX) for mark in "|_@.:-/# "),
        ("g1.t1@Mus", "Mus", Rule.SUFFIX),
        ("jgi|Mus|100", "Mus", Rule.INSIDE),
        ("Mus_ab_1", "Mus", Rule.PREFIX),
        ("AB|g1", "AB", Rule.PREFIX),
        ("小鼠|g1", "小鼠", Rule.PREFIX),
    ],
)
def test_a_match_says_by_which_rule(name, known, rule):
    assert TIPS.find(name) == (known, rule)


@pytest.mark.parametrize(("name", "count"), [("Mus|Homo", 2), ("Ab", 2), ("Musca", 0), ("", 0)])
def test_no_guess_is_made(name, count):
    assert TIPS.find(name) is None and len(TIPS.matches(name)) == count


def test_a_name_is_found_within_longer_ones_but_never_within_a_word():
    index = NameIndex(["lcl|chr1", "lcl|chr10"])
    assert index.holding("Chr1") == [("lcl|chr1", Rule.LONGER)]


def test_rules_are_counted():
    rules = [Rule.PREFIX, "by the name of the file", Rule.PREFIX]
    assert describe_rules(rules) == (
        "by a prefix of the name for 2 rows, by the name of the file for 1 row"
    )
