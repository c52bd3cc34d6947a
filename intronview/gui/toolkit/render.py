"""Figures through Qt: on screen, and as PDF and PNG."""

import os
from collections.abc import Iterable, Sequence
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
)

from intronview.core.base.errors import InputError
from intronview.core.figures.shapes import Disc, Figure, Line, Rect, Shape, Text, stacked
from intronview.core.figures.svg import to_svg

MAX_PNG_PIXELS = 120_000_000
MAX_PNG_SIDE = 32_000

_PNG_SCALE = 2
_PIXELS_PER_INCH = 96


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setStyleHint(QFont.StyleHint.Monospace)
    return font


def _font(size: float, bold: bool, mono: bool) -> tuple[QFont, QFontMetricsF]:
    font = fixed_font() if mono else QFont(QGuiApplication.font())
    font.setPixelSize(round(size))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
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
            font, metrics = fonts(shape.size, shape.bold, shape.mono)
            painter.setFont(font)
            painter.setPen(QColor(shape.fill))
            left = shape.x - shape.anchor * metrics.horizontalAdvance(shape.text)
            painter.drawText(QPointF(left, shape.baseline), shape.text)
        elif isinstance(shape, Line):
            painter.setPen(_pen(shape.stroke, shape.width, shape.dashed))
            painter.drawPolyline([QPointF(x, y) for x, y in shape.points])
        else:
            painter.setBrush(QBrush(QColor(shape.fill)) if shape.fill else QBrush())
            painter.setPen(_pen(shape.stroke, dashed=isinstance(shape, Disc) and shape.dashed))
            if isinstance(shape, Rect):
                painter.drawRect(QRectF(shape.x, shape.y, shape.width, shape.height))
            else:
                painter.drawEllipse(QPointF(shape.x, shape.y), shape.radius, shape.radius)


def start_without_screen() -> None:
    """Text needs an application object, though it needs no display."""
    if QGuiApplication.instance() is None:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QGuiApplication([])


def picture(pages: Sequence[Figure], ending: str) -> bytes:
    """The content of a file. PDF has pages; the other formats put them one under another."""
    if ending == ".pdf":
        return _pdf(pages)
    return _png(pages) if ending == ".png" else to_svg(stacked(pages)).encode()


def thumbnail(figure: Figure, room: QSize) -> QImage:
    return _image(figure, min(room.width() / figure.width, room.height() / figure.height))


def _png(pages: Sequence[Figure]) -> bytes:
    width = round(_PNG_SCALE * max(page.width for page in pages))
    height = round(_PNG_SCALE * sum(page.height for page in pages))
    if width * height > MAX_PNG_PIXELS or max(width, height) > MAX_PNG_SIDE:
        raise InputError(
            f"the picture would be {width:,} × {height:,} pixels, too large for PNG",
            "Choose PDF or SVG, or draw a part of it.",
        )
    buffer = QBuffer()
    _image(stacked(pages), _PNG_SCALE).save(buffer, "PNG")  # type: ignore[call-overload]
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
    writer.setResolution(_PIXELS_PER_INCH)
    inches = QSizeF(max(p.width for p in pages), max(p.height for p in pages)) / _PIXELS_PER_INCH
    writer.setPageSize(
        QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for number, page in enumerate(pages):
            if number:
                writer.newPage()
            paint_shapes(painter, page.shapes)
    return bytes(buffer.data().data())
