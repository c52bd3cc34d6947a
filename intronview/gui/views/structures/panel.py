"""The gene structures of the open family, which take the place of its alignment when asked."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress
from intronview.core.data.coordinates import phase_of, residue_of
from intronview.core.data.family import Family
from intronview.core.figures.domain_colours import domain_columns
from intronview.core.figures.excerpt import Excerpt
from intronview.core.figures.structure.content import structure_content
from intronview.core.figures.structure.layout import Room, StructureLayout
from intronview.core.figures.structure.panels import Target
from intronview.gui.dialogs.structure_form import StructureForm
from intronview.gui.state.cursor import Cursor, Selection
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.structure_focus import StructureFocus
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import button_for, column, container, row
from intronview.gui.views.structures.canvas import Drawn, StructureCanvas

_JOB = "structures"
_MARGIN, _PITCH = 8, 13.5


class StructurePanel(QWidget):
    def __init__(
        self,
        document: Document,
        cursor: Cursor,
        focus: StructureFocus,
        jobs: Jobs,
        messages: Messages,
        theme: Theme,
        actions: Mapping[str, QAction],
    ):
        super().__init__()
        self._document, self._cursor, self._focus = document, cursor, focus
        self._jobs, self._messages, self._theme = jobs, messages, theme
        self.canvas, self.form = StructureCanvas(), StructureForm(self, cursor, focus)
        form, export = self.form, button_for(actions["picture"], "Export…")
        boxes = form.scale, form.tree, form.domains, form.groups
        for box in boxes:
            box.setMinimumWidth(60)
        bar = container(row(*boxes, form.clades, form.joins, form.kept, None, export, margin=4))
        bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(bar, self.canvas, spacing=0))
        for signal in (document.changed, focus.changed, theme.changed, self.canvas.resized):
            signal.connect(self._redraw)
        cursor.switched.connect(self._start_over)
        cursor.selection_changed.connect(self._show_selection)
        cursor.reveal_requested.connect(lambda row, _: self.canvas.reveal(row))
        self.canvas.clicked.connect(self._select)
        self.canvas.double_clicked.connect(lambda: focus.show(False))
        self.canvas.hovered.connect(self._describe)

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def _start_over(self) -> None:
        self.canvas.show_drawn(None)
        self._redraw()

    def _redraw(self) -> None:
        family, project = self._cursor.family, self._document.project
        if family is None or not self.isVisible():
            self._jobs.cancel(_JOB)
            self.canvas.show_drawn(None)
            return
        style, palette = self._focus.style_for(family), self._theme.palette
        room = Room(
            self.canvas.room,
            _MARGIN,
            len(family.rows),
            palette=palette,
            legend_first=True,
            pitch=_PITCH,
        )

        def draw(_: Progress) -> Drawn:
            content = structure_content(project, family, style, Excerpt())
            return Drawn.of(StructureLayout(content, room))

        self._jobs.start(_JOB, draw, self._show, self._show_problem, automatic=True)

    def _show(self, drawn: Drawn) -> None:
        is_new = self.canvas.drawn is None
        self.canvas.show_drawn(drawn)
        self._show_selection()
        if is_new and self._cursor.row is not None:
            self.canvas.reveal(self._cursor.row)

    def _show_problem(self, problem: InputError) -> None:
        self.canvas.show_drawn(None)
        self._messages.show_status(str(problem))

    def _show_selection(self) -> None:
        self.canvas.show_selection(self._cursor.selection)

    def _current_family(self) -> Family | None:
        """None while the figure is still that of the family before an edit."""
        drawn, family = self.canvas.drawn, self._cursor.family
        return family if drawn and drawn.layout.content.family is family else None

    def _select(self, target: Target | None, keys: Qt.KeyboardModifier) -> None:
        cursor, before = self._cursor, self._cursor.selection.rows
        if (family := self._current_family()) is None or self.canvas.drawn is None:
            return
        order = self.canvas.drawn.layout.content.order
        if target is None:
            cursor.select(Selection())
        elif keys & Qt.KeyboardModifier.ShiftModifier and before and before[0] in order:
            first, last = sorted(map(order.index, (before[0], target.rows[0])))
            cursor.select(Selection(tuple(dict.fromkeys([before[0], *order[first : last + 1]]))))
        elif keys & Qt.KeyboardModifier.ControlModifier:
            dropped = set(target.rows) if set(target.rows) <= set(before) else set()
            rows = dict.fromkeys(row for row in (*before, *target.rows) if row not in dropped)
            cursor.select(Selection(tuple(rows)))
        elif len(target.rows) > 1:
            cursor.select(Selection(target.rows))
        else:
            spans = {domain: span for domain, span, _ in domain_columns(family, target.rows[0])}
            cursor.go_to(target.rows[0], target.domain and spans.get(target.domain), target.offset)

    def _describe(self, target: Target | None) -> None:
        family = self._current_family()
        self._messages.show_hover(_description(family, target) if family and target else "")


class FamilyViews(QStackedWidget):
    """The alignment, or else the structures."""

    def __init__(
        self, alignment: QWidget, cells: QWidget, structures: StructurePanel, focus: StructureFocus
    ):
        super().__init__()
        self._focus, self._canvases = focus, (cells, structures.canvas)
        self.addWidget(alignment)
        self.addWidget(structures)
        focus.toggled.connect(self.take_focus)

    def take_focus(self) -> None:
        self.setCurrentIndex(int(self._focus.shown))
        self._canvases[self._focus.shown].setFocus()


def _description(family: Family, target: Target) -> str:
    if len(target.rows) > 1:
        return f"A clade of {counted(len(target.rows), 'row')}. Click to select them."
    row = family.rows[target.rows[0]]
    if domain := target.domain:
        facts = [domain.name, f"residues {domain.first}–{domain.last}", domain.source]
    elif target.offset is not None:
        intron, place = row.intron(target.offset), residue_of(target.offset) + 1
        facts = [f"phase-{phase_of(intron.offset)} intron at residue {place}"]
        facts += [f"{intron.length:,} nt"] if intron.length else []
        if (site := row.site_of(intron.offset)) is not None and family.aligned:
            carriers = sum(site in other.sites for other in family.included_rows)
            facts.append(f"in {carriers:,} of {counted(len(family.included_rows), 'row')}")
    else:
        introns = "introns unknown" if row.introns is None else counted(len(row.introns), "intron")
        facts = [counted(row.residue_count, "residue"), introns]
    return " · ".join(filter(None, [row.name, *facts]))
