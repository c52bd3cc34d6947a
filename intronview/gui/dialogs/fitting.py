"""Dialogs about the fit: its model, and its intervals."""

from dataclasses import replace

from PySide6.QtWidgets import QFormLayout, QWidget

from intronview.core.data.settings import MAX_RATE_CLASSES, FitOptions
from intronview.core.data.steps.study import ChangeSettings
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.gui.dialogs.base import Dialog
from intronview.gui.toolkit.widgets import choice, whole_number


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
        project = project.with_settings(replace(project.settings, fit=options))
        table, length = project.table, self.length.value() or None
        if table is None or table.coding_length == length:
            return project
        step = ChangeSettings((("coding_length", length),))
        return project.after(step, table=replace(table, coding_length=length))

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
            "Each replicate is fitted anew. The intervals go when an edit changes the intron "
            "table, and come back if you undo it."
        )
        self.lay_out("95% intervals", explanation, "Start", form)

    def request(self) -> tuple[int, int, str]:
        return self.replicates.value(), self.seed.value(), self.kind.currentData()
