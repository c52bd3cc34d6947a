"""Numbers and lists as they stand in sentences."""

from collections.abc import Mapping


def counted(count: int, singular: str, plural: str = "") -> str:
    """A number with its noun: `counted(1200, "row")` is "1,200 rows"."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(names: list[str], most: int = 6) -> str:
    """The first few names, and how many more there are."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def applying(conditions: Mapping[str, object]) -> list[str]:
    """The words whose condition holds."""
    return [words for words, holds in conditions.items() if holds]


def span(columns: range) -> str:
    """Counted from 1, as the user sees them."""
    if len(columns) == 1:
        return f"column {columns.stop}"
    return f"columns {columns.start + 1}–{columns.stop}"
