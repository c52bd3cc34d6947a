from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from intronview.core.base.errors import InputError
from intronview.core.data.settings import Settings
from intronview.core.figures.alignment import Excerpt, alignment_pages
from intronview.core.figures.history import HISTORY_VIEWS, HistoryView, history_figure
from intronview.core.figures.shapes import Line, Text
from intronview.core.history.bootstrap import add_intervals
from intronview.core.history.fit import fit_history
from intronview.core.simulation.simulate import random_model, simulate_table, yule_harding_tree
from tests.support.families import family_of


def words(figure):
    return [shape for shape in figure.shapes if isinstance(shape, Text)]


@pytest.fixture(scope="module", params=[9, 22])
def history(request):
    rng = np.random.default_rng(request.param)
    tree = yule_harding_tree(request.param, rng)
    table = simulate_table(tree, random_model(tree, rng), 20_000, rng).table
    return add_intervals(fit_history(replace(table, coding_length=900_000), tree), 5)


@pytest.mark.parametrize("size", [None, (500, 200)])
@pytest.mark.parametrize(
    "view",
    [
        *map(HistoryView, HISTORY_VIEWS),
        HistoryView(site=3),
        HistoryView(unit="percent"),
        HistoryView(unit="counts", collapsed=["node2"]),
    ],
)
def test_no_labels_overlap_or_leave_the_figure(history, view, size):
    figure = history_figure(history, view, size=size)
    boxes = [text.box for text in words(figure)]
    assert all(
        min(box) >= 0 and box.right <= figure.width and box.bottom <= figure.height for box in boxes
    )
    for a, b in combinations(boxes, 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top


def test_a_root_with_two_children_shows_a_range_and_dashed_branches(history):
    figure = history_figure(history, HistoryView(unit="counts"))
    low, high = history.nodes[0].introns_range
    assert f"{low:,.0f}–{high:,.0f}" in [text.text for text in words(figure)]
    assert sum(isinstance(shape, Line) and shape.dashed for shape in figure.shapes) == 2


def test_an_alignment_wraps_over_pages_without_losing_a_letter():
    family = family_of(*[("MKW" * 100, [100])] * 90)
    pages = alignment_pages(family, Settings())
    assert len(pages) > 4 and sum(text.mono for page in pages for text in words(page)) == 90 * 300
    (page,) = alignment_pages(family, Settings(), Excerpt([1], range(31, 35)))
    assert "".join(text.text for text in words(page) if text.mono) == "KWMK"
    with pytest.raises(InputError, match="too much for a figure"):
        alignment_pages(family_of(*["M" * 50_000] * 21), Settings())
