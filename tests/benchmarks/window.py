"""How quickly the real window answers, at 1920 × 1080, starting without compiled kernels."""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from intronview.cli.console import print_table
from tests.benchmarks.common import OOMYCETES, virtual_screen, write_large_alignment


def run(folder):
    large = write_large_alignment(folder / "large.fasta", 10_000, 5000)
    with virtual_screen(folder):
        environment = {**os.environ, "INTRONVIEW_CACHE": str(folder / "cold")}
        subprocess.run([sys.executable, "-m", __name__, large], check=True, env=environment)


class Stopwatch:
    def __init__(self, window):
        from PySide6.QtCore import Qt, QTimer

        self.window, self.workspace, self.lines = window, window.workspace, []
        self.longest_hold, self._last_tick = 0, time.perf_counter()
        self._timer = QTimer(window, interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    def _tick(self):
        now = time.perf_counter()
        self.longest_hold, self._last_tick = max(self.longest_hold, now - self._last_tick), now

    def until(self, condition, act=tuple):
        """Seconds from an act until a condition holds, and what is due has been painted."""
        from PySide6.QtCore import QEventLoop
        from PySide6.QtWidgets import QApplication

        start = time.perf_counter()
        act()
        while not condition():
            assert not QApplication.activeModalWidget(), "a dialog waits for an answer"
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()
        return time.perf_counter() - start

    def rest(self):
        end = time.perf_counter() + 1.2
        workspace = self.workspace
        self.until(
            lambda: (
                time.perf_counter() > end
                and workspace.jobs.is_idle()
                and workspace.startup_jobs.is_idle()
            )
        )

    def note(self, what, times):
        times = 1e3 * np.atleast_1d(times)
        self.lines.append([what, f"{np.median(times):,.1f}", f"{np.percentile(times, 95):,.1f}"])

    def note_hold(self, during):
        self.note(f"longest hold of the event loop: {during}", self.longest_hold)
        self.longest_hold = 0

    def frames(self, name):
        view, scrolls, zooms = self.workspace.viewport, {}, []
        for step in [1] * 4 + [-1] * 19:
            zooms.append(self.until(lambda: True, lambda step=step: view.zoom(step)))
            scrolls[view.level] = [
                self.until(
                    lambda: True, lambda by=by: view.scroll_to(view.left + by, view.top + by, True)
                )
                for by in (37, -37) * 8
            ]
        view.reset_zoom()
        self.note(f"{name}: scrolling, at the slowest zoom", max(scrolls.values(), key=np.median))
        self.note(f"{name}: zooming", zooms)
        self.note(f"{name}: dragging residues", self._drag())

    def _drag(self):
        from PySide6.QtTest import QTest

        from intronview.gui.state.cursor import Selection
        from tests.support.driver import LEFT, NO_KEYS, Driver

        ui, row = Driver(self.window), self.workspace.viewport.visible_rows()[3]
        column = int(self.workspace.cursor.open_family.rows[row].residue_columns()[40])
        self.workspace.viewport.centre_on(None, column)
        self.workspace.cursor.select(Selection((row,), range(column, column + 5)))
        QTest.mousePress(ui.canvas, LEFT, NO_KEYS, ui.point(row, column))
        points = [ui.point(row, column + by) for by in range(1, 25)]
        times = [
            self.until(lambda: True, lambda p=point: QTest.mouseMove(ui.canvas, p))
            for point in points
        ]
        QTest.mouseRelease(ui.canvas, LEFT, NO_KEYS, points[-1])
        self.workspace.document.go_to(0)
        return times


def refits(watch):
    """Of the edits that change the intron table, so that the fit cannot be reused."""
    from intronview.core.data import edits
    from intronview.core.sites.evidence import find_evidence

    workspace = watch.workspace
    for row in range(9):
        watch.rest()
        family, before = workspace.cursor.open_family, workspace.analysis.history.table
        kept = find_evidence(family, workspace.document.project.settings).stretches.ranges
        columns = max((range(*span) for span in kept), key=len)
        offset = family.rows[row].offset_at(
            3 * columns[len(columns) // 2 + len(family.steps) % 9] + 1
        )
        edited = edits.correct_intron(family, row, None, offset)
        taken = watch.until(
            lambda: workspace.analysis.current_history,
            lambda f=edited: workspace.document.apply_to_family(f),
        )
        if workspace.analysis.history.table != before:
            yield taken


def oomycetes(watch):
    from intronview.gui.state.cursor import Selection

    window, workspace = watch.window, watch.workspace
    analysis, previews = workspace.analysis, workspace.previews
    median = sorted(workspace.document.project.families, key=lambda family: family.width)[958]
    workspace.cursor.show_family(median.name)
    watch.frames("oomycetes")
    watch.rest()
    workspace.cursor.select(Selection((0,)))
    match, alpha = window.realign.match.slider, window.blocks.alpha.slider
    values = range(410, 610, 10)
    watch.note(
        "slider to realignment preview",
        [watch.until(lambda: not previews.pending, lambda v=v: match.setValue(v)) for v in values],
    )
    previews.discard()
    previews.restore_scoring()
    frames, totals = [], []
    for value in values:
        frames.append(watch.until(lambda: True, lambda v=value: alpha.setValue(v)))
        totals.append(frames[-1] + watch.until(lambda: not analysis.totals_stale))
    watch.note("α slider to the family's blocks", frames)
    watch.note("α slider to the totals of all families", totals)
    workspace.document.go_to(0)
    for rule in ("blocks", "flanks"):
        watch.note(f"applied edit to refitted tree, by {rule}", list(refits(watch)))
        watch.rest()
        window.menus.actions["other rule"].trigger()
    watch.rest()
    watch.note_hold("scrolling and editing")
    window.menus.actions["intervals"].trigger()
    dialog = next(d for d in window.children() if hasattr(d, "replicates"))
    watch.note(
        "1,000 bootstrap fits", watch.until(lambda: analysis.history.resampling, dialog.accept)
    )
    window.menus.actions["refine all"].trigger()
    watch.until(window.menus.actions["refine all"].isEnabled)
    watch.rest()
    watch.note_hold("intervals and refining all")
    workspace.document.go_to(0)


def measure(large):
    from PySide6.QtWidgets import QApplication

    from intronview.core import load
    from intronview.gui.app.application import start
    from tests.support.driver import Driver

    application = QApplication([])
    window = start(lambda progress: load(*OOMYCETES, progress))
    window.resize(1920, 1080)
    watch, workspace = Stopwatch(window), window.workspace
    watch.note("opening the oomycete archive", watch.until(lambda: workspace.cursor.family))
    watch.until(lambda: workspace.analysis.current_history and workspace.review_queue.entries)
    watch.rest()
    watch.note_hold("opening and compiling")
    oomycetes(watch)
    ui = Driver(window)
    ui.drop(large)
    ui.answer("Discard them")  # The intervals.
    watch.until(lambda: workspace.cursor.open_family.name == "large")
    watch.rest()
    watch.frames("10,000 × 5,000")
    watch.note_hold("10,000 × 5,000")
    print_table(["In the window", "Median, ms", "95% within"], watch.lines)
    sys.stdout.flush()
    application.quit()
    os._exit(0)


if __name__ == "__main__":
    measure(Path(sys.argv[1]))
