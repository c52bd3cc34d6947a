"""The one dialog for every export."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings, QSize
from PySide6.QtWidgets import QCheckBox, QFormLayout, QTabWidget

from intronview.core.base.atomic_write import Files, file_stems
from intronview.core.base.errors import Warn
from intronview.core.base.progress import Progress
from intronview.core.exports.bundle import PARTS, export_files
from intronview.core.exports.repairs import has_repairs
from intronview.core.formats.writing import FORMATS
from intronview.gui.dialogs.base import Dialog, PathField
from intronview.gui.dialogs.picture import PicturePage
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.widgets import choice, column, container, label, row

_DEFAULT_PARTS = "alignments blocks repairs table nodes figures report"

Plan = Callable[[Progress], Files]


class ExportDialog(Dialog):
    def __init__(
        self,
        document: Document,
        cursor: Cursor,
        analysis: Analysis,
        prompts: Prompts,
        preferences: QSettings,
        picture: PicturePage,
        last_folder: Path | None,
        start_with_picture: bool,
    ):
        super().__init__(prompts.parent)
        self._document = document
        self._cursor = cursor
        self._analysis = analysis
        self._preferences = preferences
        self._can_fit = analysis.can_fit
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(container(self._data_page()), "&Data and report")
        self.picture = picture
        self.tabs.addTab(self.picture, "&Picture")
        can_draw = self.picture.subject.count() > 0
        self.tabs.setCurrentIndex(int(start_with_picture and can_draw))
        self.tabs.setTabEnabled(1, can_draw)
        self.folder = PathField(prompts, "Export into", folder=True)
        self.folder.edit.setText(str(last_folder or _default_folder(document, prompts.folder)))
        self.lay_out("Export", "", "Export", self.tabs, row(label("Into the folder"), self.folder))
        self.resize(self.sizeHint().expandedTo(QSize(980, 620)))
        for signal in (
            self.tabs.currentChanged,
            self.folder.edit.textChanged,
            *(b.toggled for b in self.parts.values()),
        ):
            signal.connect(self._check)

    def _data_page(self) -> QFormLayout:
        has_families = bool(self._document.project.families)
        usual = str(self._preferences.value("export/parts", _DEFAULT_PARTS)).split()
        self.parts = {}
        for key, part in PARTS.items():
            possible = (has_families or not part.needs_families) and (
                self._can_fit or not part.needs_history
            )
            if key == "repairs":
                possible = has_repairs(self._document.project)
            box = self.parts[key] = QCheckBox(part.title)
            box.setEnabled(possible)
            box.setChecked(possible and key in usual)
        self.format = choice({key: title for key, (title, _) in FORMATS.items()})
        last = self._preferences.value("export/format")
        self.format.setCurrentIndex(max(self.format.findData(last), 0))
        self.scope = choice({"all": "All included families", "open": "The open family"})
        form = QFormLayout()
        form.addRow(column(*self.parts.values(), spacing=3))
        for title, field in (("Alignment &format", self.format), ("&Alignments of", self.scope)):
            field.setEnabled(has_families)
            form.addRow(title, field)
        return form

    def _check(self) -> None:
        something = self.wants_picture or any(box.isChecked() for box in self.parts.values())
        self.ok.setEnabled(something and self.folder.path is not None)

    @property
    def wants_picture(self) -> bool:
        return self.tabs.currentIndex() == 1

    def plan(self, warn: Warn) -> Plan:
        """What the dialog asks for, as work that needs no widget."""
        return self.picture.plan(warn) if self.wants_picture else self._data_plan(warn)

    def _remember_choices(self) -> None:
        """A part that these data cannot give keeps the tick that it had."""
        preferences = self._preferences
        before = str(preferences.value("export/parts", _DEFAULT_PARTS)).split()
        ticked = [
            key
            for key, box in self.parts.items()
            if (box.isChecked() if box.isEnabled() else key in before)
        ]
        preferences.setValue("export/parts", " ".join(ticked))
        preferences.setValue("export/format", self.format.currentData())

    def _data_plan(self, warn: Warn) -> Plan:
        document = self._document
        project = replace(document.project, name=document.title)
        parts = [key for key, box in self.parts.items() if box.isChecked()]
        self._remember_choices()
        wants_fit = self._can_fit and any(
            PARTS[key].needs_history or key == "report" for key in parts
        )
        kind = self.format.currentData()
        fit, least = self._analysis.fit_for_export(), self._analysis.least_probability
        only = self._cursor.open_family if self.scope.currentData() == "open" else None
        return lambda progress: export_files(
            project, fit(progress) if wants_fit else None, parts, kind, warn, only, least
        )


def _default_folder(document: Document, last_chosen: Path) -> Path:
    """Beside the data, but outside a folder of alignments, which would later be read with it."""
    sources = document.project.sources
    places = [last_chosen]
    if document.path is not None or sources:
        first = document.path or Path(sources[0])
        several = document.path is None and sum(Path(s).parent == first.parent for s in sources) > 2
        places.insert(0, first.parent.parent if several else first.parent)
    place = next((place for place in places if os.access(place, os.W_OK)), Path.home())
    return place / f"{file_stems([document.title])[0]}_export".replace(" ", "_")
