"""The controls of the structure figure, for its view and for the picture dialog."""

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from intronview.core.data.gene_tree import tree_of_rows
from intronview.core.figures.structure.content import shows_kept, usual_scale
from intronview.core.figures.structure.groups import grouping
from intronview.core.figures.structure.style import DOMAIN_PLACES, GROUPINGS, MOST_CLADES, SCALES
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.structure_focus import StructureFocus
from intronview.gui.toolkit.widgets import choice, set_quietly, whole_number

_TREES = {"scaled": "Tree to scale", "cladogram": "Cladogram", "none": "No tree"}
_GROUPS = {key: f"Colour {title.lower()}" for key, title in GROUPINGS.items()} | {
    "none": "No groups"
}
_DOMAINS = {"": "Domains"} | DOMAIN_PLACES


class StructureForm(QObject):
    """Its owner lays the widgets out. Those that the open family has no use for are disabled."""

    def __init__(self, parent: QWidget, cursor: Cursor, focus: StructureFocus):
        super().__init__(parent)
        self._cursor, self._focus = cursor, focus
        self.scale = choice(SCALES, "What the length of a gene is measured in.")
        self.tree = choice(_TREES, "The family's gene tree.")
        self.domains = choice(_DOMAINS, "Unless you choose, beside the exons if there is room.")
        self.groups = choice(_GROUPS, "Which rows share a colour.")
        self.clades = whole_number(MOST_CLADES, least=1, tip="How many clades to colour.")
        self.joins = QCheckBox("Join sites")
        self.joins.setToolTip("Join the introns of one site across rows.")
        self.kept = QCheckBox("Kept sites")
        self.kept.setToolTip("Draw introns hollow that do not count as sites.")
        for name in ("scale", "domains", "groups"):
            box: QComboBox = getattr(self, name)
            box.currentIndexChanged.connect(
                lambda _, name=name, box=box: focus.update(**{name: box.currentData() or None})
            )
        self.tree.currentIndexChanged.connect(self._choose_tree)
        self.clades.valueChanged.connect(lambda count: focus.update(clades=count))
        self.joins.toggled.connect(lambda on: focus.update(joins=on))
        self.kept.toggled.connect(lambda on: focus.update(kept=on))
        focus.changed.connect(self._show)
        cursor.family_changed.connect(self._show)
        self._show()

    def _choose_tree(self) -> None:
        kind = self.tree.currentData()
        self._focus.update(tree=kind != "none", branch_lengths=kind == "scaled")

    def _show(self) -> None:
        if (family := self._cursor.family) is None:
            return
        style, has_tree = self._focus.style_for(family), tree_of_rows(family) is not None
        tree = "scaled" if style.branch_lengths else "cladogram"
        for box, key, enabled in (
            (self.scale, style.scale or usual_scale(family), True),
            (self.tree, tree if style.tree and has_tree else "none", has_tree),
            (self.domains, style.domains or "", bool(family.domains)),
            (self.groups, grouping(family, style), True),
        ):
            with QSignalBlocker(box):
                box.setCurrentIndex(box.findData(key))
            box.setEnabled(enabled)
        set_quietly(self.clades, style.clades)
        self.clades.setEnabled(has_tree and grouping(family, style) == "clades")
        for tick, on in ((self.joins, style.joins), (self.kept, shows_kept(family, style))):
            with QSignalBlocker(tick):
                tick.setChecked(on and family.aligned)
            tick.setEnabled(family.aligned)
