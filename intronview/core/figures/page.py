"""The size and the type of a figure in print."""

from dataclasses import dataclass, replace
from numbers import Real

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn
from intronview.core.figures.lettering import Lettering
from intronview.core.figures.pages import Pages
from intronview.core.figures.shapes import MM_PER_INCH, TEXT_SIZE, Figure, Text

ONE_COLUMN, TWO_COLUMNS = 85.0, 180.0
WIDTHS, FONT_SIZES, RESOLUTIONS = (40, 2000), (4, 48), (36, 2400)
"""The least and the most, in mm, points and dots per inch."""
PAGE_HEIGHT = 240.0
"""In mm: what a journal's page leaves for a figure."""
A4, A4_MARGIN = (794.0, 1123.0), 36.0
"""In pixels, for figures without a setup."""

_POINT = MM_PER_INCH / 72


@dataclass(frozen=True)
class PageSetup:
    """How a figure is to be printed. It is laid out for this width, not scaled to it.

    Args:
        width: In mm. One column of a journal is about 85, and two are about 180.
        font_size: In points.
        font: Its name. Arial, Helvetica and Times New Roman are set most tightly.
        italic_species: Whether the names of species are in italics.

    >>> draw_figure(example_project(), setup=PageSetup(width=85)).millimetres[0]
    85.0
    """

    width: float = TWO_COLUMNS
    font_size: float = 7.0
    font: str = "Arial"
    italic_species: bool = False

    def __post_init__(self) -> None:
        for what, value, (least, most), unit in (
            ("width", self.width, WIDTHS, "mm"),
            ("font size", self.font_size, FONT_SIZES, "points"),
        ):
            if not (isinstance(value, Real) and least <= float(value) <= most):
                remedy = f"Give {least} to {most:,} {unit}."
                raise InputError(f"the {what} cannot be {value!r:.40}", remedy)
        if not checks.instance(self.font, str, "the font").strip() or "'" in self.font:
            raise InputError(f"the font cannot be {self.font!r}", "Name one, such as Arial.")

    @property
    def lettering(self) -> Lettering:
        return Lettering(self.font, self.italic_species)

    def units(self, millimetres: float, text_size: float = TEXT_SIZE) -> float:
        """A length in the units of a figure whose text has this size in them."""
        return millimetres * text_size / (self.font_size * _POINT)

    def printed(self, pages: Pages, warn: Warn, text_size: float = TEXT_SIZE) -> Pages:
        """At the true width. What could not be laid out in it is shrunk, with a warning."""
        room = self.units(self.width, text_size)
        width = max(room, *(blank.width for blank in pages.blanks))
        if width > 1.005 * room:
            warn(
                f"The figure does not fit {self.width:g} mm at {self.font_size:g} pt, so its text "
                f"is {self.font_size * room / width:.1f} pt. Make it wider, or show less."
            )

        def finish(page: Figure) -> Figure:
            shapes = [
                shape._replace(font=self.font)
                if isinstance(shape, Text) and not shape.mono
                else shape
                for shape in page.shapes
            ]
            return replace(page, width=width, unit=self.width / width, shapes=shapes)

        return Pages(list(map(finish, pages.blanks)), lambda index: finish(pages[index]))
