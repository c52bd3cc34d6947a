"""Deleting, pasting and hiding rows, finding, and the room that the alignment gets."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

from intronview.core.data.domain import Domain
from intronview.core.figures.palette import DOMAIN_HUES
from intronview.core.project.project import Project
from intronview.gui.state.messages import Notice
from tests.support.families import family_of, texts


@pytest.fixture
def ui(empty, example):
    empty.open(replace(example, families=example.families[:3]))
    return empty


def test_a_row_that_is_copied_deleted_and_pasted_is_as_it_was(ui):
    before, row = ui.project, ui.family.rows[2]
    ui.click_name(2)
    ui.press("Ctrl+C", "Ctrl+Del")
    assert row.name not in [other.name for other in ui.family.rows]
    ui.press("Ctrl+V")
    new = ui.family.rows[-1]
    assert (new.name, new.text, new.sites, new.taxon) == (row.name, row.text, row.sites, row.taxon)
    ui.press("Ctrl+Z", "Ctrl+Z")
    assert ui.project is before


def test_a_row_without_a_tag_is_pasted_with_its_introns_unknown(ui):
    QApplication.clipboard().setText(f">new\n{ui.family.rows[0].residues.decode()}")
    ui.press("Ctrl+V")
    assert ui.family.rows[-1].introns is None and "Introns unknown" in ui.window.notices.current


def test_hidden_rows_are_passed_over_but_stay_aligned_and_come_back(ui):
    cursor, view, totals = ui.workspace.cursor, ui.workspace.viewport, ui.workspace.analysis.totals
    ui.click_name(1)
    ui.press("H")
    assert list(view.lines[:2]) == [0, 2] and ui.workspace.analysis.totals == totals
    ui.click_cell(0, 5)
    ui.press("Down")
    assert cursor.row == 2
    before = texts(ui.family)
    ui.click(ui.window.alignment.ruler, QPoint(ui.point(0, 5).x(), 5))
    ui.press("Space")
    assert texts(ui.family) == [f"{text[:5]}-{text[5:]}" for text in before]
    ui.press("Ctrl+Z", "Ctrl+Z")
    assert not cursor.hidden
    ui.press("Ctrl+Y")
    project = ui.project
    cursor.go_to(1)
    assert not cursor.hidden and ui.project is project
    ui.press("Ctrl+PgDown", "Ctrl+PgUp")
    assert cursor.hidden == {1}
    ui.click(ui.window.alignment.hidden_rows)
    assert not cursor.hidden and not ui.project.hidden_rows


def test_the_gene_tree_keeps_in_step_with_hidden_rows(ui):
    ui.trigger("quick gene tree")
    ui.click_name(1)
    ui.press("H")
    strip, view = ui.window.alignment.gene_tree, ui.workspace.viewport
    places = strip.layout_of_tree.places
    lines = {strip.tree.names[tip]: places[tip].y for tip in strip.tree.tips if tip in places}
    assert lines == {ui.family.rows[row].name: line for line, row in enumerate(view.lines)}


def test_a_renamed_family_stays_open(ui):
    ui.press("Ctrl+PgDown", "Ctrl+F2")
    ui.type_and_accept("actin")
    assert ui.family.name == "actin" and "actin" in ui.workspace.analysis.family_totals
    ui.press("Ctrl+Z")
    assert ui.family.name == "simulated02"


def test_a_search_goes_on_into_the_other_families(empty):
    rows = {"f": "MKWCH", "g": "MAAAH", "h": "MKW-C"}
    empty.open(Project("p", tuple(family_of(t, "MAAAA", name=n) for n, t in rows.items())))
    empty.press("Ctrl+F")
    bar = empty.window.find_bar
    bar.everywhere.setChecked(True)
    QTest.keyClicks(bar.query, "kwc")
    empty.settle()
    assert (bar.answer.text(), empty.family.name) == ("In 2 rows of 2 families", "f")
    empty.press("Return")
    assert empty.family.name == "h" and empty.workspace.cursor.selection.columns == range(1, 5)
    empty.press("Return")
    assert empty.family.name == "f"


def test_domains_and_the_consensus_are_painted(empty):
    family = replace(family_of("MKWCH", "MKWCH"), domains=(Domain("a", 2, 4, "WD40"),))
    empty.open(Project("p", (family,)))
    strip = empty.window.alignment.consensus
    assert DOMAIN_HUES[0] in empty.colours(empty.canvas) and len(empty.colours(strip)) > 10
    empty.trigger("consensus")
    assert not strip.isVisible()


def test_notices_share_one_line_and_none_is_lost(ui):
    bar, heights = ui.window.notices, set()
    for number in range(6):
        ui.workspace.messages.post(Notice(f"notice {number}"))
        QApplication.processEvents()
        heights.add(bar.height())
    seen = set()
    for _ in range(6):
        seen.add(bar.current)
        ui.click(bar.turn)
    assert len(seen) == 6 and max(heights) < 2 * bar.fontMetrics().height()


def test_the_alignment_has_most_of_a_small_window_and_the_legend_is_whole(ui):
    ui.workspace.document.apply_to_family(replace(ui.family, note="a long note " * 30))
    ui.settle()
    view, panel = ui.workspace.viewport, ui.window.alignment
    assert len(view.visible_columns()) >= 110 and len(view.visible_rows()) >= 18
    assert panel.legend.width() == panel.legend.sizeHint().width() and ui.window.width() == 1366
    ui.press("F9")
    assert len(view.visible_columns()) >= 150 and ui.window.history.isVisible()
    ui.press("F9")
    assert ui.window.families.isVisible()


def test_the_report_is_offered_after_an_export(ui, monkeypatch, tmp_path):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not opened.append(url))
    ui.trigger("export")
    ui.dialog().folder.edit.setText(str(tmp_path))
    ui.answer("Export")
    buttons = ui.window.notices.findChildren(QToolButton)
    next(button for button in buttons if button.text() == "Open the report").click()
    ui.trigger("open report")
    assert [url.toLocalFile() for url in opened] == [str(tmp_path / "report.html")] * 2
    (tmp_path / "report.html").unlink()
    ui.trigger("open report")
    assert "no longer there" in ui.dialog().text()
