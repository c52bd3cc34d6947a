"""The counts behind the Quality view, its rule, and its figure."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from intronview.core.base.errors import InputError
from intronview.core.curation.doubts import IntronCounts, reasons_for_doubt
from intronview.core.curation.quality import assess_quality
from intronview.core.curation.unsupported import check_support
from intronview.core.data.edits import exclude_rows, set_species
from intronview.core.data.unknown_marks import mark_unknown
from intronview.core.exports.quality import quality_files, quality_section
from intronview.core.figures.quality import cases_at, quality_figure
from intronview.core.figures.shapes import Text
from intronview.core.formats import newick
from intronview.core.project.project import Project
from intronview.core.simulation.example import example_model
from intronview.core.simulation.simulate import simulate_families
from tests.support.families import family_of

PROTEIN = "MKWVHCFYDEWHYFWGPLRNQISTWCHFYMKDWYHC"


def sample():
    """All have the intron at 37. Of a's own, 3 is too near the start and 62 is well flanked."""
    family = family_of((PROTEIN, [3, 37, 62]), (PROTEIN, [37]), (PROTEIN, [37]), PROTEIN)
    return family.with_rows({0: replace(family.rows[0], intron_lengths=(9, 80, 0))})


def counts(family, name="a"):
    species = assess_quality(Project("p", [family])).species
    return next(each for each in species if each.name == name)


def test_each_count_of_a_small_family():
    a = counts(sample())
    assert (a.introns, a.unsupported, a.lone, a.lone_unsupported, a.short) == (3, 1, 2, 1, 1)
    assert (a.lone_lengths, a.shared_lengths, a.phases) == ((1, 0, 0), (0, 0, 1), (1, 1, 1))
    assert a.usual_share == pytest.approx(16 / 36) and a.unknown_share == 0
    assert not a.doubtful and a.verdict == "too few introns to judge"
    untagged = counts(sample(), "d")
    assert (untagged.introns, untagged.usual_share, untagged.unknown_share) == (0, None, 1)


def test_paralogs_excluded_rows_and_marked_introns_make_nothing_shared():
    assert counts(set_species(sample(), [0, 1, 2], "a")).lone == 5
    assert counts(exclude_rows(sample(), [1, 2])).lone == 3
    marked = counts(mark_unknown(sample(), "a", 3))
    assert (marked.introns, marked.marked, marked.lone_unsupported, marked.short) == (2, 1, 0, 0)


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"lone": 100, "lone_unsupported": 56}, "56 of its 100"),
        ({"lone": 100, "lone_unsupported": 55}, None),
        ({"lone": 30, "lone_unsupported": 30}, "30 of its 30"),
        ({"lone": 29, "lone_unsupported": 29}, None),
        ({"lone": 900, "lone_unsupported": 810, "usual_share": 0.85}, None),
        ({"lone": 900, "lone_unsupported": 900, "usual_share": 1.0}, None),
        ({"introns": 9, "lone": 5, "lone_unsupported": 5}, None),
        ({"lone_lengths": (60, 20, 20)}, "against a third"),
        ({"lone_lengths": (60, 20, 20), "shared_lengths": (30, 35, 35)}, "against 30%"),
        ({"lone_lengths": (60, 20, 20), "shared_lengths": (60, 20, 20)}, None),
        ({"lone_lengths": (6, 1, 1)}, None),
        ({"short": 30, "shared_lengths": (333, 333, 334)}, "shorter than 20"),
        ({"short": 29, "shared_lengths": (333, 333, 334)}, None),
        ({"short": 4, "shared_lengths": (2, 2, 2)}, None),
    ],
)
def test_the_rule_at_its_limits(values, reason):
    found = reasons_for_doubt(IntronCounts(**{"introns": 1000, "usual_share": 0.2} | values))
    assert [reason in words for words in found] == ([True] if reason else [])


def test_the_oomycetes(oomycetes):
    species = {each.name: each for each in assess_quality(oomycetes).species}
    assert [species[name].lone_unsupported for name in ("phpa", "phin", "phra")] == [41, 777, 869]
    assert {name for name, each in species.items() if not each.doubtful} == {"albu", "pyul", "phpa"}
    assert sum(each.short for each in species.values()) == 72


def test_the_example_is_not_doubted_and_its_cases_are_those_of_the_queue(example):
    quality = assess_quality(example)
    cases = [
        case for family in example.families for case in check_support(family, example.settings)
    ]
    assert not quality.doubtful
    for each in quality.species:
        assert each.lone_unsupported == sum(case.species == each.name for case in cases)


def test_a_table_alone_cannot_be_judged(example):
    bare = Project("p", table=example.intron_table())
    with pytest.raises(InputError, match="no alignments"):
        assess_quality(bare)
    assert not quality_section(bare) and not quality_files(bare)


@pytest.mark.parametrize("tree", [None, "(x,y);", "(c,x);", "((c,x),(a,b));"])
@pytest.mark.parametrize("width", [300, 1200])
def test_the_figure_has_a_line_for_each_species_whatever_the_tree_holds(tree, width):
    quality = assess_quality(Project("p", [sample()], tree and newick.parse(tree)[0]))
    figure = quality_figure(quality, width=width)
    texts = [shape for shape in figure.shapes if isinstance(shape, Text)]
    for name in "abcd":
        (text,) = [shape for shape in texts if shape.text == name]
        species, kind = cases_at(quality, figure.node_at(text.x + 1, text.y))
        assert (species.name, kind) == (name, "")
    lone = next(shape for shape in texts if shape.text == "1 of 2")
    assert cases_at(quality, figure.node_at(lone.x - 1, lone.y))[1] == "unsupported"
    assert all(s.box.right <= figure.width and s.box.bottom <= figure.height for s in figure.shapes)
    for one, other in combinations((shape.box for shape in texts), 2):
        apart = one.right <= other.left or other.right <= one.left
        assert apart or one.bottom <= other.top or other.bottom <= one.top


def test_files_and_report_carry_names_as_text():
    project = Project("p", [set_species(sample(), [0], "<b>")])
    assert "<b>" not in quality_section(project) and "&lt;b&gt;" in quality_section(project)
    header, first = quality_files(project)["quality.tsv"]().decode().splitlines()[:2]
    assert dict(zip(header.split("\t"), first.split("\t"), strict=True))["lone_unsupported"] == "1"


def test_a_distant_species_is_not_doubted():
    tree = newick.parse("((a:.05,b:.05):.05,(c:.05,d:.05):.05,far:3);")[0]
    model = replace(example_model(tree), gains=np.array([0, *[0.0002] * 6, 0.01]))
    families = simulate_families(tree, model, 12, np.random.default_rng(1), 0, 0).families
    quality = assess_quality(Project("p", families, tree))
    far = quality.species[-1]
    assert far.lone_unsupported > far.introns / 3 and far.is_judged and not quality.doubtful


def test_bad_species_are_doubted_even_if_they_are_most():
    def family(number):
        rows = [
            (PROTEIN[:start] + "----" + PROTEIN[start + 4 :], [3 * start - 1])
            for start in (9, 15, 21)
        ]
        rows = [(text + PROTEIN * 6, offsets) for text, offsets in [*rows, (PROTEIN, [])]]
        return family_of(*rows, name=f"f{number}")

    quality = assess_quality(Project("p", list(map(family, range(10)))))
    assert quality.describe() == (
        "Doubtful gene models in 3 of 3 species: a, b, c. Too few introns to judge 1 more."
    )
