"""How often the gene models of a species are known to be wrong."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from intronview.core.base import checks
from intronview.core.base.errors import InputError, located
from intronview.core.base.phrases import listed


class ErrorRate(NamedTuple):
    """The known rates of error of one species' gene models, for `FitOptions(error_rates=...)`.

    Attributes:
        species: As the table names it.
        false: The probability that the table shows an intron at a site where the species has none.
        missed: The probability that it shows none at a site where the species has one.

    >>> FitOptions(error_rates=[("phin", 0.005, 0.02)]).error_rates[0].missed
    0.02
    """

    species: str
    false: float
    missed: float


def checked_rate(species: object, false: object, missed: object) -> ErrorRate:
    rate = ErrorRate(
        checks.instance(species, str, "a species"),
        checks.share(false, "the rate of false introns"),
        checks.share(missed, "the rate of missed introns"),
    )
    if rate.false + rate.missed >= 1:
        raise InputError(
            f"the two rates of {species} add up to 1 or more, so its introns would say nothing",
            "Give shares, such as 0.02 for 2%.",
        )
    return rate


def checked_rates(rates: object) -> tuple[ErrorRate, ...]:
    found = []
    for entry in checks.instances(rates, object, "the error rates"):
        if not isinstance(entry, tuple | list) or len(entry) != len(ErrorRate._fields):
            raise InputError("an error rate has three parts", "Give (species, false, missed).")
        with located(place=f"species {entry[0]}"):
            found.append(checked_rate(*entry))
    if repeated := [name for name, n in Counter(rate.species for rate in found).items() if n > 1]:
        raise InputError(f"there are several error rates for {listed(repeated)}", "Keep one each.")
    return tuple(found)


def describe_rates(rates: Sequence[ErrorRate]) -> str:
    """Such as "phin 0.005/0.02, phra 0.01/0": false introns, then missed ones."""
    return ", ".join(f"{name} {false:g}/{missed:g}" for name, false, missed in rates) or "none"
