"""Edits by hand, the review queue, and never losing either."""

import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from intronview.core.curation.queue import QueueFilter
from intronview.core.data.family import Mask
from intronview.core.project import recovery
from intronview.core.project.loading import load
from intronview.core.project.project import Project
from intronview.gui.commands.opening import offer_recovery
from tests.support.families import family_of, texts


@pytest.fixture
def small(empty):
    empty.open(
        Project("p", (family_of(("MKW--CHWWF", [9, 13]), ("MKWAACHWWF", [9]), ("MKWAAC-WWF", [])),))
    )
    return empty


def test_gaps_by_key_and_a_refusal_to_delete_a_residue(small):
    small.click_cell(1, 1)
    small.press("Space", "Space", "Backspace")
    assert texts(small.family)[1] == "M-KWAACHWWF" and small.family.rows[1].sites == (12,)
    small.press("Backspace", "Backspace")
    assert (
        texts(small.family)[1] == "MKWAACHWWF"
        and "has a residue" in small.window.status.message.text()
    )


def test_sliding_by_key_and_by_drag_is_one_step_each(small):
    small.drag(small.canvas, small.point(0, 1), small.point(0, 2))
    small.press("Ctrl+Right")
    assert texts(small.family)[0] == "M-KW-CHWWF"
    small.drag(small.canvas, *(small.point(0, column) for column in (2, 5, 1, 3)))
    assert texts(small.family)[
        0
    ] == "M--KWCHWWF" and small.workspace.cursor.selection.columns == range(3, 5)
    assert len(small.workspace.document.stack.steps) == 2


def test_rows_are_moved_renamed_assigned_and_excluded(small):
    small.click_name(0)
    small.press("Ctrl+Down", "F2")
    small.type_and_accept("<b>")
    small.trigger("species")
    small.type_and_accept("yeast")
    small.press("Ctrl+K")
    assert [(row.name, row.species, row.excluded) for row in small.family.rows[:2]] == [
        ("b", None, False),
        ("<b>", "yeast", True),
    ]
    small.trigger("sort by name")
    assert small.family.rows[small.workspace.cursor.row].name == small.family.rows[0].name == "<b>"
    small.click_line(small.window.families.table, 0, x=10)
    assert small.family.excluded and small.workspace.analysis.totals.families == 0


def test_introns_are_moved_and_corrected_by_key(small):
    small.click_name(0)
    small.press("I", "Alt+Right")
    assert small.family.rows[0].sites == (12, 19)
    before = small.canvas.grab().toImage()
    small.press("I", ".")
    small.click_cell(0, 1)
    small.press("Ctrl+I")
    small.dialog().setTextValue("Phase 1: after its first nucleotide (offset 4)")
    small.answer("OK")
    assert small.family.rows[0].introns == (4, 9, 14) and small.canvas.grab().toImage() != before
    small.press("Shift+Del")
    assert (small.family.rows[0].introns, small.family.rows[0].annotated_introns) == (
        (9, 14),
        (9, 13),
    )


def test_forced_columns_survive_a_new_alpha_of_the_familys_own(small):
    small.drag(
        small.window.alignment.ruler, *(QPoint(small.point(0, column).x(), 9) for column in (3, 4))
    )
    small.press("Ctrl+B")
    small.window.blocks.own.click()
    small.window.blocks.alpha.box.setValue(9000)
    assert small.family.masks == (
        Mask(3, 5, True),
    ) and small.workspace.scene_model.scene.blocks.ranges == ((0, 6),)
    assert (small.family.alpha, small.project.settings.alpha) == (9000, 400)
    small.window.blocks.alpha.box.setValue(8000)
    assert len(small.project.log) == len(small.workspace.document.stack.steps) == 3


def test_find_go_to_and_copy(small):
    small.press("Ctrl+F")
    QTest.keyClicks(small.window.find_bar.query, "wchw")
    assert small.workspace.cursor.selection[:2] == ((0,), range(2, 8))
    small.press("Esc", "Ctrl+C")
    assert QGuiApplication.clipboard().text() == ">a {i 3,7 i} /intron-sites=3,13\nW--CHW\n"
    small.press("Ctrl+G")
    small.type_and_accept(9)
    small.press("Shift+Down", "Shift+Right")
    assert small.workspace.cursor.selection[:2] == ((0, 1), range(8, 10))


def test_each_choice_of_colours_looks_different(ui):
    pictures = set()
    for scheme in ("clustal", "property", "conservation", "none"):
        ui.trigger(f"colours {scheme}")
        pictures.add(frozenset(ui.colours(ui.canvas)))
    assert len(pictures) == 4


def test_the_list_of_edits_leads_back(small):
    start = small.project
    small.click_cell(0, 1)
    small.press("Space", "Space", "Ctrl+4")
    small.click_line(small.window.edits, 0)
    assert small.project is start and small.window.edits.model().index(2, 0).data().startswith(
        "Insert a gap at column 3"
    )


def test_twenty_entries_of_the_queue_then_save_and_reopen(ui, tmp_path):
    queue, handled = ui.workspace.review_queue, set()
    queue.set_filter(QueueFilter(kind="joinable"))
    ui.press("N")
    for key in "AUDAX" * 4:
        suspect = queue.current.suspect
        assert (ui.family.name, ui.family.rows[ui.workspace.cursor.row].name) == (
            suspect.family,
            suspect.row,
        )
        assert ui.workspace.cursor.site // 3 in ui.workspace.viewport.visible_columns()
        assert ui.workspace.previews.proposal.changes_something
        handled.add((suspect.family, suspect.key))
        ui.press(key)
    ui.press("Ctrl+M", "Ctrl+Shift+M")
    ui.type_and_accept("looks fine")
    ui.press("Ctrl+S")
    ui.type_and_accept(tmp_path / "work")
    families = ui.project.families
    assert not ui.window.isWindowModified() and len(handled) == 20

    ui.drop(tmp_path / "work.intronview")
    assert ui.project.families == families and len(ui.project.log) == 22
    ui.press("Ctrl+M")
    assert ui.window.edits.model().index(0, 0).data() == "As opened, after 22 edits"
    ui.press("N")
    assert not handled & {(entry.suspect.family, entry.suspect.key) for entry in queue.found}


def test_a_suspect_that_the_filter_hides_cannot_be_dismissed(ui):
    ui.press("N")
    queue, dismiss = ui.workspace.review_queue, ui.window.menus.actions["dismiss"]
    other = next(name for name in ui.project.species if name != queue.current.species)
    assert dismiss.isEnabled()
    queue.set_filter(replace(queue.filter, species=other))
    ui.settle()
    assert queue.current is None and not dismiss.isEnabled()


def test_closing_with_changes_asks_first(small, tmp_path):
    small.click_cell(0, 1)
    small.press("Space", "Ctrl+Q")
    small.answer("Cancel")
    assert small.window.isVisible()
    small.window.close()
    small.answer("Save…")
    small.type_and_accept(tmp_path / "kept.intronview")
    assert not small.window.isVisible() and texts(
        load(tmp_path / "kept.intronview").project.families[0]
    )[0].startswith("M-K")
    assert recovery.find_abandoned() == []


def test_two_windows_do_not_overwrite_each_other(small, new_window, tmp_path):
    path = tmp_path / "shared.intronview"
    small.press("Ctrl+S")
    small.type_and_accept(path)
    other = new_window()
    other.drop(path)
    for driver, row in ((other, 0), (small, 1)):
        driver.click_cell(row, 1)
        driver.press("Space", "Ctrl+S")
    assert "another window" in small.dialog().text() and small.window.isWindowModified()
    assert load(path).project.families == other.project.families


KILLED_WINDOW = """
import os, signal
from PySide6.QtWidgets import QApplication
from intronview.core import example_project
from intronview.gui.app.window import Window
from tests.support.driver import Driver
application = QApplication([])
ui = Driver(Window())
ui.window.show()
ui.workspace.document.open(example_project())
ui.workspace.cursor.go_to(0, range(0, 1))
ui.press("Space", "Space", wait=False)
os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.mark.skipif(os.name == "nt", reason="needs SIGKILL")
def test_after_a_kill_the_edits_are_offered_back(empty, example):
    killed = subprocess.run(
        [sys.executable, "-c", KILLED_WINDOW], cwd=Path(__file__).parents[3], check=False
    )
    assert killed.returncode == -signal.SIGKILL
    offer_recovery(empty.workspace, pytest.fail)
    assert "Insert a gap" in empty.dialog().text()
    empty.answer("Recover")
    assert empty.family.rows[0].text == b"--" + example.families[0].rows[0].text
    assert empty.window.isWindowModified() and recovery.find_abandoned() == []


def test_the_layout_and_the_theme_are_remembered(ui, new_window):
    ui.trigger("theme dark")
    ui.window.review.parent().close()
    ui.window.close()
    later = new_window()
    assert later.workspace.theme.palette.dark and later.window.review.parent().isHidden()
