"""Figures at the width of a journal's column."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from intronview.core import build_gene_tree, fit_gene_tree
from intronview.core.base.errors import InputError
from intronview.core.data.family import Family
from intronview.core.data.settings import FitOptions, Settings
from intronview.core.figures.branches import cladogram
from intronview.core.figures.drawing import VIEWS, draw_figure
from intronview.core.figures.page import PageSetup
from intronview.core.figures.palette import LIGHT
from intronview.core.figures.shapes import Disc, Text
from intronview.core.figures.structure.style import SCALES, StructureStyle
from intronview.core.figures.tree_marks import history_marks, site_marks
from intronview.core.figures.units import COUNTS
from intronview.core.history.bootstrap import add_intervals
from intronview.core.project.domains import add_domains
from intronview.core.project.fitting import fit_project
from intronview.core.project.loading import load, read_tree
from intronview.core.project.project import Project
from intronview.core.project.robustness import add_sensitivity, compare_rules
from intronview.core.simulation.example import example_project

SVG = "{http://www.w3.org/2000/svg}"


def words(figure):
    return [shape for shape in figure.shapes if isinstance(shape, Text)]


def assert_fits(project, view, setup, **options):
    """At the size asked for, with all on the page, and no text on other text."""
    pages = draw_figure(project, view, setup=setup, warn=pytest.fail, **options)
    page = pages[0]
    assert page.millimetres[0] == pytest.approx(setup.width)
    points = np.array([text.size * page.unit * 72 / 25.4 for text in words(page)])
    assert points == pytest.approx(setup.font_size, rel=0.006)
    everything = np.array([shape.box for shape in page.shapes])
    assert everything.min() >= 0 and (everything[:, 2:] <= (page.width, page.height)).all()
    boxes = np.array([text.box for text in words(page)])
    before = (boxes[:, None, :2] < boxes[None, :, 2:] - 1e-6).all(axis=2)
    first, second = np.nonzero(np.triu(before & before.T, 1))
    assert [
        (words(page)[a].text, words(page)[b].text) for a, b in zip(first, second, strict=True)
    ] == []
    return page


@pytest.fixture(scope="module")
def dated():
    """The example's root is 1,200 million years old."""
    project = example_project()
    tree, shares = project.tree, cladogram(project.tree)
    lengths = [12 * (shares[node] - shares[parent]) for node, parent in enumerate(tree.parents)]
    tree = replace(tree, lengths=(None, *lengths[1:]))
    settings = Settings(fit=FitOptions(method="dollo"))
    return replace(project, tree=tree, families=project.families[:6], settings=settings)


@pytest.fixture(scope="module")
def history(dated):
    return add_sensitivity(
        dated, add_intervals(compare_rules(dated, fit_project(dated)), 3, kind="families")
    )


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize(
    "setup",
    [PageSetup(85), PageSetup(180, 8, "Times New Roman", True), PageSetup(85, 6, "Verdana")],
)
def test_every_figure_fits(dated, history, view, setup):
    columns = range(40) if view == "alignment" else None
    assert_fits(dated, view, setup, history=history, columns=columns)


def test_a_narrow_tree_says_all_that_a_wide_one_says(dated, history):
    def numbers(setup):
        page = draw_figure(dated, "tree", history=history, setup=setup)[0]
        return {word for text in words(page) for word in text.text.split()}

    assert numbers(None) <= numbers(PageSetup(85))


def test_a_dated_tree_is_to_scale_with_rates_per_million_years(dated, history):
    page = assert_fits(dated, "tree", PageSetup(120), history=history, time_unit=100)
    at = {text.text: text for text in reversed(words(page))}
    discs = {round(shape.y, 3): shape.x for shape in page.shapes if isinstance(shape, Disc)}
    tree, now, per_year = history.tree, at["0"].x, (at["0"].x - at["1,000"].x) / 1000
    assert discs[round(at[tree.labels[0]].y, 3)] == pytest.approx(now - 1200 * per_year)
    assert discs[round(at["Scer"].y, 3)] == pytest.approx(now)
    rates = [
        float(t.text[1:].rstrip("!?")) for t in words(page) if t.text[0] == "−" and t.text[1] != " "
    ]
    rate = history.node("Scer").losses / (100 * tree.lengths[tree.node("Scer")])
    assert pytest.approx(rate, rel=0.05) in rates and "Million years ago" in at


def test_an_undated_tree_gets_no_time_axis(dated, history):
    tree = replace(history.tree, lengths=(None, 99, *history.tree.lengths[2:]))
    with pytest.raises(InputError, match="not dated"):
        draw_figure(dated, "tree", history=replace(history, tree=tree), time_unit=1)


def test_svg_has_its_true_size_and_keeps_text(dated, history):
    setup = PageSetup(85, font="A & B", italic_species=True)
    root = ElementTree.fromstring(draw_figure(dated, history=history, setup=setup).svg())
    italics = {span.text for span in root.iter(f"{SVG}tspan")}
    assert root.get("width") == "85mm" and italics == set(history.tree.tip_names)
    assert root.find(f"{SVG}text").get("font-family") == "'A & B', sans-serif"


def test_text_that_cannot_fit_shrinks_with_a_warning(dated):
    warnings = []
    pages = draw_figure(dated, "structures", setup=PageSetup(40, 14), warn=warnings.append)
    assert pages.millimetres[0] == pytest.approx(40) and "does not fit 40 mm" in warnings[0]


@pytest.mark.parametrize("wrong", [{"width": 0}, {"font_size": "7"}, {"font": " "}])
def test_a_setup_is_checked(wrong):
    with pytest.raises(InputError, match="cannot be"):
        PageSetup(**wrong)


@pytest.mark.parametrize(
    ("proteins", "tree", "domains"),
    [
        ("plant_ap2/idpep.fa", "plant_ap2/idpep.nwk", "plant_ap2/iprscan.tsv"),
        ("plant_ubc/family.fasta", "plant_ubc/HOG0008435.iqtree.tree", None),
        ("coronin/coronin.fasta", None, None),
    ],
)
def test_real_families_fit_one_column(data, proteins, tree, domains):
    family = load(data / proteins).project.families[0]
    project = Project("real", (family.with_marks(tree=tree and read_tree(data / tree)),))
    project = add_domains(project, data / domains) if domains else project
    for scale in list(SCALES)[not family.aligned :]:
        assert_fits(project, "structures", PageSetup(85), style=StructureStyle(scale, "beside"))
    assert_fits(project, "alignment", PageSetup(85), columns=range(100, 125))


def test_a_real_history_fits_one_column(data):
    folder = data / "ciliates"
    project = load(folder / "intron_table", folder / "modified_tree.newick").project
    settings = replace(project.settings, fit=replace(project.settings.fit, method="dollo"))
    history = fit_project(replace(project, settings=settings))
    for view in ("tree", "lineages", "ancestors"):
        assert_fits(project, view, PageSetup(85, italic_species=True), history=history)


def test_long_names_are_cut_in_the_middle(dated):
    family = dated.families[0]
    rows = [replace(row, name=f"{'Saccharomyces_' * 5}{n}") for n, row in enumerate(family.rows)]
    page = assert_fits(Project("p", (Family.from_rows("f", rows),)), "structures", PageSetup(85))
    assert len({text.text for text in words(page) if "…" in text.text}) == len(rows)


def test_parsimony_shows_events_and_no_zeros_or_chances(example):
    family = build_gene_tree(example.families[0], replicates=0)
    history = fit_gene_tree(family)
    totals = {
        text for mark in history_marks(history, COUNTS, LIGHT).nodes for text, _ in mark.changes
    }
    assert "+1" in totals and totals.isdisjoint({"+0", "−0"})
    site = site_marks(history, 0, LIGHT).nodes
    assert {mark.value for mark in site} <= {"yes", "no", "no data"}
    assert {text for mark in site for text, _ in mark.changes} <= {"gained", "lost"}
