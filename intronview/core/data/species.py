"""Which row belongs to which species, and which species to which tip of the tree."""

import difflib
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from intronview.core.base.errors import Warn
from intronview.core.base.phrases import counted
from intronview.core.base.unique_names import without_folder
from intronview.core.data.family import Family

_MOST_PAIRS_TO_COMPARE = 10_000
_SEPARATOR = re.compile(r"[|_]")


def assign_species(families: Sequence[Family], tips: Sequence[str], warn: Warn) -> list[Family]:
    """Give rows without a species the tip that their name holds, and say by which rule."""
    by_spelling = {loose_spelling(tip): tip for tip in tips} | {tip: tip for tip in tips}
    rules: Counter[str] = Counter()
    assigned = []
    for family in families:
        changed = {}
        # A file that is named after a species is its proteome.
        owner = by_spelling.get(loose_spelling(without_folder(family.name)))
        by_file = (owner, "by the name of the file") if owner else None
        for index, row in enumerate(family.rows):
            if row.species is None and (found := _tip_in_name(row.name, by_spelling) or by_file):
                changed[index] = replace(row, species=found[0])
                rules[found[1]] += 1
        assigned.append(family.with_rows(changed))
    if rules:
        how = ", ".join(f"{rule} for {counted(rows, 'row')}" for rule, rows in rules.items())
        warn(f"Rows without /organism= were matched to the tree's tips: {how}.")
    return assigned


def _tip_in_name(name: str, tips: Mapping[str, str]) -> tuple[str, str] | None:
    cuts = [separator.start() for separator in _SEPARATOR.finditer(name)]
    candidates = [
        (name, "by the whole name"),
        *((name[:cut], "by a prefix of the name") for cut in reversed(cuts)),
        *((name[cut + 1 :], "by a suffix of the name") for cut in cuts),
    ]
    for part, rule in candidates:
        if tip := tips.get(part) or tips.get(loose_spelling(part)):
            return tip, rule
    return None


def match_tips(
    tips: Sequence[str], species: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, str]:
    """The species of each tip that has one: as the user chose, or else by name.

    Case, and spaces for underscores, make no difference. An empty choice leaves a tip out.
    """
    available = set(species)
    matched = {tip: chosen[tip] for tip in tips if chosen.get(tip) in available}
    for spelling in (str, loose_spelling):
        taken = set(matched.values())
        free = {spelling(name): name for name in species if name not in taken}
        for tip in tips:
            if tip not in matched and chosen.get(tip) != "" and spelling(tip) in free:
                matched[tip] = free.pop(spelling(tip))
    return {tip: matched[tip] for tip in tips if tip in matched}


def propose_matches(tips: Sequence[str], species: Sequence[str]) -> dict[str, str]:
    """Guesses for tips and species that are left over, such as Hsap for Homo_sapiens."""
    if len(tips) * len(species) > _MOST_PAIRS_TO_COMPARE:
        return {}
    ranked = sorted((-_likeness(tip, name), tip, name) for tip in tips for name in species)
    proposed: dict[str, str] = {}
    taken = set()
    for unlikeness, tip, name in ranked:
        if -unlikeness >= 0.6 and tip not in proposed and name not in taken:
            proposed[tip] = name
            taken.add(name)
    return proposed


def loose_spelling(name: str) -> str:
    return name.casefold().replace(" ", "_")


def _likeness(first: str, second: str) -> float:
    short, long = sorted((loose_spelling(first), loose_spelling(second)), key=len)
    letters = re.sub(r"[\W_]", "", short)
    words = re.split(r"[\W_]+", long)
    if len(words) > 1 and any(
        words[0].startswith(letters[:cut]) and words[1].startswith(letters[cut:])
        for cut in range(1, len(letters))
    ):
        return 0.95
    if len(short) > 2 and short in long:
        return 0.9
    return difflib.SequenceMatcher(None, short, long).ratio() * 0.85
