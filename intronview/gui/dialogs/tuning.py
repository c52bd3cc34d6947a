"""Choosing the intron scores from a plot of sites against protein score."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import pyqtgraph as pg
from PySide6.QtWidgets import QTabWidget

from intronview.core.figures.palette import SERIES
from intronview.core.tuning import MATCHES, MISMATCHES, TOLERANCE, GridPoint, Tuning, tune
from intronview.core.words import counted
from intronview.core.work import available_cores
from intronview.gui.dialogs.base import Dialog, plain_button
from intronview.gui.progress import JobProgress
from intronview.gui.sharing import MEASURES, SharingTable
from intronview.gui.tables import Column, ItemTable
from intronview.gui.widgets import label, row, whole_number
from intronview.gui.workspace import Workspace

_JOB = "tune"
_USUAL_SAMPLE = 100


class TuningDialog(Dialog):
    def __init__(self, workspace: Workspace):
        super().__init__(workspace.prompts.parent)
        self._workspace, palette = workspace, workspace.theme.palette
        self.tuning: Tuning | None = None
        count = max(sum(family.in_analysis for family in workspace.project.families), 1)
        self.sample = whole_number(count, min(count, _USUAL_SAMPLE), 1)
        self.seed = whole_number(2**31 - 1, 1)
        self.run = plain_button("Run the grid", self._start)
        self.plot = pg.PlotWidget(background=palette.paper, enableMenu=False)
        for side, text in (
            ("bottom", "protein score lost, in per cent"),
            ("left", "distinct sites"),
        ):
            axis = self.plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setTextPen(palette.ink)
            axis.setLabel(text, color=palette.ink)
        self.legend = self.plot.addLegend(offset=(-10, 10), labelTextColor=palette.ink)
        self.table: ItemTable[GridPoint] = ItemTable(
            [
                Column("Match", lambda point: point.intron_match, numeric=True),
                Column("Mismatch", lambda point: point.intron_mismatch, numeric=True),
                Column("Sites", lambda point: point.sites, numeric=True),
                Column("Protein score", lambda point: point.protein_score, numeric=True),
                Column("Lost", lambda p: p.protein_loss, lambda p: f"{p.protein_loss:.3%}", True),
            ]
        )
        self.sharing = SharingTable({key: MEASURES[key] for key in ("share", "shared")})
        tabs = QTabWidget()
        tabs.addTab(self.plot, "&Plot")
        tabs.addTab(self.table, "&Table")
        tabs.addTab(self.sharing, "&Sharing between species, at the chosen point")
        self.verdict = label("\n", wrap=True)
        self.lay_out(
            "Choose the intron scores",
            f"The families are refined with each of {len(MATCHES) * len(MISMATCHES)} pairs of "
            "scores; your data do not change. Good scores merge sites and cost the protein "
            "alignment next to nothing. Click a point to put its scores on the sliders.",
            "",
            row(
                label("Families to sample"),
                self.sample,
                label("Seed"),
                self.seed,
                self.run,
                None,
                JobProgress(workspace.jobs, _JOB),
            ),
            tabs,
            self.verdict,
        )
        self.resize(820, 600)
        self.table.chosen.connect(self.adopt)
        self.finished.connect(lambda: workspace.jobs.cancel(_JOB))

    def adopt(self, point: GridPoint) -> None:
        previews = self._workspace.previews
        scores = {"intron_match": point.intron_match, "intron_mismatch": point.intron_mismatch}
        previews.set_scoring(replace(previews.scoring, **scores))  # type: ignore[arg-type]
        self._show_point(point, "On the sliders now")

    def _start(self) -> None:
        families = self._workspace.project.families
        scoring = self._workspace.previews.scoring
        work = partial(
            tune,
            families,
            scoring,
            MATCHES,
            MISMATCHES,
            self.sample.value(),
            self.seed.value(),
            available_cores(),
        )
        self._workspace.jobs.start(_JOB, work, self._show, title="Trying scores")

    def _show(self, tuning: Tuning) -> None:
        self.tuning = tuning
        palette = self._workspace.theme.palette
        best = tuning.choice
        self.table.set_items(tuning.points)
        self.plot.clear()
        self.legend.clear()
        limit = pg.InfiniteLine(_across(TOLERANCE), pen=pg.mkPen(palette.muted, dash=[4, 3]))
        self.plot.addItem(limit)
        for colour, mismatch in zip(SERIES, MISMATCHES, strict=False):
            indices = [
                i for i, point in enumerate(tuning.points) if point.intron_mismatch == mismatch
            ]
            points = [tuning.points[index] for index in indices]
            places = (
                [_across(point.protein_loss) for point in points],
                [point.sites for point in points],
            )
            curve = self.plot.plot(
                *places,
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
            for point in points if mismatch == best.intron_mismatch else ():
                caption = f"match {point.intron_match:,}"
                if point is best:
                    caption += " (the 0.1% rule)"
                text = pg.TextItem(caption, palette.ink, anchor=(-0.08, 1))
                text.setPos(_across(point.protein_loss), point.sites)
                self.plot.addItem(text)
        self.plot.plot(
            [_across(best.protein_loss)],
            [best.sites],
            symbol="o",
            symbolSize=19,
            symbolBrush=None,
            symbolPen=pg.mkPen(palette.ink, width=2),
        ).setZValue(-1)
        ticks = [
            (_across(share / 100), f"{share:g}")
            for share in (-0.1, -0.01, 0, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)
        ]
        self.plot.getAxis("bottom").setTicks([ticks])
        box = self.plot.getViewBox()
        box.autoRange(padding=0.08)
        left, right = box.viewRange()[0]
        box.setXRange(left, right + 0.15 * (right - left), padding=0)  # Room for the last label.
        self._show_point(
            best,
            "The fewest sites within 0.1% of the protein score, in "
            f"{counted(tuning.families, 'family', 'families')}",
        )

    def _click(self, curve: Any, spots: Any) -> None:
        if self.tuning is not None:
            self.adopt(self.tuning.points[spots[0].data()])

    def _show_point(self, point: GridPoint, heading: str) -> None:
        self.sharing.show_sharing(point.sharing)
        self.verdict.setText(
            f"{heading}:\nmatch {point.intron_match:,}, mismatch {point.intron_mismatch}, "
            f"{counted(point.sites, 'site')}, {point.protein_loss:.3%} of the protein score lost."
        )


def _across(loss: float) -> float:
    """Linear near zero and logarithmic beyond, for the losses span four orders of magnitude."""
    return math.asinh(loss / 1e-4)
