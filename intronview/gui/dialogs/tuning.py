"""Choosing the intron scores from a plot of sites against protein score."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QTabWidget

from intronview.core.base.phrases import counted
from intronview.core.base.progress import available_cores
from intronview.core.curation.score_grid import MATCHES, MISMATCHES, GridPoint, Tuning, tune
from intronview.gui.dialogs.base import Dialog, secondary_button
from intronview.gui.dialogs.sharing_table import MEASURES, SharingTable
from intronview.gui.dialogs.tuning_plot import TuningPlot
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.progress_bar import JobProgress
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import label, row, whole_number

_JOB = "tune"
_DEFAULT_SAMPLE = 100


class TuningDialog(Dialog):
    def __init__(
        self, document: Document, previews: Previews, jobs: Jobs, prompts: Prompts, theme: Theme
    ):
        super().__init__(prompts.parent)
        self._document = document
        self._previews = previews
        self._jobs = jobs
        self.tuning: Tuning | None = None
        count = max(sum(family.in_analysis for family in document.project.families), 1)
        self.sample = whole_number(count, min(count, _DEFAULT_SAMPLE), 1)
        self.seed = whole_number(2**31 - 1, 1)
        self.run = secondary_button("&Run the grid", self._start)
        self.plot = TuningPlot(theme.palette)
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
        self._results = QStackedWidget()
        self._results.addWidget(hint := label("Run the grid to compare the scores.", muted=True))
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._results.addWidget(tabs := QTabWidget())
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
                JobProgress(jobs, _JOB),
            ),
            self._results,
            self.verdict,
        )
        self.resize(820, 600)
        self.plot.chosen.connect(self.adopt)
        self.table.chosen.connect(self.adopt)
        self.finished.connect(lambda: jobs.cancel(_JOB))

    def adopt(self, point: GridPoint) -> None:
        previews = self._previews
        scores = {"intron_match": point.intron_match, "intron_mismatch": point.intron_mismatch}
        previews.set_scoring(replace(previews.scoring, **scores))  # type: ignore[arg-type]
        self._show_point(point, "On the sliders now")

    def _start(self) -> None:
        families = self._document.project.families
        scoring = self._previews.scoring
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
        self._jobs.start(_JOB, work, self._show, title="Trying scores")

    def _show(self, tuning: Tuning) -> None:
        self.tuning = tuning
        self._results.setCurrentIndex(1)
        self.table.set_items(tuning.points)
        self.plot.show_tuning(tuning)
        families = counted(tuning.families, "family", "families")
        self._show_point(
            tuning.choice, f"The fewest sites within 0.1% of the protein score, in {families}"
        )

    def _show_point(self, point: GridPoint, heading: str) -> None:
        self.sharing.show_sharing(point.sharing)
        self.verdict.setText(
            f"{heading}:\nmatch {point.intron_match:,}, mismatch {point.intron_mismatch}, "
            f"{counted(point.sites, 'site')}, {point.protein_loss:.3%} of the protein score lost."
        )
