"""What happens when an exception reaches the top."""

import logging
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from intronview import __version__
from intronview.core.base.app_paths import state_folder
from intronview.gui.app.window import Window
from intronview.gui.commands.saving import save_as


class CrashHandler:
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
