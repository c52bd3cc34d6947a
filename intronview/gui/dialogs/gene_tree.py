"""Choosing how to build gene trees, and for which families."""

from PySide6.QtWidgets import QFormLayout, QSpinBox, QWidget

from intronview.core.base.phrases import counted
from intronview.core.data.family import Family
from intronview.core.phylogeny.building import QUICK, REPLICATES
from intronview.core.phylogeny.external import PROGRAMS, installed_programs
from intronview.core.project.project import Project
from intronview.gui.dialogs.base import Dialog
from intronview.gui.toolkit.widgets import choice, tooltip

_MOST_REPLICATES = 10_000


class GeneTreeDialog(Dialog):
    def __init__(self, parent: QWidget, project: Project, family: Family):
        super().__init__(parent)
        included = [each for each in project.families if not each.excluded]
        bare = [each.name for each in included if each.tree is None]
        self._names = {"open": [family.name], "bare": bare, "all": [f.name for f in included]}
        scopes = {"open": "The open family"}
        if bare and bare != [family.name]:
            scopes["bare"] = f"The {counted(len(bare), 'family', 'families')} without a tree"
        if len(included) > max(len(bare), 1):
            scopes["all"] = "All included families, anew"
        self.scope = choice(scopes)
        outside = {key: f"{PROGRAMS[key].title}, by likelihood" for key in installed_programs()}
        self.builder = choice({QUICK: "intronview, a quick distance tree"} | outside)
        self.replicates = QSpinBox(maximum=_MOST_REPLICATES, singleStep=100, value=REPLICATES)
        self.replicates.setSpecialValueText("No support values")
        self.replicates.setToolTip(
            tooltip("IQ-TREE makes at least 1,000. FastTree has a test of its own instead.")
        )
        form = QFormLayout()
        form.addRow("&For", self.scope)
        form.addRow("&With", self.builder)
        form.addRow("&Bootstrap replicates", self.replicates)
        explanation = (
            "The tree is built from the proteins alone and rooted at its midpoint, and the rows "
            "are sorted by it. Proteins that are not aligned are aligned first."
        )
        if len(outside) < len(PROGRAMS):
            explanation += " IQ-TREE and FastTree are offered if they are on PATH."
        self.lay_out("Build a gene tree", explanation, "Build", form)

    def family_names(self) -> set[str]:
        return set(self._names[self.scope.currentData()])
