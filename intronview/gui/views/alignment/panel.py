"""The alignment view: its parts, laid out and kept in step."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QPalette
from PySide6.QtWidgets import QGridLayout, QScrollBar, QWidget

from intronview.core.base.phrases import counted
from intronview.gui.commands.membership import show_hidden
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.widgets import (
    ElidedLabel,
    column,
    container,
    label,
    row,
    tool_button,
    tooltip,
)
from intronview.gui.views.alignment.canvas import Canvas
from intronview.gui.views.alignment.consensus import Consensus
from intronview.gui.views.alignment.legend import Legend
from intronview.gui.views.alignment.names import Names
from intronview.gui.views.alignment.overview import Overview
from intronview.gui.views.alignment.ruler import Ruler
from intronview.gui.views.alignment.strip import SMALL_TEXT, StripState, resize_font
from intronview.gui.views.gene_tree.strip import GeneTreeStrip

_TRACKS_HEIGHT = 34
_CONSENSUS_TIP = (
    "The commonest residue of each column: a capital if more than half of the included rows have "
    "it, and a dash if more than half have a gap."
)


class AlignmentPanel(QWidget):
    def __init__(self, state: StripState, document: Document, previews: Previews):
        super().__init__(autoFillBackground=True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self._state, self._view = state, state.viewport
        self.canvas = Canvas(state, document, previews)
        self.names = Names(state)
        self.gene_tree = GeneTreeStrip(state, document)
        self.ruler = Ruler(state)
        self.overview = Overview(state)
        self.legend = Legend(state.scene_model, state.theme)
        self.title = ElidedLabel()
        self.consensus = Consensus(state)
        self.hidden_rows = tool_button("")
        self.hidden_rows.setToolTip("Hidden rows still count. Click to show them all.")
        self.hidden_rows.hide()
        resize_font(self.hidden_rows, SMALL_TEXT)
        self.across = QScrollBar(Qt.Orientation.Horizontal)
        self.down = QScrollBar()
        self.tracks: QWidget | None = None
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

        header = row(self.title, self.hidden_rows, self.legend)
        header.setContentsMargins(6, 1, 0, 1)
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addLayout(header, 0, 0, 1, 3)
        grid.addWidget(_captions({"Overview": "Each row as a bar, with its introns."}), 1, 0)
        grid.addWidget(self.overview, 1, 1)
        grid.addWidget(_captions({"Kept columns": "Drag along the ruler to select columns."}), 2, 0)
        grid.addWidget(self.ruler, 2, 1)
        grid.addLayout(row(self.gene_tree, self.names, spacing=0), 3, 0)
        grid.addWidget(self.canvas, 3, 1)
        grid.addWidget(self.down, 3, 2)
        tracks = {
            "Intron sharing": "The share of rows that have an intron at each site.",
            "Column score": "The mean score of a pair of rows, in 1/60 bit. Blocks collect the "
            "high ones.",
        }
        self._consensus_caption = _captions({"Consensus": _CONSENSUS_TIP})
        grid.addWidget(self._consensus_caption, 4, 0)
        grid.addWidget(self.consensus, 4, 1)
        grid.addWidget(_captions(tracks), 5, 0)
        grid.addWidget(self.across, 6, 1)
        grid.setRowMinimumHeight(5, _TRACKS_HEIGHT)
        grid.setRowStretch(3, 1)
        grid.setColumnStretch(1, 1)

        self.across.valueChanged.connect(lambda left: self._view.scroll_to(left, self._view.top))
        self.down.valueChanged.connect(lambda top: self._view.scroll_to(self._view.left, top))
        self._view.changed.connect(self._show_scrolling)
        state.cursor.family_changed.connect(self._show_title)
        state.cursor.hidden_changed.connect(self._show_title)
        state.scene_model.changed.connect(self._show_consensus)
        self.hidden_rows.clicked.connect(lambda: show_hidden(document, state.cursor))

    def focusInEvent(self, event: QFocusEvent) -> None:
        """From a click beside the cells."""
        self.canvas.setFocus()

    def add_tracks(self) -> None:
        """Once pyqtgraph, which is slow to import, is there."""
        from intronview.gui.views.alignment.tracks import Tracks

        self.tracks = tracks = Tracks(self._state.scene_model, self._view, self._state.theme)
        tracks.setFixedHeight(_TRACKS_HEIGHT)
        self._grid.addWidget(tracks, 5, 1)

    def _show_scrolling(self) -> None:
        view = self._view
        for bar, value, most, page, step in (
            (self.across, view.left, view.max_left, view.width, max(view.column_width, 8)),
            (self.down, view.top, view.max_top, view.height, max(view.row_height, 8)),
        ):
            bar.blockSignals(True)
            bar.setRange(0, most)
            bar.setPageStep(page)
            bar.setSingleStep(int(step))
            bar.setValue(value)
            bar.blockSignals(False)

    def _show_consensus(self) -> None:
        for widget in (self.consensus, self._consensus_caption):
            widget.setVisible(self._state.scene_model.shows_consensus)

    def _show_title(self) -> None:
        hidden = len(self._state.cursor.hidden)
        self.hidden_rows.setText(f"{counted(hidden, 'row')} hidden · Show all")
        self.hidden_rows.setVisible(hidden > 0)
        if family := self._state.cursor.family:
            size = f"{counted(len(family.rows), 'row')} × {counted(family.width, 'column')}"
            parts = [family.name, size, *family.status, family.note]
            self.title.show_text(" · ".join(filter(None, parts)))


def _captions(tips: dict[str, str]) -> QWidget:
    labels = []
    for text, tip in tips.items():
        caption = label(text, muted=True)
        resize_font(caption, SMALL_TEXT)
        caption.setIndent(6)
        caption.setToolTip(tooltip(tip))
        labels.append(caption)
    return container(column(*labels, spacing=0))
