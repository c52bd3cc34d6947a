"""Figures through Qt: on screen, and as PDF and PNG."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
    QPolygonF,
    QTransform,
)

from intronview.core.base.errors import InputError
from intronview.core.figures.fonts import stand_ins
from intronview.core.figures.pages import outlines
from intronview.core.figures.shapes import (
    MM_PER_INCH,
    PIXEL,
    Disc,
    Figure,
    Line,
    Polygon,
    Rect,
    Shape,
    Text,
    stacked,
)
from intronview.core.figures.svg import to_svg

MAX_PNG_PIXELS = 120_000_000
MAX_PNG_SIDE = 32_000
PRINT_DPI, SCREEN_DPI = 300, 192

_PDF_DPI = 1200
"""Qt rounds the page to its dots."""


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setStyleHint(QFont.StyleHint.Monospace)
    return font


def _font(
    size: float, bold: bool, mono: bool, name: str, italic: bool
) -> tuple[QFont, QFontMetricsF]:
    font = fixed_font() if mono else QFont(QGuiApplication.font())
    hinting = QFont.HintingPreference.PreferVerticalHinting
    if name and not mono:
        font.setFamilies(stand_ins(name))
        hinting = QFont.HintingPreference.PreferNoHinting
    font.setPixelSize(round(size))
    font.setBold(bold)
    font.setItalic(italic)
    font.setHintingPreference(hinting)
    return font, QFontMetricsF(font)


def _pen(colour: str | None, width: float = 1.0, dashed: bool = False) -> QPen:
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap)
    if dashed:
        pen.setDashPattern([4 / width, 3 / width])
    return pen


def paint_shapes(painter: QPainter, shapes: Iterable[Shape]) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    fonts = cache(_font)  # Threads must not share fonts.
    for shape in shapes:
        if isinstance(shape, Text):
            _paint_text(painter, shape, fonts)
        elif isinstance(shape, Line):
            painter.setPen(_pen(shape.stroke, shape.width, shape.dashed))
            painter.drawPolyline([QPointF(x, y) for x, y in shape.points])
        else:
            painter.setBrush(QBrush(QColor(shape.fill)) if shape.fill else QBrush())
            painter.setPen(_pen(shape.stroke, dashed=isinstance(shape, Disc) and shape.dashed))
            if isinstance(shape, Rect):
                painter.drawRect(QRectF(shape.x, shape.y, shape.width, shape.height))
            elif isinstance(shape, Polygon):
                painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in shape.points]))
            else:
                painter.drawEllipse(QPointF(shape.x, shape.y), shape.radius, shape.radius)


def _paint_text(
    painter: QPainter, shape: Text, fonts: Callable[..., tuple[QFont, QFontMetricsF]]
) -> None:
    runs = []
    for text, italic in shape.runs():
        font, metrics = fonts(shape.size, shape.bold, shape.mono, shape.font, italic)
        runs.append((text, font, metrics.horizontalAdvance(text)))
    width = sum(advance for _, _, advance in runs)
    # A stand-in for a missing font may be wider than the room that was left for the text.
    squeezed = bool(shape.font) and width > shape.width
    if squeezed:
        painter.save()
        painter.translate(shape.x, 0)
        painter.scale(shape.width / width, 1)
        painter.translate(-shape.x, 0)
    painter.setPen(QColor(shape.fill))
    left = shape.x - shape.anchor * width
    for text, font, advance in runs:
        painter.setFont(font)
        painter.drawText(QPointF(left, shape.baseline), text)
        left += advance
    if squeezed:
        painter.restore()


def start_without_screen() -> None:
    """Text needs an application object, though it needs no display."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["intronview", "-platform", "offscreen"])


def picture(pages: Sequence[Figure], ending: str, dpi: int | None = None) -> bytes:
    """The content of a file. PDF has pages; the other formats put them one under another."""
    if ending == ".pdf":
        return _pdf(pages)
    return _png(pages, dpi) if ending == ".png" else to_svg(stacked(pages)).encode()


def thumbnail(figure: Figure, room: QSize) -> QImage:
    return _image(figure, min(room.width() / figure.width, room.height() / figure.height))


def png_size(pages: Sequence[Figure], dpi: int | None = None) -> tuple[int, int]:
    """In pixels. It refuses too many, and needs none of the shapes for that."""
    whole = stacked(outlines(pages))
    width, height = (round(side * _dpi(whole, dpi) / MM_PER_INCH) for side in whole.millimetres)
    if width * height > MAX_PNG_PIXELS or max(width, height) > MAX_PNG_SIDE:
        raise InputError(
            f"the picture would be {width:,} × {height:,} pixels, too large for PNG",
            "Choose PDF or SVG, lower the resolution, or draw a part of it.",
        )
    return width, height


def _dpi(figure: Figure, dpi: int | None) -> int:
    return dpi or (PRINT_DPI if figure.unit else SCREEN_DPI)


def _png(pages: Sequence[Figure], dpi: int | None) -> bytes:
    width, _ = png_size(pages, dpi)
    whole, buffer = stacked(pages), QBuffer()
    image = _image(whole, width / whole.width)
    per_metre = round(1000 * _dpi(whole, dpi) / MM_PER_INCH)
    image.setDotsPerMeterX(per_metre)
    image.setDotsPerMeterY(per_metre)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _image(figure: Figure, scale: float) -> QImage:
    width, height = (max(round(scale * side), 1) for side in (figure.width, figure.height))
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(QColor(figure.paper))
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        paint_shapes(painter, figure.shapes)
    return image


def _pdf(pages: Sequence[Figure]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("intronview")
    writer.setResolution(_PDF_DPI)
    size = QSizeF(*map(max, zip(*(page.millimetres for page in outlines(pages)), strict=True)))
    writer.setPageSize(
        QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for number, page in enumerate(pages):
            if number:
                writer.newPage()
            scale = (page.unit or PIXEL) * _PDF_DPI / MM_PER_INCH
            painter.setTransform(QTransform.fromScale(scale, scale))
            paint_shapes(painter, page.shapes)
    return bytes(buffer.data().data())
