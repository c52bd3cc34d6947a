"""The one dialog for every export."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QTabWidget

from intronview.core.errors import Warn
from intronview.core.exports.bundle import PARTS, export_files
from intronview.core.figures.alignment import Excerpt, alignment_pages, structure_pages
from intronview.core.figures.history import HISTORY_VIEWS, history_figure
from intronview.core.figures.shapes import PICTURE_ENDINGS
from intronview.core.formats.writing import FORMATS
from intronview.core.history.estimates import History
from intronview.core.history.fit import reuse_or_fit
from intronview.core.output import Files, file_stems
from intronview.core.project import Project
from intronview.core.work import Progress
from intronview.gui.dialogs.base import Dialog, PathField
from intronview.gui.render import picture
from intronview.gui.state.cursor import Selection
from intronview.gui.widgets import choice, column, holding, label, row
from intronview.gui.workspace import Workspace

_USUAL_PARTS = "alignments blocks table nodes figures report"

Plan = Callable[[Progress], Files]


class ExportDialog(Dialog):
    def __init__(self, workspace: Workspace, start_with_picture: bool):
        super().__init__(workspace.prompts.parent)
        self._workspace = workspace
        self._can_fit = workspace.project.tree is not None and workspace.analysis.problem is None
        self.tabs = QTabWidget()
        self.tabs.addTab(holding(self._data_page()), "&Data and report")
        self.tabs.addTab(holding(self._picture_page()), "&Picture")
        self.tabs.setCurrentIndex(int(start_with_picture and self.subject.count() > 0))
        self.tabs.setTabEnabled(1, self.subject.count() > 0)
        self.folder = PathField(workspace.prompts, "Export into", folder=True)
        self.folder.edit.setText(str(workspace.last_export or _usual_folder(workspace)))
        self.lay_out("Export", "", "Export", self.tabs, row(label("Into the folder"), self.folder))
        self.resize(620, self.sizeHint().height())
        for signal in (
            self.tabs.currentChanged,
            self.folder.edit.textChanged,
            *(b.toggled for b in self.parts.values()),
        ):
            signal.connect(self._check)

    def _data_page(self) -> QFormLayout:
        has_families = bool(self._workspace.project.families)
        usual = str(self._workspace.preferences.value("export/parts", _USUAL_PARTS)).split()
        self.parts = {}
        for key, part in PARTS.items():
            possible = (has_families or not part.needs_families) and (
                self._can_fit or not part.needs_history
            )
            box = self.parts[key] = QCheckBox(part.title)
            box.setEnabled(possible)
            box.setChecked(possible and key in usual)
        self.format = choice({key: title for key, (title, _) in FORMATS.items()})
        last = self._workspace.preferences.value("export/format")
        self.format.setCurrentIndex(max(self.format.findData(last), 0))
        self.scope = choice({"all": "All included families", "open": "The open family"})
        form = QFormLayout()
        form.addRow(column(*self.parts.values(), spacing=3))
        for title, field in (("Alignment &format", self.format), ("&Alignments of", self.scope)):
            field.setEnabled(has_families)
            form.addRow(title, field)
        return form

    def _picture_page(self) -> QFormLayout:
        workspace, subjects = self._workspace, dict[str, str]()
        if self._can_fit:
            subjects |= {
                "tree": "The tree, as shown",
                "lineages": "The lineages, as shown",
                "ancestors": "The ancestors",
            }
        if workspace.cursor.family is not None and workspace.family.aligned:
            subjects |= {"alignment": "The open alignment", "structures": "Its gene structures"}
            subjects |= {"selection": "The selection"} if workspace.cursor.selection.rows else {}
        self.subject = choice(subjects)
        self.ending = choice({ending: ending[1:].upper() for ending in PICTURE_ENDINGS})
        self.name = QLineEdit()
        self.subject.currentIndexChanged.connect(self._suggest_name)
        self.subject.setCurrentIndex(max(self.subject.findData(workspace.focus.view.kind), 0))
        self._suggest_name()
        form = QFormLayout()
        form.addRow("&Show", self.subject)
        form.addRow("F&ormat", self.ending)
        form.addRow("File &name", self.name)
        return form

    def _suggest_name(self) -> None:
        subject = self.subject.currentData()
        family = self._workspace.cursor.family
        self.name.setText(
            subject if subject in HISTORY_VIEWS or family is None else f"{family.name}_{subject}"
        )

    def _check(self) -> None:
        something = self.wants_picture or any(box.isChecked() for box in self.parts.values())
        self.ok.setEnabled(something and self.folder.path is not None)

    @property
    def wants_picture(self) -> bool:
        return self.tabs.currentIndex() == 1

    def plan(self, warn: Warn) -> Plan:
        """What the dialog asks for, as work that needs no widget."""
        document = self._workspace.document
        project = replace(document.stack.logged(), name=document.title)
        if self.wants_picture:
            return self._picture_plan(project)
        return self._data_plan(project, warn)

    def _remember_choices(self) -> None:
        """A part that these data cannot give keeps the tick that it had."""
        preferences = self._workspace.preferences
        before = str(preferences.value("export/parts", _USUAL_PARTS)).split()
        ticked = [
            key
            for key, box in self.parts.items()
            if (box.isChecked() if box.isEnabled() else key in before)
        ]
        preferences.setValue("export/parts", " ".join(ticked))
        preferences.setValue("export/format", self.format.currentData())

    def _fitter(self, project: Project) -> Callable[[Progress], History]:
        """Gives the fit on show if it is up to date, and otherwise makes the right one."""
        return partial(reuse_or_fit, project, self._workspace.analysis.known)

    def _data_plan(self, project: Project, warn: Warn) -> Plan:
        parts = [key for key, box in self.parts.items() if box.isChecked()]
        self._remember_choices()
        wants_fit = self._can_fit and any(
            PARTS[key].needs_history or key == "report" for key in parts
        )
        kind, fit = self.format.currentData(), self._fitter(project)
        only = self._workspace.family if self.scope.currentData() == "open" else None
        return lambda progress: export_files(
            project, fit(progress) if wants_fit else None, parts, kind, warn, only
        )

    def _picture_plan(self, project: Project) -> Plan:
        workspace = self._workspace
        subject = self.subject.currentData()
        ending = self.ending.currentData()
        name = file_stems([self.name.text().strip().removesuffix(ending) or subject])[0] + ending
        view = replace(workspace.focus.view, kind=subject, selected=None)
        fit = self._fitter(project)
        if workspace.analysis.history_stale:
            view = replace(view, site=None, lineages=(), reference="")
        family = workspace.cursor.family
        rows, columns, _ = workspace.cursor.selection if subject == "selection" else Selection()
        excerpt = Excerpt(rows, columns, workspace.stage.scheme)

        def plan(progress: Progress) -> Files:
            if family is None or subject in HISTORY_VIEWS:
                pages = [history_figure(fit(progress), view)]
            else:
                draw = structure_pages if subject == "structures" else alignment_pages
                pages = draw(family, project.settings, excerpt)
            content = picture(pages, ending)
            return {name: lambda: content}

        return plan


def _usual_folder(workspace: Workspace) -> Path:
    """Beside the data, but outside a folder of alignments, which would later be read with it."""
    document, sources = workspace.document, workspace.project.sources
    places = [workspace.prompts.folder]
    if document.path is not None or sources:
        first = document.path or Path(sources[0])
        several = document.path is None and sum(Path(s).parent == first.parent for s in sources) > 2
        places.insert(0, first.parent.parent if several else first.parent)
    place = next((place for place in places if os.access(place, os.W_OK)), Path.home())
    return place / f"{file_stems([document.title])[0]}_export".replace(" ", "_")
