"""The parts of a structure figure that have a line for each row: the tree, exons and domains."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from intronview.core.data.coordinates import nucleotides, phase_of
from intronview.core.data.domain import Domain
from intronview.core.data.tree import Tree
from intronview.core.figures.domain_colours import domain_colours
from intronview.core.figures.palette import Palette
from intronview.core.figures.shapes import Box, Line, Shape
from intronview.core.figures.structure import symbols
from intronview.core.figures.structure.content import Content
from intronview.core.figures.structure.style import ALIGNMENT, PROTEIN
from intronview.core.figures.structure.tracks import Span, Track

_REACH = 5
"""How near a click must come to an intron or a node."""


class Target(NamedTuple):
    """What a part of the figure stands for."""

    box: Box
    rows: tuple[int, ...]
    offset: int | None = None
    domain: Domain | None = None


class Axis(NamedTuple):
    left: float
    right: float
    extent: Span

    @property
    def per_unit(self) -> float:
        return (self.right - self.left) / (self.extent[1] - self.extent[0])

    def x(self, place: float) -> float:
        return self.left + (place - self.extent[0]) * self.per_unit

    def holds(self, place: float) -> bool:
        return self.extent[0] <= place <= self.extent[1]

    def spans(self, spans: Iterable[Span]) -> Iterator[Span]:
        """Their visible parts, on the page."""
        for start, stop in spans:
            start, stop = max(start, self.extent[0]), min(stop, self.extent[1])
            if start < stop:
                yield self.x(start), self.x(stop)


class Panels:
    """Draws the rows of one page. `ys` has the middle of each, from the top."""

    def __init__(self, content: Content, ys: Mapping[int, float], palette: Palette):
        self.content, self.ys, self.palette = content, ys, palette
        self.rows = content.family.rows
        self.shapes: list[Shape] = []
        self.targets: list[Target] = []

    def add_tree(
        self, tree: Tree, xs: Sequence[float], right: float, colours: Mapping[str, str]
    ) -> None:
        """`colours` are those of the rows. A branch has one if all rows below it share it."""
        palette, indices = self.palette, {self.rows[index].name: index for index in self.ys}
        ys: dict[int, float] = {}
        hues: dict[int, str] = {}
        below: dict[int, tuple[int, ...]] = {}
        for node in reversed(range(len(tree))):
            if children := tree.children[node]:
                ys[node] = (ys[children[0]] + ys[children[-1]]) / 2
                shared = {hues[child] for child in children}
                hues[node] = shared.pop() if len(shared) == 1 else palette.ink
                below[node] = tuple(index for child in children for index in below[child])
            else:
                below[node] = (indices[tree.names[node]],)
                ys[node] = self.ys[below[node][0]]
                hues[node] = colours.get(tree.names[node], palette.ink)
                self.shapes.append(
                    Line(((xs[node], ys[node]), (right, ys[node])), palette.line, 0.4)
                )
        for node, parent in enumerate(tree.parents[1:], 1):
            corner = (xs[parent], ys[parent]), (xs[parent], ys[node]), (xs[node], ys[node])
            self.shapes.append(Line(corner, hues[node], 0.9))
        for node in (node for node, children in enumerate(tree.children) if children):
            x, y, support = xs[node], ys[node], tree.support(node) or 0
            self.targets.append(Target(_around(x, y), below[node]))
            names = frozenset(tree.leaves(node)) if self.content.duplications else None
            if names in self.content.duplications:
                self.shapes.append(symbols.duplication_mark(x, y, palette))
            if support >= symbols.FAIR_SUPPORT:
                strong = support >= symbols.STRONG_SUPPORT
                self.shapes.append(symbols.support_mark(x, y, strong, palette))

    def add_exons(self, axis: Axis, with_domains: bool) -> None:
        content, palette = self.content, self.palette
        if content.style.joins and content.family.aligned:
            self._add_joins(axis)
        grey = symbols.exon_colour(palette)
        line = grey if content.scale in (ALIGNMENT, PROTEIN) else palette.ink
        for index, y in self.ys.items():
            row, track = self.rows[index], content.tracks[index]
            ends = [track.extent[0], *(end for span in track.unmeasured for end in span)]
            ends.append(track.extent[1])
            for dashed, spans in enumerate(
                [zip(ends[::2], ends[1::2], strict=True), track.unmeasured]
            ):
                self.shapes += [
                    symbols.thread(*s, y, line, bool(dashed)) for s in axis.spans(spans)
                ]
            self.shapes += [symbols.utr_bar(*span, y, palette) for span in axis.spans(track.utrs)]
            pieces = axis.spans(track.pieces(0, track.length))
            self.shapes += [symbols.bar(*span, y, symbols.EXON, grey) for span in pieces]
            for doubt in [range(track.length)] if row.introns is None else row.unknown_offsets:
                pieces = axis.spans(track.pieces(doubt.start, doubt.stop))
                self.shapes += [symbols.unknown_bar(*span, y, palette) for span in pieces]
            if with_domains:
                self._add_domains(index, track, axis)
            self._add_introns(index, axis)

    def add_proteins(self, axis: Axis) -> None:
        """Each as a line, with its domains."""
        for index, y in self.ys.items():
            residues = self.rows[index].residue_count
            self.shapes.append(symbols.thread(axis.left, axis.x(residues), y, self.palette.muted))
            self._add_domains(index, Track((), (0,), nucleotides(residues), 1 / 3), axis)

    def _add_domains(self, index: int, track: Track, axis: Axis) -> None:
        hues, row = domain_colours(self.content.family), self.rows[index]
        # The hollow bar of a row with unknown introns must show around them.
        height = symbols.DOMAIN - 4 * (row.introns is None and axis.extent == self.content.extent)
        for domain in self.content.domains.get(row.name, ()):
            pieces = track.pieces(nucleotides(domain.first - 1), nucleotides(domain.last))
            for left, right in axis.spans(pieces):
                bar = symbols.bar(left, right, self.ys[index], height, hues[domain.name])
                self.shapes.append(bar)
                self.targets.append(Target(bar.box, (index,), domain=domain))

    def _add_introns(self, index: int, axis: Axis) -> None:
        row, y, evidence = self.rows[index], self.ys[index], self.content.evidence
        on_bar = self.content.scale in (ALIGNMENT, PROTEIN)
        for offset, site, *_ in row.intron_records:
            if axis.holds(place := self.content.tracks[index].middle(offset, site)):
                phase, x = phase_of(offset), axis.x(place)
                unknown = row.is_unknown_at(offset)
                hue = self.palette.muted if unknown else self.palette.phases[phase]
                solid = not evidence or (
                    site is not None and site >= 0 and evidence.counts(index, site)
                )
                self.shapes += symbols.intron_mark(x, y, phase, hue, self.palette, solid, on_bar)
                self.targets.append(Target(_around(x, y), (index,), offset))

    def _add_joins(self, axis: Axis) -> None:
        """Past rows without the intron, a line runs on faintly, through their homologous place."""
        order = list(self.ys)
        carriers: dict[int, dict[int, int]] = {}
        for line, index in enumerate(order):
            for offset, site in self.rows[index].placed_introns():
                if not self.rows[index].is_unknown_at(offset):
                    carriers.setdefault(site, {})[line] = offset
        joins: list[Line] = []
        for site, offsets in carriers.items():
            lines, points = range(min(offsets), max(offsets) + 1), {}
            for line in lines:
                index = order[line]
                offset = offsets[line] if line in offsets else self.rows[index].offset_at(site)
                place = self.content.tracks[index].middle(offset, site)
                points[line] = (axis.x(place), self.ys[index])
            if not all(axis.left <= x <= axis.right + 1e-6 for x, _ in points.values()):
                continue
            hue = self.palette.phases[phase_of(site)]
            direct = {line for line in offsets if line - 1 in offsets}
            for strong, steps in groupby(lines[1:], direct.__contains__):
                run = list(steps)
                path = tuple(points[line] for line in (run[0] - 1, *run))
                joins.append(
                    Line(path, hue, 1) if strong else Line(path, self.palette.tint(hue, 0.4), 0.6)
                )
        self.shapes += sorted(joins, key=lambda join: join.width)


def _around(x: float, y: float) -> Box:
    return Box(x - _REACH, y - _REACH, x + _REACH, y + _REACH)
