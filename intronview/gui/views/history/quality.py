"""Which genomes to distrust: as a tab of the history, and as a dialog that needs no tree."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from intronview.core.base.errors import InputError
from intronview.core.curation.quality import Quality, assess_quality
from intronview.core.curation.queue import QueueFilter
from intronview.core.figures.quality import cases_at, describe_cases, quality_figure
from intronview.core.figures.shapes import Figure
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.gui.commands.reviewing import QualityContext, show_cases
from intronview.gui.dialogs.base import Dialog
from intronview.gui.toolkit.widgets import column, label
from intronview.gui.views.history.figure_view import FigureView
from intronview.gui.views.history.tab import HistoryTab

_TITLE = "Judging gene models"


class QualityTab(HistoryTab):
    """It follows the project and not the history, as an edit outside the table counts too."""

    chosen = Signal()
    """The user has gone to some cases in the queue."""

    def __init__(self, context: QualityContext):
        super().__init__()
        self._context = context
        self._job = f"quality {id(self)}"
        self.quality: Quality | None = None
        self._judged: Project | None = None
        self._spot: int | None = None
        """The one that the keys are on."""
        self.view = FigureView(self._draw, False)
        self.message = label(wrap=True, muted=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(self.view, self.message))
        self.view.clicked.connect(self._go_to_cases)
        self.view.hovered.connect(self._hover)
        context.document.opened.connect(self._forget)
        context.document.changed.connect(self._judge)
        context.theme.changed.connect(self.view.refresh)
        context.jobs.stopped.connect(self._stop)
        self._forget()

    def show_history(self, history: History) -> None:
        self._judge()

    def take_focus(self) -> None:
        self.view.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self._judge()

    def hideEvent(self, event: QHideEvent) -> None:
        self._context.jobs.cancel(self._job)

    def event(self, event: QEvent) -> bool:
        """↑ and ↓ go through the species, and Enter to the unsupported lone introns of one."""
        keys = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1, Qt.Key.Key_Return: 0}
        step = keys.get(Qt.Key(event.key())) if isinstance(event, QKeyEvent) else None
        if step is None or self.quality is None or not (step or self._spot is not None):
            return super().event(event)
        if event.type() == QEvent.Type.KeyPress and step:
            nodes = (spot.node for spot in self.view.figure.spots)
            spots = [node for node in nodes if cases_at(self.quality, node)[1] == "unsupported"]
            place = spots.index(self._spot) + step if self._spot in spots else 0
            self._spot = spots[place % len(spots)]
            self.view.refresh()
            self.view.reveal(self._spot)
            self._hover(self._spot)
        elif event.type() == QEvent.Type.KeyPress:
            self._go_to_cases(self._spot)
        event.accept()
        return True

    def _judge(self) -> None:
        project = self._context.document.project
        if self.isVisible() and project is not self._judged:
            self.view.set_faded(True)
            work, done = partial(assess_quality, project), partial(self._receive, project)
            self._context.jobs.start(self._job, work, done, self._fail, _TITLE)
        elif self.isVisible():  # An undo has brought back what is on show.
            self._context.jobs.cancel(self._job)
            self.view.set_faded(False)

    def _receive(self, project: Project, quality: Quality) -> None:
        self.quality, self._judged = quality, project
        self.message.hide()
        self.view.show()
        self.view.set_faded(False)
        self.view.refresh()

    def _forget(self) -> None:
        self.quality = self._judged = self._spot = None
        self.view.hide()
        self.message.setText("Counting each species' introns…")
        self.message.show()

    def _stop(self, title: str) -> None:
        if title == _TITLE and self._job not in self._context.jobs.live():
            self._forget()
            self.message.setText("The count was cancelled. Open this view again to start anew.")

    def _fail(self, problem: InputError) -> None:
        self._forget()
        self.message.setText(f"{problem.problem.capitalize()}. {problem.remedy}")

    def _draw(self, size: tuple[float, float]) -> Figure | None:
        if self.quality is None:
            return None
        palette = self._context.theme.palette
        return quality_figure(self.quality, palette, size[0], selected=self._spot)

    def _hover(self, spot: int | None) -> None:
        found = self.quality is not None and spot is not None
        shape = Qt.CursorShape.PointingHandCursor if found else Qt.CursorShape.ArrowCursor
        self.view.canvas.viewport().setCursor(shape)
        self._context.messages.show_hover(
            describe_cases(self.quality, spot) if self.quality and spot is not None else ""
        )

    def _go_to_cases(self, spot: int | None) -> None:
        if self.quality is not None and spot is not None:
            species, kind = cases_at(self.quality, spot)
            self.chosen.emit()
            # A count in the figure is of all its cases, whether their sites are kept or not.
            show_cases(self._context, QueueFilter(species.name, kind=kind, kept_only=not kind))


class QualityDialog(Dialog):
    def __init__(self, parent: QWidget, context: QualityContext):
        super().__init__(parent)
        self.tab = QualityTab(context)
        explanation = (
            "An intron is lone if no other species of its family has it, and unsupported if its "
            "row has a gap or aligns badly beside it. Click a species, its lone introns or its "
            "short ones to see the cases."
        )
        self.lay_out("Quality of the gene models", explanation, "", self.tab)
        self.resize(min(parent.width() - 60, 1060), min(parent.height() - 60, 600))
        self.tab.chosen.connect(self.reject)


def show_quality(context: QualityContext) -> None:
    context.prompts.show(QualityDialog(context.prompts.parent, context))
