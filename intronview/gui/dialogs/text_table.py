"""A short table whose cells the core has already put into words."""

from collections.abc import Sequence
from operator import itemgetter

from intronview.gui.toolkit.tables import Column, ItemTable


class TextTable(ItemTable[list[str]]):
    def __init__(self, words: int = 1):
        """So many columns of words come before those of numbers."""
        super().__init__([], sortable=False)
        self._words = words

    def show_lines(self, header: Sequence[str], lines: Sequence[list[str]]) -> None:
        def width(index: int) -> int:
            return 1 + max((len(line[index]) for line in lines), default=0) if index else 0

        self.set_items([])
        self.set_columns(
            [
                Column(title, itemgetter(index), numeric=index >= self._words, width=width(index))
                for index, title in enumerate(header)
            ]
        )
        self.set_items(lines)
