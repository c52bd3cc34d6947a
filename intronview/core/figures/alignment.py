"""An alignment wrapped over pages, and the gene structures of a family."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError
from intronview.core.data.alphabet import encode
from intronview.core.data.coordinates import (
    CODON,
    column_of,
    phase_of,
    site_at,
)
from intronview.core.data.family import Family
from intronview.core.data.intron import ANNOTATED, REPAIRED
from intronview.core.data.settings import Settings
from intronview.core.figures.palette import LIGHT
from intronview.core.figures.residues import class_colours, residue_classes
from intronview.core.figures.shapes import Figure, Rect, Text, round_steps, shortened, text_width
from intronview.core.sites.blocks import Blocks
from intronview.core.sites.evidence import Evidence, find_evidence
from intronview.core.sites.wording import KEPT_COLUMNS, NOT_KEPT

MAX_FIGURE_CELLS = 1_000_000

_PAGE = (794.0, 1123.0)
"""A4, at 96 pixels to the inch."""
_MARGIN = 36.0
_HEADER = 44.0
_RULER = 22.0
_CELL = (9.0, 13.0)
_NAME_SIZE = 10.0


class Excerpt(NamedTuple):
    """The part of a family to draw: by default its included rows, in all columns."""

    rows: Sequence[int] = ()
    columns: range | None = None
    scheme: str = "clustal"


def alignment_pages(
    family: Family, settings: Settings, excerpt: Excerpt | None = None
) -> list[Figure]:
    excerpt = excerpt or Excerpt()
    rows, columns = _chosen(family, excerpt)
    if len(rows) * len(columns) > MAX_FIGURE_CELLS:
        raise InputError(
            f"{len(rows):,} rows × {len(columns):,} columns is too much for a figure",
            f"Select at most {MAX_FIGURE_CELLS:,} cells, or draw the gene structures.",
        )
    evidence, left = find_evidence(family, settings), _names_edge(family, rows)
    classes = residue_classes(excerpt.scheme, family.tally(), family.width)
    per_line = int((_PAGE[0] - _MARGIN - left) / _CELL[0]) // 10 * 10
    per_page = int((_PAGE[1] - 2 * _MARGIN - _HEADER - _RULER) / _CELL[1])
    pages: list[Figure] = []
    tints, top = class_colours(LIGHT), _PAGE[1]
    for start in range(columns.start, columns.stop, per_line):
        line = range(start, min(start + per_line, columns.stop))
        for first in range(0, len(rows), per_page):
            part = rows[first : first + per_page]
            if top + _RULER + _CELL[1] * len(part) > _PAGE[1] - _MARGIN:
                pages.append(_page(family, settings.evidence))
                top = _MARGIN + _HEADER
            page = pages[-1]
            _ruler(page, evidence.stretches, line, left, top, _CELL[0], 10)
            top += _RULER
            window = slice(line.start, line.stop)
            for index in part:
                text = family.rows[index].text[window].ljust(len(line), b"-")
                x, counting = left, evidence.counting_cells(range(index, index + 1), window)[0]
                for tint, run in groupby((classes[encode(text), line] * counting).tolist()):
                    width = _CELL[0] * len(list(run))
                    if tint:
                        page.add(Rect(x, top, width, _CELL[1], tints[tint]))
                    x += width
                _introns(page, evidence, index, line, left, top)
                _letters(page, family.rows[index].name, text, counting, left, top)
                top += _CELL[1]
            page.height, top = top + _MARGIN, top + 12
    return pages


def structure_pages(
    family: Family, settings: Settings, excerpt: Excerpt | None = None
) -> list[Figure]:
    """Each row as bars of residues along the alignment, with a mark for each intron."""
    rows, columns = _chosen(family, excerpt or Excerpt())
    evidence, left = find_evidence(family, settings), _names_edge(family, rows)
    pitch = 16
    scale = (_PAGE[0] - _MARGIN - left) / len(columns)
    per_page = int((_PAGE[1] - 2 * _MARGIN - _HEADER - _RULER) / pitch)
    pages = []
    for first in range(0, len(rows), per_page):
        page, top = _page(family, settings.evidence), _MARGIN + _HEADER
        _ruler(
            page,
            evidence.stretches,
            columns,
            left,
            top,
            scale,
            max(int(round_steps(50 / scale, 1)[1]), 1),
        )
        top += _RULER
        for index in rows[first : first + per_page]:
            row = family.rows[index]
            page.add(
                Text(_MARGIN, top + pitch / 2, shortened(row.name), LIGHT.ink, size=_NAME_SIZE)
            )
            for exon in re.finditer(rb"[^-]+", row.text[columns.start : columns.stop]):
                x, width = left + scale * exon.start(), scale * len(exon[0])
                page.add(Rect(x, top + 5, width, 6, LIGHT.line))
            for offset, site in row.placed_introns():
                if site_at(columns.start) <= site <= site_at(columns.stop):
                    hue, x = (
                        LIGHT.phases[phase_of(site)],
                        left + scale * (site / CODON - columns.start),
                    )
                    if row.is_unknown_at(offset):
                        hue = LIGHT.muted
                    fill = hue if evidence.counts(index, site) else LIGHT.paper
                    page.add(Rect(x - 1.5, top + 2, 3, 12, fill, hue))
            top += pitch
        page.height = top + _MARGIN
        pages.append(page)
    return pages


def _chosen(family: Family, excerpt: Excerpt) -> tuple[list[int], range]:
    rows = sorted(excerpt.rows) or [i for i, row in enumerate(family.rows) if not row.excluded]
    wanted = excerpt.columns or range(family.width)
    if wanted.start >= family.width:
        raise InputError(f"{family.name} has only {family.width:,} columns", "Choose earlier ones.")
    return rows, range(wanted.start, min(wanted.stop, family.width))


def _names_edge(family: Family, rows: Sequence[int]) -> float:
    return _MARGIN + 8 + max(text_width(shortened(family.rows[i].name), _NAME_SIZE) for i in rows)


def _page(family: Family, evidence: str) -> Figure:
    page = Figure(_PAGE[0], 0, LIGHT.paper)
    page.add(Text(_MARGIN, _MARGIN + 4, shortened(family.name, 70), LIGHT.ink, size=13, bold=True))
    x, y = _MARGIN, _MARGIN + 18
    key = [(phase, True, LIGHT.phases[phase], f"phase {phase}") for phase in range(3)]
    key.append((1, False, LIGHT.phases[1], NOT_KEPT[evidence]))
    if any(row.unknown_offsets for row in family.rows):
        key.append((1, False, LIGHT.muted, "marked as unknown"))
    for phase, kept, hue, text in key:
        _intron(page, x + (0 if phase else 5), y, phase, kept, hue)
        page.add(Text(x + 14, y + _CELL[1] / 2, text, LIGHT.ink, size=_NAME_SIZE))
        x += 28 + text_width(text, _NAME_SIZE)
    page.add(
        Rect(x, y + 4, 16, 4, LIGHT.block),
        Text(x + 21, y + _CELL[1] / 2, KEPT_COLUMNS[evidence], LIGHT.ink, size=_NAME_SIZE),
    )
    return page


def _ruler(
    page: Figure, blocks: Blocks, columns: range, left: float, top: float, scale: float, step: int
) -> None:
    numbers = range((columns.start // step + 1) * step, columns.stop + 1, step)
    for number in numbers or [columns.start + 1]:
        x = left + scale * (number - 0.5 - columns.start)
        page.add(
            Text(x, top + 5, f"{number:,}", LIGHT.muted, 0.5, 9),
            Rect(x - 0.4, top + 11, 0.8, 3, LIGHT.muted),
        )
    for start, stop in blocks.ranges:
        start, stop = max(start, columns.start), min(stop, columns.stop)
        if start < stop:
            page.add(
                Rect(
                    left + scale * (start - columns.start),
                    top + 15,
                    scale * (stop - start),
                    4,
                    LIGHT.block,
                )
            )


def _introns(
    page: Figure, evidence: Evidence, index: int, line: range, left: float, top: float
) -> None:
    row = evidence.family.rows[index]
    for offset, site in row.placed_introns():
        if column_of(site) in line:
            x, phase = left + _CELL[0] * (column_of(site) - line.start), phase_of(site)
            hue = LIGHT.muted if row.is_unknown_at(offset) else LIGHT.phases[phase]
            _intron(page, x, top, phase, evidence.counts(index, site), hue)
            if (origin := row.intron(offset).origin) != ANNOTATED:
                frame = LIGHT.gain if origin == REPAIRED else LIGHT.ink
                width = _CELL[0] if phase else 0
                page.add(Rect(x - 2, top, width + 4, _CELL[1] - 0.5, None, frame))


def _letters(
    page: Figure, name: str, text: bytes, counting: Array, left: float, top: float
) -> None:
    middle = top + _CELL[1] / 2
    page.add(Text(_MARGIN, middle, shortened(name), LIGHT.ink, size=_NAME_SIZE))
    for index, letter in enumerate(text.decode()):
        ink = LIGHT.ink if letter != "-" and counting[index] else LIGHT.muted
        page.add(Text(left + _CELL[0] * (index + 0.5), middle, letter, ink, 0.5, 10, mono=True))


def _intron(page: Figure, x: float, top: float, phase: int, kept: bool, hue: str) -> None:
    width, height = _CELL
    if phase == 0:
        page.add(Rect(x - 1.4, top + 0.5, 2.8, height - 1.5, hue if kept else LIGHT.paper, hue))
        return
    page.add(Rect(x + 0.5, top + 0.5, width - 1, height - 1.5, LIGHT.tint(hue, 0.8 * kept), hue))
    for y in (top, top + height - 3):
        page.add(Rect(x + width * phase / 3 - 0.7, y, 1.4, 2.5, LIGHT.ink if kept else hue))
