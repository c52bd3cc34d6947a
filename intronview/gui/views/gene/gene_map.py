"""A gene's models along the genome, in the direction of reading."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from intronview.core.data.coordinates import nucleotides, offset_in, phase_of, residue_of
from intronview.core.data.gene_model import GeneModel, Span
from intronview.core.formats.gff3.feature import extent
from intronview.core.genes.site_dna import Place
from intronview.gui.state.gene_focus import GeneFocus
from intronview.gui.state.messages import Messages
from intronview.gui.toolkit.theme import Theme, translucent
from intronview.gui.views.alignment.strip import SMALL_TEXT, resize_font

_TRACK, _EXON, _AXIS, _MARGIN = 27, 11, 16, 8
_NARROWEST_TARGET = 8
_Align = Qt.AlignmentFlag


class Track(NamedTuple):
    title: str
    model: GeneModel
    introns: dict[int, Span]
    row: int | None
    """None for a model that no row has, and whose introns cannot be chosen."""


class GeneMap(QWidget):
    def __init__(self, focus: GeneFocus, messages: Messages, theme: Theme):
        super().__init__()
        self._focus, self._messages, self._theme = focus, messages, theme
        self.tracks: list[Track] = []
        self.setFixedHeight(2 * _TRACK + _AXIS + 4)
        self.setMinimumWidth(220)
        self.setMouseTracking(True)
        self.setAccessibleName("Gene models along the genome")
        resize_font(self, SMALL_TEXT)
        self._left = self.fontMetrics().horizontalAdvance("Annotated") + 2 * _MARGIN
        focus.changed.connect(self._follow)
        theme.changed.connect(self.update)

    def x_of(self, position: int) -> float:
        start, stop = self._extent()
        share = (position - start) / (stop - start)
        share = share if self.tracks[0].model.strand > 0 else 1 - share
        return self._left + share * (self.width() - self._left - _MARGIN)

    def area(self, track: int, span: Span) -> QRectF:
        left, right = sorted(map(self.x_of, span))
        top = 2 + _TRACK * (track + (2 - len(self.tracks)) / 2)
        return QRectF(left, top, right - left, _TRACK)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self._theme.palette
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.paper))
            for number in range(len(self.tracks)):
                self._paint_track(painter, number)
            if self.tracks:
                self._paint_axis(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (found := self._intron_at(event.position())) and found[0].row is not None:
            self._focus.choose(Place(found[0].row, found[1]))
        elif place := self._codon_at(event.position()):
            self._focus.choose(place)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        found, text = self._intron_at(event.position()), ""
        if found:
            track, offset = found
            start, stop = track.introns[offset]
            text = (
                f"{track.title} model · phase-{phase_of(offset)} intron, {stop - start:,} nt · "
                f"{track.model.sequence_name}:{start + 1}-{stop}"
            )
        is_target = found and found[0].row is not None
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if is_target else Qt.CursorShape.ArrowCursor
        )
        self._messages.show_hover(text)

    def _follow(self) -> None:
        family, place, draft = self._focus.family, self._focus.place, self._focus.draft
        self.tracks = []
        if family and place and (gene := family.rows[place.row].gene):
            titles = {place.row: "Repaired" if gene.original else "Annotated"}
            if draft:
                titles = {draft.row: "Given", draft.row + 1: "Proposed"}
            elif original := gene.original:
                introns = original.model.introns(original.protein)
                self.tracks.append(Track("Annotated", original.model, introns, None))
            for index, title in titles.items():
                if own := family.rows[index].gene:
                    introns = own.model.introns(family.rows[index].residues)
                    self.tracks.append(Track(title, own.model, introns, index))
        self.update()

    def _extent(self) -> Span:
        return extent(part for track in self.tracks for part in track.model.parts)

    def _intron_at(self, point: QPointF) -> tuple[Track, int] | None:
        near = []
        for number, track in enumerate(self.tracks):
            for offset, span in track.introns.items():
                area = self.area(number, span)
                slack = max(_NARROWEST_TARGET - area.width(), 0) / 2
                if area.adjusted(-slack, 0, slack, 0).contains(point):
                    near.append((abs(area.center().x() - point.x()), number, offset))
        return (self.tracks[min(near)[1]], min(near)[2]) if near else None

    def _codon_at(self, point: QPointF) -> Place | None:
        """Close to the gene's start or end, that itself."""
        family = self._focus.family
        for number, track in enumerate(self.tracks):
            whole = self.area(number, extent(track.model.parts))
            if not family or track.row is None or not whole.top() <= point.y() < whole.bottom():
                continue
            last = nucleotides(family.rows[track.row].residue_count)
            for x, offset in ((whole.left(), 0), (whole.right(), last)):
                if abs(point.x() - x) <= _NARROWEST_TARGET / 2:
                    return Place(track.row, offset)
            position = (point.x() - self.x_of(0)) / (self.x_of(1) - self.x_of(0))
            if (at := track.model.offset_of(int(position))) is not None:
                return Place(track.row, min(offset_in(residue_of(max(at, 0))), last))
        return None

    def _paint_track(self, painter: QPainter, number: int) -> None:
        palette, track = self._theme.palette, self.tracks[number]
        other = self.tracks[1 - number].model if len(self.tracks) > 1 else track.model
        differing = palette.gain if number else palette.loss

        def box(span: Span) -> QRectF:
            area = self.area(number, span)
            return QRectF(area.left(), area.bottom() - _EXON - 2, max(area.width(), 1.5), _EXON)

        painter.setPen(QColor(palette.ink))
        title = QRectF(_MARGIN, box(track.model.parts[0]).top() - 3, self._left, _EXON + 6)
        painter.drawText(title, _Align.AlignVCenter, track.title)
        for offset, span in track.introns.items():
            if self._focus.place == (track.row, offset):
                chosen = self.area(number, span).adjusted(-2, 0, 2, 0)
                painter.fillRect(chosen, translucent(palette.accent, 0.2))
        for part in track.model.parts:
            painter.fillRect(box(part), QColor(differing))
            for start, stop in other.parts:
                if start < part[1] and part[0] < stop:
                    shared = box((max(start, part[0]), min(stop, part[1])))
                    painter.fillRect(shared, QColor(palette.tint(palette.muted, 0.62)))
        reads = self._focus.found.reads if self._focus.found else None
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        written = 0.0
        for offset, span in track.introns.items():
            line = box(span)
            middle, peak = line.center().y(), QPointF(line.center().x(), line.top())
            painter.setPen(QPen(QColor(palette.phases[phase_of(offset)]), 1.8))
            painter.drawPolyline(
                [QPointF(line.left(), middle), peak, QPointF(line.right(), middle)]
            )
            if reads is not None:
                text = f"{reads.get(span, 0):,}"
                left = peak.x() - self.fontMetrics().horizontalAdvance(text) / 2
                if left > written:
                    painter.setPen(QColor(palette.muted if span in reads else palette.warning))
                    painter.drawText(QPointF(left, peak.y() - 3), text)
                    written = 2 * peak.x() - left + 3
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _paint_axis(self, painter: QPainter) -> None:
        model, (start, stop) = self.tracks[0].model, self._extent()
        first, last = (f"{start + 1:,}", f"{stop:,}")[:: model.strand]
        line = QRectF(self._left, self.height() - _AXIS, self.width() - self._left - _MARGIN, _AXIS)
        room = line.width() - self.fontMetrics().horizontalAdvance(f"{first}    {last}")
        where = f"{model.sequence_name} ({'+' if model.strand > 0 else '−'})"
        where = self.fontMetrics().elidedText(where, Qt.TextElideMode.ElideMiddle, int(room))
        painter.setPen(QColor(self._theme.palette.muted))
        for text, side in (
            (first, _Align.AlignLeft),
            (where, _Align.AlignHCenter),
            (last, _Align.AlignRight),
        ):
            painter.drawText(line, side | _Align.AlignVCenter, text)
