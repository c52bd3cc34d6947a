"""Finding the rows that the names in another program's table stand for."""

from collections.abc import Iterable, Sequence
from functools import cache

from intronview.core.data.family import Family
from intronview.core.data.name_matching import Match, NameIndex, Rule

Place = tuple[int, str]
"""The index of a family, and the name of a row."""

_SUREST_FIRST = list(Rule)


class RowFinder:
    """A row answers to its name, and to those of its gene model's protein and transcript."""

    def __init__(self, families: Sequence[Family]):
        self._places: dict[str, list[Place]] = {}
        aliases: dict[str, list[Place]] = {}
        for index, family in enumerate(families):
            for row in family.rows:
                self._places.setdefault(row.name, []).append((index, row.name))
                model = row.gene and row.gene.model
                for alias in {*model.proteins, *model.transcripts} if model else ():
                    aliases.setdefault(alias, []).append((index, row.name))
        self._places = {name: own for name, own in aliases.items() if len(own) == 1} | self._places
        self._index = NameIndex(self._places)
        self._match = cache(self._find)

    def knows(self, name: str) -> bool:
        return self._match(name) is not None

    def assign(self, names: Iterable[str]) -> dict[Place, tuple[str, Rule]]:
        """For each row, the one name that fits it best. Isoforms that fit alike get no row."""
        candidates: dict[Place, list[tuple[str, Rule]]] = {}
        for name in dict.fromkeys(names):
            if match := self._match(name):
                for place in self._places[match.name]:
                    candidates.setdefault(place, []).append((name, match.rule))
        assigned = {}
        for place, found in candidates.items():
            surest = min((rule for _, rule in found), key=_SUREST_FIRST.index)
            if len(best := [pair for pair in found if pair[1] is surest]) == 1:
                assigned[place] = best[0]
        return assigned

    def _find(self, name: str) -> Match | None:
        found = self._index.matches(name) or ([] if name.isdecimal() else self._index.holding(name))
        rows = {tuple(self._places[match.name]) for match in found}
        return found[0] if len(rows) == 1 else None
