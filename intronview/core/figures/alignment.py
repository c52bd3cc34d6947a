"""An alignment, wrapped over pages."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.data.alphabet import encode
from intronview.core.data.coordinates import PHASES, column_of, phase_of
from intronview.core.data.family import Family
from intronview.core.data.intron import ANNOTATED, REPAIRED
from intronview.core.data.settings import Settings
from intronview.core.figures.domain_colours import domain_columns, domain_key
from intronview.core.figures.excerpt import Excerpt as Excerpt
from intronview.core.figures.excerpt import chosen_cells
from intronview.core.figures.lettering import Key, Lettering
from intronview.core.figures.page import A4, A4_MARGIN, PAGE_HEIGHT, PageSetup
from intronview.core.figures.pages import Pages
from intronview.core.figures.palette import LIGHT
from intronview.core.figures.residues import class_colours, residue_classes
from intronview.core.figures.shapes import Figure, Rect, Text
from intronview.core.sites.evidence import Evidence, find_evidence
from intronview.core.sites.wording import KEPT_COLUMNS, NOT_KEPT

MAX_FIGURE_CELLS = 1_000_000

_PRINT_MARGIN = 4.0
_RULER, _BETWEEN_STRIPS, _DOMAIN = 22.0, 12.0, 3.0
_CELL = (9.0, 13.0)
_TEXT_SIZE = 10.0
_NAMES_SHARE = 0.3


class _Strip(NamedTuple):
    """A ruler, and some rows under it."""

    top: float
    rows: Sequence[int]
    columns: range


def alignment_pages(
    family: Family,
    settings: Settings,
    excerpt: Excerpt | None = None,
    setup: PageSetup | None = None,
    warn: Warn = ignore_warning,
) -> Pages:
    """Without a setup, on A4."""
    layout = _Layout(family, settings, excerpt or Excerpt(), setup)
    pages = Pages(layout.blanks, layout.draw)
    return setup.printed(pages, warn, _TEXT_SIZE) if setup else pages


class _Layout:
    def __init__(
        self, family: Family, settings: Settings, excerpt: Excerpt, setup: PageSetup | None
    ):
        rows, columns = chosen_cells(family, excerpt)
        if len(rows) * len(columns) > MAX_FIGURE_CELLS:
            raise InputError(
                f"{len(rows):,} rows × {len(columns):,} columns is too much for a figure",
                f"Select at most {MAX_FIGURE_CELLS:,} cells, or draw the gene structures.",
            )
        self.family, self.evidence = family, find_evidence(family, settings)
        self.classes = residue_classes(excerpt.scheme, family.tally(), family.width)
        self.letters = (setup.lettering if setup else Lettering())._replace(size=_TEXT_SIZE)
        self.margin = margin = _PRINT_MARGIN if setup else A4_MARGIN
        width, height = A4
        if setup:
            width, height = (setup.units(side, _TEXT_SIZE) for side in (setup.width, PAGE_HEIGHT))
        longest = max(self.letters.width(family.rows[index].name) for index in rows)
        self.names_width = min(longest, max(_NAMES_SHARE * width, 60))
        self.left = margin + 8 + self.names_width
        fitting, step = int((width - margin - self.left) / _CELL[0]), 5 if setup else 10
        per_line = max(fitting // step * step, 10)
        self.pitch = _CELL[1] + (_DOMAIN + 1) * bool(family.domains)
        self.header = Figure(max(width, self.left + per_line * _CELL[0] + margin), 0, LIGHT.paper)
        self._draw_header(settings.evidence, titled=setup is None)
        self.strips: list[list[_Strip]] = []
        self.blanks: list[Figure] = []
        self._fill_pages(rows, columns, per_line, height - margin)

    def draw(self, index: int) -> Figure:
        page = Figure(self.header.width, self.blanks[index].height, LIGHT.paper)
        page.add(*self.header.shapes)
        for top, rows, columns in self.strips[index]:
            self._draw_ruler(page, columns, top)
            for line, row in enumerate(rows):
                self._draw_row(page, row, columns, top + _RULER + line * self.pitch)
        return page

    def _fill_pages(self, rows: list[int], columns: range, per_line: int, bottom: float) -> None:
        per_page = max(int((bottom - self.header.height - _RULER) / self.pitch), 1)
        top = bottom
        for start in range(0, len(columns), per_line):
            for first in range(0, len(rows), per_page):
                part = rows[first : first + per_page]
                height = _RULER + self.pitch * len(part)
                if top + height > bottom:
                    self.strips.append([])
                    self.blanks.append(Figure(self.header.width, 0, LIGHT.paper))
                    top = self.header.height
                self.strips[-1].append(_Strip(top, part, columns[start : start + per_line]))
                self.blanks[-1].height = top + height + self.margin
                top += height + _BETWEEN_STRIPS

    def _draw_header(self, rule: str, titled: bool) -> None:
        def intron(text: str, phase: int, kept: bool, hue: str) -> Key:
            inset = 0 if phase else 5
            return Key(text, LIGHT.ink, lambda x, y: _intron(x + inset, y - 6, phase, kept, hue), 9)

        def band(text: str, hue: str) -> Key:
            return Key(text, LIGHT.ink, lambda x, y: [Rect(x, y - 2, 14, 4, hue)])

        header, family = self.header, self.family
        header.height = self.margin
        if titled:
            title = self.letters.fitted(family.name, 0.7 * header.width)
            header.add(Text(self.margin, self.margin + 4, title, LIGHT.ink, size=13, bold=True))
            header.height += 18
        keys = [intron(f"phase {phase}", phase, True, LIGHT.phases[phase]) for phase in PHASES]
        keys.append(intron(NOT_KEPT[rule], 1, False, LIGHT.phases[1]))
        if any(row.unknown_offsets for row in family.rows):
            keys.append(intron("marked as unknown", 1, False, LIGHT.muted))
        keys.append(band(KEPT_COLUMNS[rule], LIGHT.block))
        keys += [band(name, hue) for name, hue in domain_key(family).items()]
        self.letters.add_keys(header, self.margin, keys)
        header.height += _BETWEEN_STRIPS

    def _draw_ruler(self, page: Figure, columns: range, top: float) -> None:
        def x(boundary: float) -> float:
            return self.left + _CELL[0] * (boundary - columns.start)

        numbers = range((columns.start // 10 + 1) * 10, columns.stop + 1, 10) or [columns.start + 1]
        places = [(x(number - 0.5), f"{number:,}") for number in numbers]
        page.add(*self.letters.labels(places, top + 4, LIGHT.muted, 0, page.width - 1))
        page.add(*(Rect(middle - 0.4, top + 11, 0.8, 3, LIGHT.muted) for middle, _ in places))
        for start, stop in self.evidence.stretches.ranges:
            start, stop = max(start, columns.start), min(stop, columns.stop)
            if start < stop:
                page.add(Rect(x(start), top + 15, x(stop) - x(start), 4, LIGHT.block))

    def _draw_row(self, page: Figure, index: int, columns: range, top: float) -> None:
        row, window, (width, height) = (
            self.family.rows[index],
            slice(columns.start, columns.stop),
            _CELL,
        )
        text = row.text[window].ljust(len(columns), b"-")
        counting = self.evidence.counting_cells(range(index, index + 1), window)[0]
        x, tints = self.left, class_colours(LIGHT)
        for tint, run in groupby((self.classes[encode(text), columns] * counting).tolist()):
            length = width * len(list(run))
            if tint:
                page.add(Rect(x, top, length, height, tints[tint]))
            x += length
        for _, span, hue in domain_columns(self.family, index):
            if (start := max(span.start, columns.start)) < (stop := min(span.stop, columns.stop)):
                left = self.left + width * (start - columns.start)
                page.add(Rect(left, top + height, width * (stop - start), _DOMAIN, hue))
        _introns(page, self.evidence, index, columns, self.left, top)
        middle, name = top + height / 2, self.letters.fitted(row.name, self.names_width)
        label = self.letters.text(self.margin, middle, name, LIGHT.ink)
        page.add(self.letters.row_name(label, row.species))
        for place, letter in enumerate(text.decode()):
            ink = LIGHT.ink if letter != "-" and counting[place] else LIGHT.muted
            x = self.left + width * (place + 0.5)
            page.add(Text(x, middle, letter, ink, 0.5, _TEXT_SIZE, mono=True))


def _introns(
    page: Figure, evidence: Evidence, index: int, line: range, left: float, top: float
) -> None:
    row = evidence.family.rows[index]
    for offset, site in row.placed_introns():
        if column_of(site) in line:
            x, phase = left + _CELL[0] * (column_of(site) - line.start), phase_of(site)
            hue = LIGHT.muted if row.is_unknown_at(offset) else LIGHT.phases[phase]
            page.add(*_intron(x, top, phase, evidence.counts(index, site), hue))
            if (origin := row.intron(offset).origin) != ANNOTATED:
                frame = LIGHT.gain if origin == REPAIRED else LIGHT.ink
                width = _CELL[0] if phase else 0
                page.add(Rect(x - 2, top, width + 4, _CELL[1] - 0.5, None, frame))


def _intron(x: float, top: float, phase: int, kept: bool, hue: str) -> list[Rect]:
    width, height = _CELL
    if phase == 0:
        return [Rect(x - 1.4, top + 0.5, 2.8, height - 1.5, hue if kept else LIGHT.paper, hue)]
    cell = Rect(x + 0.5, top + 0.5, width - 1, height - 1.5, LIGHT.tint(hue, 0.8 * kept), hue)
    left, ink = x + width * phase / 3 - 0.7, LIGHT.ink if kept else hue
    return [cell, *(Rect(left, y, 1.4, 2.5, ink) for y in (top, top + height - 3))]
