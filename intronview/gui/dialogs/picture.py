"""Choosing a picture to export, with a live preview of its first page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QHideEvent, QImage, QPixmap, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QSizePolicy, QWidget

from intronview.core.base.atomic_write import Files, file_stems
from intronview.core.base.errors import InputError, Warn
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress
from intronview.core.figures.branches import is_dated
from intronview.core.figures.drawing import (
    ALIGNMENT,
    QUALITY,
    STRUCTURES,
    family_pages,
    history_pages,
    quality_pages,
)
from intronview.core.figures.excerpt import Excerpt
from intronview.core.figures.history import HISTORY_VIEWS
from intronview.core.figures.pages import Pages
from intronview.core.figures.shapes import PICTURE_ENDINGS
from intronview.gui.dialogs.page_form import PageForm
from intronview.gui.dialogs.structure_form import StructureForm
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor, Selection
from intronview.gui.state.document import Document
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.scene import SceneModel
from intronview.gui.state.structure_focus import StructureFocus
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.render import picture, png_size, thumbnail
from intronview.gui.toolkit.widgets import choice, column, container, label, row

_JOB = "picture preview"
_SELECTION = "selection"
_TIMES = {
    "": "Not to scale",
    "1": "In million years",
    "100": "In 100 million years",
    "1000": "In billion years",
}
_FORM_WIDTH, _LEAST_PREVIEW = 350, QSize(480, 440)

Drawing = Callable[[Progress, Warn], Pages]


class PicturePage(QWidget):
    def __init__(
        self,
        document: Document,
        cursor: Cursor,
        scene_model: SceneModel,
        analysis: Analysis,
        history_focus: HistoryFocus,
        structure_focus: StructureFocus,
        jobs: Jobs,
        preferences: QSettings,
    ):
        super().__init__()
        self._document = document
        self._cursor = cursor
        self._scene_model = scene_model
        self._analysis = analysis
        self._history_focus = history_focus
        self._structure_focus = structure_focus
        self._jobs = jobs
        self.subject = choice(_subjects(document, cursor, analysis.can_show))
        usual = STRUCTURES if structure_focus.shown else history_focus.view.kind
        self.subject.setCurrentIndex(max(self.subject.findData(usual), 0))
        self.ending = choice({ending: ending[1:].upper() for ending in PICTURE_ENDINGS})
        self.name = QLineEdit()
        self.time = choice(_TIMES, "What the branch lengths of a dated tree are measured in.")
        self.selected_rows = QCheckBox("Only the selected &rows")
        self.structure = StructureForm(self, cursor, structure_focus)
        self.preview = label(wrap=True, muted=True)
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.preview.setMinimumSize(_LEAST_PREVIEW)
        self.facts = label(wrap=True, muted=True)
        self._form = form = QFormLayout()
        form.addRow("&Show", self.subject)
        self.page = PageForm(self, form, preferences)
        self._lay_out(form)
        self.subject.currentIndexChanged.connect(self._suggest_name)
        for box in (self.subject, self.ending, self.time):
            box.currentIndexChanged.connect(self._refresh)
        for signal in (self.page.changed, structure_focus.changed, self.selected_rows.toggled):
            signal.connect(self._refresh)
        self._suggest_name()
        self._refresh()

    def plan(self, warn: Warn) -> Callable[[Progress], Files]:
        ending, dpi, draw = self.ending.currentData(), self.page.dpi.value(), self._drawing()
        stem = self.name.text().strip().removesuffix(ending) or self.subject.currentData()
        self.page.remember()

        def make(progress: Progress) -> Files:
            content = picture(draw(progress, warn), ending, dpi)
            return {file_stems([stem])[0] + ending: lambda: content}

        return make

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._jobs.cancel(_JOB)

    def _lay_out(self, form: QFormLayout) -> None:
        parts = self.structure
        self._structure_rows = [
            container(row(*widgets))
            for widgets in (
                (parts.scale,),
                (parts.tree, parts.domains),
                (parts.groups, parts.clades),
                (parts.joins, parts.kept),
                (self.selected_rows,),
            )
        ]
        for title, widget in zip(("Scale", "With", "", "", ""), self._structure_rows, strict=True):
            form.addRow(title, widget)
        form.addRow("&Branches", self.time)
        form.addRow("Format", row(self.ending, self.page.dpi))
        form.addRow("File &name", self.name)
        left = container(column(form, None, self.facts))
        left.setFixedWidth(max(_FORM_WIDTH, left.minimumSizeHint().width()))
        self.setLayout(layout := row(left, self.preview, margin=9, spacing=14))
        layout.setStretchFactor(self.preview, 1)

    def _drawing(self) -> Drawing:
        """Work that needs no widget."""
        subject, setup = self.subject.currentData(), self.page.setup
        project = self._document.project
        if subject == QUALITY:
            return lambda progress, warn: quality_pages(project, setup, warn, progress)
        if subject in HISTORY_VIEWS:
            years = float(self.time.currentData() or 0) or None
            view = replace(self._history_focus.view, kind=subject, selected=None, time_unit=years)
            if self._analysis.history_stale:
                view = replace(view, site=None, lineages=(), reference="")
            fit = self._analysis.fit_on_show()
            return lambda progress, warn: history_pages(fit(progress), view, setup, warn)
        rows, columns, _ = self._cursor.selection if subject == _SELECTION else Selection()
        if subject == STRUCTURES and self.selected_rows.isChecked():
            rows = self._cursor.selection.rows
        family, excerpt = self._cursor.open_family, Excerpt(rows, columns, self._scene_model.scheme)
        kind = STRUCTURES if subject == STRUCTURES else ALIGNMENT
        style = self._structure_focus.style_for(family)
        return lambda _, warn: family_pages(project, family, kind, excerpt, style, setup, warn)

    def _suggest_name(self) -> None:
        subject, family = self.subject.currentData(), self._cursor.family
        of_study = subject in (*HISTORY_VIEWS, QUALITY)
        self.name.setText(subject if of_study or family is None else f"{family.name}_{subject}")

    def _refresh(self) -> None:
        subject, tree = self.subject.currentData(), self._document.project.tree
        for widget in self._structure_rows:
            self._form.setRowVisible(widget, subject == STRUCTURES)
        self._form.setRowVisible(self.time, subject == "tree")
        self.time.setEnabled(tree is not None and is_dated(tree))
        self.selected_rows.setEnabled(bool(self._cursor.selection.rows))
        self.page.dpi.setEnabled(is_png := self.ending.currentData() == ".png")
        if not self.isVisible() or subject is None:
            return
        room, dpi = self.preview.size() * self.devicePixelRatio(), self.page.dpi.value()
        if self.preview.pixmap().isNull():
            self.preview.setText("Drawing…")
        self.facts.setText("Drawing…")
        work = partial(_first_page, self._drawing(), room, dpi if is_png else None)
        self._jobs.start(_JOB, work, self._show_preview, self._show_problem)

    def _show_preview(self, result: tuple[QImage, list[str]]) -> None:
        image, facts = result
        image.setDevicePixelRatio(self.devicePixelRatio())
        self.preview.setPixmap(QPixmap.fromImage(image))
        self.facts.setText("\n".join(facts))

    def _show_problem(self, problem: InputError) -> None:
        self.preview.setText(str(problem))
        self.facts.clear()


def _first_page(
    draw: Drawing, room: QSize, dpi: int | None, progress: Progress
) -> tuple[QImage, list[str]]:
    """With what there is to say of the picture. `dpi` is given for a PNG."""
    facts: list[str] = []
    pages = draw(progress, facts.append)
    size = "{:,.0f} × {:,.0f} mm".format(*pages.millimetres)
    if dpi:
        size += ", {:,} × {:,} pixels".format(*png_size(pages, dpi))
    if len(pages) > 1:
        size += f". A PDF has {counted(len(pages), 'page')}; this is the first."
    return thumbnail(pages[0], room), [*facts, size]


def _subjects(document: Document, cursor: Cursor, can_show: bool) -> dict[str, str]:
    subjects: dict[str, str] = {}
    if can_show:
        subjects |= {
            "tree": "The tree, as shown",
            "lineages": "The lineages, as shown",
            "ancestors": "The ancestors",
        }
    if family := cursor.family:
        subjects |= {ALIGNMENT: "The open alignment"} if family.aligned else {}
        subjects |= {STRUCTURES: "The gene structures"}
        subjects |= (
            {_SELECTION: "The selection"} if family.aligned and cursor.selection.rows else {}
        )
    if any(family.in_analysis for family in document.project.families):
        subjects |= {QUALITY: "The quality of gene models"}
    return subjects
