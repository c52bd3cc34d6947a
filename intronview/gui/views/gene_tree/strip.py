"""The gene tree left of the names: support, duplications and the selected site's history."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QPushButton

from intronview.core.base.phrases import applying, counted
from intronview.core.data.coordinates import phase_of
from intronview.core.data.gene_tree import sort_by_gene_tree, tree_of_rows, tree_source
from intronview.core.data.intron_table import PRESENT, UNKNOWN
from intronview.core.data.tree import Tree
from intronview.core.figures.palette import Palette
from intronview.core.phylogeny.duplications import WELL_SUPPORTED, Duplication
from intronview.core.project.gene_history import SiteHistory, site_history
from intronview.core.project.gene_trees import duplications_in
from intronview.gui.state.cursor import Selection
from intronview.gui.state.document import Document
from intronview.gui.state.scene import Scene
from intronview.gui.toolkit.widgets import column, tooltip
from intronview.gui.views.alignment.strip import Strip, StripState, resize_font
from intronview.gui.views.gene_tree.layout import Layout, lay_out

_WIDTH, _LEAST_WIDTH, _MOST_WIDTH = 170, 60, 600
_MARGIN, _GRIP, _REACH = 9, 5, 7
_MARK = 3.2
_NUMBER_SIZE, _NUMBER_WIDTH, _LEAST_ROW_FOR_NUMBERS = 8, 15, 12
_KEY = (
    "Numbers are support in per cent; pale branches have under 70.\n"
    "■ duplication   □ conflict with the species tree\n"
    "For the selected intron: + gained   × lost   dotted: unknown\n"
    "Click a branch to select its rows, or right-click to root there. Drag the right edge to widen."
)


class GeneTreeStrip(Strip):
    """It is there only while the open family has a gene tree."""

    def __init__(self, state: StripState, document: Document):
        super().__init__(state)
        self._document = document
        self.tree: Tree | None = None
        self.layout_of_tree = Layout({}, False)
        self._duplications: dict[int, Duplication] = {}
        self._inputs: tuple[object, ...] = ()
        self._is_resizing = False
        self.sort = QPushButton("Sort rows by the tree")
        self.sort.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.sort.clicked.connect(self._sort_rows)
        self.setLayout(column(self.sort, None, margin=4))
        self.setFixedWidth(_WIDTH)
        self.setAccessibleName("Gene tree")
        for signal in (state.scene_model.changed, state.cursor.hidden_changed, document.changed):
            signal.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        family, scene, project = (
            self._cursor.family,
            self._scene_model.scene,
            self._document.project,
        )
        if family is None or scene is None or family.tree is None:
            self.tree, self._inputs = None, ()
            self.hide()
            return
        hidden = {scene.shown_row(row) for row in self._cursor.hidden}
        shown = [row.name for index, row in enumerate(scene.family.rows) if index not in hidden]
        species = [(row.name, row.species) for row in family.rows]
        inputs = id(family.tree), family.tree, shown, species, project.tree, project.tip_species
        if inputs != self._inputs:
            self._inputs, self.tree = inputs, tree_of_rows(family)
            if self.tree is not None:
                self.layout_of_tree = lay_out(self.tree, shown)
                self._duplications = duplications_in(project, family)
                self.sort.setVisible(self.layout_of_tree.is_tangled)
                self.setToolTip(tooltip(f"Gene tree: {tree_source(family)}\n{_KEY}"))
            self.setVisible(self.tree is not None)
            self.update()

    def _sort_rows(self) -> None:
        self._document.apply_to_family(sort_by_gene_tree(self._cursor.open_family))

    def selected_history(self) -> SiteHistory | None:
        """Not while a large family is still being judged in the background."""
        family, site, scene = self._cursor.family, self._cursor.site, self._scene_model.scene
        if family is None or site is None or scene is None or scene.verdict is None or scene.stale:
            return None
        return site_history(family, self._document.project.settings, site)

    def point(self, x: float, y: float) -> QPointF:
        view = self.view
        down = ((y + 0.5) * view.row_height - view.top) / view.scale
        return QPointF(_MARGIN + x * (self.width() - 2 * _MARGIN), down)

    def draw(self, painter: QPainter, scene: Scene, palette: Palette) -> None:
        tree, (places, is_tangled) = self.tree, self.layout_of_tree
        if tree is None:
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setOpacity(0.25 if is_tangled else 1)
        history, lines = self.selected_history(), self.view.visible_lines()
        first, last = lines.start - 1, lines.stop
        nodes = [n for n, place in places.items() if place.top <= last and place.bottom >= first]
        guide = QPen(QColor(palette.line), 1, Qt.PenStyle.DotLine)
        for node in nodes:
            start, x, y, top, bottom = places[node]
            here = self.point(x, y)
            if tree.children[node]:
                painter.setPen(self._pen(node, history, palette, is_branch=False))
                painter.drawLine(self.point(x, top), self.point(x, bottom))
            elif self.view.row_height > 3:
                painter.setPen(guide)
                painter.drawLine(here, QPointF(self.width(), here.y()))
            painter.setPen(self._pen(node, history, palette, is_branch=True))
            painter.drawLine(self.point(start, y) - QPointF(0 if node else 5, 0), here)
        if not is_tangled:
            if history is None:
                self._draw_supports(painter, nodes, palette)
            for node in self._duplications.keys() & set(nodes):
                ink = QColor(palette.ink if self._duplications[node].shared else palette.muted)
                painter.setPen(ink)
                painter.setBrush(ink if self._duplications[node].shared else QColor(palette.paper))
                corner = self.point(places[node].x, places[node].y) - QPointF(2, 2)
                painter.drawRect(QRectF(corner.x(), corner.y(), 4, 4))
            if history is not None:
                self._draw_events(painter, history, palette)

    def _pen(
        self, node: int, history: SiteHistory | None, palette: Palette, is_branch: bool
    ) -> QPen:
        assert self.tree is not None
        if history is None:
            support = self.tree.support(node)
            is_weak = is_branch and support is not None and support < WELL_SUPPORTED
            return QPen(QColor(palette.tint(palette.ink, 0.3 if is_weak else 0.85)), 1.2)
        if history.states[node] == PRESENT:
            return QPen(QColor(palette.phases[phase_of(self._cursor.site or 0)]), 2.4)
        style = Qt.PenStyle.DotLine if history.states[node] == UNKNOWN else Qt.PenStyle.SolidLine
        return QPen(QColor(palette.muted), 1, style)

    def _draw_supports(self, painter: QPainter, nodes: list[int], palette: Palette) -> None:
        """Above the branch or right of the node, wherever no line is in the way."""
        tree, places = self.tree, self.layout_of_tree.places
        if (
            not (tree and tree.supports)
            or self.view.row_height / self.view.scale < _LEAST_ROW_FOR_NUMBERS
        ):
            return
        resize_font(painter, _NUMBER_SIZE)
        painter.setPen(QColor(palette.muted))
        taken = []
        for start, x, y, top, bottom in map(places.__getitem__, nodes):
            for ends in (((start, y), (x, y)), ((x, top), (x, bottom))):
                line = QRectF(self.point(*ends[0]), self.point(*ends[1]))
                taken.append(line.adjusted(-0.5, -0.5, 0.5, 0.5))
        for node in sorted(nodes):
            forks = places[node].top < places[node].bottom  # Hidden rows can leave one branch.
            if forks and (support := tree.support(node)) is not None:
                text, at = f"{100 * support:.0f}", self.point(places[node].x, places[node].y)
                width = _NUMBER_WIDTH * len(text) / 3
                for left, top in ((-width - 3, -_NUMBER_SIZE - 1), (4, -3.5)):
                    box = QRectF(at.x() + left, at.y() + top, width, _NUMBER_SIZE - 1)
                    if 0 <= box.left() < self.width() - width and not any(
                        map(box.intersects, taken)
                    ):
                        painter.drawText(box.bottomLeft(), text)
                        taken.append(box)
                        break

    def _draw_events(self, painter: QPainter, history: SiteHistory, palette: Palette) -> None:
        places = self.layout_of_tree.places
        for node in filter(places.__contains__, [*history.losses, history.origin or -1]):
            is_gain = node == history.origin
            centre = self.point((places[node].start + places[node].x) / 2, places[node].y)
            painter.setPen(QColor(palette.paper))
            painter.setBrush(QColor(palette.gain if is_gain else palette.loss))
            painter.drawEllipse(centre, 2 * _MARK, 2 * _MARK)
            painter.setPen(QPen(QColor(palette.paper), 1.5))
            slant = 0.75 * _MARK
            for arm in ((_MARK, 0), (0, _MARK)) if is_gain else ((slant, slant), (slant, -slant)):
                painter.drawLine(QLineF(centre - QPointF(*arm), centre + QPointF(*arm)))

    def node_at(self, point: QPointF) -> int | None:
        """The one whose branch is nearest, if any is near."""

        def distance(node: int) -> float:
            start, x, y, _, _ = self.layout_of_tree.places[node]
            left, right = self.point(start, y), self.point(x, y)
            end = right.x() if self.tree and self.tree.children[node] else self.width()
            return max(left.x() - point.x(), point.x() - end, 0) + abs(point.y() - right.y())

        nearest = min(self.layout_of_tree.places, key=distance, default=None)
        return nearest if nearest is not None and distance(nearest) <= _REACH else None

    def describe(self, node: int) -> str:
        tree, history = self.tree, self.selected_history()
        assert tree is not None
        support, length = tree.support(node), tree.lengths[node]
        parts = [
            f"{tree.labels[node]}, {counted(len(tree.leaves(node)), 'row')}"
            if tree.children[node]
            else tree.names[node],
            "" if support is None else f"support {support:.0%}",
            f"length {length:.3g}" if length is not None and node else "",
            self._duplications[node].describe() if node in self._duplications else "",
        ]
        if history is not None:
            parts += applying(
                {
                    "the intron was gained here": node and node == history.origin,
                    "the intron is at least this old": node == history.origin == 0,
                    "the intron was lost here": node in history.losses,
                    "the intron is unknown here": history.states[node] == UNKNOWN,
                    f"its site is not kept: {history.doubt}": history.doubt,
                }
            )
        return " · ".join(filter(None, parts))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._is_resizing = is_left and event.position().x() >= self.width() - _GRIP
        if self.tree is not None and not self._is_resizing:
            node = self.node_at(event.position())
            names = set(() if node is None else self.tree.leaves(node))
            rows = self._cursor.open_family.rows
            self._cursor.select(Selection(tuple(i for i, r in enumerate(rows) if r.name in names)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._is_resizing = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = round(event.position().x())
        if self._is_resizing:
            self.setFixedWidth(min(max(x, _LEAST_WIDTH), _MOST_WIDTH))
            return
        on_grip = x >= self.width() - _GRIP
        self.setCursor(Qt.CursorShape.SplitHCursor if on_grip else Qt.CursorShape.ArrowCursor)
        node = self.node_at(event.position()) if self.tree else None
        self._messages.show_hover("" if node is None else self.describe(node))
