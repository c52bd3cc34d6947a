"""Adding a species from its proteome."""

from PySide6.QtWidgets import QFormLayout, QLineEdit

from intronview.gui.dialogs.base import Dialog, PathField
from intronview.gui.state.document import Document
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.widgets import choice


class SpeciesDialog(Dialog):
    def __init__(self, document: Document, prompts: Prompts):
        super().__init__(prompts.parent)
        self._tree = tree = document.project.tree
        self.name = QLineEdit()
        self.proteins = PathField(prompts, "Open a proteome", hint="FASTA, GenBank or EMBL")
        self.annotation = PathField(
            prompts,
            "Open its annotation",
            hint="GFF3 or GTF; not needed for tagged proteins",
        )
        self.sister = choice(
            {"": "Leave the tree as it is"}
            | {name: f"As the sister of {name}" for name in (tree.labels if tree else ())}
        )
        form = QFormLayout()
        form.addRow("&Species", self.name)
        form.addRow("&Proteins", self.proteins)
        form.addRow("&Annotation", self.annotation)
        form.addRow("On the &tree", self.sister)
        explanation = (
            "The proteins are searched with a profile of each family. A family takes the best of "
            "those with an E-value of at most 1e-9 that fit no other family better, and come "
            "within 80% of its best hit."
        )
        self.lay_out("Add a species", explanation, "Search and add", form)
        self.resize(600, self.sizeHint().height())
        self.name.textChanged.connect(self._check)
        self.proteins.edit.textChanged.connect(self._check)
        self._check()

    @property
    def species(self) -> str:
        return " ".join(self.name.text().split())

    def _check(self) -> None:
        self.ok.setEnabled(bool(self.species and self.proteins.path))
        self.sister.setEnabled(self._tree is not None and self.species not in self._tree.labels)
