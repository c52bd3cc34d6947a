"""Plots under the alignment: how many rows share each site, and each column's score."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent

from intronview.core.base.arrays import Array
from intronview.core.data.coordinates import (
    CODON,
    PHASES,
    site_at,
)
from intronview.gui.state.scene import SceneModel
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.theme import Theme

_TALLEST_SCORE = 120
"""Columns of tryptophan or cysteine score more, and would dwarf all others."""


class Tracks(pg.GraphicsView):  # type: ignore[misc]
    """Only the visible columns are handed to the plots, at most one bar for each pixel."""

    def __init__(self, scene_model: SceneModel, viewport: Viewport, theme: Theme):
        super().__init__()
        self._scene_model = scene_model
        self._viewport = viewport
        self._theme = theme
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.sharing, self.scores = (
            pg.ViewBox(enableMouse=False, enableMenu=False) for _ in range(2)
        )
        layout = pg.GraphicsLayout()
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        for index, box in enumerate((self.sharing, self.scores)):
            box.disableAutoRange()
            layout.addItem(box, index, 0)
        self.setCentralItem(layout)
        self._phase_bars = [self._add_bars(self.sharing) for _ in PHASES]
        self._score_bars = [self._add_bars(self.scores) for _ in range(2)]
        viewport.changed.connect(self._refresh)
        theme.changed.connect(self._recolour)
        self._recolour()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    @staticmethod
    def _add_bars(box: pg.ViewBox) -> pg.BarGraphItem:
        bars = pg.BarGraphItem(x0=[0], width=1, height=[0], pen=pg.mkPen(None))
        box.addItem(bars, ignoreBounds=True)
        return bars

    def _recolour(self) -> None:
        palette = self._theme.palette
        self.setBackground(palette.paper)
        colours = (
            *palette.phases,
            palette.tint(palette.block, 0.75),
            palette.tint(palette.muted, 0.45),
        )
        for bars, colour in zip([*self._phase_bars, *self._score_bars], colours, strict=True):
            bars.setOpts(brush=pg.mkBrush(colour))
        self._refresh()

    def _refresh(self) -> None:
        scene, view = self._scene_model.scene, self._viewport
        visible = view.visible_columns()
        ready = scene is not None and scene.scores is not None and bool(visible)
        self.centralWidget.setVisible(ready)
        if scene is None or scene.scores is None or not ready:
            return
        span = view.left / view.column_width, (view.left + view.width) / view.column_width
        means = scene.scores.means
        self.sharing.setRange(xRange=span, yRange=(0, scene.scores.rows), padding=0)
        self.scores.setRange(xRange=span, yRange=(-_TALLEST_SCORE / 4, _TALLEST_SCORE), padding=0)

        pixel = view.scale / view.column_width
        for phase, bars in enumerate(self._phase_bars):
            counts = scene.sharing[site_at(visible.start, phase) : site_at(visible.stop) : CODON]
            starts, highest = _binned(counts, visible, visible.step, np.maximum)
            width = max(1 if phase else 0.4, 2 * pixel)
            left = starts[highest > 0] + (0.5 if phase else 0) - width / 2
            _show(bars, left, width, np.maximum(highest[highest > 0], scene.scores.rows / 12))
        step = max(int(2 * pixel), 1)
        starts, sums = _binned(means[visible.start : visible.stop], visible, step, np.add)
        for bars, chosen in zip(
            self._score_bars, (scene.inside[starts], ~scene.inside[starts]), strict=True
        ):
            _show(bars, starts[chosen], step, sums[chosen] / step)


def _binned(values: Array, columns: range, step: int, combine: np.ufunc) -> tuple[Array, Array]:
    starts = np.arange(0, len(values), step)
    return starts + columns.start, combine.reduceat(values, starts)


def _show(bars: pg.BarGraphItem, left: Array, width: float, heights: Array) -> None:
    bars.setVisible(len(left) > 0)
    if len(left):
        bars.setOpts(x0=left, width=width, height=heights)
