"""Carrying out what the export dialog asks for."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from intronview.core.output import Files, protect_inputs, write_files
from intronview.core.words import counted
from intronview.core.work import Progress
from intronview.gui.commands.action import Action, has_data
from intronview.gui.workspace import Workspace

JOB = "export"


def _can_export(workspace: Workspace) -> bool:
    return has_data(workspace) and JOB not in workspace.jobs.live()


def _export(workspace: Workspace, picture: bool = False) -> None:
    from intronview.gui.dialogs.export import ExportDialog

    def start() -> None:
        assert dialog.folder.path is not None
        export = _Export(workspace, dialog.folder.path)
        export.start(dialog.plan(export.warnings.append))

    dialog = ExportDialog(workspace, picture)
    workspace.prompts.show(dialog, start)


class _Export:
    def __init__(self, workspace: Workspace, folder: Path):
        self._workspace = workspace
        self._folder = workspace.last_export = folder
        self._inputs = workspace.project.sources
        self.warnings: list[str] = []

    def start(self, plan: Callable[[Progress], Files]) -> None:
        def prepare(progress: Progress) -> tuple[Files, int]:
            files = plan(progress)
            paths = [self._folder / name for name in files]
            protect_inputs(paths, self._inputs)
            return files, sum(map(os.path.exists, paths))

        self._workspace.jobs.start(
            JOB, prepare, lambda prepared: self._confirm(*prepared), title="Exporting"
        )

    def _confirm(self, files: Files, existing: int) -> None:
        if not existing:
            self._write(files)
            return
        question = (
            f"{counted(existing, 'file')} of these names would be replaced in\n{self._folder}"
        )
        self._workspace.prompts.ask(question, {"Replace": partial(self._write, files)})

    def _write(self, files: Files) -> None:
        work = partial(write_files, self._folder, files, self._inputs, warn=self.warnings.append)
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
