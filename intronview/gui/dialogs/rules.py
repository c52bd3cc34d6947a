"""The branches on which the two rules for choosing sites disagree."""

from PySide6.QtWidgets import QWidget

from intronview.core.history.robustness import RuleComparison
from intronview.core.history.verdicts import CRITERION, readable_disagreements, rules_advice
from intronview.gui.dialogs.base import Dialog
from intronview.gui.dialogs.text_table import TextTable
from intronview.gui.toolkit.widgets import label


class RulesDialog(Dialog):
    def __init__(self, parent: QWidget, comparison: RuleComparison):
        super().__init__(parent)
        self.table = TextTable(words=2)
        self.table.show_lines(*readable_disagreements(comparison))
        criterion = label(f"Listed are the cases where {CRITERION}.", wrap=True, muted=True)
        advice = label(rules_advice(comparison), wrap=True)
        action = f"Use {comparison.other_rule}"
        self.lay_out("The rules disagree", "", action, advice, self.table, criterion)
        self.resize(720, 440)
