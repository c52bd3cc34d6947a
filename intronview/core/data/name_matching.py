"""Telling that two names, as different programs wrote them, mean the same thing.

A name is a run of words, set off by anything but letters and digits. Programs change the case and
the separators, and put words before or after a name; they leave its own words alone.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum
from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote

from intronview.core.base.phrases import counted

_WORD = re.compile(r"[^\W_]+")
_ASCII_WORD = re.compile(r"[a-z0-9]+")
_MOST_WORDS = 24
"""The parts of a name grow with the square of its words, so a sentence is only cut at its ends."""


class Rule(Enum):
    """How a name was matched, in the words that the user reads. The surest comes first."""

    WHOLE = "by the whole name"
    SPELLING = "by the name, apart from case and punctuation"
    PREFIX = "by a prefix of the name"
    SUFFIX = "by a suffix of the name"
    INSIDE = "by a part of the name"
    LONGER = "by a longer name that holds it"


class Part(NamedTuple):
    spelling: str
    rule: Rule
    words: range
    """Which words of the whole name it is."""


class Match(NamedTuple):
    name: str
    """The known name."""
    rule: Rule


def words(name: str) -> list[str]:
    """In lower case, with escapes such as %7C undone."""
    return _WORD.findall((unquote(name) if "%" in name else name).casefold())


def spelling(name: str) -> str:
    """What is left of a name without its case and its choice of separators.

    >>> spelling("E. coli (K-12)"), spelling("E._coli__K-12_")
    ('e_coli_k_12', 'e_coli_k_12')
    """
    return "_".join(words(name)) or name


def parts(name: str) -> Iterator[Part]:
    """Every run of its words but the whole, the longest first."""
    own = words(name)
    for length in range(len(own) - 1, 0, -1):
        last = len(own) - length
        inner = range(1, last) if len(own) <= _MOST_WORDS else ()
        for start in (0, last, *inner):
            rule = Rule.PREFIX if start == 0 else Rule.SUFFIX if start == last else Rule.INSIDE
            yield Part("_".join(own[start : start + length]), rule, range(start, start + length))


class NameIndex:
    """Known names, to look others up among.

    >>> tips = NameIndex(["Homo_sapiens", "Homo", "Mus"])
    >>> tips.find("P04637@Homo sapiens")
    Match(name='Homo_sapiens', rule=<Rule.SUFFIX: 'by a suffix of the name'>)
    >>> tips.find("Mus|x|Homo") is None
    True
    """

    def __init__(self, names: Iterable[str]):
        self._names = dict.fromkeys(names)
        self._by_spelling: dict[str, list[str]] = {}
        for name in self._names:
            # Tree builders replace letters with accents too.
            plain = () if name.isascii() else ("_".join(_ASCII_WORD.findall(name.casefold())),)
            for key in {spelling(name), *filter(None, plain)}:
                self._by_spelling.setdefault(key, []).append(name)

    def same(self, name: str) -> list[Match]:
        """The known names that are this one, however it is spelled."""
        if name in self._names:
            return [Match(name, Rule.WHOLE)]
        found = self._by_spelling.get(spelling(name), [])
        if not found and not name.isascii():
            plain = "_".join(_ASCII_WORD.findall(name.casefold()))
            found = [known for known in self._by_spelling.get(plain, []) if known.isascii()]
        return [Match(known, Rule.SPELLING) for known in _closest(found, name)]

    def within(self, name: str) -> list[Match]:
        """The known names that this one holds. Those at its ends count before those inside it."""
        hits: list[Part] = []
        for part in parts(name):
            if part.spelling in self._by_spelling and not any(
                part.words[0] in hit.words and part.words[-1] in hit.words for hit in hits
            ):
                hits.append(part)
        found: dict[str, Match] = {}
        for part in [hit for hit in hits if hit.rule is not Rule.INSIDE] or hits:
            for known in _closest(self._by_spelling[part.spelling], name):
                found.setdefault(known, Match(known, part.rule))
        return list(found.values())

    def holding(self, name: str) -> list[Match]:
        """The known names that hold this one, as `lcl|chr1` holds `chr1`."""
        return [Match(known, Rule.LONGER) for known in self._by_part.get(spelling(name), ())]

    def matches(self, name: str) -> list[Match]:
        """All that the surest rule gives: the same name, or else those that it holds."""
        return self.same(name) or self.within(name)

    def find(self, name: str) -> Match | None:
        """None unless exactly one known name matches."""
        found = self.matches(name)
        return found[0] if len(found) == 1 else None

    @cached_property
    def _by_part(self) -> dict[str, dict[str, None]]:
        holders: dict[str, dict[str, None]] = {}
        for name in self._names:
            for part in parts(name):
                holders.setdefault(part.spelling, {})[name] = None
        return holders


def describe_rules(rules: Iterable[Rule | str], noun: str = "row") -> str:
    """How many were matched by each rule: "by a prefix of the name for 2 rows"."""
    counts = Counter(rule.value if isinstance(rule, Rule) else rule for rule in rules)
    return ", ".join(f"{rule} for {counted(count, noun)}" for rule, count in counts.items())


def _closest(known: list[str], name: str) -> list[str]:
    """Of names with one spelling, those that stand in this one letter for letter, if any do."""
    return known if len(known) < 2 else [other for other in known if other in name] or known
