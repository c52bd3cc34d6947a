"""The DNA at both ends of an intron, a line for each row. A splice site can be dragged."""

from math import ceil

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from intronview.core.base.phrases import counted
from intronview.core.curation.repair_dna import DnaLine
from intronview.core.data.coordinates import phase_of, residue_of
from intronview.core.genes.repair.splice_sites import SIDES, SpliceSite
from intronview.core.genes.site_dna import NONCODING, REACH, Flank, SiteDna
from intronview.gui.state.gene_focus import GeneFocus
from intronview.gui.state.messages import Messages
from intronview.gui.toolkit.render import fixed_font
from intronview.gui.toolkit.theme import Theme, translucent
from intronview.gui.views.alignment.strip import SMALL_TEXT, resize_font

_HEADER, _LINE, _HALF, _MARKS, _MARGIN = 17, 28, 13, 6, 8
_EXON_SHARE = 0.55
_SHORTEST_FLANK, _GRIP = 12, 6
_USUAL_ENDS = (("GT", "GC"), ("AG",))
_Align = Qt.AlignmentFlag
_CENTRED, _FLUSH_LEFT = _Align.AlignCenter, _Align.AlignLeft | _Align.AlignVCenter
_FLUSH_RIGHT = _Align.AlignRight | _Align.AlignVCenter


class DnaView(QWidget):
    def __init__(self, focus: GeneFocus, messages: Messages, theme: Theme):
        super().__init__()
        self._focus, self._messages, self._theme = focus, messages, theme
        self._dragged: Flank | None = None
        resize_font(self, SMALL_TEXT)
        self._letters, self._bold = fixed_font(), fixed_font()
        for font in (self._letters, self._bold):
            font.setPixelSize(12)
        self._bold.setWeight(QFont.Weight.Bold)
        self._base = ceil(QFontMetricsF(self._letters).horizontalAdvance("G"))
        digit = self.fontMetrics().horizontalAdvance("0")
        self._names, self._between, self._fact = 15 * digit, 9 * digit, 11 * digit
        self.setMouseTracking(True)
        self.setAccessibleName("DNA at the site")
        focus.changed.connect(self._follow)
        theme.changed.connect(self.update)

    @property
    def lines(self) -> list[DnaLine]:
        return self._focus.found.lines if self._focus.found else []

    def x_of(self, side: int, distance: float) -> float:
        """Of the boundary so many nucleotides after the centre of a flank."""
        left = self._names + side * (self._length() * self._base + self._between)
        return left + (distance - self._shown(side).start) * self._base

    def top_of(self, line: int) -> int:
        return _HEADER + _LINE * line + _MARKS * (line > self._own_line())

    def point_of(self, flank: Flank, site: SpliceSite) -> QPointF:
        x = self.x_of(flank.side, flank.distance(site.intron))
        return QPointF(x, self.top_of(self._own_line()) + 1.5 * _HALF)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, found = self._theme.palette, self._focus.found
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(palette.paper))
            if found is None:
                return
            self._paint_header(painter, found.own)
            for number, line in enumerate(found.lines):
                if (
                    -_LINE - _MARKS
                    <= self.top_of(number) - event.rect().top()
                    <= event.rect().height()
                ):
                    self._paint_line(painter, line, self.top_of(number))
            if found.left_out:
                rest = QRectF(_MARGIN, self.top_of(len(found.lines)), self.width(), _LINE)
                text = f"and {counted(found.left_out, 'more row')}"
                self._write(painter, rest, _FLUSH_LEFT, text, palette.muted)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (
            found := self._site_at(event.position())
        ):
            self._dragged = found[0]
            self._focus.hold(True)
            self._focus.move(*found)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        found = self._site_at(event.position())
        if self._dragged:
            found = self._dragged, self._nearest(self._dragged, event.position())
            self._focus.move(*found)
        self.setCursor(Qt.CursorShape.SplitHCursor if found else Qt.CursorShape.ArrowCursor)
        self._messages.show_hover(_describe(*found) if found else "")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._dragged:
            self._dragged = None
            self._focus.hold(False)

    def _follow(self) -> None:
        more = bool(self._focus.found and self._focus.found.left_out)
        self.setMinimumHeight(self.top_of(len(self.lines) + more) if self.lines else 0)
        self.update()

    def _own_line(self) -> int:
        own = self._focus.found.own if self._focus.found else None
        return next((number for number, line in enumerate(self.lines) if line.dna is own), 0)

    def _facts(self) -> int:
        return 1 + any(x.dna and x.dna.spliced_reads is not None for x in self.lines)

    def _length(self) -> int:
        """The nucleotides of a flank that there is room for."""
        room = self.width() - self._names - self._between - self._facts() * self._fact - _MARGIN
        return min(max(room // (2 * self._base), _SHORTEST_FLANK), REACH)

    def _shown(self, side: int) -> range:
        exon = round(_EXON_SHARE * self._length())
        intron = self._length() - exon
        return range(-intron, exon) if side else range(-exon, intron)

    def _nearest(self, flank: Flank, point: QPointF) -> SpliceSite:
        return min(flank.sites, key=lambda site: abs(self.point_of(flank, site).x() - point.x()))

    def _site_at(self, point: QPointF) -> tuple[Flank, SpliceSite] | None:
        found = self._focus.found
        depth = point.y() - self.top_of(self._own_line())
        if found and self._focus.can_move and 0 <= depth <= _LINE + _MARKS:
            for flank in filter(lambda f: f.sites, (found.own.donor, found.own.acceptor)):
                site = self._nearest(flank, point)
                is_near = abs(self.point_of(flank, site).x() - point.x()) <= _GRIP
                if is_near and flank.distance(site.intron) in self._shown(flank.side):
                    return flank, site
        return None

    def _write(
        self, painter: QPainter, area: QRectF, flags: Qt.AlignmentFlag, text: str, colour: str
    ) -> None:
        painter.setPen(QColor(colour))
        mode = Qt.TextElideMode.ElideMiddle
        painter.drawText(area, flags, self.fontMetrics().elidedText(text, mode, int(area.width())))

    def _fact_area(self, column: int, top: float, height: float) -> QRectF:
        left = self.x_of(1, self._shown(1).stop) + column * self._fact
        return QRectF(left, top, self._fact, height)

    def _paint_header(self, painter: QPainter, own: SiteDna) -> None:
        muted, width = self._theme.palette.muted, self._length() * self._base
        for side in (0, 1):
            area = QRectF(self.x_of(side, 0) - width / 2, 0, width, _HEADER)
            self._write(painter, area, _CENTRED, SIDES[side] if own.intron else "", muted)
        for column, title in enumerate(("signals, bits", "RNA reads")[: self._facts()]):
            self._write(painter, self._fact_area(column, 0, _HEADER), _FLUSH_RIGHT, title, muted)

    def _paint_line(self, painter: QPainter, line: DnaLine, top: int) -> None:
        palette, draft, dna = self._theme.palette, self._focus.draft, line.dna
        is_own = self._focus.found is not None and dna is self._focus.found.own
        names = {draft.row: "given", draft.row + 1: "↳ proposed"} if draft else {}
        if is_own:
            band = QRectF(0, top, self.width(), _LINE + _MARKS - 1)
            painter.fillRect(band, translucent(palette.accent, 0.08))
        painter.setFont(self.font())
        lower = QRectF(_MARGIN, top + _HALF, self._names - 1.5 * _MARGIN, _HALF + 1)
        name = names.get(line.row, line.name)
        self._write(painter, lower, _FLUSH_LEFT, name, palette.accent if is_own else palette.ink)
        if dna is None:
            area = QRectF(self._names, lower.top(), self.width() - self._names, lower.height())
            self._write(painter, area, _FLUSH_LEFT, line.remark, palette.muted)
            return
        if line.row not in names and dna.row.taxon != line.name:
            self._write(
                painter, lower.translated(0, 1 - _HALF), _FLUSH_LEFT, dna.row.taxon, palette.muted
            )
        middle = QRectF(self.x_of(0, self._shown(0).stop), lower.top(), self._between, _HALF + 1)
        length = f"{dna.intron[1] - dna.intron[0]:,} nt" if dna.intron else "no intron"
        colour = palette.phases[phase_of(dna.offset)] if dna.intron else palette.muted
        self._write(painter, middle, _CENTRED, length, palette.ink if dna.intron else colour)
        sites = [site for flank in (dna.donor, dna.acceptor) if (site := flank.own_site)]
        facts = [", ".join(f"{site.bits:.1f}".replace("-", "−") for site in sites), ""]
        if dna.spliced_reads is not None and (dna.intron or dna.spliced_reads):
            facts[1] = f"{dna.spliced_reads:,}{'' if dna.intron else ' spliced'}"
        doubts = any(site.bits < 0 for site in sites), bool(dna.intron) != bool(dna.spliced_reads)
        for column, (text, is_odd) in enumerate(zip(facts, doubts, strict=True)):
            area = self._fact_area(column, lower.top(), _HALF + 1)
            self._write(
                painter, area, _FLUSH_RIGHT, text, palette.warning if is_odd else palette.ink
            )
        for flank in (dna.donor, dna.acceptor):
            self._paint_flank(painter, dna, flank, top, colour)
            if is_own and self._focus.can_move:
                self._paint_candidates(painter, flank, top)

    def _paint_flank(
        self, painter: QPainter, dna: SiteDna, flank: Flank, top: int, intron_colour: str
    ) -> None:
        palette, shown, site = self._theme.palette, self._shown(flank.side), flank.own_site
        edge = flank.distance(dna.intron) if dna.intron else None
        ends = range(0) if edge is None else range(edge - 2 * flank.side, edge + 2 - 2 * flank.side)
        is_usual = site is None or site.bases in _USUAL_ENDS[flank.side]
        is_unbroken = dna.donor.centre == dna.acceptor.centre
        for distance in shown:
            cell = QRectF(self.x_of(flank.side, distance), top + _HALF, self._base, _HALF + 1)
            if is_unbroken and (distance < 0) == bool(flank.side):
                painter.fillRect(cell.adjusted(0, 7, 0, -6), QColor(palette.line))
                continue
            base, offset = flank.bases[REACH + distance], int(flank.offsets[REACH + distance])
            colour, font = palette.ink, self._letters
            if offset != NONCODING:
                self._paint_codon(painter, cell, dna.residues, offset)
            elif distance in ends:
                fill = intron_colour if is_usual else palette.warning
                painter.fillRect(cell, QColor(palette.tint(fill, 0.45)))
                base, font = base.lower(), self._bold
            else:
                base, colour = base.lower(), palette.muted
            painter.setFont(font)
            painter.setPen(QColor(colour))
            painter.drawText(cell, _CENTRED, base)

    def _paint_codon(self, painter: QPainter, cell: QRectF, residues: bytes, offset: int) -> None:
        """One base's share of it. The residue stands over the middle one."""
        palette, residue = self._theme.palette, residue_of(offset)
        letter = residues[residue : residue + 1].decode()
        shade = palette.tint(palette.muted, 0.22 if residue % 2 else 0.1)
        painter.fillRect(cell, QColor(palette.tint(palette.loss, 0.5) if letter == "*" else shade))
        if phase_of(offset) == 1:
            painter.setFont(self._bold)
            painter.setPen(QColor(palette.loss if letter == "*" else palette.ink))
            painter.drawText(cell.adjusted(-3, -_HALF, 3, -_HALF), _CENTRED, letter)

    def _paint_candidates(self, painter: QPainter, flank: Flank, top: int) -> None:
        """Filled where the gene would keep its frame and gain no stop."""
        palette, accent = self._theme.palette, QColor(self._theme.palette.accent)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for site in flank.sites:
            if flank.distance(site.intron) in self._shown(flank.side):
                x, y = self.point_of(flank, site).x(), top + _LINE - 1
                painter.setPen(QPen(accent, 1 if site.shift else 2))
                if not site.shift:
                    painter.drawLine(QPointF(x, top + 2), QPointF(x, y))
                is_sound = site.keeps_frame and not site.adds_stop
                painter.setBrush(accent if is_sound else QColor(palette.paper))
                painter.drawPolygon(
                    [QPointF(x, y), QPointF(x - 3.5, y + 5), QPointF(x + 3.5, y + 5)]
                )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _describe(flank: Flank, site: SpliceSite) -> str:
    way = "downstream" if site.shift > 0 else "upstream"
    parts = [
        f"{SIDES[flank.side]} {site.bases}",
        f"{abs(site.shift)} nt {way}" if site.shift else "drag it to another candidate",
        f"{site.bits:.1f} bits".replace("-", "−"),
        "" if site.reads is None else counted(site.reads, "RNA read"),
        "" if site.keeps_frame else "shifts the frame",
        "adds a stop codon" if site.adds_stop else "",
    ]
    return " · ".join(filter(None, parts))
