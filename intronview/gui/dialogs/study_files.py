"""The table in which the user says whose each file, column of the groups and tip of the tree is."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QTabBar, QWidget

from intronview.core.building.findings import Survey
from intronview.core.building.input_files import GROUPS, OF_A_SPECIES, TREE
from intronview.core.building.plan import BY_THE_USER, StudyPlan
from intronview.core.formats.annotations.translation import genetic_codes
from intronview.gui.dialogs.base import secondary_button
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import choice, column, label, row

_TABS = {
    "Files": "Drop folders or files here: GFF3, GTF, GenBank, EMBL or FASTA, compressed or not.",
    "Columns of the groups": "These are listed once ortholog groups have been added and read.",
    "Tips of the tree": "These are listed once a species tree has been added and read.",
}
_COLUMN, _TIP = "column", "tip"
_NONE = "(none)"


class Line(NamedTuple):
    name: str
    kind: str
    species: str
    reason: str
    is_used: bool
    path: Path | None = None

    @property
    def takes_a_species(self) -> bool:
        return self.kind in (*OF_A_SPECIES, _COLUMN, _TIP)


def code_choice(first: dict[str, str]) -> QComboBox:
    box = choice(first | genetic_codes(), "The genetic code of genes that state none of their own.")
    box.setMaximumWidth(24 * box.fontMetrics().averageCharWidth())
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
    return box


class StudyFiles(QWidget):
    corrected = Signal(object)
    """With the new plan."""

    def __init__(self, prompts: Prompts):
        super().__init__()
        self._prompts = prompts
        self._plan = StudyPlan()
        self._lines: list[list[Line]] = [[] for _ in _TABS]
        self._current: Line | None = None
        self.tabs = QTabBar(drawBase=False, expanding=False)
        for title in _TABS:
            self.tabs.addTab(title)
        self.table: ItemTable[Line] = ItemTable(
            [
                Column("Name", lambda line: line.name, width=38),
                Column("Kind", lambda line: line.kind, width=11),
                Column("Species", lambda line: line.species, width=24),
                Column("Why", lambda line: line.reason),
            ]
        )
        self.table.setFrameShape(ItemTable.Shape.StyledPanel)
        self.table.checked = lambda line: line.is_used
        self.table.faded = lambda line, _: not line.is_used
        self.table.tip = lambda line: f"{line.path or line.name}\n{line.reason}"
        self.species = QComboBox()
        self.species.setAccessibleName("Species of the selected line")
        self.species.setMinimumWidth(28 * self.fontMetrics().averageCharWidth())
        self.new = secondary_button("&New species…", self._ask_for_new)
        self.rename = secondary_button("&Rename the species…", self._ask_for_name)
        self.code = code_choice({"": "As for all species"})
        correction = row(
            label("The selected line is of"),
            self.species,
            self.new,
            self.rename,
            None,
            label("Its code"),
            self.code,
        )
        self.setLayout(column(column(self.tabs, self.table, spacing=0), correction))
        self.tabs.currentChanged.connect(self._list)
        self.table.chosen.connect(self._select)
        self.table.toggled.connect(self._toggle)
        self.code.activated.connect(self._set_code)
        self.species.activated.connect(lambda: self._assign(self.species.currentData()))

    def show_plan(self, plan: StudyPlan, survey: Survey | None) -> None:
        """Without a survey, the columns and tips of the last one stay in view."""
        self._plan = plan
        files = [
            Line(name, file.kind, file.species, file.reason, file.is_used, file.path)
            for file, name in zip(plan.files, plan.short_names(), strict=True)
        ]
        self._lines[0] = sorted(
            files, key=lambda line: (line.kind not in OF_A_SPECIES, line.kind not in (GROUPS, TREE))
        )
        if survey is not None:
            titles = survey.groups.columns if survey.groups else ()
            self._lines[1] = self._matches(_COLUMN, titles, survey.columns)
            tips = survey.tree.tip_names if survey.tree else ()
            self._lines[2] = self._matches(_TIP, tips, survey.tips)
        for place, (title, lines) in enumerate(zip(_TABS, self._lines, strict=True)):
            used = sum(line.is_used for line in lines)
            self.tabs.setTabText(place, f"{title} ({used:,} of {len(lines):,})" if lines else title)
        self._list()

    def _matches(self, kind: str, names: Iterable[str], matched: Mapping[str, str]) -> list[Line]:
        def reason(name: str) -> str:
            found = "the only species that fits" if name in matched else "no single species fits"
            return BY_THE_USER if name in self._plan.matches else found

        return [Line(n, kind, matched.get(n, ""), reason(n), n in matched) for n in names]

    def _list(self) -> None:
        lines, old = self._lines[self.tabs.currentIndex()], self._current
        self.table.when_empty = list(_TABS.values())[self.tabs.currentIndex()]
        self.table.set_items(lines)
        same = next((line for line in lines if old and line[:2] == old[:2]), None)
        self.table.follow_item(lambda line: line is same)
        self._select(same)

    def _select(self, line: Line | None) -> None:
        self._current = line
        self.species.clear()
        self.species.addItem(_NONE, "")
        for name in sorted({file.species for file in self._plan.files} - {""}):
            self.species.addItem(name, name)
        self.species.setCurrentIndex(max(self.species.findData(line.species if line else ""), 0))
        self.species.setEnabled(line is not None and line.takes_a_species)
        self.new.setEnabled(line is not None and line.kind in OF_A_SPECIES)
        for widget in (self.rename, self.code):
            widget.setEnabled(line is not None and bool(line.species))
        code = self._plan.species_codes.get(line.species if line else "", "")
        self.code.setCurrentIndex(self.code.findData(str(code)))

    def _set_code(self) -> None:
        assert self._current is not None
        codes = {**self._plan.species_codes, self._current.species: self.code.currentData()}
        chosen = {species: int(code) for species, code in codes.items() if code}
        self.corrected.emit(replace(self._plan, species_codes=chosen))

    def _toggle(self, line: Line) -> None:
        self.table.follow_item(lambda other: other is line)
        self._select(line)
        if line.path and (line.species or line.kind in (GROUPS, TREE)):
            self.corrected.emit(self._plan.with_use(line.path, not line.is_used))
        elif line.is_used:
            self._assign("")
        elif line.takes_a_species:
            self.species.showPopup()

    def _assign(self, species: str) -> None:
        if (line := self._current) is not None and line.path:
            self.corrected.emit(self._plan.with_species(line.path, species))
        elif line is not None:
            self.corrected.emit(self._plan.with_match(line.name, species))

    def _ask_for_new(self) -> None:
        self._prompts.text("The species of this file:", "", self._assign)

    def _ask_for_name(self) -> None:
        assert self._current is not None
        old = self._current.species
        self._prompts.text(
            f"A new name for {old}, in all its files:",
            old,
            lambda new: self.corrected.emit(self._plan.renamed(old, new, BY_THE_USER)),
        )
