"""Dialogs about the fit: the model, the intervals, and which tip is which species."""

from collections import Counter
from dataclasses import replace

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QComboBox, QFormLayout, QScrollArea, QWidget

from intronview.core.history.estimates import History
from intronview.core.project import Project
from intronview.core.settings import MAX_RATE_CLASSES, FitOptions
from intronview.core.species import match_tips, propose_matches
from intronview.core.words import listed
from intronview.gui.dialogs.base import Dialog
from intronview.gui.widgets import WARNING, choice, holding, label, row, whole_number

_NO_SPECIES = "(none: prune this tip)"


class ModelDialog(Dialog):
    def __init__(self, parent: QWidget, project: Project):
        super().__init__(parent)
        options = project.settings.fit
        self.method = choice({"likelihood": "Maximum likelihood", "dollo": "Dollo parsimony"})
        self.correction = choice(
            {
                "per-site": "By the species seen at each site",
                "global": "One figure for all sites, as Malin",
            },
            "How sites without any intron, which are never seen, are allowed for. It matters only "
            "where data are missing.",
        )
        self.method.setCurrentIndex(self.method.findData(options.method))
        self.correction.setCurrentIndex(self.correction.findData(options.correction))
        self.loss_classes = whole_number(MAX_RATE_CLASSES, options.loss_classes, 1)
        self.gain_classes = whole_number(MAX_RATE_CLASSES, options.gain_classes, 1)
        self.length = whole_number(2**31 - 1, (project.table and project.table.coding_length) or 0)
        self.length.setSpecialValueText("unknown: show counts")
        form = QFormLayout()
        form.addRow("&Method", self.method)
        form.addRow("&Unobserved sites", self.correction)
        form.addRow("Classes of &loss rates", self.loss_classes)
        form.addRow("Classes of &gain rates", self.gain_classes)
        if project.table is not None:
            form.addRow("Coding &nucleotides", self.length)
        explanation = (
            "Several classes let some sites lose or gain introns faster than others. "
            "Prefer them if their AIC, shown under the tree, is lower."
        )
        self.lay_out("Model", explanation, "Fit", form)
        self.method.currentIndexChanged.connect(self._enable)
        self._enable()

    def applied_to(self, project: Project) -> Project:
        classes = self.loss_classes.value(), self.gain_classes.value()
        options = FitOptions(self.method.currentData(), self.correction.currentData(), *classes)
        table = project.table and replace(project.table, coding_length=self.length.value() or None)
        return replace(project, settings=replace(project.settings, fit=options), table=table)

    def _enable(self) -> None:
        for widget in (self.correction, self.loss_classes, self.gain_classes):
            widget.setEnabled(self.method.currentData() == "likelihood")


class IntervalsDialog(Dialog):
    def __init__(self, parent: QWidget, history: History):
        super().__init__(parent)
        kinds = {"simulation": "Simulate tables from the fitted model"} if history.model else {}
        self.kind = choice(kinds | {"families": "Resample the families"})
        self.replicates = whole_number(100_000, 1000, 2)
        self.seed = whole_number(2**31 - 1, 1)
        form = QFormLayout()
        form.addRow("&How", self.kind)
        form.addRow("&Replicates", self.replicates)
        form.addRow("&Seed", self.seed)
        explanation = (
            "Each replicate is fitted anew. The intervals last until an edit changes the "
            "intron table."
        )
        self.lay_out("95% intervals", explanation, "Start", form)

    def request(self) -> tuple[int, int, str]:
        return self.replicates.value(), self.seed.value(), self.kind.currentData()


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
        area.setWidget(holding(form))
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
