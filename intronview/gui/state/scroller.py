"""Keeps the viewport on what matters: the cursor, a new proposal, a family's introns."""

from PySide6.QtCore import QObject

from intronview.core.data.coordinates import column_of
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.previews import Previews
from intronview.gui.state.scene import SceneModel
from intronview.gui.state.viewport import Viewport

_MARGIN_PIXELS = 20
_MARGIN_ROWS = 3
"""A proposal that is closer to the edge than these is moved to the middle."""


class Scroller(QObject):
    def __init__(
        self, cursor: Cursor, previews: Previews, scene_model: SceneModel, viewport: Viewport
    ):
        super().__init__(viewport)
        self._previews, self._scene_model, self._viewport = previews, scene_model, viewport
        self._cursor = cursor
        cursor.hidden_changed.connect(self._measure_scene)
        scene_model.changed.connect(self._measure_scene)
        cursor.switched.connect(self.show_introns)
        cursor.reveal_requested.connect(self._reveal)
        previews.proposal_found.connect(self._reveal_proposal)

    def show_introns(self) -> None:
        """Alignments often begin with one row's long overhang, which shows nothing."""
        scene, view = self._scene_model.scene, self._viewport
        view.scroll_to(0, 0)
        if scene is not None and scene.sharing.any():
            site = int((scene.sharing * (1 + len(scene.family.rows) * scene.kept)).argmax())
            if column_of(site) not in view.visible_columns():
                view.centre_on(None, column_of(site))

    def _measure_scene(self) -> None:
        scene = self._scene_model.scene
        if scene is None:
            self._viewport.set_extent(0, 0)
        else:
            hidden = {scene.shown_row(row) for row in self._cursor.hidden}
            self._viewport.set_extent(len(scene.family.rows), scene.family.width, hidden)

    def _reveal(self, row: int, column: int) -> None:
        self._viewport.centre_on(self._viewport.line_of(row), None if column < 0 else column)

    def _reveal_proposal(self) -> None:
        proposal, view = self._previews.proposal, self._viewport
        if proposal is not None:
            margin, lines = _MARGIN_PIXELS * view.scale, view.visible_lines()
            line = view.line_of(proposal.row)
            if not margin < view.x(proposal.focus) < view.width - margin:
                view.centre_on(None, proposal.focus)
            if not lines.start < line < lines.stop - _MARGIN_ROWS:
                view.centre_on(line + 0.5, None)
