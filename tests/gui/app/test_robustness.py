import random
import sys
from collections import Counter
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from intronview.core.project.fitting import fit_project
from intronview.core.sites.intron_sites import family_totals, sum_totals
from intronview.gui.app.actions import ACTIONS
from intronview.gui.app.crash_handler import CrashHandler
from tests.support.driver import LEFT, NO_KEYS, wait_until
from tests.support.families import assert_sites_in_reach

LEFT_OUT = {"quit", "example", "export", "picture", "theme system", "theme light", "theme dark"}
ARROWS = [
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
    Qt.Key.Key_End,
    Qt.Key.Key_PageDown,
]


def act_at_random(ui, rng):
    window, workspace = ui.window, ui.workspace

    def somewhere(widget):
        return QPoint(rng.randint(-9, widget.width() + 9), rng.randint(-9, widget.height() + 9))

    if dialog := ui.dialog():
        may_accept = not isinstance(dialog, QFileDialog) and not hasattr(dialog, "replicates")
        dialog.accept() if may_accept and getattr(
            dialog, "ok", dialog
        ).isEnabled() else dialog.reject()
    elif (draw := rng.random()) < 0.55:
        enabled = [
            key for key in ACTIONS if key not in LEFT_OUT and window.menus.actions[key].isEnabled()
        ]
        window.menus.actions[rng.choice(enabled)].trigger()
    elif draw < 0.75:
        parts = window.alignment
        widget = rng.choice([parts.canvas] * 4 + [parts.names, parts.ruler, parts.overview])
        start = widget.rect().center() if rng.random() < 0.3 else somewhere(widget)
        QTest.mousePress(
            widget, LEFT, rng.choice([NO_KEYS] * 4 + [Qt.KeyboardModifier.ShiftModifier]), start
        )
        for _ in range(rng.randint(0, 2)):
            QTest.mouseMove(widget, somewhere(widget))
        QTest.mouseRelease(widget, LEFT, NO_KEYS, start)
    elif draw < 0.82:
        QTest.keyClick(
            ui.canvas, rng.choice(ARROWS), rng.choice([NO_KEYS, Qt.KeyboardModifier.ShiftModifier])
        )
    elif draw < 0.9:
        slider = rng.choice(
            [window.realign.match, window.realign.mismatch, window.blocks.alpha]
        ).slider
        for _ in range(5):
            slider.setValue(rng.randint(0, slider.maximum()))
    elif draw < 0.98:
        history = window.history
        history.tabs.setCurrentIndex(rng.choice([0, 0, 0, 1, 2, 3, 4]))
        tables = [
            window.families.table,
            window.review.table,
            window.edits,
            history.sites.table,
            history.extra_tabs["Nodes"].table,
        ]
        widget = rng.choice([*tables, history.figures["tree"].canvas]).viewport()
        QTest.mouseClick(widget, LEFT, NO_KEYS, somewhere(widget))
    elif draw < 0.99:
        with_a_button = [key for key, job in workspace.jobs.live().items() if job.title]
        workspace.jobs.cancel(*rng.sample(with_a_button, bool(with_a_button)))
    else:
        ui.settle()


@pytest.mark.parametrize("seed", range(2))
def test_thousands_of_random_actions_lose_nothing_and_leave_nothing_stale(empty, example, seed):
    """pytest-qt fails the test on any exception that reaches the event loop."""
    rng, workspace = random.Random(seed), empty.workspace
    empty.open(start := replace(example, families=example.families[:4]))
    for _ in range(1500):
        act_at_random(empty, rng)
        QApplication.processEvents()
    workspace.prompts.close_all()
    empty.settle()
    workspace.document.go_to(len(workspace.document.stack.steps) - 1)
    workspace.document.go_to(len(workspace.document.stack.steps))
    empty.settle()

    project = empty.project
    for family, original in zip(project.families, start.families, strict=True):
        assert_sites_in_reach(family)
        assert Counter(row.residues for row in family.rows) == Counter(
            row.residues for row in original.rows
        )
    fresh = replace(project, families=tuple(map(replace, project.families)))
    assert workspace.analysis.totals == sum_totals(
        [family_totals(f, fresh.settings) for f in fresh.families if f.in_analysis]
    )
    if workspace.analysis.history is not None:
        assert workspace.analysis.history.table == fit_project(fresh).table
    workspace.document.go_to(0)
    assert empty.project is start


def test_an_unexpected_exception_is_logged_and_the_work_can_be_saved(ui, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    reporter = CrashHandler(ui.window)
    reporter.install()
    ui.press("Ctrl+M")
    ui.workspace.jobs.start("faulty", lambda _: 1 / 0, print)
    wait_until(ui.dialog)
    assert (
        str(reporter.path) in ui.dialog().text()
        and "ZeroDivisionError" in reporter.path.read_text()
    )
    ui.answer("Save as…")
    ui.type_and_accept(tmp_path / "rescued.intronview")
    assert (tmp_path / "rescued.intronview").exists() and not ui.window.isWindowModified()
