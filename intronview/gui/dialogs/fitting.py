"""Dialogs about the fit: its model, and its intervals."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QFormLayout, QWidget

from intronview.core.data.error_rates import ErrorRate, describe_rates
from intronview.core.data.settings import MAX_RATE_CLASSES, FitOptions
from intronview.core.data.steps.study import ChangeSettings
from intronview.core.formats.error_rates import read_error_rates
from intronview.core.history.estimates import History
from intronview.core.project.project import Project
from intronview.gui.dialogs.base import Dialog, secondary_button
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.widgets import (
    ElidedLabel,
    choice,
    container,
    label,
    row,
    tooltip,
    whole_number,
)

_RATES_TIP = (
    "A text file with a line for each species: its name, the probability of a false intron at a "
    "site that has none, and the probability that a real intron is missed."
)


class ModelDialog(Dialog):
    def __init__(self, prompts: Prompts, project: Project):
        super().__init__(prompts.parent)
        self._species = project.species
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
        self.rates = ElidedLabel()
        self.remarks = label(wrap=True, muted=True)
        load = secondary_button("L&oad…", lambda: prompts.existing("Error rates", self._load_rates))
        load.setToolTip(tooltip(_RATES_TIP))
        self._clear = secondary_button("Clear", lambda: self._show_rates(()))
        self._rates_line = container(row(self.rates, load, self._clear))
        form = QFormLayout()
        form.addRow("&Method", self.method)
        form.addRow("&Unobserved sites", self.correction)
        form.addRow("Classes of &loss rates", self.loss_classes)
        form.addRow("Classes of &gain rates", self.gain_classes)
        form.addRow("Error rates", self._rates_line)
        if project.table is not None:
            form.addRow("Coding &nucleotides", self.length)
        explanation = (
            "Several classes let some sites lose or gain introns faster than others. "
            "Prefer them if their AIC, shown under the tree, is lower."
        )
        self.lay_out("Model", explanation, "Fit", form, self.remarks)
        self._show_rates(options.error_rates)
        self.method.currentIndexChanged.connect(self._enable)
        self._enable()

    def applied_to(self, project: Project) -> Project:
        classes = self.loss_classes.value(), self.gain_classes.value()
        options = FitOptions(
            self.method.currentData(), self.correction.currentData(), *classes, self._rates
        )
        project = project.with_settings(replace(project.settings, fit=options))
        table, length = project.table, self.length.value() or None
        if table is None or table.coding_length == length:
            return project
        step = ChangeSettings((("coding_length", length),))
        return project.after(step, table=replace(table, coding_length=length))

    def _load_rates(self, paths: list[Path]) -> None:
        remarks: list[str] = []
        self._show_rates(read_error_rates(paths[0], self._species, remarks.append), *remarks)

    def _show_rates(self, rates: tuple[ErrorRate, ...], *remarks: str) -> None:
        self._rates = rates
        self.rates.show_text(describe_rates(rates))
        self._clear.setEnabled(bool(rates))
        self.remarks.setText("\n".join(remarks))
        self.remarks.setVisible(bool(remarks))

    def _enable(self) -> None:
        for widget in (self.correction, self.loss_classes, self.gain_classes, self._rates_line):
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
