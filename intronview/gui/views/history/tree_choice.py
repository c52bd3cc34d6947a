"""Choosing between the study's history and that of the open family on its gene tree."""

from PySide6.QtWidgets import QComboBox

from intronview.core.project.gene_history import PARSIMONY
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.toolkit.widgets import tooltip

_CHOICES = {"": "Species tree", PARSIMONY: "Gene tree", "likelihood": "Gene tree, by likelihood"}
_TIP = (
    "All families on the species tree, or the open family on its gene tree. One family seldom has "
    "enough sites for likelihood, so parsimony is usual."
)


class TreeChoice(QComboBox):
    """It is there only while the open family has a gene tree."""

    def __init__(self, analysis: Analysis, cursor: Cursor):
        super().__init__()
        self._analysis = analysis
        for key, title in _CHOICES.items():
            self.addItem(title, key)
        self.setToolTip(tooltip(_TIP))
        self.setAccessibleName("The tree of the history")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(len(_CHOICES[""]) - 2)
        self.activated.connect(lambda: analysis.choose_gene_method(self.currentData()))
        analysis.history_changed.connect(self.follow)
        cursor.family_changed.connect(self.follow)
        self.hide()

    def follow(self) -> None:
        self.setVisible(self._analysis.family_with_tree is not None)
        self.setCurrentIndex(self.findData(self._analysis.gene_method))
