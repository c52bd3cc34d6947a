"""Saying which tip of the tree is which species."""

from collections import Counter

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QComboBox, QFormLayout, QScrollArea, QWidget

from intronview.core.base.phrases import listed
from intronview.core.data.species import match_tips, propose_matches
from intronview.core.project.project import Project
from intronview.gui.dialogs.base import Dialog
from intronview.gui.toolkit.widgets import WARNING, container, label, row

_NO_SPECIES = "(none: prune this tip)"


class MatchingDialog(Dialog):
    def __init__(self, parent: QWidget, project: Project):
        super().__init__(parent)
        assert project.tree is not None
        self._tips, self._species = project.tree.tip_names, project.species
        matched = project.matched_tips
        open_tips = [tip for tip in self._tips if tip not in matched]
        guesses = propose_matches(
            [tip for tip in open_tips if tip not in dict(project.tip_species)],
            project.species_without_tip,
        )
        names = QStringListModel([_NO_SPECIES, *self._species], self)
        form, self.boxes = QFormLayout(verticalSpacing=3), {}
        for tip in [*open_tips, *matched]:
            box = self.boxes[tip] = QComboBox(minimumContentsLength=22)
            box.setAccessibleName(tip)
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setModel(names)
            box.setCurrentText(matched.get(tip) or guesses.get(tip) or _NO_SPECIES)
            box.currentIndexChanged.connect(self._check)
            remark = label("a guess" if tip in guesses else "", muted=True)
            form.addRow(label(tip), row(box, remark, None))
        area = QScrollArea(widgetResizable=True)
        area.setWidget(container(form))
        self.remark = label(wrap=True)
        self.remark.setForegroundRole(WARNING)
        explanation = "For each tip of the tree, choose its species in the data. Check the guesses."
        self.lay_out("Match tips to species", explanation, "Use this matching", area, self.remark)
        self.resize(560, min(170 + 28 * len(self._tips), 600))
        self._check()

    def pairs(self) -> tuple[tuple[str, str], ...]:
        """Where the choice is not what the names alone would give."""
        by_name = match_tips(self._tips, self._species, {})
        return tuple(
            (tip, name) for tip, name in self._chosen().items() if name != by_name.get(tip, "")
        )

    def _chosen(self) -> dict[str, str]:
        return {
            tip: box.currentText() if box.currentIndex() else "" for tip, box in self.boxes.items()
        }

    def _check(self) -> None:
        counts = Counter(filter(None, self._chosen().values()))
        twice = [name for name, count in counts.items() if count > 1]
        unused = [name for name in self._species if name not in counts]
        self.ok.setEnabled(not twice)
        if twice:
            self.remark.setText(f"Chosen for more than one tip: {listed(twice)}.")
        else:
            self.remark.setText(f"Left out of the fit: {listed(unused)}." if unused else "")
