"""Starting and ending the program around its window."""

import gc
import logging
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from intronview import __version__
from intronview.core.folders import state_folder
from intronview.core.warming import compile_kernels
from intronview.core.work import compilations, do_nothing, switch_threads_quickly
from intronview.gui.commands.opening import JOB, Loader, offer_recovery, open_with
from intronview.gui.commands.saving import save_as
from intronview.gui.window import Window


def run(loader: Loader, paths: Sequence[Path] = ()) -> int:
    application = QApplication(["intronview"])
    window = start(loader, paths)
    # Ctrl+C in the terminal closes the window as its button would, asking about changes.
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    status = application.exec()
    window.workspace.preferences.sync()
    window.workspace.jobs.shut_down(patience=2)
    logging.shutdown()
    sys.stdout.flush()
    # A thread that is still compiling cannot be stopped, and would crash an orderly exit.
    os._exit(status)


def start(loader: Loader, paths: Sequence[Path] = ()) -> Window:
    switch_threads_quickly()
    window = Window()
    workspace = window.workspace
    FaultReporter(window).install()
    _collect_garbage_on_this_thread(window)

    def finish_starting() -> None:
        """Once the data are on screen, or there are none."""
        if JOB not in workspace.jobs.live():
            workspace.jobs.changed.disconnect(finish_starting)
            QTimer.singleShot(30, window, window.complete)

    window.completed.connect(
        lambda: workspace.errands.start("compile", lambda _: compile_kernels(), do_nothing)
    )
    window.show()
    offer_recovery(workspace, lambda: open_with(workspace, loader, paths))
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


class FaultReporter:
    """Logs an unexpected exception, and lets the user save."""

    def __init__(self, window: Window):
        self._workspace = window.workspace
        self.path = state_folder() / "intronview.log"
        self._log = logging.Logger("intronview")
        self._log.addHandler(logging.StreamHandler())
        self._asking = False

    def install(self) -> None:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(
                self.path, maxBytes=1 << 20, backupCount=1, encoding="utf-8", delay=True
            )
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            self._log.addHandler(handler)
        sys.excepthook = self._report

    def _report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        self._log.error("intronview %s", __version__, exc_info=(kind, error, trace))
        if not self._asking:  # A fault in painting would otherwise ask again with every frame.
            self._asking = True
            QTimer.singleShot(0, self._workspace, lambda: self._ask(f"{kind.__name__}: {error}"))

    def _ask(self, fault: str) -> None:
        def answered(save: bool) -> None:
            self._asking = False
            if save:
                save_as(self._workspace)

        self._workspace.prompts.ask(
            f"Something went wrong inside intronview:\n{fault[:300]}\n\n"
            f"Your edits are still here, and can be saved. The details are in\n{self.path}",
            {"Save as…": lambda: answered(True)},
            "Go on",
            QMessageBox.Icon.Critical,
            lambda: answered(False),
        )
