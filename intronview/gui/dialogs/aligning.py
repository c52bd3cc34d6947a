"""Choosing what to align from scratch, and with which program."""

from PySide6.QtWidgets import QFormLayout

from intronview.core.align.multiple.choose import OWN_ALIGNER
from intronview.core.align.multiple.external import PROGRAMS, installed_programs
from intronview.core.base.phrases import counted, listed
from intronview.core.homology.group import is_proteome
from intronview.gui.dialogs.base import Dialog
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.widgets import WARNING, choice, label

_THOROUGH = "thorough"


class AlignDialog(Dialog):
    def __init__(self, document: Document, cursor: Cursor, prompts: Prompts):
        super().__init__(prompts.parent)
        included = [family for family in document.project.families if not family.excluded]
        waiting = [family.name for family in document.project.unaligned]
        self._names = {
            "waiting": waiting,
            "open": [cursor.open_family.name],
            "all": [f.name for f in included],
        }
        scopes = (
            {"waiting": f"The {counted(len(waiting), 'family', 'families')} not yet aligned"}
            if waiting
            else {}
        )
        self.scope = choice(
            scopes | {"open": "The open family, anew", "all": "All included families, anew"}
        )
        outside = {
            program: f"{PROGRAMS[program]}, then refined" for program in installed_programs()
        }
        own = {
            OWN_ALIGNER: "intronview, which uses the introns",
            _THOROUGH: "intronview, thorough: slower, and better for distant proteins",
        }
        self.aligner = choice(own | outside)
        form = QFormLayout()
        form.addRow("&Align", self.scope)
        form.addRow("&With", self.aligner)
        explanation = (
            "Present gaps and forced columns are dropped; introns stay with their residues."
        )
        if not outside:
            explanation += " MAFFT and MUSCLE are offered if they are on PATH."
        caution = label(wrap=True)
        caution.setForegroundRole(WARNING)
        if proteomes := [f.name for f in document.project.unaligned if is_proteome(f)]:
            caution.setText(
                f"All rows are of one species in {listed(proteomes, 3)}. If they are different "
                "genes, use File › Group proteomes into families instead."
            )
        self.lay_out("Align", explanation, "Align", form, *([caution] if proteomes else []))

    def method(self) -> tuple[str, bool]:
        """The aligner, and whether it is to be thorough."""
        chosen = self.aligner.currentData()
        return (OWN_ALIGNER, True) if chosen == _THOROUGH else (chosen, False)

    def family_names(self) -> set[str]:
        return set(self._names[self.scope.currentData()])
