"""The α slider, and what it keeps."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from intronview.core.data.edits import set_block_settings
from intronview.core.data.settings import MAX_PARAMETER
from intronview.core.sites.blocks import ColumnScores
from intronview.core.sites.intron_sites import Totals
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.scene import SceneModel
from intronview.gui.toolkit.widgets import (
    MUTED,
    NumberSlider,
    column,
    label,
    row,
    set_quietly,
    tooltip,
    whole_number,
)

_FIGURES = {
    "Blocks": "Conserved blocks.",
    "Their columns": "Columns inside the blocks.",
    "Intron sites": "Distinct places, by column and phase, at which any row has an intron.",
    "Kept sites": "Sites inside the blocks. Only these count on the tree.",
}
_MOST_COLUMNS = 0.7


class BlocksPanel(QWidget):
    def __init__(
        self, document: Document, cursor: Cursor, scene_model: SceneModel, analysis: Analysis
    ):
        super().__init__()
        self._document = document
        self._cursor = cursor
        self._scene_model = scene_model
        self._analysis = analysis
        self.alpha = NumberSlider(
            "α, the cost of a block",
            2000,
            MAX_PARAMETER,
            "A stretch of columns is a block if its scores add up to more than α, in 1/60 bit for "
            "each pair of rows. A higher α gives fewer, longer blocks. Only introns inside blocks "
            "count on the tree.",
        )
        self.gap_share = whole_number(
            100, tip="The share of rows that may have a gap in a column of a block."
        )
        self.gap_share.setSuffix(" %")
        self.gap_share.setSingleStep(5)
        self.own = QCheckBox("For this family only")
        self.own.setToolTip(
            tooltip("Give the open family an α and a gap share of its own."),
        )
        self.family_figures, self.project_figures = ([label() for _ in _FIGURES] for _ in range(2))
        self.hint = label(wrap=True, muted=True)
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        for line, (text, tip) in enumerate(_FIGURES.items(), 1):
            grid.addWidget(caption := label(text), line, 0)
            caption.setToolTip(tooltip(tip))
        self._heading = label("Family", muted=True)
        columns = (
            [self._heading, *self.family_figures],
            [label("All", muted=True), *self.project_figures],
        )
        for place, figures in enumerate(columns, 1):
            for line, figure in enumerate(figures):
                grid.addWidget(figure, line, place, Qt.AlignmentFlag.AlignRight)
        self.setLayout(
            column(
                label("Conserved blocks", bold=True),
                self.alpha,
                row(label("Gaps allowed"), None, self.gap_share),
                self.own,
                grid,
                self.hint,
                spacing=5,
            )
        )

        self.alpha.changed.connect(lambda alpha: self._set("alpha", alpha))
        self.gap_share.valueChanged.connect(
            lambda percent: self._set("max_gap_share", percent / 100)
        )
        self.own.clicked.connect(self._set_own)
        scene_model.changed.connect(self._show_family)
        analysis.totals_changed.connect(self._show_project)
        self._show_family()

    def _set(self, setting: str, value: float) -> None:
        """Successive changes to one setting make one undo step."""
        family = self._cursor.family if self.own.isChecked() else None
        gesture = setting, family and family.name
        start = self._document.stack.start_of(gesture)
        change: dict[str, Any] = {setting: value}
        if family is None:
            project = start.with_settings(replace(start.settings, **change))
        else:
            own = {"alpha": family.alpha, "max_gap_share": family.max_gap_share, **change}
            project = start.with_family(set_block_settings(start.family(family.name), **own))
        self._document.apply(project, gesture)

    def _set_own(self, own: bool) -> None:
        family, settings = self._cursor.open_family, self._document.project.settings
        alpha, share = (settings.alpha, settings.max_gap_share) if own else (None, None)
        self._document.apply_to_family(set_block_settings(family, alpha, share))

    def _show_family(self) -> None:
        scene, settings = self._scene_model.scene, self._document.project.settings
        self.setEnabled(scene is not None)
        alpha, share = (scene.family.alpha, scene.family.max_gap_share) if scene else (None, None)
        self.own.setChecked(alpha is not None or share is not None)
        self.alpha.show_value(settings.alpha if alpha is None else alpha)
        set_quietly(
            self.gap_share, round(100 * (settings.max_gap_share if share is None else share))
        )
        self._heading.setText("Preview" if scene and scene.proposal else "Family")
        totals = None
        if scene is not None and scene.blocks is not None:
            sites = scene.sharing > 0
            kept = int((sites & scene.kept).sum())
            totals = Totals(
                1, len(scene.blocks.ranges), scene.blocks.columns, int(sites.sum()), kept
            )
        self.hint.setText(self._gap_hint(scene.scores) if scene and scene.scores else "")
        for index, figure in enumerate(self.family_figures, 1):
            figure.setText(f"{totals[index]:,}" if totals else "")

    def _gap_hint(self, scores: ColumnScores) -> str:
        """In a large family, nearly every column has a gap somewhere."""
        typical = 2 * scores.residues > scores.rows
        barred = scores.too_gappy(self.gap_share.value() / 100)[typical]
        if barred.sum() <= _MOST_COLUMNS * len(barred):
            return ""
        return f"Gaps keep {barred.mean():.0%} of the well-filled columns out. Try allowing more."

    def _show_project(self) -> None:
        analysis = self._analysis
        for figure, value in zip(self.project_figures, analysis.totals[1:], strict=True):
            figure.setText(f"{value:,}" if analysis.family_totals else "")
            figure.setForegroundRole(MUTED if analysis.totals_stale else self.foregroundRole())
