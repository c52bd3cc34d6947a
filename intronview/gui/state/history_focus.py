"""How the history is being looked at: the view's options, and the node or site in focus."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from intronview.core.data.coordinates import column_of
from intronview.core.figures.history import HistoryView
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import species_rows
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document


class HistoryFocus(QObject):
    changed = Signal()

    def __init__(self, document: Document, cursor: Cursor, analysis: Analysis):
        super().__init__(document)
        self._document, self._cursor, self._analysis = document, cursor, analysis
        self.view = HistoryView()
        self._on_gene_tree, self._other_unit = False, "counts"
        """A gene tree has a unit of its own: one family has too few introns for densities."""
        document.opened.connect(self._reset)
        cursor.family_changed.connect(self._follow_family)
        cursor.selection_changed.connect(self._follow_intron)
        analysis.history_changed.connect(self._follow_history)

    @property
    def node(self) -> int | None:
        """The selected one, in the history's tree."""
        history, name = self._analysis.shown, self.view.selected
        return history.tree.node(name) if history and name and name in history.tree.names else None

    def update(self, **changes: Any) -> None:
        if (view := replace(self.view, **changes)) != self.view:
            self.view = view
            self.changed.emit()

    def open_site(self, site: int, row_name: str | None = None) -> None:
        """Go to the alignment column behind a column of the table, where there is one.

        Unless a row is named, it is one with the intron, from the selected clade if it can be.
        """
        history, project = self._analysis.current_shown, self._analysis.subject
        if history is None:
            return
        if project.families:
            name, position = history.table.origins[site]
            family = project.family(name)
            owners = find_evidence(family, project.settings).kept_introns[position]
            clade = {project.matched_tips[tip] for tip in history.tree.leaves(self.node or 0)}
            row = max(owners, key=lambda i: family.rows[i].taxon in clade)
            row = row if row_name is None else family.row_index(row_name)
            columns = range(column_of(position), column_of(position) + 1)
            self._cursor.show_family(name)
            self._cursor.go_to(row, columns, family.rows[row].offset_at(position))
        self.update(site=site)

    def _reset(self) -> None:
        self.view = HistoryView(unit=self.view.unit, simulated=self._document.project.simulated)
        self.changed.emit()

    def selected_site(self) -> int | None:
        """The table's column for the intron that is selected in the alignment, if it has one."""
        history = self._analysis.shown
        family, row, site = self._cursor.family, self._cursor.row, self._cursor.site
        if history is None or row is None or site is None or family is None:
            return None
        if not (family.aligned if self._analysis.gene_method else family.in_analysis):
            return None
        evidence = find_evidence(family, self._analysis.subject.settings)
        if not family.rows[row].excluded and not evidence.counts(row, site):
            return None
        origin, origins = (family.name, evidence.position(site)), history.table.origins
        return origins.index(origin) if origin in origins else None

    def why_left_out(self) -> str:
        """For a selected intron that has no column in the table."""
        family, index, site = self._cursor.family, self._cursor.row, self._cursor.site
        assert family is not None and index is not None and site is not None
        project, row = self._analysis.subject, family.rows[index]
        if not (family.in_analysis or self._analysis.gene_method):
            return f"its family is {family.status[0]}"
        if row.excluded:
            return "its row is excluded"
        if reason := find_evidence(family, project.settings).why_not(index, site):
            return reason
        if self._analysis.gene_method:
            return f"{row.name} is not in the gene tree"
        if len(species_rows(family)[row.taxon]) > 1:
            return f"{row.taxon} has several rows"
        return f"{row.taxon} is not in the tree"

    def _follow_family(self) -> None:
        self._analysis.follow_family(self._cursor.family.name if self._cursor.family else "")

    def _follow_intron(self) -> None:
        self.update(site=self.selected_site())

    def _follow_history(self) -> None:
        """Let go of what the new history does not have."""
        if bool(self._analysis.gene_method) != self._on_gene_tree:
            self._on_gene_tree = not self._on_gene_tree
            unit, self._other_unit = self._other_unit, self.view.unit
            self.view = replace(self.view, unit=unit, selected=None, collapsed=frozenset())
        history, view = self._analysis.shown, self.view
        if history is not None:
            counts = {tip: history.node(tip).introns or 0 for tip in history.tree.tip_names}
            reference = (
                view.reference
                if counts.get(view.reference)
                else max(counts, key=counts.__getitem__)
            )
            lineages = tuple(tip for tip in view.lineages if tip in counts)
            # While it is stale, it still has the names from before a renaming.
            gone = (
                ()
                if self._analysis.history_stale
                else set(view.collapsed) - set(history.tree.names)
            )
            collapsed = frozenset(view.collapsed).difference(gone)
            self.view = replace(
                view, site=None, reference=reference, lineages=lineages, collapsed=collapsed
            )
            self._follow_intron()
        self.changed.emit()
