"""Sites against lost protein score: a curve for each mismatch penalty."""

import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Signal

from intronview.core.curation.score_grid import MISMATCHES, TOLERANCE, GridPoint, Tuning
from intronview.core.figures.palette import SERIES, Palette

_TICKS = (-0.1, -0.01, 0, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)
"""In per cent."""


def _across(loss: float) -> float:
    """Linear near zero and logarithmic beyond, for the losses span four orders of magnitude."""
    return math.asinh(loss / 1e-4)


class TuningPlot(pg.PlotWidget):  # type: ignore[misc]
    chosen = Signal(object)

    def __init__(self, palette: Palette):
        super().__init__(background=palette.paper, enableMenu=False)
        self._colours = palette
        self._points: tuple[GridPoint, ...] = ()
        self.captions: list[pg.TextItem] = []
        """The most important first."""
        titles = {"bottom": "protein score lost, in per cent", "left": "distinct sites"}
        for side, text in titles.items():
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setTextPen(palette.ink)
            axis.setLabel(text, color=palette.ink)
        self.getAxis("bottom").setTicks([[(_across(tick / 100), f"{tick:g}") for tick in _TICKS]])
        self._legend = self.addLegend(offset=(-10, 10), labelTextColor=palette.ink)
        self.getViewBox().sigTransformChanged.connect(self._hide_crowded_captions)

    def show_tuning(self, tuning: Tuning) -> None:
        self._points, self.captions, best = tuning.points, [], tuning.choice
        self.clear()
        self._legend.clear()
        dashes = pg.mkPen(self._colours.muted, dash=[4, 3])
        self.addItem(pg.InfiniteLine(_across(TOLERANCE), pen=dashes))
        for colour, mismatch in zip(SERIES, MISMATCHES, strict=False):
            self._add_curve(mismatch, colour)
        ring = {
            "symbolSize": 19,
            "symbolBrush": None,
            "symbolPen": pg.mkPen(self._colours.ink, width=2),
        }
        self.plot([_across(best.protein_loss)], [best.sites], symbol="o", **ring).setZValue(-1)
        self._add_caption(best, " (the 0.1% rule)")
        for point in tuning.points:
            if point.intron_mismatch == best.intron_mismatch and point is not best:
                self._add_caption(point)
        box = self.getViewBox()
        box.autoRange(padding=0.08)
        left, right = box.viewRange()[0]
        box.setXRange(left, right + 0.15 * (right - left), padding=0)  # Room for the last caption.
        self._hide_crowded_captions()

    def _add_curve(self, mismatch: int, colour: str) -> None:
        indices = [i for i, point in enumerate(self._points) if point.intron_mismatch == mismatch]
        curve = self.plot(
            [_across(self._points[index].protein_loss) for index in indices],
            [self._points[index].sites for index in indices],
            data=indices,
            name=f"mismatch {mismatch}",
            pen=colour,
            antialias=True,
            symbol="o",
            symbolBrush=colour,
            symbolPen=None,
            symbolSize=9,
        )
        curve.sigPointsClicked.connect(self._click)

    def _add_caption(self, point: GridPoint, remark: str = "") -> None:
        text = f"match {point.intron_match:,}{remark}"
        self.captions.append(caption := pg.TextItem(text, self._colours.ink, anchor=(-0.08, 1)))
        caption.setPos(_across(point.protein_loss), point.sites)
        self.addItem(caption, ignoreBounds=True)

    def _hide_crowded_captions(self) -> None:
        taken: list[QRectF] = []
        for caption in self.captions:
            area = caption.textItem.boundingRect().adjusted(3, 3, -3, -3)
            area.moveBottomLeft(self.getViewBox().mapViewToScene(caption.pos()))
            is_free = not any(map(area.intersects, taken))
            caption.setVisible(is_free)
            if is_free:
                taken.append(area)

    def _click(self, curve: Any, spots: Any) -> None:
        self.chosen.emit(self._points[spots[0].data()])
