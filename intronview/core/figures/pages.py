"""The pages of a figure. Their sizes are known at once, and their shapes are made on demand."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import overload

from intronview.core.figures.shapes import Figure, stacked
from intronview.core.figures.svg import to_svg


class Pages(Sequence[Figure]):
    def __init__(self, blanks: Sequence[Figure], draw: Callable[[int], Figure]):
        self.blanks, self._draw = blanks, draw

    @classmethod
    def of(cls, figure: Figure) -> "Pages":
        return cls(outlines([figure]), lambda _: figure)

    def __len__(self) -> int:
        return len(self.blanks)

    @overload
    def __getitem__(self, index: int) -> Figure: ...
    @overload
    def __getitem__(self, index: slice) -> list[Figure]: ...
    def __getitem__(self, index: int | slice) -> Figure | list[Figure]:
        chosen = range(len(self))[index]
        return self._draw(chosen) if isinstance(chosen, int) else list(map(self._draw, chosen))

    @property
    def millimetres(self) -> tuple[float, float]:
        """The width and the height, with the pages one under another."""
        return stacked(self.blanks).millimetres

    def svg(self) -> str:
        return to_svg(stacked(self))

    def _repr_svg_(self) -> str:
        return self.svg()


def outlines(pages: Sequence[Figure]) -> Sequence[Figure]:
    """Without their shapes."""
    if isinstance(pages, Pages):
        return pages.blanks
    return [replace(page, shapes=[], spots=[]) for page in pages]
