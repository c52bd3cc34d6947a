"""Which species a name stands for: that of a file, a column of the groups or a tip of the tree."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from intronview.core.building.file_names import label_of, species_part
from intronview.core.building.plan import InputFile, StudyPlan
from intronview.core.data.name_matching import spelling, words

_SHORTEST_ABBREVIATION = 4
_SAME, _HOLDS, _IS_HELD, _ABBREVIATED = range(4)


def aliases(files: Iterable[InputFile]) -> dict[str, set[str]]:
    """For each species, all that its files call it."""
    found: dict[str, set[str]] = {}
    for file in files:
        if file.species and file.is_used:
            own = {file.species, label_of(file.path), file.contents.organism} - {""}
            found.setdefault(file.species, set()).update(own)
    return found


def species_named(name: str, known: Mapping[str, Collection[str]]) -> list[str]:
    """All that the name fits best. Only a single one is an answer."""
    return _best_fits(name, known)[1]


def _best_fits(name: str, known: Mapping[str, Collection[str]]) -> tuple[int, list[str]]:
    if same := [species for species in known if spelling(species) == spelling(name)]:
        return _SAME, same
    own = words(species_part(name) or name)
    fits = {
        species: min(found)
        for species, others in known.items()
        if (found := [fit for other in others if (fit := _fit(own, words(other)))])
    }
    best = min(fits.values(), default=(_SAME, 0))
    return best[0], [species for species, fit in fits.items() if fit == best]


def _fit(name: list[str], alias: list[str]) -> tuple[int, int] | None:
    """The lower the better. Of aliases that a name holds, the longest is meant."""
    if not name or not alias:
        return None
    if "".join(name) == "".join(alias):
        return _SAME, 0
    if _holds(name, alias):
        return _HOLDS, -len(alias)
    if _holds(alias, name):
        return _IS_HELD, 0
    return (_ABBREVIATED, 0) if _abbreviates(name, alias) or _abbreviates(alias, name) else None


def _holds(long: list[str], short: list[str]) -> bool:
    return f"_{'_'.join(short)}_" in f"_{'_'.join(long)}_" and not "".join(short).isdecimal()


def _abbreviates(short: list[str], long: list[str]) -> bool:
    """As Hsap, homSap and H. sapiens do Homo sapiens."""
    letters = "".join(short)
    return (
        len(long) > 1
        and len(letters) >= _SHORTEST_ABBREVIATION
        and letters.isalpha()
        and any(
            long[0].startswith(letters[:cut]) and long[1].startswith(letters[cut:])
            for cut in range(1, len(letters) - 1)
        )
    )


def match_names(names: Sequence[str], plan: StudyPlan) -> dict[str, str]:
    """The species of those names that have one. Only the user can give a species two."""
    known = aliases(plan.files)
    chosen = {name: plan.matches[name] for name in names if name in plan.matches}
    matched = {name: species for name, species in chosen.items() if species in known}
    fits = {name: _best_fits(name, known) for name in names if name not in chosen}
    for level in (_SAME, _HOLDS, _IS_HELD, _ABBREVIATED):
        claims = {n: found[0] for n, (at, found) in fits.items() if at == level and len(found) == 1}
        rivals = Counter([*claims.values(), *matched.values()])
        matched |= {name: species for name, species in claims.items() if rivals[species] == 1}
    return {name: matched[name] for name in names if name in matched}
