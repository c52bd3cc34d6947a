"""Carrying out what the export dialog asks for."""

import os
import re
from collections.abc import Callable
from functools import partial
from itertools import count, filterfalse
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QSettings, QUrl
from PySide6.QtGui import QDesktopServices

from intronview.core.base.atomic_write import Files, protect_inputs, write_files
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress
from intronview.core.exports.stale_files import describe_leftovers, leftovers
from intronview.gui.commands.action import Action, has_data
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.last_export import LastExport
from intronview.gui.state.messages import Messages, Notice
from intronview.gui.state.scene import SceneModel
from intronview.gui.state.structure_focus import StructureFocus
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Prompts

JOB = "export"

_REPORT = "report.html"


class Context(Protocol):
    document: Document
    cursor: Cursor
    scene_model: SceneModel
    analysis: Analysis
    history_focus: HistoryFocus
    structure_focus: StructureFocus
    last_export: LastExport
    jobs: Jobs
    messages: Messages
    prompts: Prompts
    preferences: QSettings


def _can_export(context: Context) -> bool:
    return has_data(context) and JOB not in context.jobs.live()


def _export(context: Context, picture: bool = False) -> None:
    from intronview.gui.dialogs.export import ExportDialog
    from intronview.gui.dialogs.picture import PicturePage

    def start() -> None:
        assert dialog.folder.path is not None
        export = _Export(context, dialog.folder.path)
        export.start(dialog.plan(export.warnings.append), dialog.wants_picture)

    page = PicturePage(
        context.document,
        context.cursor,
        context.scene_model,
        context.analysis,
        context.history_focus,
        context.structure_focus,
        context.jobs,
        context.preferences,
    )
    dialog = ExportDialog(
        context.document,
        context.cursor,
        context.analysis,
        context.prompts,
        context.preferences,
        page,
        context.last_export.folder,
        picture,
    )
    context.prompts.show(dialog, start)


class _Export:
    def __init__(self, context: Context, folder: Path):
        self._context = context
        self._folder = context.last_export.folder = folder
        self._inputs = context.document.project.sources
        self.warnings: list[str] = []

    def start(self, plan: Callable[[Progress], Files], is_picture: bool) -> None:
        def prepare(progress: Progress) -> tuple[Files, list[str]]:
            files = plan(progress)
            protect_inputs([self._folder / name for name in files], self._inputs)
            conflicts = []
            if existing := [name for name in files if os.path.lexists(self._folder / name)]:
                conflicts.append(
                    f"These would be replaced in {self._folder}: {listed(existing, 3)}."
                )
            if not is_picture and (others := leftovers(self._folder, files)):
                conflicts.append(describe_leftovers(self._folder, others))
            return files, conflicts

        self._context.jobs.start(
            JOB, prepare, lambda prepared: self._confirm(*prepared), title="Exporting"
        )

    def _confirm(self, files: Files, conflicts: list[str]) -> None:
        if not conflicts:
            self._write(files)
            return
        answers = {
            "Write there": partial(self._write, files),
            "Use a new folder": partial(self._write_beside, files),
        }
        self._context.prompts.ask("\n\n".join(conflicts), answers)

    def _write_beside(self, files: Files) -> None:
        old = self._folder.resolve()
        stem = re.sub(r"_\d+$", "", old.name)
        names = (old.parent / f"{stem}_{number}" for number in count(2))
        self._folder = self._context.last_export.folder = next(filterfalse(os.path.lexists, names))
        self._write(files)

    def _write(self, files: Files) -> None:
        # The user has been asked about every file that is there.
        work = partial(write_files, self._folder, files, self._inputs, overwrite=True)
        self._context.jobs.start(JOB, work, self._report, title="Exporting")

    def _report(self, paths: list[Path]) -> None:
        what = paths[0] if len(paths) == 1 else f"{len(paths):,} files to {self._folder}"
        context, buttons = self._context, {}
        if self._folder / _REPORT in paths:
            context.last_export.report = self._folder / _REPORT
            buttons["Open the report"] = partial(_open, self._folder / _REPORT)
        buttons["Show the folder"] = partial(_open, self._folder)
        text, project = f"Wrote {what}", context.document.project
        context.messages.show_status(text)
        context.messages.post(Notice(text, (), buttons, lambda now: now is project))
        context.messages.warn(self.warnings)


def _open(path: Path | None) -> None:
    """In the program that the desktop has for it."""
    if path is None or not path.exists():
        raise InputError("it is no longer there", "Export again.", source=str(path))
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(path.absolute())):
        raise InputError(
            "the desktop has no program for it",
            "Open it from a web browser or a file manager.",
            source=str(path),
        )


ACTIONS: list[Action[Context]] = [
    Action(
        "export",
        "Export &data and a report…",
        _export,
        _can_export,
        "Ctrl+E",
        "export-variant",
        "Write cleaned alignments, tables, pictures or a report.",
        short_text="Export",
    ),
    Action("picture", "Export a &picture…", partial(_export, picture=True), _can_export, "Ctrl+P"),
    Action(
        "open report",
        "&Open the exported report",
        lambda context: _open(context.last_export.report),
        lambda context: context.last_export.report is not None,
    ),
]
