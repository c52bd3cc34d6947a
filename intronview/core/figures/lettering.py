"""Setting text in one font: names, paragraphs, keys and the numbers of an axis."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from intronview.core.figures.shapes import TEXT_SIZE, Figure, Shape, Text, round_steps, text_width

LINE = 14.0


class Key(NamedTuple):
    """An entry of a legend."""

    text: str
    colour: str
    symbol: Callable[[float, float], Iterable[Shape]] | None = None
    """Its shapes, for their left edge and their middle."""
    symbol_width: float = 14


class Lettering(NamedTuple):
    font: str = ""
    italic_species: bool = False
    size: float = TEXT_SIZE

    def width(self, text: str, bold: bool = False) -> float:
        return text_width(text, self.size, bold, self.font)

    def text(
        self, x: float, y: float, text: str, fill: str, anchor: float = 0.0, bold: bool = False
    ) -> Text:
        return Text(x, y, text, fill, anchor, self.size, bold, font=self.font)

    def species(self, text: Text) -> Text:
        """A text that is all the name of a species."""
        if not self.italic_species:
            return text
        return text._replace(text=text.text.replace("_", " "), italic=range(len(text.text)))

    def row_name(self, text: Text, species: str | None) -> Text:
        """A text that may hold the name of a species, as HsCoro1A holds Hs."""
        if not (self.italic_species and species):
            return text
        start = text.text.replace("_", " ").find(species.replace("_", " "))
        return text if start < 0 else text._replace(italic=range(start, start + len(species)))

    def fitted(self, text: str, room: float, bold: bool = False) -> str:
        """Cut in the middle if need be: names often differ only in their ends."""
        if self.width(text, bold) <= room + 1e-6:
            return text
        for kept in range(min(len(text) - 1, int(room)), 0, -1):
            cut = text[: (kept + 1) // 2] + "…" + text[len(text) - kept // 2 :]
            if self.width(cut, bold) <= room:
                return cut
        return "…"

    def wrapped(self, text: str, room: float, bold: bool = False) -> list[str]:
        lines: list[str] = []
        for word in text.split():
            if lines and self.width(f"{lines[-1]} {word}", bold) <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(self.fitted(word, room, bold))
        return lines

    def add_paragraph(
        self, figure: Figure, margin: float, text: str, colour: str, bold: bool = False
    ) -> None:
        """Under all else. The figure grows."""
        for line in self.wrapped(text, figure.width - 2 * margin, bold):
            figure.add(self.text(margin, figure.height + LINE / 2, line, colour, bold=bold))
            figure.height += LINE

    def add_keys(self, figure: Figure, margin: float, keys: Sequence[Key]) -> None:
        """Under all else, from a new line on, and as many to a line as fit."""
        right = figure.width - margin
        x = right
        for key in keys:
            indent = key.symbol_width + 4 if key.symbol else 0
            for number, line in enumerate(self.wrapped(key.text, right - margin - indent)):
                if number or x + indent + self.width(line) > right:
                    x, figure.height = margin, figure.height + LINE
                y = figure.height - LINE / 2
                if key.symbol and not number:
                    figure.add(*key.symbol(x, y))
                figure.add(self.text(x + indent, y, line, key.colour))
                x += indent + self.width(line) + 12

    def ticks(self, largest: float, room: float, whole: bool = False) -> list[float]:
        """Round numbers from 0 to at most `largest`, far enough apart to be written in `room`."""
        for count in range(8, 0, -1):
            steps = round_steps(largest, count)
            widest = max(self.width(f"{step:,g}") for step in steps)
            if steps[1] / max(largest, 1e-9) * room >= widest + 10 and steps[1] >= whole:
                return [step for step in steps if step <= largest * (1 + 1e-9)]
        return [0.0]

    def labels(
        self, places: Iterable[tuple[float, str]], y: float, fill: str, left: float, right: float
    ) -> list[Text]:
        """Centred on their places but within the edges, and without those that would collide."""
        texts: list[Text] = []
        for x, text in sorted(places):
            half = self.width(text) / 2
            middle = min(max(x, left + half), right - half) if not texts else min(x, right - half)
            if middle - half >= left - 1e-6:
                texts.append(self.text(middle, y, text, fill, 0.5))
                left = middle + half + 4
        return texts
