"""Painting the visible cells of a scene, in device pixels."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import GAP_BYTE, LETTER_CODES
from intronview.core.data.column_counts import all_sites
from intronview.core.data.coordinates import (
    PHASES,
    column_of,
    phase_of,
    shift_site,
    site_at,
)
from intronview.core.data.settings import BLOCKS
from intronview.core.data.unknown_marks import marked_columns
from intronview.core.figures.palette import Palette, mix
from intronview.core.figures.residues import class_colours
from intronview.gui.state.cursor import Selection
from intronview.gui.state.scene import Scene
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.theme import translucent
from intronview.gui.views.alignment.intron_marks import Look, paint_intron, paint_unknown
from intronview.gui.views.alignment.pixels import colour_table, draw_letters, indexed_image

# A colour index is a residue class or MOVED, plus DIMMED, plus BAND × (1 + phase); or an intron.
MOVED, DIMMED, BAND = 15, 16, 32
INTRON = 4 * BAND  # + phase, and + 3 if it does not count.
UNKNOWN_INTRON = INTRON + 2 * len(PHASES)

_ROWS_AT_ONCE = 16
"""Their indices then fit in the processor's cache."""


class _Introns(NamedTuple):
    """The visible ones, by row. The last three are as in `Look`."""

    lines: Array
    """Counted from the first in view."""
    sites: Array
    counts: Array
    unsupported: Array
    unknown: Array


@cache
def colour_indices(palette: Palette) -> list[int]:
    tints = class_colours(palette)
    tints += [palette.paper] * (MOVED - len(tints))
    shade = palette.tint(palette.muted, 0.14)
    moved = palette.tint(palette.accent, 0.3)
    cells = [*tints, moved, *(mix(tint, shade, 0.75) for tint in tints), moved]
    bands = [mix(cell, hue, 0.17) for hue in palette.phases for cell in cells]
    dropped = [mix(shade, hue, 0.55) for hue in palette.phases]
    return colour_table([*cells, *bands, *palette.phases, *dropped, palette.muted])


def intron_rect(view: Viewport, row: int, site: int) -> QRectF:
    """Phase 0 is a bar on its boundary; the others fill their cell."""
    column, phase = column_of(site), phase_of(site)
    width = view.column_width if phase else _bar_width(view)
    left = view.x(column) - (0 if phase else width // 2)
    return QRectF(left, view.y(row), width, view.row_height - 1)


def _bar_width(view: Viewport) -> int:
    return max(2 * round(view.column_width / 6), round(2 * view.scale))


def paint_cells(painter: QPainter, scene: Scene, view: Viewport, palette: Palette) -> None:
    rows, columns = view.visible_rows(), view.visible_columns()
    if not rows or not columns:
        return
    shown = [scene.family.rows[row] for row in rows]
    window = slice(columns.start, columns.stop, columns.step)
    filler = b"-" if scene.family.aligned else b" "
    text = b"".join([row.text[window].ljust(len(columns), filler) for row in shown])
    letters = np.frombuffer(text, np.uint8).reshape(len(rows), len(columns))
    dimmed = _dimmed(scene, rows, window)
    indices = _tints(scene, text, window, len(rows)) + dimmed * np.uint8(DIMMED)
    if not view.shows_letters:
        indices *= letters != GAP_BYTE  # Without their dashes, gaps show as blanks.
    if scene.proposal is not None:
        for row, moved in enumerate(scene.proposal.moved, scene.proposal.row):
            if row in rows:
                inside = moved[(moved >= columns.start) & (moved < columns.stop)]
                indices[rows.index(row), (inside - columns.start) // columns.step] = MOVED

    area = view.area(
        _covering(rows), range(columns.start, columns.start + len(columns) * columns.step)
    )
    if view.column_width > 1:
        indices = indices.repeat(int(view.column_width), axis=1)
    owners, sites = all_sites(shown)
    near = (sites >= site_at(columns.start)) & (sites <= site_at(columns.stop))
    introns = _judged(scene, rows, owners[near], sites[near])
    if view.shows_letters:
        _add_bands(indices, scene, view, columns)
    else:
        _add_introns(indices, view, columns, introns)
    painter.drawImage(area, indexed_image(indices, colour_indices(palette)))
    if view.shows_letters:
        _paint_introns(painter, scene, view, palette, introns)
    _paint_unknown_stretches(painter, scene, view, palette)
    if view.shows_letters:
        inks = palette.ink, palette.tint(palette.muted, 0.85)
        draw_letters(painter, area.toRect(), letters, dimmed, inks)


def _dimmed(scene: Scene, rows: Sequence[int], window: slice) -> Array:
    if scene.verdict is None:
        excluded = [[scene.family.rows[row].excluded] for row in rows]
        return np.asarray(~scene.inside[window] | np.array(excluded))
    evidence = scene.verdict.evidence
    runs = [rows] if isinstance(rows, range) else _runs(rows)
    return ~np.concatenate(
        [evidence.counting_cells(run, window, scene.dims_unsupported) for run in runs]
    )


def _judged(scene: Scene, rows: Sequence[int], lines: Array, sites: Array) -> _Introns:
    shown = [scene.family.rows[row] for row in rows]
    included = np.array([not row.excluded for row in shown])[lines]
    unknown, unsupported = np.zeros((2, len(sites)), bool)
    for line, row in enumerate(shown):
        if row.unknown_offsets:
            own = slice(*lines.searchsorted([line, line + 1]))
            unknown[own] = [row.is_unknown_at(row.offset_at(s)) for s in sites[own].tolist()]
    counts = scene.kept.take(sites, mode="clip") & included & ~unknown
    if scene.verdict is not None and scene.verdict.flanks is not None:
        unsupported = included & ~scene.verdict.flanks.supported_introns(
            np.array(rows)[lines], sites
        )
        if scene.verdict.rule != BLOCKS:
            counts &= ~unsupported
    return _Introns(lines, sites, counts, unsupported, unknown)


def _tints(scene: Scene, text: bytes, window: slice, rows: int) -> Array:
    classes = np.ascontiguousarray(scene.classes[:, window].T)
    codes = np.frombuffer(text.translate(LETTER_CODES), np.uint8).reshape(rows, len(classes))
    starts = np.arange(0, classes.size, classes.shape[1])
    tints = np.empty_like(codes)
    for top in range(0, rows, _ROWS_AT_ONCE):
        part = slice(top, top + _ROWS_AT_ONCE)
        classes.take(codes[part] + starts, mode="clip", out=tints[part])
    return tints


def _add_bands(indices: Array, scene: Scene, view: Viewport, columns: range) -> None:
    """A faint band runs down each site."""
    bands = np.zeros(indices.shape[1], np.uint8)
    origin = view.x(columns.start)
    sharing = scene.sharing[site_at(columns.start) : site_at(columns.stop)]
    for site in np.flatnonzero(sharing).tolist():
        area = intron_rect(view, 0, shift_site(site, columns.start))
        left, right = int(area.left()) - origin, int(area.right()) - origin
        bands[max(left, 0) : right] = BAND * (1 + phase_of(site))
    indices += bands


def _add_introns(indices: Array, view: Viewport, columns: range, introns: _Introns) -> None:
    """Zoomed out, every intron still gets its pixels; where they coincide, one that counts wins."""
    order = introns.counts.argsort(kind="stable")
    owners, sites, counts, _, unknown = (part[order] for part in introns)
    width = max(int(view.column_width), round(2 * view.scale))
    middles = (column_of(sites) - columns.start + 0.5 * (phase_of(sites) > 0)) * view.column_width
    xs = (middles - width / 2 + 0.5).astype(int)[:, None] + np.arange(width)
    colours = np.where(unknown, UNKNOWN_INTRON, INTRON + phase_of(sites) + len(PHASES) * ~counts)
    indices[owners[:, None], xs.clip(0, indices.shape[1] - 1)] = colours[:, None]


def _paint_introns(
    painter: QPainter, scene: Scene, view: Viewport, palette: Palette, introns: _Introns
) -> None:
    rows = view.visible_rows()
    for line, site, *verdicts in zip(*(part.tolist() for part in introns), strict=True):
        index = rows[line]
        row = scene.family.rows[index]
        counts, unsupported, unknown = verdicts
        origin = row.intron_records[row.sites.index(site)].origin
        look = Look(phase_of(site), counts, unsupported, unknown, origin)
        paint_intron(painter, intron_rect(view, index, site), look, palette, view.scale)


def _paint_unknown_stretches(
    painter: QPainter, scene: Scene, view: Viewport, palette: Palette
) -> None:
    screen, overhang = QRectF(0, 0, view.width, view.height), _bar_width(view)
    for index in view.visible_rows():
        row = scene.family.rows[index]
        for columns in marked_columns(row) if row.unknown_offsets else ():
            area = view.area(range(index, index + 1), columns)
            if not columns:
                area.adjust(-overhang, 0, overhang, 0)
            paint_unknown(painter, area.intersected(screen), palette)


def paint_proposal(
    painter: QPainter, scene: Scene, view: Viewport, palette: Palette, stale: bool
) -> None:
    """Frames the old row and the new, and rings the introns that joined or left a site."""
    proposal = scene.proposal
    if proposal is None:
        return
    pair = view.area(range(proposal.row, proposal.row + 2), range(view.columns))
    pair = pair.intersected(QRectF(-4, -4, view.width + 8, view.height + 8))
    if stale:
        painter.fillRect(pair, translucent(palette.paper, 0.55))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(QPen(QColor(palette.accent), round(1.4 * view.scale)))
    painter.drawRect(pair)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    rings = (
        (proposal.row, proposal.left, palette.loss),
        (proposal.row + 1, proposal.joined, palette.gain),
    )
    for row, sites, colour in rings:
        painter.setPen(QPen(QColor(colour), 2.2 * view.scale))
        for site in sites:
            middle: QPointF = intron_rect(view, row, site).center()
            radius = max(0.75 * view.row_height, 6 * view.scale)
            painter.drawEllipse(middle, radius, radius)


def paint_selection(
    painter: QPainter, selection: Selection, site: int | None, view: Viewport, palette: Palette
) -> None:
    columns = selection.columns or range(view.columns)
    visible = _covering(view.visible_rows() or [0])
    painter.setBrush(translucent(palette.accent, 0.16 if selection.columns else 0.08))
    painter.setPen(QPen(QColor(palette.accent), round(view.scale)))
    screen = QRectF(-4, -4, view.width + 8, view.height + 8)
    if site is not None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(palette.ink), round(2 * view.scale)))
        margin = round(2 * view.scale)
        painter.drawRect(intron_rect(view, selection.rows[0], site).adjusted(-margin, 0, margin, 0))
        return
    near = range(visible.start - 1, visible.stop + 1)
    in_view = set(view.lines[max(view.line_of(near.start), 0) : view.line_of(near.stop)])
    for lines in _runs([view.line_of(row) for row in in_view.intersection(selection.rows)]):
        rows = _covering(view.lines[lines.start : lines.stop])
        painter.drawRect(view.area(rows, columns).intersected(screen).adjusted(0, 0, -1, -1))


def _covering(rows: Sequence[int]) -> range:
    return range(rows[0], rows[-1] + 1)


def _runs(rows: Sequence[int]) -> Iterator[range]:
    for _, pairs in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
        run = [row for _, row in pairs]
        yield range(run[0], run[-1] + 1)
