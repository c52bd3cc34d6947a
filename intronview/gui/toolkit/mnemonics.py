"""The underlined letters of a menu."""

from collections.abc import Sequence


def plain(text: str) -> str:
    """A menu's text as the manual names it."""
    return text.replace("&", "").rstrip("…")


def with_unique_mnemonics(texts: Sequence[str]) -> list[str]:
    """Each text keeps its own letter, or else gets a free one; by moving others, if need be."""
    options = [_options(text) for text in texts]
    owners: dict[str, int] = {}

    def place(index: int, tried: set[str]) -> bool:
        for letter in sorted(options[index], key=owners.__contains__):
            if letter not in tried:
                tried.add(letter)
                if letter not in owners or place(owners[letter], tried):
                    owners[letter] = index
                    return True
        return False

    # The short texts are the common commands, and choose first.
    order = sorted(range(len(texts)), key=lambda index: len(texts[index]))
    for index in order:
        if "&" in texts[index]:
            owners.setdefault(next(iter(options[index])), index)
    for index in order:
        if index not in owners.values():
            place(index, set())
    marked = [text.replace("&", "") for text in texts]
    for letter, index in owners.items():
        at = options[index][letter]
        marked[index] = f"{marked[index][:at]}&{marked[index][at:]}"
    return marked


def _options(text: str) -> dict[str, int]:
    """Its letters with their places: first the marked one, then those that begin a word."""
    bare, options = text.replace("&", ""), {}
    for at in sorted(
        range(len(bare)), key=lambda at: (at != text.find("&"), f" {bare}"[at] != " ")
    ):
        if bare[at].isalnum() and bare[at].lower() not in options:
            options[bare[at].lower()] = at
    return options
