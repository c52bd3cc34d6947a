"""The signs of wrong gene models, a line for each species, with the tree beside them."""

import textwrap
from collections.abc import Sequence

from intronview.core.base.phrases import counted
from intronview.core.curation.doubts import RULE
from intronview.core.curation.quality import Quality, SpeciesQuality
from intronview.core.data.tree import Tree
from intronview.core.figures.palette import LIGHT, Palette
from intronview.core.figures.shapes import (
    Box,
    Figure,
    Line,
    Rect,
    Spot,
    Text,
    shortened,
    text_width,
)

_MARGIN, _GUTTER, _LINE = 10, 14, 14
_ROW, _BAR = 18, 11
_TREE_WIDTHS = (50, 110)
_LEAST_BAR, _MOST_BAR = 34, 130
_MEAN_LETTER = 0.56 * 11
_FLAG = "⚠ "

_CASES = ("", "unsupported", "short")
"""The kinds of suspect that the parts of a line stand for. The first is all kinds."""


def cases_at(quality: Quality, spot: int) -> tuple[SpeciesQuality, str]:
    """The species behind a spot of the figure, and the kind of suspect."""
    line, case = divmod(spot, len(_CASES))
    return quality.species[line], _CASES[case]


def describe_cases(quality: Quality, spot: int) -> str:
    species, kind = cases_at(quality, spot)
    if not kind:
        return f"{species.describe()} Click for its suspects at kept sites."
    count, what = {
        "unsupported": (species.lone_unsupported, "lone, unsupported intron"),
        "short": (species.short, "short intron"),
    }[kind]
    return f"{species.name} has {counted(count, what)}. Click to see them in the review queue."


def quality_figure(
    quality: Quality,
    palette: Palette = LIGHT,
    width: float = 960,
    explained: bool = True,
    selected: int | None = None,
) -> Figure:
    """It is wider than asked if it needs to be. `explained` adds the reasons and the rule."""
    drawing = _Drawing(quality, palette, width)
    for (left, top, right, bottom), spot in drawing.figure.spots:
        if spot == selected:
            drawing.figure.add(Rect(left, top, right - left, bottom - top, None, palette.accent))
    if explained:
        for species in quality.doubtful:
            drawing.add_paragraph(species.describe(), palette.ink)
        drawing.add_paragraph(RULE, palette.muted)
    return drawing.figure


class _Drawing:
    """Each column is drawn from `self.x` on, and moves it."""

    def __init__(self, quality: Quality, palette: Palette, width: float):
        self.species, self.palette = quality.species, palette
        self.top = _MARGIN + 3 * _LINE + 10
        self.ys = [self.top + _ROW * (line + 0.5) for line in range(len(self.species))]
        self.bottom = self.top + _ROW * len(self.species)
        # A trial with the shortest bars shows how much room is left for them.
        self._draw(quality, _LEAST_BAR)
        bars = 5 + (quality.tree is not None)
        self._draw(quality, min(_LEAST_BAR + max(width - self.figure.width, 0) / bars, _MOST_BAR))

    def add_paragraph(self, text: str, colour: str) -> None:
        figure = self.figure
        room = figure.width - 2 * _MARGIN
        letters = int(room / _MEAN_LETTER)
        while max(map(text_width, lines := textwrap.wrap(text, letters))) > room:
            letters -= 2
        for line in lines:
            figure.add(Text(_MARGIN, figure.height, line, colour))
            figure.height += _LINE
        figure.height += 4

    def _draw(self, quality: Quality, bar: float) -> None:
        species, palette = self.species, self.palette
        self.figure = Figure(0, self.bottom + _MARGIN + 4, palette.paper)
        self.x = float(_MARGIN)
        if quality.tree is not None:
            self._tree(quality.tree, min(max(bar, _TREE_WIDTHS[0]), _TREE_WIDTHS[1]))
        left = self.x
        self._names()
        self._numbers(("", "Introns"), [f"{each.introns:,}" for each in species])
        self._numbers(("Un-", "supported"), [f"{each.unsupported:,}" for each in species])
        self._cases("unsupported", self.x, self._lone(2 * bar))
        shorts = [f"{each.short:,}" if each.measured else "–" for each in species]
        self._cases("short", self.x, self._numbers(("Too", "short"), shorts))
        self._lengths(("Length 3n:", "lone"), [each.lone_lengths for each in species], bar)
        self._lengths(("Length 3n:", "shared"), [each.shared_lengths for each in species], bar)
        self._phases(bar)
        unknown = [each.unknown_share for each in species]
        self._numbers(("Share", "of ?"), ["–" if s is None else f"{s:.0%}" for s in unknown])
        right = self.x - _GUTTER
        self.figure.spots[:0] = self._spots("", left, right)
        self.figure.shapes[:0] = [
            Rect(left - 3, y - _ROW / 2 + 0.5, right - left + 7, _ROW - 1, tint)
            for each, y in zip(species, self.ys, strict=True)
            if (tint := each.doubtful and palette.tint(palette.warning, 0.1))
        ]
        caption = quality.describe() + (" Simulated data." if quality.simulated else "")
        colour = palette.warning if quality.doubtful else palette.ink
        self.figure.add(Text(_MARGIN, _MARGIN + 4, caption, colour, bold=True))
        self.figure.width = max(right, _MARGIN + text_width(caption, bold=True)) + _MARGIN

    def _tree(self, tree: Tree, width: float) -> None:
        """As a cladogram."""
        ys, heights = dict(zip(tree.tips, self.ys, strict=False)), dict.fromkeys(tree.tips, 0)
        for node in reversed(range(len(tree))):
            if below := tree.children[node]:
                ys[node] = (ys[below[0]] + ys[below[-1]]) / 2
                heights[node] = 1 + max(heights[child] for child in below)
        xs = {node: self.x + width * (1 - h / max(heights[0], 1)) for node, h in heights.items()}
        for node, parent in enumerate(tree.parents[1:], 1):
            corner = ((xs[parent], ys[parent]), (xs[parent], ys[node]), (xs[node], ys[node]))
            self.figure.add(Line(corner, self.palette.muted, 1.2))
        self.x += width + 6

    def _names(self) -> None:
        names = [_FLAG * each.doubtful + shortened(each.name) for each in self.species]
        for each, name, y in zip(self.species, names, self.ys, strict=True):
            colour = self.palette.warning if each.doubtful else self.palette.ink
            self.figure.add(Text(self.x, y, name, colour, bold=each.doubtful))
        self.x += max(text_width(name, bold=True) for name in names) + _GUTTER

    def _numbers(self, title: tuple[str, str], texts: Sequence[str]) -> float:
        """Returns where the column ends."""
        right = self.x + max(map(text_width, [*title, *texts]))
        self._title(title, right, anchor=1)
        for text, y in zip(texts, self.ys, strict=True):
            self.figure.add(Text(right, y, text, self.palette.ink, anchor=1))
        self.x = right + _GUTTER
        return right

    def _lone(self, bar: float) -> float:
        palette, left = self.palette, self.x
        colours = (palette.loss, palette.tint(palette.accent, 0.55))
        most = max(max(each.lone for each in self.species), 1)
        for each, y in zip(self.species, self.ys, strict=True):
            parts = (each.lone_unsupported, each.lone - each.lone_unsupported)
            self._stack(y, [bar * part / most for part in parts], colours)
        self._title(("Lone introns:", ""), left)
        self._key(left, ("unsupported", "others"), colours)
        self.x = left + bar + 5
        texts = [f"{each.lone_unsupported:,} of {each.lone:,}" for each in self.species]
        self.x = max(self.x, left + 150 - max(map(text_width, texts)))
        return self._numbers(("", ""), texts)

    def _lengths(
        self, title: tuple[str, str], splits: Sequence[tuple[int, ...]], bar: float
    ) -> None:
        """Remainders 0, 1 and 2, with a tick where the first should end."""
        palette, left = self.palette, self.x
        colours = [palette.tint(palette.ink, strength) for strength in (0.6, 0.25, 0.12)]
        self._title(title, left)
        self._shares(splits, bar, colours)
        if any(map(any, splits)):
            third = left + bar / 3
            self.figure.add(Line(((third, self.top), (third, self.bottom)), palette.accent, 1))
        self.x = left + bar + 3
        self._numbers(("", ""), [f"{s[0] / sum(s):.0%}" if any(s) else "–" for s in splits])
        self.x = max(self.x, left + text_width(title[0]) + _GUTTER)

    def _phases(self, bar: float) -> None:
        self._title(("Phases", ""), self.x)
        end = self._key(self.x, "012", self.palette.phases)
        self._shares([each.phases for each in self.species], bar, self.palette.phases)
        self.x = max(self.x + bar, end) + _GUTTER

    def _shares(
        self, splits: Sequence[tuple[int, ...]], bar: float, colours: Sequence[str]
    ) -> None:
        for split, y in zip(splits, self.ys, strict=True):
            self._stack(y, [bar * part / max(sum(split), 1) for part in split], colours)

    def _stack(self, y: float, lengths: Sequence[float], colours: Sequence[str]) -> None:
        x = self.x
        for length, colour in zip(lengths, colours, strict=True):
            if length:
                self.figure.add(Rect(x, y - _BAR / 2, length, _BAR, colour))
            x += length

    def _title(self, lines: tuple[str, str], x: float, anchor: float = 0) -> None:
        for above, text in zip((1.6, 0.6), lines, strict=True):
            if text:
                self.figure.add(Text(x, self.top - above * _LINE, text, self.palette.muted, anchor))

    def _key(self, x: float, names: Sequence[str], colours: Sequence[str]) -> float:
        """Returns where it ends."""
        y = self.top - 0.6 * _LINE
        for name, colour in zip(names, colours, strict=True):
            self.figure.add(Rect(x, y - 4, 7, 8, colour), Text(x + 9, y, name, self.palette.muted))
            x += 12 + text_width(name)
        return x

    def _cases(self, kind: str, left: float, right: float) -> None:
        self.figure.spots += self._spots(kind, left - _GUTTER / 2, right + _GUTTER / 2)

    def _spots(self, kind: str, left: float, right: float) -> list[Spot]:
        case = _CASES.index(kind)
        return [
            Spot(Box(left, y - _ROW / 2, right, y + _ROW / 2), line * len(_CASES) + case)
            for line, y in enumerate(self.ys)
        ]
