"""Laying out the structure figure: the room of each part, its axes, and its pages."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from intronview.core.figures.branches import cladogram, distances
from intronview.core.figures.lettering import LINE, Lettering
from intronview.core.figures.pages import Pages
from intronview.core.figures.palette import LIGHT, Palette
from intronview.core.figures.shapes import Box, Figure, Line, Rect, lowered, round_steps
from intronview.core.figures.structure.content import Content, subtree
from intronview.core.figures.structure.groups import group_colours
from intronview.core.figures.structure.legend import legend_keys
from intronview.core.figures.structure.panels import Axis, Panels, Target
from intronview.core.figures.structure.style import ALIGNMENT, GENOME, PROTEIN, SHORTENED

PITCH = 12.4
"""From row to row. Less would let names touch."""

_GUTTER, _STRIP = 10, 3
_HEAD = 2 * LINE + 8
_NAMES_SHARE, _TREE_SHARE, _DOMAINS_SHARE = 0.36, 0.27, 0.3
_LEAST_EXONS, _MOST_TREE = 90, 260
_ROOM_FOR_TWO_PANELS = 560
_KILOBASES_FROM = 5000
_TITLES = {ALIGNMENT: "Alignment columns", PROTEIN: "Residues"}


class Room(NamedTuple):
    width: float
    margin: float = 4
    rows_per_page: int = 600
    lettering: Lettering = Lettering()
    palette: Palette = LIGHT
    title: str = ""
    legend_first: bool = False
    pitch: float = PITCH


class StructureLayout:
    def __init__(self, content: Content, room: Room):
        self.content, self.room = content, room
        self.letters, self.palette = room.lettering, room.palette
        self.colours = group_colours(content.groups.values(), room.palette)
        self._divide_width()
        self._legend = Figure(self.width, 0, self.palette.paper)
        for keys in legend_keys(content, self.colours, self.palette):
            self.letters.add_keys(self._legend, room.margin, keys)
        order, step = content.order, room.rows_per_page
        self._parts = [order[first : first + step] for first in range(0, len(order), step)]
        self._title_height = (LINE + 4) * bool(room.title)
        legend = (self._legend.height + 6) * room.legend_first
        self.top = room.margin + self._title_height + legend + _HEAD

    def pages(self) -> Pages:
        return Pages(list(map(self._blank, self._parts)), lambda index: self.draw(index)[0])

    def draw(self, index: int = 0) -> tuple[Figure, list[Target]]:
        """A page, and what its parts stand for. Later ones lie over earlier ones."""
        part, room = self._parts[index], self.room
        figure = self._blank(part)
        ys = {row: self.top + room.pitch * (line + 0.5) for line, row in enumerate(part)}
        panels = Panels(self.content, ys, self.palette)
        half = room.pitch / 2
        panels.targets += [
            Target(Box(0, y - half, self.width, y + half), (r,)) for r, y in ys.items()
        ]
        if room.title:
            title = self.letters.fitted(room.title, self.width - 2 * room.margin, True)
            y = room.margin + LINE / 2
            figure.add(self.letters.text(room.margin, y, title, self.palette.ink, bold=True))
        self._add_names(figure, ys)
        self._add_tree(figure, panels)
        self._add_exon_axis(figure)
        panels.add_exons(self.exons, self.proteins is None)
        if self.proteins:
            self._add_axis(figure, self.proteins, "Domains (residues)")
            panels.add_proteins(self.proteins)
        last = figure.height - room.margin - self._legend.height
        top = room.margin + self._title_height if room.legend_first else last
        figure.add(*panels.shapes, *(lowered(shape, top) for shape in self._legend.shapes))
        return figure, panels.targets

    def _blank(self, part: Sequence[int]) -> Figure:
        room = self.room
        legend = 0 if room.legend_first else self._legend.height + 6
        height = self.top + room.pitch * len(part) + legend + room.margin
        return Figure(self.width, height, self.palette.paper)

    def _divide_width(self) -> None:
        content, margin = self.content, self.room.margin
        inner = self.room.width - 2 * margin
        longest = max(self.letters.width(row.name) for row in content.rows)
        self.names_width = min(longest, max(_NAMES_SHARE * inner, 60))
        strip = _STRIP + 3 if content.groups else 0
        rest = inner - self.names_width - strip - _GUTTER - 4
        self.tree_width = min(max(_TREE_SHARE * rest, 40), _MOST_TREE) if content.tree else 0
        self.names_left = margin + self.tree_width + strip + 2 * bool(content.tree)
        left = self.names_left + self.names_width + _GUTTER
        place = content.style.domains or ("beside" if inner >= _ROOM_FOR_TWO_PANELS else "exons")
        beside = bool(content.domains) and place == "beside"
        # The marks of introns reach a little beyond the axis.
        right = max(self.room.width - margin - 3, left + _LEAST_EXONS * (1 + beside))
        self.width, self.proteins = right + margin + 3, None
        if beside:
            edge = right - max(_DOMAINS_SHARE * (right - left), 0.8 * _LEAST_EXONS)
            residues = max(row.residue_count for row in content.rows)
            self.proteins, right = Axis(edge, right, (0, residues)), edge - 1.6 * _GUTTER
        self.exons = Axis(left, right, content.extent)

    def _add_names(self, figure: Figure, ys: dict[int, float]) -> None:
        letters, pitch, left = self.letters, self.room.pitch, self.names_left
        names = []
        runs: list[tuple[str | None, float, int]] = []
        for index, y in ys.items():
            row = self.content.family.rows[index]
            text = letters.text(
                left, y, letters.fitted(row.name, self.names_width), self.palette.ink
            )
            names.append(letters.row_name(text, row.species))
            group = self.content.groups.get(row.name)
            _, top, count = runs.pop() if runs and runs[-1][0] == group else (0, y - pitch / 2, 0)
            runs.append((group, top, count + 1))
        for group, top, count in runs:
            if group is not None:
                hue, height = self.colours[group], count * pitch - 1
                figure.add(
                    Rect(
                        left - 3,
                        top + 0.5,
                        self.names_width + 6,
                        height,
                        self.palette.tint(hue, 0.11),
                    ),
                    Rect(left - 3 - _STRIP, top + 0.5, _STRIP, height, hue),
                )
        figure.add(*names)

    def _add_tree(self, figure: Figure, panels: Panels) -> None:
        content = self.content
        tree = subtree(content.tree, [content.family.rows[index].name for index in panels.ys])
        if tree is None:
            return
        left, width = self.room.margin + 3, self.tree_width - 5
        depths = distances(tree)
        if content.style.branch_lengths and (deepest := max(depths)):
            shares = [depth / deepest for depth in depths]
            self._add_scale_bar(figure, Axis(left, left + width, (0, deepest)), "")
        else:
            shares = cladogram(tree)
        colours = {row: self.colours[group] for row, group in content.groups.items()}
        panels.add_tree(tree, [left + width * share for share in shares], left + width, colours)

    def _add_exon_axis(self, figure: Figure) -> None:
        content, axis = self.content, self.exons
        if content.scale == SHORTENED:
            self._add_scale_bar(figure, axis, " bp of exon")
        elif content.scale == GENOME:
            per, unit = (1000, "kb") if axis.extent[1] >= _KILOBASES_FROM else (1, "bp")
            extent = axis.extent[0] / per, axis.extent[1] / per
            self._add_axis(figure, axis._replace(extent=extent), f"From the start codon ({unit})")
        else:
            self._add_axis(figure, axis, _TITLES[content.scale])
        if content.evidence and content.scale == ALIGNMENT:
            for left, right in axis.spans(content.evidence.stretches.ranges):
                figure.add(Rect(left, self.top - 4, right - left, 3, self.palette.block))

    def _add_axis(self, figure: Figure, axis: Axis, title: str) -> None:
        letters, ink, y = self.letters, self.palette.ink, self.top - 5
        (start, stop), width = axis.extent, axis.right - axis.left
        if letters.width(title) > width:
            title = letters.fitted(title.rpartition("(")[2].strip(")"), width)
        figure.add(
            letters.text(axis.left + width / 2, y - 1.5 * LINE - 2, title, ink, 0.5),
            Line(((axis.left, y), (axis.right, y)), ink, 0.7),
        )
        ticks = letters.ticks(stop - start, width, whole=self.content.scale != GENOME)
        step = ticks[1] if len(ticks) > 1 else round_steps(stop - start, 1)[1]
        values = [step * n for n in range(math.ceil(start / step), math.floor(stop / step) + 1)]
        figure.add(*(Line(((axis.x(v), y - 3), (axis.x(v), y)), ink, 0.7) for v in values))
        places = [(axis.x(value), f"{value:,g}".replace("-", "−")) for value in values]
        figure.add(*letters.labels(places, y - LINE / 2 - 3, ink, axis.left - 6, axis.right + 5))

    def _add_scale_bar(self, figure: Figure, axis: Axis, unit: str) -> None:
        length = round_steps(axis.extent[1] - axis.extent[0], 8)[1]
        left, right, y = axis.left, axis.left + length * axis.per_unit, self.top - 5
        text = self.letters.fitted(f"{length:,g}{unit}", axis.right - left)
        figure.add(
            Line(((left, y - 3), (left, y), (right, y), (right, y - 3)), self.palette.ink, 0.7),
            self.letters.text(left, y - LINE / 2 - 3, text, self.palette.ink),
        )
