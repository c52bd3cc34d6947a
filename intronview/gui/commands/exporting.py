"""Carrying out what the export dialog asks for."""

import os
import re
from collections.abc import Callable
from functools import partial
from itertools import count, filterfalse
from pathlib import Path

from intronview.core.base.atomic_write import Files, protect_inputs, write_files
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress
from intronview.core.exports.stale_files import describe_leftovers, leftovers
from intronview.gui.commands.action import Action, has_data
from intronview.gui.state.workspace import Workspace

JOB = "export"


def _can_export(workspace: Workspace) -> bool:
    return has_data(workspace) and JOB not in workspace.jobs.live()


def _export(workspace: Workspace, picture: bool = False) -> None:
    from intronview.gui.dialogs.export import ExportDialog

    def start() -> None:
        assert dialog.folder.path is not None
        export = _Export(workspace, dialog.folder.path)
        export.start(dialog.plan(export.warnings.append), dialog.wants_picture)

    dialog = ExportDialog(workspace, picture)
    workspace.prompts.show(dialog, start)


class _Export:
    def __init__(self, workspace: Workspace, folder: Path):
        self._workspace = workspace
        self._folder = workspace.last_export = folder
        self._inputs = workspace.project.sources
        self.warnings: list[str] = []

    def start(self, plan: Callable[[Progress], Files], is_picture: bool) -> None:
        def prepare(progress: Progress) -> tuple[Files, list[str]]:
            files = plan(progress)
            protect_inputs([self._folder / name for name in files], self._inputs)
            doubts = []
            if existing := [name for name in files if os.path.lexists(self._folder / name)]:
                doubts.append(f"These would be replaced in {self._folder}: {listed(existing, 3)}.")
            if not is_picture and (others := leftovers(self._folder, files)):
                doubts.append(describe_leftovers(self._folder, others))
            return files, doubts

        self._workspace.jobs.start(
            JOB, prepare, lambda prepared: self._confirm(*prepared), title="Exporting"
        )

    def _confirm(self, files: Files, doubts: list[str]) -> None:
        if not doubts:
            self._write(files)
            return
        answers = {
            "Write there": partial(self._write, files),
            "Use a new folder": partial(self._write_beside, files),
        }
        self._workspace.prompts.ask("\n\n".join(doubts), answers)

    def _write_beside(self, files: Files) -> None:
        old = self._folder.resolve()
        stem = re.sub(r"_\d+$", "", old.name)
        names = (old.parent / f"{stem}_{number}" for number in count(2))
        self._folder = self._workspace.last_export = next(filterfalse(os.path.lexists, names))
        self._write(files)

    def _write(self, files: Files) -> None:
        work = partial(write_files, self._folder, files, self._inputs)
        self._workspace.jobs.start(JOB, work, self._report, title="Exporting")

    def _report(self, paths: list[Path]) -> None:
        what = paths[0] if len(paths) == 1 else f"{len(paths):,} files to {self._folder}"
        self._workspace.said.emit(f"Wrote {what}")
        self._workspace.warn(self.warnings)


ACTIONS = [
    Action(
        "export",
        "&Export…",
        _export,
        _can_export,
        "Ctrl+E",
        "export-variant",
        "Write cleaned alignments, tables, pictures or a report.",
    ),
    Action("picture", "Export a &picture…", partial(_export, picture=True), _can_export, "Ctrl+P"),
]
