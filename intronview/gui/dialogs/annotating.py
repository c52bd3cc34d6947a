"""From annotation files to introns: choose the files, see what matches, and attach it."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import (
    QComboBox,
    QFileDialog,
    QGridLayout,
    QPlainTextEdit,
    QScrollArea,
    QWidget,
)

from intronview.core.data.species import propose_matches
from intronview.core.formats.annotations.translation import genetic_codes
from intronview.core.genes.annotate import Annotated, Outcome, annotate, extract_proteins
from intronview.core.genes.annotation_file import Annotation
from intronview.core.project.project import Project
from intronview.gui.dialogs.base import Dialog, PathField, secondary_button
from intronview.gui.state.document import Document
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.progress_bar import JobProgress
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import (
    ElidedLabel,
    choice,
    column,
    container,
    label,
    row,
    tool_button,
)

_JOB = "annotate"
_LINES_OF_WARNINGS = 5


class _Entry(NamedTuple):
    path: Path
    species: QComboBox
    genome: PathField


class AnnotationDialog(Dialog):
    def __init__(
        self, document: Document, jobs: Jobs, prompts: Prompts, paths: Sequence[Path] = ()
    ):
        super().__init__(prompts.parent)
        self._document = document
        self._jobs = jobs
        self._prompts = prompts
        self.base: Project = document.project
        self.entries: list[_Entry] = []
        self.outcome: Annotated | None = None
        tips = self.base.tree.tip_names if self.base.tree else ()
        named = (row.species for family in self.base.families for row in family.rows)
        self._species = list(dict.fromkeys([*filter(None, named), *tips]))
        purposes = {"attach": "Give the open rows their introns"} if self.base.families else {}
        self.purpose = choice(
            purposes | {"extract": "Open the proteins of these files, with their introns"}
        )
        if all(row.introns is not None for family in self.base.families for row in family.rows):
            self.purpose.setCurrentIndex(self.purpose.findData("extract"))
        self.code = choice(genetic_codes(), "For translating the DNA of genes that state none.")
        self._grid = QGridLayout()
        for place, title in enumerate(("Annotation", "Species (optional)", "Genome (optional)")):
            self._grid.addWidget(label(title, muted=True), 0, place)
            self._grid.setColumnStretch(place, (3, 2, 4)[place])
        files = QScrollArea(widgetResizable=True)
        files.setWidget(container(column(self._grid, None, margin=6)))
        files.setFixedHeight(170)
        self.match = secondary_button("&Read and match", self._start)
        self.counts = label(bold=True)
        self.warnings = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.warnings.setAccessibleName("Warnings")
        self.warnings.setFixedHeight(_LINES_OF_WARNINGS * self.fontMetrics().lineSpacing())
        self.shown = choice({})
        self.shown.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.table: ItemTable[Outcome] = ItemTable(
            [
                Column("Family", lambda outcome: outcome.family, width=14),
                Column("Row", lambda outcome: outcome.row, width=18),
                Column("Status", lambda outcome: outcome.status, width=11),
                Column("Found", lambda outcome: outcome.rule, width=18),
                Column("Reason", lambda o: ": ".join(filter(None, (o.reason, o.detail)))),
            ]
        )
        self.table.when_empty = "Each row will be listed here, with what was found for it."
        self.lay_out(
            "Introns from annotations",
            "Rows are matched to genes by name, and get introns only if the gene's length fits "
            "the protein. A genome checks the translation too, and finds genes whose names "
            "differ. Name the species where files use the same gene names.",
            "Use these introns",
            row(
                label("1. Choose", bold=True),
                self.purpose,
                secondary_button("&Add GFF3, GTF, GenBank or EMBL files…", self._browse),
                None,
            ),
            files,
            row(
                label("2. Check", bold=True),
                self.match,
                label("Genetic code"),
                self.code,
                None,
                JobProgress(jobs, _JOB),
            ),
            row(self.counts, None, self.shown),
            self.warnings,
            self.table,
        )
        self.resize(860, 620)
        self.purpose.currentIndexChanged.connect(self._invalidate)
        self.code.currentIndexChanged.connect(self._invalidate)
        self.shown.currentIndexChanged.connect(self._list)
        self.finished.connect(lambda: jobs.cancel(_JOB))
        self.add_files(paths)

    @property
    def extracts(self) -> bool:
        return bool(self.purpose.currentData() == "extract")

    def annotations(self) -> list[Annotation]:
        return [
            Annotation(
                path,
                " ".join(species.currentText().split()) or None,
                genome.path,
                int(self.code.currentData()),
            )
            for path, species, genome in self.entries
        ]

    def add_files(self, paths: Sequence[Path]) -> None:
        stems = [Annotation(path).stem for path in paths]
        guesses = propose_matches(stems, self._species)
        for path, stem in zip(paths, stems, strict=True):
            name = ElidedLabel()
            species = QComboBox(editable=True)
            remove = tool_button("✕", "Remove this file")
            name.show_text(path.name)
            species.addItems(["", *self._species])
            species.setCurrentText(guesses.get(stem, ""))
            entry = _Entry(path, species, PathField(self._prompts, "Open a genome"))
            widgets: list[QWidget] = [name, species, entry.genome, remove]
            line = self._grid.rowCount()
            for place, widget in enumerate(widgets):
                self._grid.addWidget(widget, line, place)
            self.entries.append(entry)
            species.currentTextChanged.connect(self._invalidate)
            entry.genome.edit.textChanged.connect(self._invalidate)
            remove.clicked.connect(partial(self._remove, entry, widgets))
        self._invalidate()

    def _remove(self, entry: _Entry, widgets: list[QWidget]) -> None:
        self.entries.remove(entry)
        for widget in widgets:
            widget.deleteLater()
        self._invalidate()

    def _browse(self) -> None:
        self._prompts.existing(
            "Open annotations", self.add_files, QFileDialog.FileMode.ExistingFiles
        )

    def _invalidate(self) -> None:
        self._jobs.cancel(_JOB)
        self.match.setEnabled(bool(self.entries))
        self._show(None)

    def _start(self) -> None:
        self.base = self._document.project
        work = extract_proteins if self.extracts else partial(annotate, self.base.families)
        self._jobs.start(_JOB, partial(work, self.annotations()), self._show, title="Reading")

    def _show(self, outcome: Annotated | None) -> None:
        self.outcome = outcome
        self.ok.setEnabled(outcome is not None and (self.extracts or outcome.count("matched") > 0))
        self.counts.setText(outcome.describe() if outcome else "")
        warnings = outcome.warnings if outcome else ()
        self.warnings.setPlainText("\n".join(f"⚠ {warning}" for warning in warnings))
        self.warnings.setVisible(bool(warnings))
        self.shown.clear()
        self.shown.setVisible(outcome is not None)
        self.shown.addItem("All rows", "")
        for count, status, reason in outcome.reasons() if outcome else ():
            self.shown.addItem(f"{count:,} {status}: {reason}", reason)

    def _list(self) -> None:
        outcomes = self.outcome.outcomes if self.outcome else ()
        reason = self.shown.currentData()
        chosen = [outcome for outcome in outcomes if reason in ("", outcome.reason)]
        self.table.set_items(sorted(chosen, key=lambda outcome: outcome.status == "matched"))
