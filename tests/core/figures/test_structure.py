from itertools import combinations

import numpy as np
import pytest

from intronview.core.base.errors import InputError
from intronview.core.data.domain import Domain
from intronview.core.data.family import Family
from intronview.core.data.gene import Gene
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.row import Row
from intronview.core.data.row_groups import name_group
from intronview.core.data.settings import Settings
from intronview.core.data.tree import Tree
from intronview.core.figures.alignment import alignment_pages
from intronview.core.figures.excerpt import Excerpt
from intronview.core.figures.palette import DOMAIN_HUES, LIGHT
from intronview.core.figures.shapes import Disc, Line, Polygon, Rect, Text
from intronview.core.figures.structure.content import structure_content
from intronview.core.figures.structure.groups import main_clades
from intronview.core.figures.structure.layout import Room, StructureLayout
from intronview.core.figures.structure.style import StructureStyle
from intronview.core.figures.structure.tracks import track_of
from intronview.core.project.project import Project
from intronview.core.simulation.simulate import yule_harding_tree

ROWS = [
    Row("a", "MK--WVHC", [6, 10], intron_lengths=[100, 0]),
    Row("b", "MKLLWVHC", []),
    Row("c", "-KLLWVHC", [13]),
    Row("d", "MKLLWVHC"),
]
TREE = Tree((-1, 0, 0, 2, 2), ("", "c", "", "b", "a"), (None, 1, 1, 1, 2))


def drawn(family, excerpt=None, **style):
    content = structure_content(Project(), family, StructureStyle(**style), excerpt or Excerpt())
    layout = StructureLayout(content, Room(700))
    return layout, *layout.draw()


def texts(figure):
    return [shape.text for shape in figure.shapes if isinstance(shape, Text)]


@pytest.fixture
def family():
    domains = (Domain("a", 2, 4, "kinase"), Domain("gone", 1, 2, "stray"))
    return Family.from_rows("f", ROWS).with_marks(tree=TREE, domains=domains)


@pytest.mark.parametrize(
    ("scale", "pieces"),
    [
        ("protein", [(0, 6)]),
        ("alignment", [(0, 2), (4, 8)]),
        ("genome", [(0, 6), (106, 110), (140, 148)]),
        ("shortened", [(0, 6), (36, 40), (70, 78)]),
    ],
)
def test_a_row_on_each_scale(scale, pieces):
    track = track_of(ROWS[0], scale, 30)
    assert track.pieces(0, track.length) == pieces
    assert list(track.unmeasured) == [(110, 140)] * (scale == "genome")


@pytest.mark.parametrize("strand", [1, -1])
def test_utrs_and_their_introns_on_both_strands(strand):
    # 100 [UTR 10] 40 [UTR 5, coding 4] 50 [coding 8 with the stop, UTR 20]
    def spans(*pairs):
        return [pair if strand > 0 else (1000 - pair[1], 1000 - pair[0]) for pair in pairs]

    parts, exons = spans((155, 159), (209, 217)), spans((100, 110), (150, 159), (209, 237))
    gene = Gene(GeneModel(("p",), (), (), "chr", strand, parts, exons=exons), "genes.gff")
    row = Row("p", "MKW", [4], intron_lengths=[50], gene=gene)
    assert sorted(track_of(row, "genome", 7).utrs) == [(-55, -45), (-5, 0), (62, 82)]
    assert sorted(track_of(row, "shortened", 7).utrs) == [(-22, -12), (-5, 0), (19, 39)]


def test_rows_follow_the_tree_and_one_that_it_lacks_stays(family):
    assert [name for name in texts(drawn(family)[1]) if name in "abcd"] == list("cbad")
    assert [name for name in texts(drawn(family, tree=False)[1]) if name in "abcd"] == list("abcd")


def test_introns_show_their_phase_at_their_site(family):
    layout, figure, targets = drawn(family)
    marks = [
        s for s in figure.shapes if isinstance(s, Disc | Polygon) and s.box.top < layout.top + 50
    ]
    assert [mark.fill for mark in marks] == [LIGHT.phases[phase] for phase in (1, 0, 1)]
    places = {t.offset: (t.box.left + t.box.right) / 2 for t in targets if t.offset}
    assert places[10] == places[13] == pytest.approx(layout.exons.x(5 + 1 / 3))


def test_a_site_is_joined_through_the_same_place_of_a_row_without_it(family):
    def joins(**style):
        layout, figure, _ = drawn(family, scale="protein", **style)
        hue = LIGHT.tint(LIGHT.phases[1], 0.4)
        return layout, [s for s in figure.shapes if isinstance(s, Line) and s.stroke == hue]

    layout, (join,) = joins()
    assert [x for x, _ in join.points] == pytest.approx(
        [layout.exons.x(n / 3) for n in (13, 16, 10)]
    )
    assert joins(joins=False)[1] == []


def test_the_legend_names_only_what_is_drawn(family):
    shown = texts(drawn(family, scale="genome")[1])
    assert {"kinase", "introns unknown", "intron of unknown length"} <= set(shown)
    assert not {"stray", "UTR", "phase 2"} & set(shown)


def test_a_domain_is_split_by_gaps_and_shows_in_the_alignment_too(family):
    layout, _, targets = drawn(family, domains="exons")
    edges = [edge for t in targets if t.domain for edge in (t.box.left, t.box.right)]
    assert edges == pytest.approx([layout.exons.x(column) for column in (1, 2, 4, 6)])
    (page,) = alignment_pages(family, Settings())
    bars = [s for s in page.shapes if isinstance(s, Rect) and s.fill == DOMAIN_HUES[0]]
    assert bars[-1].width == 5 * 9 and "kinase" in texts(page)


def test_named_groups_take_the_place_of_clades(family):
    assert drawn(family)[0].content.groups == {"a": "clade 1", "b": "clade 1"}
    named = name_group(family, ["c", "d"], "fungi")
    assert drawn(named)[0].content.groups == {"c": "fungi", "d": "fungi"}
    assert name_group(named, ["c"], "").groups == (("d", "fungi"),)
    assert named.steps[-1].label == "Put 2 rows in the group fungi"


def test_columns_need_the_scale_of_the_alignment(family):
    assert [t.offset for t in drawn(family, Excerpt((0,), range(5, 8)))[2] if t.offset] == [10]
    with pytest.raises(InputError, match="only on the alignment"):
        drawn(family, Excerpt((), range(2)), scale="genome")


@pytest.mark.parametrize("seed", range(5))
def test_main_clades_are_the_best_of_all_choices(seed):
    rng = np.random.default_rng(seed)
    shape = yule_harding_tree(12, rng)
    tree = Tree(shape.parents, shape.names, tuple(rng.random(len(shape)).tolist()))
    inner = [node for node in range(1, len(tree)) if tree.children[node]]
    choices = [
        nodes
        for count in (1, 2, 3)
        for nodes in combinations(inner, count)
        if not any(b in tree.clade(a) for a, b in combinations(nodes, 2))
    ]

    def worth(nodes):
        return len(nodes), sum(len(tree.leaves(n)) * tree.lengths[n] ** 0.5 for n in nodes)

    assert main_clades(tree, 3) == list(max(choices, key=worth))
