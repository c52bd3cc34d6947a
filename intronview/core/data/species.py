"""Which row belongs to which species, and which species to which tip of the tree."""

import difflib
import re
from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from functools import cache, partial

from intronview.core.base.errors import Warn
from intronview.core.base.phrases import listed
from intronview.core.base.unique_names import without_folder
from intronview.core.data.family import Family
from intronview.core.data.name_matching import Match, NameIndex, Rule, describe_rules

_MOST_PAIRS_TO_COMPARE = 10_000
_MOST_SPECIES_TO_TAKE_APART = 5_000
"""More species without a tip than this are the names of genes, which `assign_species` has tried."""
_SHORT_NAME = 3
"""Up to this length, case may be all that tells a name from another, or from a common word."""
_BY_FILE = "by the name of the file"


def assign_species(families: Sequence[Family], tips: Sequence[str], warn: Warn) -> list[Family]:
    """Give rows without a species the tip that their name holds, and say by which rule."""
    index = NameIndex(tips)
    candidates = cache(partial(_candidates, index))
    rules: list[Rule | str] = []
    doubtful: dict[str, list[Match]] = {}
    assigned = []
    for family in families:
        # A file that is named after a species is its proteome.
        owners = index.same(without_folder(family.name))
        found = {
            number: candidates(row.name)
            for number, row in enumerate(family.rows)
            if row.species is None
        }
        claims = Counter(match.name for matches in found.values() for match in matches)
        changed = {}
        for number, matches in found.items():
            row = family.rows[number]
            rule = matches[0].rule if len(matches) == 1 else None
            if len(owners) == 1 and rule in (None, Rule.INSIDE, Rule.LONGER):
                changed[number] = replace(row, species=owners[0].name)
                rules.append(_BY_FILE)
            elif rule and (rule is not Rule.LONGER or claims[matches[0].name] == 1):
                changed[number] = replace(row, species=matches[0].name)
                rules.append(rule)
            elif len(matches) > 1:
                doubtful[row.name] = matches
        assigned.append(family.with_rows(changed))
    if rules:
        warn(f"Rows without /organism= were matched to the tree's tips: {describe_rules(rules)}.")
    if doubtful:
        cases = [f"{name} ({listed([m.name for m in ms], 3)})" for name, ms in doubtful.items()]
        warn(f"These fit several tips, and got none: {listed(cases, 3)}. Give them an /organism=.")
    species = dict.fromkeys(row.taxon for family in assigned for row in family.rows)
    report_matched_tips(tips, list(species), warn)
    return assigned


def _candidates(tips: NameIndex, name: str) -> list[Match]:
    def is_telling(match: Match) -> bool:
        short, long = sorted((name, match.name), key=len)
        is_loose = match.rule in (Rule.INSIDE, Rule.LONGER)
        return not is_loose or len(short) > _SHORT_NAME or (short in long and not short.isdigit())

    return list(filter(is_telling, tips.matches(name) or tips.holding(name)))


def match_tips(
    tips: Sequence[str], species: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, str]:
    """The species of each tip that has one: as the user chose, or else by name.

    A tip and a species are matched by name only if neither fits another as well. An empty choice
    leaves a tip out.
    """
    available = set(species)
    matched = {tip: chosen[tip] for tip in tips if chosen.get(tip) in available}
    taken = set(matched.values())
    free_tips = {tip for tip in tips if tip not in matched and chosen.get(tip) != ""}
    free_species = [name for name in species if name not in taken]
    matched |= {tip: match.name for tip, match in _by_name(tips, free_tips, free_species).items()}
    return {tip: matched[tip] for tip in tips if tip in matched}


def _by_name(tips: Sequence[str], free: Set[str], species: Sequence[str]) -> dict[str, Match]:
    matched = {name: Match(name, Rule.WHOLE) for name in species if name in free}
    left = [name for name in species if name not in matched]
    if not left or len(matched) == len(free):
        return matched
    index = NameIndex(tips)
    look_up = (
        partial(_candidates, index) if len(left) <= _MOST_SPECIES_TO_TAKE_APART else index.same
    )
    claims: dict[str, list[tuple[Match, bool]]] = {}
    for name in left:
        found = look_up(name)
        for tip, rule in found:
            claims.setdefault(tip, []).append((Match(name, rule), len(found) == 1))
    for tip, rivals in claims.items():
        surest = [claim for claim in rivals if claim[0].rule is Rule.SPELLING] or rivals
        if tip in free and tip not in matched and len(surest) == 1 and surest[0][1]:
            matched[tip] = surest[0][0]
    return matched


def report_matched_tips(tips: Sequence[str], species: Sequence[str], warn: Warn) -> None:
    """Say which species got a tip that differs by more than case and underscores."""
    pairs = [
        f"{match.name} to {tip} ({match.rule.value})"
        for tip, match in _by_name(tips, set(tips), species).items()
        if loose_spelling(tip) != loose_spelling(match.name)
    ]
    if pairs:
        warn(f"Species were matched to tips of other names: {listed(pairs, 4)}.")


def unify_spellings(families: Sequence[Family], tips: Sequence[str], warn: Warn) -> list[Family]:
    """Make one species of `Mus musculus` and `mus_musculus`, unless the tree has both."""
    counts = Counter(row.species for family in families for row in family.rows if row.species)
    spellings: dict[str, list[str]] = {}
    for name, _ in counts.most_common():
        key = loose_spelling(name) if len(name) > _SHORT_NAME else name.replace(" ", "_")
        spellings.setdefault(key, []).append(name)
    known = set(tips)
    usual = {
        name: names[0]
        for names in spellings.values()
        if len(known.intersection(names)) < 2
        for name in names[1:]
    }
    if not usual:
        return list(families)
    warn(f"Taken for one species: {listed([f'{a} and {b}' for a, b in usual.items()], 3)}.")
    return [
        family.with_rows(
            {
                number: replace(row, species=usual[row.species])
                for number, row in enumerate(family.rows)
                if row.species in usual
            }
        )
        for family in families
    ]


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
