"""A key does what it does where the focus is, and nothing elsewhere."""

from dataclasses import replace

import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QMenu, QSlider, QSpinBox

from intronview.gui.app.actions import ACTIONS
from intronview.gui.toolkit.tables import Column
from tests.support.driver import wait_until


@pytest.fixture
def ui(empty, example):
    empty.open(replace(example, families=example.families[:4]))
    return empty


def go_to_a_suspect(ui):
    ui.press("N")
    wait_until(lambda: ui.workspace.previews.proposal)


def test_enter_in_an_unrelated_box_applies_no_proposal(ui):
    go_to_a_suspect(ui)
    before = ui.project
    for box in (ui.window.blocks.alpha.box, ui.window.families.filter, ui.window.history.tabs):
        box.setFocus()
        ui.press("Return")
        assert ui.project is before
    go_to_a_suspect(ui)
    ui.press("Return")
    assert ui.project is not before and ui.window.status.message.text().startswith("Done: ")


def test_undo_in_a_number_box_undoes_the_edit(ui):
    before = ui.project
    box = ui.window.blocks.alpha.box
    box.setFocus()
    box.selectAll()
    QTest.keyClicks(box, "1500")
    assert ui.project.settings.alpha == 1500
    ui.press("Ctrl+Z")
    assert ui.project is before and box.value() == 400


def test_the_filter_leads_to_its_first_match_and_end_to_the_last_family(ui):
    ui.press("Ctrl+2", "End")
    assert ui.family.name == "simulated04"
    ui.window.families.filter.setFocus()
    QTest.keyClicks(ui.window.families.filter, "d03")
    ui.press("Return")
    assert ui.family.name == "simulated03"


def test_a_dropped_fix_is_shown_again_before_it_is_accepted(ui):
    go_to_a_suspect(ui)
    before = ui.project
    ui.press("Esc", "A")
    assert ui.project is before and ui.workspace.previews.proposal
    ui.press("A")
    assert ui.project is not before


def test_discard_puts_the_sliders_back_and_is_off_otherwise(ui):
    assert not ui.window.menus.actions["discard"].isEnabled()
    ui.window.realign.match.box.setValue(900)
    ui.trigger("discard")
    assert ui.window.realign.match.box.value() == 300


def test_the_queue_is_narrowed_by_kind_and_by_family(ui):
    panel, queue = ui.window.review, ui.workspace.review_queue
    go_to_a_suspect(ui)
    panel.filter.kept.setChecked(False)
    panel.filter.kind.setCurrentIndex(panel.filter.kind.findData("near-miss"))
    panel.filter.only_open.setChecked(True)
    name = max(e.suspect.family for e in queue.found if "near-miss" in e.kinds)
    ui.workspace.cursor.show_family(name)
    wanted = [e for e in queue.found if (e.suspect.kind, e.suspect.family) == ("near-miss", name)]
    ui.press("N")
    assert panel.table.items == wanted and queue.current == wanted[0]
    assert panel.table.model().index(0, 1).data().endswith(f" {ui.workspace.cursor.site // 3 + 1}")


def test_a_view_takes_the_whole_window_and_gives_it_back(ui):
    size = ui.canvas.size()
    ui.press("F11")
    assert ui.window.alignment.size() == ui.window.centralWidget().size()
    assert ui.window.alignment.width() == ui.window.width() and not ui.window.history.isVisible()
    ui.press("Shift+F11")
    assert not ui.canvas.isVisible() and ui.window.history.width() == ui.window.width()
    ui.press("Shift+F11")
    assert ui.canvas.size() == size and ui.window.families.isVisible()


def test_tab_reaches_every_control(ui):
    go_to_a_suspect(ui)
    ui.press("Ctrl+F")
    window, reached = ui.window, set()
    for _ in range(80):
        window.focusNextChild()
        reached.add(QApplication.focusWidget())
    panels = (window.centralWidget(), window.families, window.review, window.realign, window.blocks)
    controls = {
        control
        for panel in panels
        for kind in (QAbstractButton, QComboBox, QSlider, QSpinBox)
        for control in panel.findChildren(kind)
        if control.isVisible() and control.isEnabled() and control.width() > 0
    }
    assert len(controls) > 20 and controls - reached == set() and ui.canvas in reached


def test_every_shortcut_reaches_its_action(ui, monkeypatch):
    ran = []
    monkeypatch.setattr(ui.window.menus, "_run", lambda action: ran.append(action.key))
    for key, action in ACTIONS.items():
        for keys in filter(None, action.shortcut.split("; ")):
            assert not QKeySequence(keys).isEmpty()
            ui.window.menus.actions[key].setEnabled(True)
            ran.clear()
            ui.press(keys, wait=False)
            assert ran == [key], keys


def test_an_open_menu_gets_the_keys_that_the_alignment_would_take(ui):
    ui.click_cell(0, 20)
    (menu,) = [menu for menu in ui.window.findChildren(QMenu) if menu.title() == "Ga&ps"]
    menu.popup(ui.window.pos())
    QTest.keyClick(menu, "i")
    assert ui.workspace.document.stack.next_undo.name.startswith("Insert a gap")


def test_a_table_is_copied_whole_and_without_thousands_commas(empty, example):
    empty.open(example)
    panel = empty.window.history
    panel.tabs.setCurrentIndex(3)
    panel.extra_tabs["Nodes"].table.setFocus()
    empty.press("Ctrl+C")
    header, *lines = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert header[:2] == ["Node", "Introns"]
    assert [line[0] for line in lines] == list(example.tree.names)
    column = Column("Introns", len, lambda _: "1,378–4,045", numeric=True)
    assert column.copied("") == "1378–4045" and column._replace(numeric=False).copied("")[1] == ","
