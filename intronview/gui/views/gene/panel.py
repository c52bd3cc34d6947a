"""The selected row's gene, what a repair would change and why, and the DNA at one site."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QHideEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QScrollArea, QTabWidget, QWidget

from intronview.core.base.phrases import counted
from intronview.core.data.original_gene import Amendment
from intronview.core.data.row import Row
from intronview.core.formats.indexed_genome import GenomeChangedError
from intronview.gui.state.document import Document
from intronview.gui.state.gene_focus import GeneFocus
from intronview.gui.state.messages import Messages
from intronview.gui.state.requests import Pane, ViewRequests
from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import ElidedLabel, button_for, column, container, label, row
from intronview.gui.views.gene.dna_view import DnaView
from intronview.gui.views.gene.gene_map import GeneMap


class GenePanel(QWidget):
    def __init__(
        self, focus: GeneFocus, messages: Messages, theme: Theme, actions: Mapping[str, QAction]
    ):
        super().__init__()
        self._focus = focus
        self.title = ElidedLabel()
        self.map = GeneMap(focus, messages, theme)
        self.dna = DnaView(focus, messages, theme)
        self.reasons = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.reasons.setAccessibleName("What changes, and why")
        self.reasons.setFrameShape(QFrame.Shape.NoFrame)
        self.reasons.setFixedHeight(self.map.height())
        self.reasons.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.reasons.document().setDocumentMargin(2)
        self.hint = label(wrap=True, muted=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.lines = QScrollArea(widgetResizable=True)
        self.lines.setFrameShape(QFrame.Shape.NoFrame)
        self.lines.setWidget(self.dna)
        titles = {"annotate": "Attach…", "locate": "Locate…", "restore gene": "Restore"}
        titles |= {"repair": "Repair row", "apply": "Apply", "discard": "Discard"}
        self.buttons = {key: button_for(actions[key], text) for key, text in titles.items()}
        heading = row(self.title, *self.buttons.values(), spacing=4)
        heading.setStretch(0, 1)
        upper = row(self.map, self.reasons, spacing=3)
        upper.setStretch(0, 2)
        upper.setStretch(1, 3)
        self._upper = container(upper)
        layout = column(heading, self._upper, self.lines, self.hint, margin=3, spacing=3)
        for widget in (self.lines, self.hint):
            layout.setStretchFactor(widget, 1)
        self.setLayout(layout)
        self.addAction(actions["apply"])
        for key, direction in ((Qt.Key.Key_Left, -1), (Qt.Key.Key_Right, 1)):
            shortcut = QShortcut(key, self.lines, partial(focus.next_intron, direction))
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.map.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.map.setFocusProxy(self.lines)
        focus.changed.connect(self._follow)
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        self._focus.watch(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._focus.watch(False)

    def _follow(self) -> None:
        focus = self._focus
        own = focus.family.rows[focus.place.row] if focus.family and focus.place else None
        gene = own.gene if own else None
        hint = _hint(own) or (str(focus.problem) if focus.problem else "")
        self.hint.setText(hint)
        self.hint.setVisible(bool(hint))
        self.lines.setVisible(not hint)
        self._upper.setVisible(gene is not None)
        self.title.setText(self._title(own) if own else "")
        text = "\n".join(self._reasons(own)) if own else ""
        if text != self.reasons.toPlainText():
            self.reasons.setPlainText(text)
        self.reasons.setVisible(bool(text))
        wanted = {
            "annotate": own and not (gene and gene.genome),
            "locate": isinstance(focus.problem, GenomeChangedError),
            "restore gene": gene and gene.original and not focus.draft,
            "repair": gene and gene.genome and not focus.draft,
        }
        for key, button in self.buttons.items():
            button.setVisible(bool(wanted.get(key, focus.draft)))

    def _title(self, own: Row) -> str:
        if draft := self._focus.draft:
            effect = None if draft.refusal else self._focus.effect
            return f"{draft.name} · {effect.headline}" if effect else draft.name
        parts = [own.name, own.species or ""]
        if own.gene:
            parts.append(counted(len(own.gene.model.parts), "coding exon"))
        return " · ".join(filter(None, parts))

    def _reasons(self, own: Row) -> list[str]:
        proposal, effect = self._focus.proposal, self._focus.effect
        if proposal is None:
            amendments = own.gene.original.amendments if own.gene and own.gene.original else ()
            return list(map(_graded, amendments))
        if not proposal.changes_something:
            return list(proposal.notes) or [
                "No repair: the DNA allows no other model with good evidence for it."
            ]
        if proposal.refusal:
            return [f"This cannot be applied. {proposal.refusal}"]
        lines = list(map(_graded, proposal.amendments)) or ["The annotated model comes back."]
        tree = [f"On the tree: {effect.describe()}"] if effect else []
        return [*lines, *proposal.notes, *tree]


def _graded(amendment: Amendment) -> str:
    return f"{amendment.tier.capitalize()}: {amendment.reason}"


def _hint(own: Row | None) -> str:
    if own is None:
        return "Select an intron or a row, to see its gene and the DNA of each row at that site."
    if own.gene is None:
        return f"{own.name} has no gene model. Attach its annotation together with its genome."
    if own.gene.genome is None:
        return f"To see the DNA of {own.name}, attach its annotation together with its genome."
    return ""


class LowerTabs(QTabWidget):
    """History and Gene share the room below the alignment. Without genes there are no tabs."""

    def __init__(
        self,
        history: QWidget,
        gene: GenePanel,
        document: Document,
        focus: GeneFocus,
        requests: ViewRequests,
    ):
        super().__init__(documentMode=True, tabPosition=QTabWidget.TabPosition.West)
        self._document = document
        self._panes = {Pane.HISTORY: history, Pane.GENE: gene}
        for pane, widget in self._panes.items():
            self.addTab(widget, pane)
        requests.show.connect(self.show_pane)
        requests.focus.connect(self.show_pane)
        focus.proposal_shown.connect(lambda: requests.show.emit(Pane.GENE))
        document.opened.connect(lambda: self.show_pane(Pane.HISTORY))
        document.changed.connect(self._offer_tabs)
        self.currentChanged.connect(self._offer_tabs)
        self._offer_tabs()

    def show_pane(self, pane: Pane) -> None:
        if pane in self._panes:
            self.setCurrentWidget(self._panes[pane])

    @property
    def has_tabs(self) -> bool:
        families = self._document.project.families
        return self.currentIndex() > 0 or any(family.has_genes for family in families)

    def _offer_tabs(self) -> None:
        has_tabs = self.has_tabs
        self.tabBar().setVisible(has_tabs)
        # It passes the focus on to its bar, and Tab would stop dead at a hidden one.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if has_tabs else Qt.FocusPolicy.NoFocus)
