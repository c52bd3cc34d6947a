"""Pictures made with numpy: tints from a colour table, and letters from cached tiles."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from intronview.core.base.arrays import Array
from intronview.gui.toolkit.render import fixed_font

_GLYPHS = " -*?ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
_GLYPH_OF_BYTE = np.zeros(256, np.intp)
_GLYPH_OF_BYTE[list(_GLYPHS.encode())] = np.arange(len(_GLYPHS))
_GAP_OPACITY = 0.45


def colour_table(colours: Sequence[str]) -> list[int]:
    return [QColor(colour).rgb() for colour in colours]


def indexed_image(indices: Array, table: list[int]) -> QImage:
    indices = np.ascontiguousarray(indices)
    height, width = indices.shape
    image = QImage(indices.data, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable(table)
    return image.convertToFormat(QImage.Format.Format_RGB32)


def draw_letters(
    painter: QPainter, area: QRect, letters: Array, inks: Array, colours: tuple[str, ...]
) -> None:
    """`letters` and `inks` are [row, column]; an ink is an index into the colours."""
    rows, columns = letters.shape
    width, height = area.width() // columns, area.height() // rows
    tiles = (_GLYPH_OF_BYTE[letters] + len(_GLYPHS) * inks.astype(np.intp)) * height
    pixels = _tile_lines(width, height, colours).take(
        tiles[:, None, :] + np.arange(height)[:, None], axis=0, mode="clip"
    )
    premultiplied = QImage.Format.Format_ARGB32_Premultiplied
    painter.drawImage(
        area.topLeft(), QImage(pixels.data, area.width(), area.height(), premultiplied)
    )


@lru_cache(16)
def _tile_lines(width: int, height: int, colours: tuple[str, ...]) -> Array:
    """[ink × glyph × line of the tile, pixel]."""
    strip = QImage(width, height * len(_GLYPHS), QImage.Format.Format_ARGB32_Premultiplied)
    strip.fill(0)
    font = fixed_font()
    font.setPixelSize(round(min(width * 1.5, height * 0.84)))
    with QPainter(strip) as painter:
        painter.setFont(font)
        for index, glyph in enumerate(_GLYPHS):
            painter.setOpacity(_GAP_OPACITY if glyph == "-" else 1)
            painter.drawText(
                QRect(0, index * height, width, height), Qt.AlignmentFlag.AlignCenter, glyph
            )
    coverage = np.frombuffer(strip.constBits(), np.uint32).reshape(-1, width) >> 24
    levels, lines = np.arange(256, dtype=np.uint32), []
    for colour in colours:
        red, green, blue = (levels * part // 255 for part in bytes.fromhex(colour[1:]))
        lines.append((levels << 24 | red << 16 | green << 8 | blue)[coverage])
    return np.concatenate(lines)
