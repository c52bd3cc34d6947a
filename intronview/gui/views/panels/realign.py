"""The score sliders, and what the proposal would change."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from intronview.core.base.phrases import counted
from intronview.core.curation.proposal import Proposal
from intronview.core.curation.repair_proposal import RepairProposal
from intronview.core.data.settings import MAX_PARAMETER
from intronview.core.data.substitution_matrix import MATRIX_NAMES, load_matrix
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.widgets import (
    MUTED,
    NumberSlider,
    button_for,
    choice,
    column,
    label,
    row,
    set_quietly,
    tooltip,
    whole_number,
)

_UNIT = " In 1/60 bit, for each pair of rows."
_FROM_FILE = "From a file…"


class RealignPanel(QWidget):
    def __init__(
        self, cursor: Cursor, previews: Previews, prompts: Prompts, actions: Mapping[str, QAction]
    ):
        super().__init__()
        self._cursor = cursor
        self._prompts = prompts
        self._previews = previews
        self.match = NumberSlider(
            "Intron match",
            2000,
            MAX_PARAMETER,
            "The reward for an intron that two rows share." + _UNIT,
        )
        self.mismatch = NumberSlider(
            "Intron mismatch",
            400,
            MAX_PARAMETER,
            "The penalty for an intron that only one of two rows has." + _UNIT,
        )
        self.gap_open = whole_number(
            MAX_PARAMETER, tip="The penalty for a gap; half of it at the ends." + _UNIT
        )
        self.gap_open.setSingleStep(10)
        self.gap_extend = whole_number(
            MAX_PARAMETER, tip="The penalty for each column of a gap." + _UNIT
        )
        self.matrix = choice({}, "Scores for pairs of residues, rescaled to 1/60 bit.")
        self.matrix.addItems([*MATRIX_NAMES, _FROM_FILE])
        self.matrix.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.summary = label(wrap=True)
        self.summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.summary.setMinimumHeight(6 * self.fontMetrics().lineSpacing() + 4)
        self.summary.setToolTip(
            tooltip("Scores are sums over all pairs of rows. The protein score leaves introns out.")
        )
        self.apply = button_for(actions["apply"])

        form = QFormLayout(verticalSpacing=3)
        form.addRow("Gap open", self.gap_open)
        form.addRow("Gap extend", self.gap_extend)
        form.addRow("Matrix", self.matrix)
        buttons = row(
            button_for(actions["realign"], "Realign"),
            self.apply,
            button_for(actions["discard"]),
            spacing=3,
        )
        self.setLayout(
            column(
                self.match,
                self.mismatch,
                form,
                buttons,
                self.summary,
                spacing=5,
            )
        )

        self.match.changed.connect(partial(self._set, "intron_match"))
        self.mismatch.changed.connect(partial(self._set, "intron_mismatch"))
        self.gap_open.valueChanged.connect(partial(self._set, "gap_open"))
        self.gap_extend.valueChanged.connect(partial(self._set, "gap_extend"))
        self.matrix.textActivated.connect(self._choose_matrix)
        self._previews.scoring_changed.connect(self._show_scoring)
        self._previews.changed.connect(self._show_proposal)
        cursor.selection_changed.connect(self._show_proposal)
        self._show_scoring()
        self._show_proposal()

    def _set(self, name: str, value: object) -> None:
        self._previews.set_scoring(replace(self._previews.scoring, **{name: value}))  # type: ignore[arg-type]

    def _choose_matrix(self, name: str) -> None:
        self._show_scoring()
        if name == _FROM_FILE:
            self._prompts.existing(
                "Open a matrix", lambda paths: self._set("matrix", load_matrix(str(paths[0])))
            )
        elif name in MATRIX_NAMES:
            self._set("matrix", load_matrix(name))

    def _show_scoring(self) -> None:
        scoring = self._previews.scoring
        self.match.show_value(scoring.intron_match)
        self.mismatch.show_value(scoring.intron_mismatch)
        set_quietly(self.gap_open, scoring.gap_open)
        set_quietly(self.gap_extend, scoring.gap_extend)
        self.matrix.setPlaceholderText(scoring.matrix.name)
        self.matrix.setCurrentIndex(self.matrix.findText(scoring.matrix.name))

    def _show_proposal(self) -> None:
        proposal, pending = self._previews.proposal, self._previews.pending
        if proposal is not None:
            text = _describe(proposal)
            if proposal.row_gain != proposal.score_gain and not (proposal.joined and proposal.left):
                text += f"\nIts own pairs: {proposal.row_gain:+,}".replace("-", "−")
        elif pending:
            text = "Working it out… The very first time, this takes some seconds to compile."
        elif self._previews.can_apply:
            text = "Select a row to see what these scores do, or Apply to keep them."
        elif self._cursor.row is None:
            text = (
                "Select a row and move a slider; or press Realign to find the row that gains most."
            )
        else:
            text = (
                "Move a slider or press Realign for a preview. Nothing changes until you apply it."
            )
        self.summary.setText(text)
        self.summary.setForegroundRole(
            MUTED if pending or proposal is None else self.foregroundRole()
        )


def _describe(proposal: Proposal) -> str:
    old, new = (family.rows[proposal.row] for family in (proposal.before, proposal.after))
    is_repair = isinstance(proposal, RepairProposal)
    if not proposal.changes_something:
        if is_repair:
            return f"There is no repair to propose for {old.name}."
        return f"{old.name} is already aligned as well as these scores allow."
    change = f"{counted(len(proposal.moved[0]), 'residue')} moved"
    if old.introns != new.introns:
        removed = len(new.introns or ()) < len(old.introns or ())
        change = f"The intron is {'removed' if removed else 'shifted'}"
    lines = proposal.changes() if isinstance(proposal, RepairProposal) else [change]
    if proposal.joined:
        lines.append(f"Joins {counted(len(proposal.joined), 'site')} (green ring)")
    if proposal.left:
        lines.append(f"Leaves {counted(len(proposal.left), 'site')} (orange ring)")
    lines += [
        f"Sites: {proposal.sites_before:,} → {proposal.sites_after:,}",
        f"Score: {proposal.score_gain:+,} (1/60 bit)",
        f"Protein score: {proposal.protein_gain:+,}",
    ]
    return "\n".join(lines).replace("-", "−")
