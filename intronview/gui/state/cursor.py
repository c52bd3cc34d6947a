"""Where the user is: the open family, and what is selected in it."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from intronview.core.base.phrases import counted, listed
from intronview.core.data.coordinates import (
    column_of,
)
from intronview.core.data.family import Family
from intronview.core.project.project import Project
from intronview.gui.state.document import Document


class Selection(NamedTuple):
    rows: tuple[int, ...] = ()
    """The first is the current one."""
    columns: range | None = None
    """None for whole rows."""
    offset: int | None = None
    """Of the selected intron, in the current row."""


class Cursor(QObject):
    family_changed = Signal()
    """The open family was edited, or another was opened."""
    switched = Signal()
    """Follows `family_changed` in the second case."""
    selection_changed = Signal()
    hidden_changed = Signal()
    """Other rows of the same family are hidden."""
    reveal_requested = Signal(int, int)
    """The view should centre on this row and column; -1 leaves one of them alone."""

    def __init__(self, document: Document):
        super().__init__(document)
        self._document = document
        self.family: Family | None = None
        self.selection = Selection()
        self.hidden: frozenset[int] = frozenset()
        """The rows that are out of view. They count like any other."""
        self._visited: set[str] = set()
        """Hidden rows that a search or the queue has led to. They show until the family is left."""
        document.opened.connect(self._open_first)
        document.changed.connect(self._follow_edit)
        document.family_restored.connect(self.show_family)

    @property
    def open_family(self) -> Family:
        """For callers that run only while one is open."""
        assert self.family is not None
        return self.family

    @property
    def row(self) -> int | None:
        return self.selection.rows[0] if self.selection.rows else None

    @property
    def site(self) -> int | None:
        """Of the selected intron."""
        if self.family is None or self.row is None:
            return None
        return self.family.rows[self.row].site_of(self.selection.offset)

    @property
    def cells(self) -> tuple[tuple[int, ...], range]:
        """The selected rows and columns; all columns, where whole rows are selected."""
        assert self.family is not None
        return self.selection.rows, self.selection.columns or range(self.family.width)

    @property
    def row_names(self) -> str:
        """The selected rows, for a message."""
        assert self.family is not None
        rows = self.selection.rows
        if len(rows) > 2:
            return counted(len(rows), "row")
        return listed([self.family.rows[row].name for row in rows])

    def show_family(self, name: str) -> None:
        if self.family is None or self.family.name != name:
            self._switch(self._document.project.family(name))

    def select(self, selection: Selection) -> None:
        """Hidden rows are passed over, but come back into view if only such rows are asked for."""
        if self.hidden and selection.rows:
            if self.hidden.issuperset(selection.rows):
                self._visited.update(self.open_family.rows[row].name for row in selection.rows)
                self._follow_hidden()
            selection = _in_view(selection, self.hidden, self.open_family)
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def go_to(self, row: int, columns: range | None = None, offset: int | None = None) -> None:
        """Select, and bring into view. An intron brings its own column."""
        assert self.family is not None
        site = self.family.rows[row].site_of(offset)
        if site is not None:
            columns = range(column_of(site), column_of(site) + 1)
        self.select(Selection((row,), columns, None if site is None else offset))
        self.reveal_requested.emit(row, (columns.start + columns.stop - 1) // 2 if columns else -1)

    def put_back_hidden(self) -> None:
        """The hidden rows that were brought into view by going to them."""
        self._visited.clear()
        self._follow_hidden()

    def _hidden_rows(self) -> frozenset[int]:
        family = self.family
        if family and (names := self._document.project.hidden_in(family.name) - self._visited):
            found = frozenset(index for index, row in enumerate(family.rows) if row.name in names)
            if len(found) < len(family.rows):
                return found
        return frozenset()

    def _follow_hidden(self) -> None:
        if (hidden := self._hidden_rows()) != self.hidden:
            self.hidden = hidden
            self.hidden_changed.emit()
            self.select(_in_view(self.selection, hidden, self.open_family))

    def _open_first(self) -> None:
        self._switch(next(iter(self._document.project.families), None))

    def _switch(self, family: Family | None) -> None:
        self.family, self.selection = family, Selection()
        self._visited.clear()
        self.hidden = self._hidden_rows()
        self.family_changed.emit()
        self.switched.emit()
        self.selection_changed.emit()

    def _follow_edit(self) -> None:
        old, project = self.family, self._document.project
        new = old and _successor(old, project)
        if old is None or new is None:
            if old is not None or project.families:
                self._open_first()
        elif new is not old:
            self.family, before = new, self.selection
            self.hidden = self._hidden_rows()
            self.selection = _in_view(_carried_over(before, old, new), self.hidden, new)
            self.family_changed.emit()
            if self.selection != before:
                self.selection_changed.emit()
        else:
            self._follow_hidden()


def _successor(old: Family, project: Project) -> Family | None:
    """The family of that name, or the same one under a new name."""
    if old.name in project.family_indices:
        return project.family(old.name)
    return next((family for family in project.families if family.rows is old.rows), None)


def _in_view(selection: Selection, hidden: frozenset[int], family: Family) -> Selection:
    """Without the hidden rows, except in whole columns: an edit to those must keep all aligned."""
    if not hidden or hidden.isdisjoint(selection.rows):
        return selection
    shown = [row for row in selection.rows if row not in hidden]
    if not shown:
        return Selection()
    if selection.columns and len(selection.rows) == len(family.rows):
        shown[1:1] = sorted(hidden)
    offset = selection.offset if shown[0] == selection.rows[0] else None
    return Selection(tuple(shown), selection.columns, offset)


def _carried_over(selection: Selection, old: Family, new: Family) -> Selection:
    """The same rows, wherever they are now, and what is left of the columns."""
    rows, columns, offset = selection
    if any(row >= len(new.rows) or new.rows[row].name != old.rows[row].name for row in rows):
        places = {row.name: index for index, row in enumerate(new.rows)}
        found = (places.get(old.rows[row].name, row) for row in rows)
        rows = tuple(dict.fromkeys(row for row in found if row < len(new.rows)))
    if not rows:
        return Selection()
    if columns:
        columns = range(min(columns.start, new.width - 1), min(columns.stop, new.width))
    return Selection(rows, columns, offset if offset in (new.rows[rows[0]].introns or ()) else None)


def rows_between(anchor: int, other: int) -> tuple[int, ...]:
    """The anchor comes first, and so stays the current row."""
    step = 1 if other >= anchor else -1
    return tuple(range(anchor, other + step, step))
