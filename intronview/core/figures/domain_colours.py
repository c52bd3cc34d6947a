"""The colour of each kind of domain, the same in every picture of a family."""

from collections import Counter
from collections.abc import Container

from intronview.core.data.domain import Domain
from intronview.core.data.family import Family, cached_per_family
from intronview.core.figures.palette import DOMAIN_HUES

OTHER_DOMAINS = "#8b929a"
"""For the rarest kinds, when the hues run out."""


@cached_per_family
def domains_by_row(family: Family) -> dict[str, list[Domain]]:
    """The longest first, so that one within another is drawn over it."""
    found: dict[str, list[Domain]] = {row.name: [] for row in family.rows}
    for domain in sorted(family.domains, key=lambda domain: domain.first - domain.last):
        if domain.row in found:
            found[domain.row].append(domain)
    return found


@cached_per_family
def domain_colours(family: Family) -> dict[str, str]:
    """By name, the most frequent first."""
    counts = Counter(domain.name for own in domains_by_row(family).values() for domain in own)
    names = sorted(counts, key=lambda name: (-counts[name], name))
    return dict.fromkeys(names, OTHER_DOMAINS) | dict(zip(names, DOMAIN_HUES, strict=False))


def domain_key(family: Family, names: Container[str] | None = None) -> dict[str, str]:
    """The entries of a legend, of these kinds or of all."""
    return {
        "other domains" if hue == OTHER_DOMAINS else name: hue
        for name, hue in domain_colours(family).items()
        if names is None or name in names
    }


def domain_columns(family: Family, index: int) -> list[tuple[Domain, range, str]]:
    """The domains of a row, each with its columns and its colour."""
    row = family.rows[index]
    if not family.domains or not (own := domains_by_row(family)[row.name]):
        return []
    columns, hues = row.residue_columns(), domain_colours(family)
    return [
        (domain, range(inside[0], inside[-1] + 1), hues[domain.name])
        for domain in own
        if len(inside := columns[domain.first - 1 : domain.last])
    ]
