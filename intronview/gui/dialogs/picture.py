"""Choosing a picture to export, with a preview of its first page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QHideEvent, QImage, QPixmap, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFormLayout, QLineEdit, QSizePolicy, QWidget

from intronview.core.base.atomic_write import Files, file_stems
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress
from intronview.core.figures.alignment import Excerpt, alignment_pages, structure_pages
from intronview.core.figures.history import HISTORY_VIEWS, history_figure
from intronview.core.figures.shapes import PICTURE_ENDINGS, Figure
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor, Selection
from intronview.gui.state.document import Document
from intronview.gui.state.history_focus import HistoryFocus
from intronview.gui.state.scene import SceneModel
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.render import picture, thumbnail
from intronview.gui.toolkit.widgets import choice, column, label

_JOB = "picture preview"


class PicturePage(QWidget):
    def __init__(
        self,
        document: Document,
        cursor: Cursor,
        scene_model: SceneModel,
        analysis: Analysis,
        history_focus: HistoryFocus,
        jobs: Jobs,
    ):
        super().__init__()
        self._document = document
        self._cursor = cursor
        self._scene_model = scene_model
        self._analysis = analysis
        self._history_focus = history_focus
        self._jobs = jobs
        self.subject = choice(_subjects(cursor, analysis.can_fit))
        self.subject.setCurrentIndex(max(self.subject.findData(history_focus.view.kind), 0))
        self.ending = choice({ending: ending[1:].upper() for ending in PICTURE_ENDINGS})
        self.name = QLineEdit()
        self.preview = label(wrap=True, muted=True)
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        form = QFormLayout()
        form.addRow("&Show", self.subject)
        form.addRow("F&ormat", self.ending)
        form.addRow("File &name", self.name)
        self.setLayout(layout := column(form, self.preview, margin=9))
        layout.setStretchFactor(self.preview, 1)
        self.subject.currentIndexChanged.connect(self._suggest_name)
        self.subject.currentIndexChanged.connect(self._start_preview)
        self._suggest_name()

    def plan(self) -> Callable[[Progress], Files]:
        ending, draw = self.ending.currentData(), self._drawing()
        stem = self.name.text().strip().removesuffix(ending) or self.subject.currentData()

        def make(progress: Progress) -> Files:
            content = picture(draw(progress), ending)
            return {file_stems([stem])[0] + ending: lambda: content}

        return make

    def showEvent(self, event: QShowEvent) -> None:
        self._start_preview()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._start_preview()

    def hideEvent(self, event: QHideEvent) -> None:
        self._jobs.cancel(_JOB)

    def _drawing(self) -> Callable[[Progress], list[Figure]]:
        """Work that needs no widget."""
        subject = self.subject.currentData()
        project = self._document.project
        if subject in HISTORY_VIEWS:
            view = replace(self._history_focus.view, kind=subject, selected=None)
            if self._analysis.history_stale:
                view = replace(view, site=None, lineages=(), reference="")
            fit = self._analysis.fit_for_export()
            return lambda progress: [history_figure(fit(progress), view)]
        rows, columns, _ = self._cursor.selection if subject == "selection" else Selection()
        family, excerpt = self._cursor.open_family, Excerpt(rows, columns, self._scene_model.scheme)
        draw = structure_pages if subject == "structures" else alignment_pages
        return lambda _: draw(family, project.settings, excerpt)

    def _suggest_name(self) -> None:
        subject, family = self.subject.currentData(), self._cursor.family
        self.name.setText(
            subject if subject in HISTORY_VIEWS or family is None else f"{family.name}_{subject}"
        )

    def _start_preview(self) -> None:
        if not self.isVisible():
            return
        draw, room = self._drawing(), self.preview.size() * self.devicePixelRatio()
        self.preview.setText("Drawing…")
        self._jobs.start(
            _JOB, partial(_first_page, draw, room), self._show_preview, self._show_problem
        )

    def _show_preview(self, image: QImage) -> None:
        image.setDevicePixelRatio(self.devicePixelRatio())
        self.preview.setPixmap(QPixmap.fromImage(image))

    def _show_problem(self, problem: InputError) -> None:
        self.preview.setText(str(problem))


def _first_page(
    draw: Callable[[Progress], list[Figure]], room: QSize, progress: Progress
) -> QImage:
    return thumbnail(draw(progress)[0], room)


def _subjects(cursor: Cursor, can_fit: bool) -> dict[str, str]:
    subjects: dict[str, str] = {}
    if can_fit:
        subjects |= {
            "tree": "The tree, as shown",
            "lineages": "The lineages, as shown",
            "ancestors": "The ancestors",
        }
    if cursor.family is not None and cursor.family.aligned:
        subjects |= {"alignment": "The open alignment", "structures": "Its gene structures"}
        subjects |= {"selection": "The selection"} if cursor.selection.rows else {}
    return subjects
