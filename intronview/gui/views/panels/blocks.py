"""The rule for keeping sites, its sliders, and what it keeps."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from intronview.core.data.edits import set_block_settings
from intronview.core.data.settings import (
    BLOCKS,
    BOTH,
    FLANKS,
    MAX_FLANK,
    MAX_FLANK_SCORE,
    MAX_PARAMETER,
)
from intronview.core.sites.blocks import ColumnScores
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.scene import Scene, SceneModel
from intronview.gui.toolkit.widgets import (
    MUTED,
    NumberSlider,
    choice,
    column,
    container,
    label,
    row,
    set_quietly,
    tooltip,
    whole_number,
)

_RULES = {BLOCKS: "Blocks", FLANKS: "Flanks", BOTH: "Both"}
_CHOICE = (
    "Blocks judge whole columns, so a wrong gene model can pass for a gain or a loss. Flanks "
    "count a row only where it aligns well on both sides of a site."
)
_FIGURES = {
    "Stretches": "Runs of kept columns. Under the block rule, these are the conserved blocks.",
    "Kept columns": "The columns in them.",
    "Intron sites": "Distinct places, by column and phase, at which any row has an intron.",
    "Kept sites": "Only these count on the tree.",
}
_LEAST_KEPT = 0.2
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
        self.rule = choice(_RULES, "Which sites, and which rows at each, count on the tree.")
        self.rule.setAccessibleName("The rule for keeping sites")
        self.flank = NumberSlider(
            "Flank length",
            30,
            MAX_FLANK,
            "The columns on each side of a site in which a row must have no gap and no insertion.",
        )
        self.flank_score = NumberSlider(
            "Least flank score",
            80,
            MAX_FLANK_SCORE,
            "The mean score, in 1/60 bit, that each flank's residues must reach against those of "
            "the other rows. Lower it for distant families.",
        )
        self.flank.slider.setMinimum(1)
        self.flank.box.setMinimum(1)
        self.flank_score.box.setMinimum(-MAX_FLANK_SCORE)
        self.dim = QCheckBox("Dim unsupported stretches")
        self.dim.setChecked(scene_model.dims_unsupported)
        self.dim.setToolTip(tooltip("Grey out each row wherever it would count as unknown."))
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
        self._heading = label("Family", muted=True)
        self.hint = label(wrap=True, muted=True)
        gaps = row(label("Gaps allowed"), None, self.gap_share)
        self._of_blocks = container(column(self.alpha, gaps, self.own, spacing=5))
        self._of_flanks = container(column(self.flank, self.flank_score, self.dim, spacing=5))
        self.setLayout(
            column(
                row(label("Keep sites by", bold=True), None, self.rule),
                label(_CHOICE, wrap=True, muted=True),
                self._of_blocks,
                self._of_flanks,
                self._figures(),
                self.hint,
                spacing=5,
            )
        )

        self.rule.activated.connect(lambda: self._set_for_all("evidence", self.rule.currentData()))
        self.flank.changed.connect(lambda length: self._set_for_all("flank", length))
        self.flank_score.changed.connect(lambda score: self._set_for_all("flank_score", score))
        self.dim.toggled.connect(scene_model.set_dimming)
        self.alpha.changed.connect(lambda alpha: self._set("alpha", alpha))
        self.gap_share.valueChanged.connect(
            lambda percent: self._set("max_gap_share", percent / 100)
        )
        self.own.clicked.connect(self._set_own)
        scene_model.changed.connect(self._show_family)
        analysis.totals_changed.connect(self._show_project)
        self._show_family()

    def _figures(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        for line, (text, tip) in enumerate(_FIGURES.items(), 1):
            grid.addWidget(caption := label(text), line, 0)
            caption.setToolTip(tooltip(tip))
        columns = (
            [self._heading, *self.family_figures],
            [label("All", muted=True), *self.project_figures],
        )
        for place, figures in enumerate(columns, 1):
            for line, figure in enumerate(figures):
                grid.addWidget(figure, line, place, Qt.AlignmentFlag.AlignRight)
        return grid

    def _set_for_all(self, setting: str, value: object) -> None:
        """Successive changes to one setting make one undo step."""
        gesture = setting, None
        start = self._document.stack.start_of(gesture)
        change: dict[str, Any] = {setting: value}
        self._document.apply(start.with_settings(replace(start.settings, **change)), gesture)

    def _set(self, setting: str, value: float) -> None:
        """A setting of the blocks, which a family may have for itself."""
        family = self._cursor.family
        if family is None or not self.own.isChecked():
            self._set_for_all(setting, value)
            return
        gesture = setting, family.name
        start = self._document.stack.start_of(gesture)
        own: dict[str, Any] = {"alpha": family.alpha, "max_gap_share": family.max_gap_share}
        own[setting] = value
        edited = set_block_settings(start.family(family.name), **own)
        self._document.apply(start.with_family(edited), gesture)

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
        self.rule.setCurrentIndex(self.rule.findData(settings.evidence))
        self.flank.show_value(settings.flank)
        self.flank_score.show_value(settings.flank_score)
        self._of_blocks.setVisible(settings.evidence != FLANKS)
        self._of_flanks.setVisible(settings.evidence != BLOCKS)
        self._heading.setText("Preview" if scene and scene.proposal else "Family")
        totals = scene.totals if scene else None
        self.hint.setText(self._hint(scene) if scene else "")
        for index, figure in enumerate(self.family_figures, 1):
            figure.setText(f"{totals[index]:,}" if totals else "")
            figure.setForegroundRole(MUTED if scene and scene.stale else self.foregroundRole())

    def _hint(self, scene: Scene) -> str:
        if scene.scores is None or scene.verdict is None:
            return ""
        rule, evidence, _ = scene.verdict
        if rule != FLANKS:
            return self._gap_hint(scene.scores)
        typical = int((2 * scene.scores.residues > scene.scores.rows).sum())
        if (kept := evidence.stretches.columns) >= _LEAST_KEPT * typical:
            return ""
        return f"Flanks keep {kept / typical:.0%} of the well-filled columns. Try a lower score."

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
