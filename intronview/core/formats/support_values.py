"""The support of branches, as tree builders write it."""

import re
from collections.abc import Sequence

_NUMBER = r"(\d*\.?\d+(?:[eE][-+]?\d+)?)"
# Of several, as in IQ-TREE's SH-aLRT/bootstrap, the last. A name may follow after a colon.
_IN_LABEL = re.compile(rf"(?:[\w.]*/)*{_NUMBER}%?(?::.*)?")
_IN_COMMENT = re.compile(
    rf"(?:^\[|[&,:;\[](?:B|prob|posterior|bootstrap|support|pp1)=){_NUMBER}[\],:;]"
)
_SCALES = (1, 100, 1000)


def stated_support(text: str) -> float | None:
    """In the label of an inner node, or in a comment with its square brackets."""
    found = _IN_COMMENT.search(text) if text.startswith("[") else _IN_LABEL.fullmatch(text)
    return float(found[1]) if found else None


def as_shares(values: Sequence[float | None]) -> tuple[float | None, ...]:
    """From shares, per cent, or counts among 1,000 replicates. Larger numbers are no support."""
    top = max((value for value in values if value is not None), default=None)
    scale = next((scale for scale in _SCALES if top is not None and top <= scale), None)
    return tuple(value and value / scale for value in values) if scale else ()


def per_cent(support: float | None) -> str:
    return "" if support is None else f"{round(100 * support, 1):g}"
