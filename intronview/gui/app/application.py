"""Starting and ending the program around its window."""

import gc
import logging
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from intronview.core.base.progress import compilations, do_nothing, switch_threads_quickly
from intronview.core.building.planning import holds_genomes
from intronview.core.precompile import compile_kernels
from intronview.gui.app.crash_handler import CrashHandler
from intronview.gui.app.window import Window
from intronview.gui.commands.new_study import new_study
from intronview.gui.commands.opening import JOB, Loader, offer_recovery, open_with


def run(loader: Loader, paths: Sequence[Path] = ()) -> int:
    application = QApplication(["intronview"])
    application.setDesktopFileName("intronview")
    window = start(loader, paths)
    # Ctrl+C in the terminal closes the window as its button would, asking about changes.
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    status = application.exec()
    window.workspace.preferences.sync()
    window.workspace.jobs.shut_down(timeout=2)
    logging.shutdown()
    sys.stdout.flush()
    # A thread that is still compiling cannot be stopped, and would crash an orderly exit.
    os._exit(status)


def start(loader: Loader, paths: Sequence[Path] = ()) -> Window:
    switch_threads_quickly()
    window = Window()
    workspace = window.workspace
    CrashHandler(window).install()
    _collect_garbage_on_this_thread(window)

    def open_given() -> None:
        if holds_genomes(paths):
            new_study(workspace, paths)
        else:
            open_with(workspace, loader, paths)

    def finish_starting() -> None:
        """Once the data are on screen, or there are none."""
        if JOB not in workspace.jobs.live():
            workspace.jobs.changed.disconnect(finish_starting)
            QTimer.singleShot(30, window, window.complete)

    window.completed.connect(
        lambda: workspace.startup_jobs.start("compile", lambda _: compile_kernels(), do_nothing)
    )
    window.show()
    offer_recovery(workspace, open_given)
    workspace.jobs.changed.connect(finish_starting)
    finish_starting()
    return window


def _collect_garbage_on_this_thread(window: Window) -> None:
    """Left to itself, Python would destroy Qt objects on whichever thread is allocating.

    A full collection would also hold the window for as long as it takes to visit every row. Our
    own data have no cycles, so the young generations are enough.
    """

    def collect() -> None:
        if compilations:
            gc.freeze()  # Freeing the compiler's objects would wait for the compiler.
        elif gc.get_count()[0] > 2000:
            gc.collect(1)

    gc.disable()
    gc.freeze()
    timer = QTimer(window, interval=50)
    timer.timeout.connect(collect)
    timer.start()
