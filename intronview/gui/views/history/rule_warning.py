"""The line above the history that says when the two rules for choosing sites disagree."""

from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from intronview.core.data.settings import BLOCKS
from intronview.core.history.verdicts import rules_headline, rules_warning
from intronview.gui.dialogs.rules import RulesDialog
from intronview.gui.state.robustness import Robustness
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import ElidedLabel, button_for, label, row, tooltip


class RuleWarning(QWidget):
    """It cannot be closed. Under the safer rule it is quieter."""

    def __init__(self, robustness: Robustness, prompts: Prompts, theme: Theme, switch: QAction):
        super().__init__()
        self._robustness, self._prompts, self._theme = robustness, prompts, theme
        self._switch = switch
        self._is_loud = True
        self._sign = label("⚠", bold=True)
        self.text = ElidedLabel()
        self.details = QPushButton("Details…")
        self.switch = button_for(switch, "Use flanks")
        line = row(self._sign, self.text, self.details, self.switch, spacing=4)
        line.setContentsMargins(6, 1, 4, 1)
        self.setLayout(line)
        self.details.clicked.connect(self._show_details)
        robustness.changed.connect(self._refresh)
        self._refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self._theme.palette
        colour = palette.tint(palette.phases[1], 0.35) if self._is_loud else palette.panel
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colour))

    def _refresh(self) -> None:
        comparison = self._robustness.comparison
        self.setVisible(bool(comparison and comparison.disagreements))
        if comparison is not None:
            self._is_loud = comparison.rule == BLOCKS
            self._sign.setVisible(self._is_loud)
            self.text.setText(rules_headline(comparison, 10, brief=True))
            self.text.setToolTip(tooltip(rules_warning(comparison)))
            self.switch.setText(f"Use {comparison.other_rule}")
            self.setEnabled(not self._robustness.comparison_stale)
            self.update()

    def _show_details(self) -> None:
        if comparison := self._robustness.comparison:
            self._prompts.show(RulesDialog(self._prompts.parent, comparison), self._switch.trigger)
